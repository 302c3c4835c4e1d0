"""Intraday trades without their parties, and the sums of bilateral contracts."""

from collections.abc import Iterator
from typing import Any

from django.db.models import CharField, F, Func, Max, Min, Q, QuerySet, Sum, Value
from django.db.models.functions import Concat

from markets.bilateral.gate import GATE
from markets.bilateral.models import ContractVersion
from markets.bilateral.rules.kinds import Status
from markets.intraday.models import Trade
from mms.core import calendar, clock, rulebook, timetable
from mms.core.models import Market
from mms.core.quantities import divide
from mms.core.text import msg
from mms.core.timetable.deadlines import Schedule
from mms.transparency.datasets.declaring import (
    LOTS,
    PRICE,
    Cells,
    DataSet,
    Field,
    Grain,
    Span,
    Topic,
    by_hour,
    hourly_sums,
)

_TRADE_KEYS = ("day", "hour", "price", "volume", "contract", "traded_at", "number")
_WHEN_TRADED = msg("Published as trades are made. A cancelled trade is left out.")


def _binding(span: Span) -> QuerySet[Trade]:
    return Trade.objects.binding().filter(Q(buyer_zone=span.zone) | Q(seller_zone=span.zone), **span.days())


def _listed_trades(span: Span) -> QuerySet[Any, Any]:
    name = Concat(Value("PH"), _written("day", "YYMMDD"), _written("hour", "FM00"))
    trades = _binding(span) if span.hour is None else _binding(span).filter(hour=span.hour)
    columns = {"number": F("id"), "contract": name, "price": F("price_kurus"), "volume": F("volume_lots")}
    listed: QuerySet[Any, Any] = trades.annotate(**columns).order_by("day", "hour", "id").values(*_TRADE_KEYS)
    return listed


def _written(field: str, pattern: str) -> Func:
    return Func(field, Value(pattern), function="to_char", output_field=CharField())


def _trades(span: Span) -> Iterator[Cells]:
    yield from _listed_trades(span).values_list(*_TRADE_KEYS)


def _averages(span: Span) -> Iterator[Cells]:
    hours = _binding(span).values_list("day", "hour")
    for day, hour, worth, lots, low, high in hours.annotate(
        worth=Sum(F("price_kurus") * F("volume_lots")),
        lots=Sum("volume_lots"),
        low=Min("price_kurus"),
        high=Max("price_kurus"),
    ):
        yield day, hour, divide(int(worth), lots), low, high, lots


def _contracts(span: Span) -> Iterator[Cells]:
    """After its gate, a day without contracts is a true zero."""
    if (market := Market.objects.first()) is None:
        return
    confirmed = ContractVersion.objects.filter(status=Status.CONFIRMED, zone=span.zone, **span.days())
    totals = {day: lots for day, *lots in confirmed.values_list("day").annotate(**hourly_sums("volumes_lots"))}
    schedule, gate, now = Schedule(rulebook.on(span.first), event=GATE), timetable.find_event(GATE), clock.now()
    for day in calendar.days(max(span.first, market.first_day), span.end):
        if schedule.occurrence(gate, timetable.Slot(day)).due_at <= now:
            hours = calendar.hours_in_day(day)
            yield from by_hour(day, totals.get(day, [0] * hours)[:hours])


DATA_SETS = [
    DataSet(
        "intraday-prices",
        Topic.TRADING,
        msg("Intraday average prices"),
        _WHEN_TRADED,
        [
            Field("average", msg("Weighted average"), PRICE),
            Field("lowest", msg("Lowest"), PRICE),
            Field("highest", msg("Highest"), PRICE),
            Field("volume", msg("Volume"), LOTS),
        ],
        _averages,
        plotted=("average", "volume"),
    ),
    DataSet(
        "intraday-trades",
        Topic.TRADING,
        msg("Intraday trades"),
        _WHEN_TRADED,
        [
            Field("price", msg("Price"), PRICE),
            Field("volume", msg("Volume"), LOTS),
            Field("contract", msg("Contract")),
            Field("traded_at", msg("Traded at")),
            Field("number", msg("Number")),
        ],
        _trades,
        grain=Grain.HOUR_LIST,
        max_days=31,
        listed=_listed_trades,
        summed_in="intraday-prices",
    ),
    DataSet(
        "bilateral-volumes",
        Topic.TRADING,
        msg("Bilateral contract volumes"),
        msg("Published when the day's gate for bilateral contracts closes."),
        [Field("volume", msg("Bought and sold"), LOTS)],
        _contracts,
    ),
]
