"""Instructions, and what they take of an hour's offers. A function without an `actor` is not for pages."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from typing import Any, NamedTuple

from django.db.models import Case, F, QuerySet, Value, When
from django.db.models.functions import Coalesce

from markets.balancing.models.instructions import Acceptance, Instruction, InstructionDispute
from markets.balancing.queries.published import standing_prices
from markets.balancing.queries.submissions import HourOffer, scope
from markets.balancing.rules import dispatch, pricing
from markets.balancing.rules.agreement import Agreement
from markets.balancing.rules.dispatch import MINUTES_PER_HOUR, Call, Taken
from markets.balancing.rules.kinds import Direction, PriceRule, State
from markets.balancing.rules.parameters.pricing import PRICE_RULE, TAG_0_MINUTES
from mms.core import calendar, clock
from mms.core.actors import Actor
from mms.core.errors import not_found
from mms.core.parameters import Rules
from mms.core.text import msg

_LONGEST_AGREEMENT = 7 * calendar.DAY

Calls = Mapping[tuple[int, Direction], list[Call]]
"""One hour's calls by unit id and direction, in the order of issue."""


def call_in_hour(instruction_id: int, mw: int, starts_at: datetime, ends_at: datetime, hour_start: datetime) -> Call:
    first, end = ((instant - hour_start) // calendar.MINUTE for instant in (starts_at, ends_at))
    return Call(instruction_id, mw, min(max(first, 0), MINUTES_PER_HOUR), min(max(end, 0), MINUTES_PER_HOUR))


def counted(day: date, first: datetime, end: datetime, **only: object) -> QuerySet[Instruction, Any]:
    """Those that count at some time in a span, in the order of issue, as tuples.

    Each holds the zone's and unit's ids, the direction, the tag, and then its id with its `Instruction.counted` terms.
    """
    terms = {f"counted_{name}": Coalesce(f"agreed_{name}", name) for name in ("mw", "starts_at", "ends_at")}
    rows = Instruction.objects.filter(day=day, **only).annotate(**terms)
    within = {"counted_mw__gt": 0, "counted_starts_at__lt": end, "counted_ends_at__gt": first}
    columns = ("unit__zone_id", "unit_id", "direction", "tag", "id", *terms)
    return rows.filter(**within).order_by("id").values_list(*columns)


def hour_calls(day: date, hour: int) -> dict[int, Calls]:
    """The calls on balancing units in an hour, by zone id."""
    start = calendar.hour_start(day, hour)
    rows = counted(day, start, start + calendar.HOUR, is_settled=True)
    zones: dict[int, dict[tuple[int, Direction], list[Call]]] = defaultdict(dict)
    for zone_id, unit_id, direction, tag, number, mw, starts_at, ends_at in rows:
        if starts_at < ends_at:
            call = call_in_hour(number, mw, starts_at, ends_at, start)._replace(tag=tag)
            zones[zone_id].setdefault((unit_id, Direction(direction)), []).append(call)
    return dict(zones)


class HourResult(NamedTuple):
    outcome: pricing.Outcome
    taken: list[Taken]


def hour_result(calls: Calls, offers: Iterable[HourOffer], *, mcp_kurus: int, rules: Rules) -> HourResult:
    """One zone's hour as the instructions stand. The desk shows it as it runs, and the timetable publishes it."""
    levels = {(offer.unit_id, direction): steps for offer in offers for direction, steps in offer.levels.items()}
    taken, net_mw_minutes = [], 0
    for (unit_id, direction), own in calls.items():
        parts = dispatch.fill(levels.get((unit_id, direction), []), own, mcp_kurus=mcp_kurus)
        net_mw_minutes += direction.sign * sum(part.mw * part.minutes for part in parts)
        taken += parts
    if rules[PRICE_RULE] is PriceRule.TAG_0:
        lasting: dict[Direction, list[Taken]] = {way: [] for way in Direction}
        for (unit_id, direction), own in calls.items():
            offered = levels.get((unit_id, direction), [])
            lasting[direction] += dispatch.lasting_tag_0(
                offered, own, mcp_kurus=mcp_kurus, longer_than=rules[TAG_0_MINUTES]
            )
        up, down = lasting[Direction.UP], lasting[Direction.DOWN]
        return HourResult(pricing.tag_0_outcome(up=up, down=down, mcp_kurus=mcp_kurus), taken)
    pooled = {way: [step for key, steps in levels.items() if key[1] is way for step in steps] for way in Direction}
    return HourResult(pricing.outcome(net_mw_minutes=net_mw_minutes, offers=pooled, mcp_kurus=mcp_kurus), taken)


def _visible(actor: Actor) -> QuerySet[Instruction]:
    now = clock.now()
    state = Case(
        When(ends_at=F("starts_at"), then=Value(State.CANCELLED.value)),
        When(ends_at__lte=now, then=Value(State.ENDED.value)),
        When(starts_at__gt=now, then=Value(State.PENDING.value)),
        default=Value(State.IN_FORCE.value),
    )
    return Instruction.objects.filter(**scope(actor)).select_related("unit__zone", "participant").annotate(state=state)


def instructions(*, actor: Actor, day: date) -> QuerySet[Instruction]:
    """A day's instructions, newest first, each with its `state`."""
    return _visible(actor).filter(day=day).order_by("-id")


def open_instructions(*, actor: Actor) -> QuerySet[Instruction]:
    """Those in force or yet to begin, by their start."""
    rows = _visible(actor).filter(day__gte=clock.today(), ends_at__gt=clock.now())
    return rows.exclude(ends_at=F("starts_at")).order_by("starts_at", "id")


def unagreed(*, actor: Actor) -> QuerySet[Instruction]:
    """Those of past days that are neither agreed nor disputed yet, oldest first."""
    recent = _visible(actor).filter(day__lt=clock.today(), day__gte=clock.today() - _LONGEST_AGREEMENT)
    return recent.filter(agreement=Agreement.OPEN).exclude(ends_at=F("starts_at")).order_by("day", "id")


def _of_own_instructions(actor: Actor) -> dict[str, int]:
    return {f"instruction__{key}": value for key, value in scope(actor).items()}


def disputes(*, actor: Actor, **only: object) -> QuerySet[InstructionDispute]:
    return (
        InstructionDispute.objects.filter(**_of_own_instructions(actor), **only)
        .select_related("instruction__unit")
        .order_by("id")
    )


def instruction(*, actor: Actor, instruction_id: int) -> Instruction:
    if found := _visible(actor).filter(pk=instruction_id).first():
        return found
    raise not_found(msg("There is no instruction {number}.", number=instruction_id))


def acceptances(*, actor: Actor, day: date) -> QuerySet[Acceptance]:
    """What a day's instructions took of each level, in the hours that are published."""
    rows = Acceptance.objects.filter(
        system_price__in=standing_prices(day, day + calendar.DAY), **_of_own_instructions(actor)
    )
    return rows.select_related("system_price", "instruction__unit").order_by("system_price__hour", "instruction", "id")
