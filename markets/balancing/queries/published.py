"""Published results, as settlement reads them (DUY 79). Ranges run from `first` up to, but not including, `end`."""

from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from markets.balancing.models.instructions import Acceptance, SystemPrice
from markets.balancing.rules.dispatch import MINUTES_PER_HOUR
from markets.balancing.rules.kinds import Direction, SystemDirection
from mms.core import calendar, clock
from mms.core.quantities import WH_PER_MWH
from registration.queries import register


class HourPrice(NamedTuple):
    """`net_mw_minutes` is up less down, before losses; 60 make one MWh."""

    direction: SystemDirection
    net_mw_minutes: int
    smp_kurus: int
    mcp_kurus: int
    version: int
    published_at: datetime


class AcceptedSlice(NamedTuple):
    """YALTM or YATTM at YALTF or YATTF, for t₂ − t₁ minutes (DUY 103, 104, 106, 107).

    An emergency instruction's part beyond the offer has no `level`, and the MCP as its price.
    """

    instruction_id: int
    unit_id: int
    participant_id: int
    zone_id: int
    day: date
    hour: int
    direction: Direction
    tag: int
    level: int | None
    price_kurus: int
    mw: int
    minutes: int

    @property
    def energy_wh(self) -> Fraction:
        """Exact, and before losses."""
        return Fraction(self.mw * self.minutes * WH_PER_MWH, MINUTES_PER_HOUR)


def standing_prices(first: date, end: date) -> QuerySet[SystemPrice]:
    """The latest version of each published hour. Prices are open to every role."""
    newer = SystemPrice.objects.filter(
        day=OuterRef("day"), hour=OuterRef("hour"), zone=OuterRef("zone"), version__gt=OuterRef("version")
    )
    return SystemPrice.objects.filter(~Exists(newer), day__gte=first, day__lt=end)


def system_prices(first: date, end: date) -> dict[tuple[int, date, int], HourPrice]:
    """By zone id, day and hour. An hour that is not yet published is absent."""
    rows = standing_prices(first, end).values_list(
        "zone_id", "day", "hour", "direction", "net_mw_minutes", "smp_kurus", "mcp_kurus", "version", "published_at"
    )
    return {row[:3]: HourPrice(SystemDirection(row[3]), *row[4:]) for row in rows}


def accepted_slices(first: date, end: date) -> list[AcceptedSlice]:
    """Every participant's slices in the published hours, in the order of time. This is not for pages."""
    acceptances = Acceptance.objects.filter(system_price__in=standing_prices(first, end))
    rows = acceptances.order_by("system_price__day", "system_price__hour", "instruction_id", "id").values_list(
        "instruction_id",
        "instruction__unit_id",
        "instruction__participant_id",
        "system_price__zone_id",
        "system_price__day",
        "system_price__hour",
        "instruction__direction",
        "instruction__tag",
        "level",
        "price_kurus",
        "mw",
        "minutes",
    )
    return [AcceptedSlice(*row[:6], Direction(row[6]), *row[7:]) for row in rows]


def day_prices(*, day: date, zone: str) -> list[SystemPrice]:
    """One zone's published hours."""
    rows = standing_prices(day, day + calendar.DAY).filter(zone=register.zone(zone))
    return list(rows.select_related("zone").order_by("hour"))


def congestion_volumes(*, day: date, zone: str) -> list[SystemPrice]:
    """The hours whose tag-1 volumes are public by now (TAG 3.2.2)."""
    now = clock.now()
    return [row for row in day_prices(day=day, zone=zone) if row.congestion_public_at <= now]
