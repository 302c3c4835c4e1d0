"""The choice of a trade zone, for any app's page."""

from collections.abc import Sequence

from mms.core import web
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Zone
from registration.queries import register


def choose_zone(page: web.Page, among: Sequence[Zone] = ()) -> Zone:
    """The zone that the address names, by default the market's first. One zone alone needs no drop-down."""
    zones = {zone.code: zone for zone in among or register.zones()}
    if not zones:
        raise not_found(msg("The market has no trade zone yet."))
    if len(zones) == 1 and page.request.GET.get("zone", "") in ("", *zones):
        return next(iter(zones.values()))
    return zones[page.choose("zone", msg("Zone"), [(code, code) for code in zones])]
