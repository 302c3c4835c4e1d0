from mms.core import web
from settlement.statements.api import comparison as api
from settlement.statements.views import comparison

PAGES = [web.route("settlement/runs/<id:pk>/comparison/", comparison.Comparison, "comparison")]
ENDPOINTS = [
    web.route("settlement/runs/<id:pk>/comparison/lines/", api.Lines, "compared-lines"),
    web.route("settlement/runs/<id:pk>/comparison/hours/", api.Hours, "compared-hours"),
    web.route("settlement/runs/<id:pk>/comparison/inputs/", api.Inputs, "compared-inputs"),
]
