from mms.core import web
from settlement.collateral import api, views

PAGES = [web.route("collateral/", views.Holdings, "holdings")]
ENDPOINTS = [
    web.route("collateral/holdings/", api.Holdings, "holdings"),
    web.route("collateral/lodgings/", api.Lodgings, "lodgings"),
    web.route("collateral/lodgings/import/", api.LodgingsFile, "lodgings-import"),
    web.route("collateral/lodgings/<id:lodging_id>/reverse/", api.Reversal, "reverse"),
]
