from markets.ancillary.api import tenders as api
from markets.ancillary.views import tenders as views
from markets.ancillary.views.tender import TenderPage
from mms.core.web import route

PAGES = [
    route("ancillary/tenders/", views.Tenders, "tenders"),
    route("ancillary/tenders/new/", views.NewTender, "new-tender"),
    route("ancillary/tenders/<id:tender_id>/", TenderPage, "tender"),
]
ENDPOINTS = [
    route("ancillary/tenders/", api.Tenders, "tenders"),
    route("ancillary/tenders/<id:tender_id>/", api.OneTender, "tender"),
    route("ancillary/tenders/<id:tender_id>/bids/", api.Bids, "tender-bids"),
    route("ancillary/tenders/<id:tender_id>/awards/", api.Awards, "tender-awards"),
    route("ancillary/tenders/<id:tender_id>/cancel/", api.Cancellation, "tender-cancel"),
]
