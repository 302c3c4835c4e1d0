"""A session opens none of the exchange's doors. What a ticket opens is in `tests/transparency/exchange`."""

from mms.transparency.exchange.reports import REPORTS
from tests.isolation.expecting import Who, posts

NOBODY = Who(0)
TRADING = """offer/create/hourly offer/list/hourly offer/delete/hourly offer/offerresult objection/create
minmaxprice/list/effective"""

EXPECTED = [
    *posts(NOBODY, "/cas/v1/tickets /cas/v1/tickets/TGT-unknown"),
    *posts(NOBODY, " ".join(f"/gop-servis/rest/{path}" for path in TRADING.split())),
    *posts(NOBODY, " ".join(f"/{report.path}" for report in REPORTS.values())),
]
