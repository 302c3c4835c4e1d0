"""A month's amounts. Each service lists its own sources as `CHARGES` in a module of this package."""

from datetime import date

from markets.ancillary.rules.charges import Charge
from mms.core import discovery


def of_month(month: date) -> list[Charge]:
    """Every participant's charges, worked out from what is known now."""
    sources = discovery.declared("queries", "CHARGES", "markets.ancillary")
    return [charge for source in sources for charge in source(month)]
