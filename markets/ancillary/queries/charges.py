"""A month's amounts. Each service lists its own sources as `CHARGES` in a module of this package."""

from collections.abc import Iterable
from datetime import date

from markets.ancillary.rules.charges import Charge
from mms.core import discovery
from registration.models import Unit


def of_month(month: date) -> list[Charge]:
    """Every participant's charges, worked out from what is known now."""
    sources = discovery.declared("queries", "CHARGES", "markets.ancillary")
    return [charge for source in sources for charge in source(month)]


def unit_codes(charges: Iterable[Charge]) -> dict[int | None, str]:
    return dict(Unit.objects.filter(pk__in={charge.unit_id for charge in charges}).values_list("pk", "code"))
