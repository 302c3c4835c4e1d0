"""Final results, as the other markets and settlement read them. Each function is one query.

A range runs from `first` up to, but not including, `end`. A day that is not final yet is absent.
"""

from collections.abc import Collection
from dataclasses import dataclass, fields
from datetime import date

from django.db.models import F

from markets.dayahead.models import Confirmation, FinalResult, ZoneResult
from mms.core import calendar


@dataclass(frozen=True)
class Trades:
    """One participant's final trades in one zone on one day. Lists have a value for each hour.

    Lots are positive on both sides. Amounts are positive when owed to the participant, so purchases are negative.
    Sales and purchases include the shortfall payments received. A day's `net_kurus` add up to minus its congestion
    income, exactly.
    """

    confirmation_id: int
    participant_id: int
    zone_id: int
    day: date
    bought_lots: list[int]
    sold_lots: list[int]
    sales_kurus: list[int]
    purchases_kurus: list[int]
    sales_shortfall_kurus: list[int]
    purchases_shortfall_kurus: list[int]
    sales_funding_kurus: int
    purchases_funding_kurus: int
    rounding_kurus: int

    @property
    def difference_kurus(self) -> int:
        """The item `day_ahead_difference`: its shares in funding the shortfalls on each side, and in rounding."""
        return self.sales_funding_kurus + self.purchases_funding_kurus + self.rounding_kurus

    @property
    def net_kurus(self) -> int:
        return sum(self.sales_kurus) + sum(self.purchases_kurus) + self.difference_kurus


def final_days(*, first: date, end: date) -> set[date]:
    return set(FinalResult.objects.filter(day__gte=first, day__lt=end).values_list("day", flat=True))


def final_prices(*, first: date, end: date) -> dict[tuple[int, date], list[int]]:
    """The hourly market clearing prices (PTF) in kuruş, by zone id and day."""
    results = ZoneResult.objects.filter(auction__final__day__gte=first, auction__final__day__lt=end)
    rows = results.values_list("zone_id", "auction__day", "prices_kurus")
    return {(zone_id, day): prices for zone_id, day, prices in rows}


def prices_on(*, zone_id: int, day: date) -> list[int] | None:
    """One zone's final prices for one day, or nothing while they are not final."""
    return final_prices(first=day, end=day + calendar.DAY).get((zone_id, day))


def final_trades(*, first: date, end: date, participant_id: int | None = None) -> list[Trades]:
    """By day, participant and zone. A participant without orders in the auction has no row."""
    rows = Confirmation.objects.filter(auction__final__day__gte=first, auction__final__day__lt=end)
    if participant_id is not None:
        rows = rows.filter(participant_id=participant_id)
    named = rows.annotate(confirmation_id=F("id"), day=F("auction__day")).order_by("day", "participant_id", "zone_id")
    return [Trades(*row) for row in named.values_list(*(field.name for field in fields(Trades)))]


def net_lots(*, day: date, zone_id: int, participant_ids: Collection[int]) -> dict[tuple[int, int], int]:
    """What these participants bought less what they sold in a zone, by participant id and hour."""
    final = Confirmation.objects.filter(auction__final__day=day, zone_id=zone_id, participant_id__in=participant_ids)
    return {
        (participant_id, hour): bought - sold
        for participant_id, *lots in final.values_list("participant_id", "bought_lots", "sold_lots")
        for hour, (bought, sold) in enumerate(zip(*lots, strict=True))
    }


def congestion_income(*, first: date, end: date) -> dict[date, int]:
    """GÖPG, DUY 99: what the system operator is owed for each day, in kuruş."""
    finals = FinalResult.objects.filter(day__gte=first, day__lt=end)
    return dict(finals.values_list("day", "auction__congestion_income_kurus"))
