from markets.ancillary.api import reserve as api
from markets.ancillary.views import reserve as views
from mms.core.web import route

PAGES = [
    route("ancillary/reserve/", views.Obligations, "reserve"),
    route("ancillary/reserve/additional/", views.AdditionalReserve, "additional-reserve"),
    route("ancillary/reserve/transfers/", views.Transfers, "transfers"),
]
ENDPOINTS = [
    route("ancillary/reserve/obligations/", api.Obligations, "obligations"),
    route("ancillary/reserve/notifications/", api.Notifications, "unit-notifications"),
    route("ancillary/reserve/spare-bids/", api.SpareBids, "spare-bids"),
    route("ancillary/reserve/calls/", api.Calls, "reserve-calls"),
    route("ancillary/reserve/requests/", api.Requests, "reserve-requests"),
    route("ancillary/reserve/offers/", api.Offers, "transfer-offers"),
    route("ancillary/reserve/offers/<id:offer_id>/take/", api.Take, "transfer-take"),
    route("ancillary/reserve/offers/<id:offer_id>/withdraw/", api.Withdraw, "transfer-withdraw"),
    route("ancillary/reserve/transfers/", api.Transfers, "transfers"),
]
