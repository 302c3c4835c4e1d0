from mms.core.web import route
from mms.transparency.exchange import publishing, reports, sign_in, trading

_TRADING = "gop-servis/rest"

# These are the real exchange's addresses, so they stand at the site's root and not under /api/v1/.
PAGES = [
    route("cas/v1/tickets", sign_in.GrantingTickets, "exchange-tickets"),
    route("cas/v1/tickets/<str:ticket>", sign_in.ServiceTickets, "exchange-service-tickets"),
    route(f"{_TRADING}/offer/create/<str:kind>", trading.Create, "exchange-offer-create"),
    route(f"{_TRADING}/offer/list/<str:kind>", trading.List, "exchange-offer-list"),
    route(f"{_TRADING}/offer/delete/<str:kind>", trading.Delete, "exchange-offer-delete"),
    route(f"{_TRADING}/offer/offerresult", trading.Results, "exchange-offer-results"),
    route(f"{_TRADING}/objection/create", trading.Object, "exchange-objection"),
    route(f"{_TRADING}/minmaxprice/list/effective", trading.PriceLimits, "exchange-price-limits"),
    *(route(report.path, publishing.door_of(report), f"exchange-{key}") for key, report in reports.REPORTS.items()),
]
