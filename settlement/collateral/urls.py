from mms.core import web
from settlement.collateral import api
from settlement.collateral.views import cover, records

PAGES = [
    web.route("collateral/", cover.Overview, "holdings"),
    web.route("collateral/cover/<str:code>/", cover.OneCover, "cover"),
    web.route("collateral/movements/", records.Movements, "movements"),
    web.route("collateral/requirements/", records.Requirements, "requirements"),
    web.route("collateral/requirements/<id:calculation_id>/", records.OneRequirement, "requirement"),
    web.route("collateral/rates/", records.Rates, "rates"),
]
ENDPOINTS = [
    web.route("collateral/cover/", api.Covers, "cover"),
    web.route("collateral/holdings/", api.Holdings, "holdings"),
    web.route("collateral/lodgings/", api.Lodgings, "lodgings"),
    web.route("collateral/lodgings/import/", api.LodgingsFile, "lodgings-import"),
    web.route("collateral/lodgings/<id:lodging_id>/reverse/", api.Reversal, "reverse"),
    web.route("collateral/withdrawals/", api.Withdrawals, "withdrawals"),
    web.route("collateral/requirements/", api.Requirements, "requirements"),
    web.route("collateral/requirements/<id:calculation_id>/", api.Workings, "requirement"),
    web.route("collateral/calls/", api.Calls, "calls"),
    web.route("collateral/rates/", api.Rates, "rates"),
    web.route("collateral/increase-rates/", api.IncreaseRates, "increase-rates"),
]
