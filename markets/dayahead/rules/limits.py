"""The limits on one participant's orders for one day (DUY 53 to 56, DAP 5 to 7)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from markets.dayahead.rules import parameters
from markets.dayahead.rules.auction import HourlyOrder, IndivisibleOrder
from markets.dayahead.rules.shapes import about, hour_name, lineage
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Parameter, Rules
from mms.core.text import msg

_BEFORE_DAP = {
    "DAP 5(2)": "DUY 54(2)",
    "DAP 5(4)": "DUY 54(3), 54(4)",
    "DAP 5(5)": "DUY 54(5)",
    "DAP 5(6)": "DUY 54(6)",
    "DAP 6(4)": "DUY 55(4)",
    "DAP 6(6)": "DUY 55(6)",
    "DAP 6(7)": "DUY 55(2), 55(3)",
    "DAP 6(8)": "DUY 55(6)",
    "DAP 7(5)": "DUY 56",
    "DAP 7(6)": "DUY 56",
    "DAP 7(7)": "DUY 56",
    "DAP 10(4)": "DUY 55(6)",
}


def cited(problems: Iterable[Problem], rules: Rules) -> list[Problem]:
    """Where both texts have a rule, a problem names the one that holds on the day."""
    articles = _BEFORE_DAP if rules[parameters.IN_TURN] else {}
    return [Problem(problem.message, articles.get(problem.rule, problem.rule), problem.place) for problem in problems]


def curve_problems(curves: Sequence[HourlyOrder], rules: Rules) -> Iterator[Problem]:
    most, rule = rules[parameters.MAX_POINTS], rules.source(parameters.MAX_POINTS)
    largest, seen = rules[parameters.MAX_HOURLY_LOTS], set()
    for curve in curves:
        if (curve.zone, curve.hour) in seen:
            yield about(curve, msg("you can have only one hourly order for an hour and zone."), "DAP 5(5)")
        seen.add((curve.zone, curve.hour))
        yield from _step_problems(curve, rules)
        buying, selling = sum(lots > 0 for lots in curve.lots), sum(lots < 0 for lots in curve.lots)
        if buying > most:
            yield about(curve, msg("{count} points buy, but at most {limit} may.", count=buying, limit=most), rule)
        if selling > most:
            yield about(curve, msg("{count} points sell, but at most {limit} may.", count=selling, limit=most), rule)
        if max(buying, selling) <= most and len(curve.lots) > 2 * most:
            message = msg("it has {count} points, but may have {limit} in all.", count=len(curve.lots), limit=2 * most)
            yield about(curve, message, rule)
        for point, lots in enumerate(curve.lots, 1):
            if abs(lots) > largest:
                message = msg("a volume may be at most {limit} lots.", limit=largest)
                yield about(curve, message, rules.source(parameters.MAX_HOURLY_LOTS), point=point, field="lots")


def indivisible_problems(order: IndivisibleOrder, rules: Rules) -> Iterator[Problem]:
    yield from _step_problems(order, rules)
    if order.window_end is None:
        yield from _volume_problems(order, rules, parameters.MAX_BLOCK_LOTS)
        yield from _block_problems(order, rules)
    else:
        yield from _volume_problems(order, rules, parameters.MAX_FLEXIBLE_LOTS)
        yield from _flexible_problems(order, order.window_end - order.first_hour + 1, rules)


def _step_problems(order: HourlyOrder | IndivisibleOrder, rules: Rules) -> Iterator[Problem]:
    step = rules[parameters.LOT_STEP]
    if odd := [lots for lots in order.lots if lots % step]:
        message = msg("volumes must be multiples of {step} lots, and {lots} is not.", step=step, lots=odd[0])
        yield about(order, message, rules.source(parameters.LOT_STEP), field="lots")


def _volume_problems(order: IndivisibleOrder, rules: Rules, limit: Parameter[int]) -> Iterator[Problem]:
    largest = rules[limit]
    for hour, lots in enumerate(order.lots, order.first_hour):
        if abs(lots) > largest:
            message = msg(
                "{hour} has {lots} lots; the limit is {limit}.",
                hour=hour_name(order, hour),
                lots=abs(lots),
                limit=largest,
            )
            yield about(order, message, rules.source(limit), hour=hour, field="lots")


def _block_problems(order: IndivisibleOrder, rules: Rules) -> Iterator[Problem]:
    shortest, ratio = rules[parameters.MIN_BLOCK_HOURS], rules[parameters.MAX_BLOCK_RATIO]
    if 0 < len(order.lots) < shortest:
        message = msg("a block must cover at least {limit} hours, not {count}.", limit=shortest, count=len(order.lots))
        yield about(order, message, rules.source(parameters.MIN_BLOCK_HOURS))
    for hour, (before, lots) in enumerate(pairwise(map(abs, order.lots)), order.first_hour + 1):
        if before and lots and max(before, lots) > ratio * min(before, lots):
            message = msg(
                "hour {hour} has {lots} lots after {before}. A block may grow or shrink at most {ratio}-fold an hour.",
                hour=hour,
                lots=lots,
                before=before,
                ratio=ratio,
            )
            if ratio == 1:
                message = msg(
                    "hour {hour} has {lots} lots after {before}, but a block has the same volume in every hour.",
                    hour=hour,
                    lots=lots,
                    before=before,
                )
            yield about(order, message, rules.source(parameters.MAX_BLOCK_RATIO), hour=hour, field="lots")


def _flexible_problems(order: IndivisibleOrder, window: int, rules: Rules) -> Iterator[Problem]:
    if order.buys and not rules[parameters.FLEXIBLE_PURCHASES]:
        yield about(
            order, msg("a flexible order may only sell."), rules.source(parameters.FLEXIBLE_PURCHASES), field="lots"
        )
    longest = rules[parameters.MAX_FLEXIBLE_HOURS]
    if len(order.lots) > longest:
        message = msg("it may last at most {limit} hours, not {count}.", limit=longest, count=len(order.lots))
        yield about(order, message, rules.source(parameters.MAX_FLEXIBLE_HOURS))
    if window < len(order.lots):
        return
    if not rules[parameters.FLEXIBLE_WINDOWS]:
        if window < (hours := calendar.hours_in_day(rules.day)):
            message = msg("it is tied to no hour, so its window is the whole day: hours 0 to {last}.", last=hours - 1)
            yield about(order, message, rules.source(parameters.FLEXIBLE_WINDOWS), field="window_end")
        return
    if window < (limit := rules[parameters.MIN_WINDOW_HOURS]):
        message = msg("its window must cover at least {limit} hours, not {count}.", limit=limit, count=window)
        yield about(order, message, rules.source(parameters.MIN_WINDOW_HOURS), field="window_end")
    if window > (limit := rules[parameters.MAX_WINDOW_HOURS]):
        message = msg("its window may cover at most {limit} hours, not {count}.", limit=limit, count=window)
        yield about(order, message, rules.source(parameters.MAX_WINDOW_HOURS), field="window_end")
    if window == len(order.lots):
        yield about(order, msg("its window must be longer than the order."), "DAP 7(5)", field="window_end")


def count_problems(orders: Sequence[IndivisibleOrder], rules: Rules) -> Iterator[Problem]:
    """DAP 6(4), 7(4), over all of the participant's orders for the day, in every zone."""
    flexible = sum(order.is_flexible for order in orders)
    if (blocks := len(orders) - flexible) > (limit := rules[parameters.MAX_BLOCKS]):
        message = msg("That makes {count} block orders for the day; the limit is {limit}.", count=blocks, limit=limit)
        yield Problem(message, rules.source(parameters.MAX_BLOCKS))
    if flexible > (limit := rules[parameters.MAX_FLEXIBLE]):
        message = msg(
            "That makes {count} flexible orders for the day; the limit is {limit}.", count=flexible, limit=limit
        )
        yield Problem(message, rules.source(parameters.MAX_FLEXIBLE))


def family_problems(orders: Sequence[IndivisibleOrder], rules: Rules) -> Iterator[Problem]:
    """DAP 6(6), for orders whose links are coherent. A family is named after its first level."""
    by_name = {order.name: order for order in orders}
    families: dict[IndivisibleOrder, Counter[int]] = defaultdict(Counter)
    for order in orders:
        line = lineage(order, by_name)
        families[line[-1]][len(line)] += 1
    for head, levels in families.items():
        if levels.total() > (limit := rules[parameters.MAX_FAMILY_SIZE]):
            message = msg("its family has {count} blocks; the limit is {limit}.", count=levels.total(), limit=limit)
            yield about(head, message, rules.source(parameters.MAX_FAMILY_SIZE), field="parent")
        if len(levels) > (limit := rules[parameters.MAX_FAMILY_LEVELS]):
            message = msg("its family has {count} levels; the limit is {limit}.", count=len(levels), limit=limit)
            yield about(head, message, rules.source(parameters.MAX_FAMILY_LEVELS), field="parent")
        for level, count in sorted(levels.items()):
            if count > (limit := rules[parameters.MAX_LEVEL_SIZE]):
                message = msg(
                    "level {level} of its family has {count} blocks; the limit is {limit}.",
                    level=level,
                    count=count,
                    limit=limit,
                )
                yield about(head, message, rules.source(parameters.MAX_LEVEL_SIZE), field="parent")
