"""The balancing market's prices and volumes, each hour in its latest version."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from django.db.models import F, QuerySet, Sum

from markets.balancing.models.instructions import Acceptance, SystemPrice
from markets.balancing.queries.published import standing_prices
from markets.balancing.rules.dispatch import MINUTES_PER_HOUR
from markets.balancing.rules.kinds import Direction, Reason, SystemDirection
from mms.core import calendar, clock, rulebook
from mms.core.quantities import WH_PER_MWH, divide
from mms.core.text import msg
from mms.transparency.datasets.declaring import ENERGY, PRICE, Cells, DataSet, Field, Grain, Span, Topic
from mms.transparency.datasets.naming import MARKET_NAMES
from settlement.statements.rules.imbalance_price import long_price, short_price

_WHEN_PRICED = msg("Published with the hour's system marginal price, after the hour has ended.")
_WHEN_TAGGED = msg("Published when the hour's tag 1 volumes become public (TAG 3.2.2).")
_TAGS_EXPLAINED = msg(
    "Tag 0 balances the system and tag 1 removes a constraint. Until May 2020, tag 2 was for ancillary services."
)
_DIRECTION = Field("direction", msg("System direction"), choices={each.value: each.label for each in SystemDirection})
_NET = Field("net", msg("Net instructions"), ENERGY)
_SMP = Field("smp", msg("SMF"), PRICE)
_TAGS = [
    Field("tag_0", msg("Tag 0"), ENERGY),
    Field("tag_1", msg("Tag 1"), ENERGY),
    Field("tag_2", msg("Tag 2"), ENERGY),
    Field("delivered", msg("Delivered"), ENERGY),
    _NET,
]


def _wh(mw_minutes: int) -> int:
    return divide(mw_minutes * WH_PER_MWH, MINUTES_PER_HOUR)


def _priced(span: Span) -> QuerySet[SystemPrice]:
    return standing_prices(span.first, span.end).filter(zone=span.zone)


def _tagged(span: Span) -> QuerySet[SystemPrice]:
    """Every tag waits for tag 1, which the others and the net volume would give away."""
    return _priced(span).filter(congestion_public_at__lte=clock.now())


def _smps(span: Span) -> Iterator[Cells]:
    yield from _priced(span).values_list("day", "hour", "smp_kurus")


def _directions(span: Span) -> Iterator[Cells]:
    for day, hour, direction, net in _priced(span).values_list("day", "hour", "direction", "net_mw_minutes"):
        yield day, hour, direction, _wh(net)


def _instructions(direction: Direction, span: Span) -> Iterator[Cells]:
    hours = list(_tagged(span).values_list("id", "day", "hour", "net_mw_minutes"))
    accepted = Acceptance.objects.filter(system_price__in=[row[0] for row in hours], instruction__direction=direction)
    sums = accepted.values_list("system_price", "instruction__tag").annotate(size=Sum(F("mw") * F("minutes")))
    sizes = Counter({(price_id, tag): size for price_id, tag, size in sums})
    for price_id, day, hour, net in hours:
        by_tag = [_wh(sizes[price_id, tag]) for tag in range(3)]
        yield day, hour, *by_tag, sum(by_tag), _wh(net)


def _constraints(span: Span) -> Iterator[Cells]:
    accepted = Acceptance.objects.filter(system_price__in=_tagged(span), instruction__tag=1)
    keys = ("system_price__day", "system_price__hour", "instruction__reason", "instruction__direction")
    for *cells, size in accepted.values_list(*keys).annotate(size=Sum(F("mw") * F("minutes"))).order_by(*keys):
        yield *cells, _wh(size)


def _imbalance_prices(span: Span) -> Iterator[Cells]:
    book = rulebook.on(span.first)
    rules = {day: book.on(day) for day in calendar.days(span.first, span.end)}
    for day, hour, mcp, smp, way in _priced(span).values_list("day", "hour", "mcp_kurus", "smp_kurus", "direction"):
        long, short = (
            price(rules=rules[day], mcp_kurus=mcp, smp_kurus=smp, direction=SystemDirection(way))
            for price in (long_price, short_price)
        )
        yield day, hour, mcp, smp, long, short, way


DATA_SETS = [
    DataSet("system-prices", Topic.BALANCING, msg("System marginal price (SMF)"), _WHEN_PRICED, [_SMP], _smps),
    DataSet(
        "system-direction", Topic.BALANCING, msg("System direction"), _WHEN_PRICED, [_DIRECTION, _NET], _directions
    ),
    *(
        DataSet(
            f"{direction}-instructions",
            Topic.BALANCING,
            title,
            _WHEN_TAGGED,
            _TAGS,
            partial(_instructions, direction),
            plotted=("tag_0", "tag_1", "tag_2"),
            remark=_TAGS_EXPLAINED,
        )
        for direction, title in (
            (Direction.UP, msg("Up instructions (YAL) by tag")),
            (Direction.DOWN, msg("Down instructions (YAT) by tag")),
        )
    ),
    DataSet(
        "imbalance-prices",
        Topic.IMBALANCE,
        msg("Imbalance prices"),
        _WHEN_PRICED,
        [
            Field("mcp", MARKET_NAMES.short, PRICE),
            _SMP,
            Field("surplus", msg("Price of a surplus"), PRICE),
            Field("deficit", msg("Price of a deficit"), PRICE),
            _DIRECTION,
        ],
        _imbalance_prices,
    ),
    DataSet(
        "constraints",
        Topic.GRID,
        msg("Constraints and their reasons"),
        _WHEN_TAGGED,
        [
            Field("reason", msg("Reason"), choices={each.value: each.label for each in Reason if each.tag == 1}),
            Field("direction", msg("Direction"), choices={each.value: each.label for each in Direction}),
            Field("volume", msg("Volume"), ENERGY),
        ],
        _constraints,
        grain=Grain.HOUR_LIST,
        usual_days=7,
    ),
]
