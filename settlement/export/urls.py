"""The export's addresses."""

from mms.core import web
from settlement.export import api, views

PAGES = [
    web.route("settlement/export/", views.ExportMonth, "month"),
    web.route("settlement/export/<month:month>/", views.ExportFile, "file"),
]
ENDPOINTS = [web.route("settlement/months/<month:month>/export/", api.MonthExport, "month")]
