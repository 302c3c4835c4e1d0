"""Setting the trade limits between zones (DUY 52) and the limits on a participant's orders (DUY 57(4)(b))."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import date, datetime

from django.db import transaction

from markets.dayahead.books import MAX_LOTS
from markets.dayahead.models import LineLimit, OrderLimit
from markets.dayahead.operations._gate import require_market, require_market_day
from markets.dayahead.queries import progress
from markets.dayahead.queries import zones as lines
from markets.dayahead.rules import own_limits
from markets.dayahead.rules.auction import TradeLimit
from markets.dayahead.rules.kinds import LimitSetter, Step
from mms.core import audit, calendar, clock, locks, notices, rulebook, timetable
from mms.core.actors import OPERATORS, Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import msg
from registration.queries import register


@transaction.atomic
def set_trade_limits(*, actor: Actor, day: date, limits: Sequence[TradeLimit]) -> list[LineLimit]:
    """Give each direction named a new version, unless it is unchanged, and announce it. An hour left out is zero.

    The system operator has until the deadline. The market operator can enter them for it until the gate closes.
    """
    actor.require(*OPERATORS)
    locks.hold(f"dayahead:lines:{day}")
    now = _hold_deadline(actor, day)
    zones, hours = {zone.code: zone for zone in register.zones()}, calendar.hours_in_day(day)
    refuse_any(_line_problems(limits, set(zones), hours))
    series: dict[tuple[str, str], list[int]] = {}
    for limit in limits:
        series.setdefault((limit.from_zone, limit.to_zone), [0] * hours)[limit.hour] = limit.lots
    holding = {(row.from_zone.code, row.to_zone.code): row for row in lines.limits_in_force(day)}
    changed = {
        (start, end): LineLimit(
            day=day,
            from_zone=zones[start],
            to_zone=zones[end],
            version=before.version + 1 if before else 1,
            lots=lots,
            entered_at=now,
            entered_by=actor.name,
        )
        for (start, end), lots in series.items()
        if (before := holding.get((start, end))) is None or before.lots != lots
    }
    if changed:
        LineLimit.objects.bulk_create(changed.values())
        directions = [f"{start} → {end}" for start, end in changed]
        audit.record(actor, "dayahead.set_trade_limits", day, directions=directions)
        subject = msg("New trade limits between zones for {day}", day=day)
        notices.to_everybody(subject, body=", ".join(directions), link=f"/day-ahead/trade-limits/?day={day}")
    return [changed.get(direction) or holding[direction] for direction in series]


def _hold_deadline(actor: Actor, day: date) -> datetime:
    now, rules = timetable.hold_gate(Step.CLOSE_GATE, day), rulebook.on(day)
    require_market(rules)
    require_market_day(day)
    if now >= (closes_at := progress.gate(rules).closes_at):
        raise refusal(msg("The gate for {day} closed at {time}.", day=day, time=closes_at), "DUY 57(1)")
    if actor.role is Role.SYSTEM_OPERATOR and now >= (due := lines.limits_due(rules)):
        message = msg(
            "Trade limits for {day} were taken until {time}. Ask the market operator to enter them.", day=day, time=due
        )
        raise refusal(message, "DUY 52")
    return now


def _line_problems(limits: Sequence[TradeLimit], zones: set[str], hours: int) -> Iterator[Problem]:
    if not limits:
        yield Problem(msg("There are no trade limits to enter."))
    seen, unknown = set(), set()
    for limit in limits:
        place: dict[str, str | int] = {"from": limit.from_zone, "to": limit.to_zone, "hour": limit.hour}
        for field, code in (("from", limit.from_zone), ("to", limit.to_zone)):
            if code not in zones and code not in unknown:
                unknown.add(code)
                yield Problem(msg("There is no trade zone {code}.", code=code), "DUY 51", {**place, "field": field})
        if limit.from_zone == limit.to_zone:
            yield Problem(msg("A line must join two different zones."), place={**place, "field": "to"})
        if not 0 <= limit.hour < hours:
            yield Problem(msg("The day ends with hour {last}.", last=hours - 1), place={**place, "field": "hour"})
        if not 0 <= limit.lots <= MAX_LOTS:
            message = msg("Hour {hour}: a trade limit is from 0 to {limit} lots.", hour=limit.hour, limit=MAX_LOTS)
            yield Problem(message, place={**place, "field": "lots"})
        if (key := (limit.from_zone, limit.to_zone, limit.hour)) in seen:
            yield Problem(msg("Hour {hour} has two limits in one direction.", hour=limit.hour), place=place)
        seen.add(key)


@transaction.atomic
def set_order_limits(*, actor: Actor, limits: own_limits.Limits, participant: str | None = None) -> OrderLimit:
    """Replace a participant's own limits or, as the market operator, those that it sets for `participant`.

    Both hold for every submission from now on. Orders in force stay so (DUY 57(5)).
    """
    if actor.role is Role.MARKET_OPERATOR:
        if not participant:
            raise refusal(msg("Name the participant."), field="participant")
        setter, participant_id = LimitSetter.MARKET_OPERATOR, register.participant(participant).pk
    else:
        setter, participant_id = LimitSetter.PARTICIPANT, actor.require_participant(Duty.ADMINISTER)
        if participant and register.participant(participant).pk != participant_id:
            raise refusal(msg("You can set only your own limits."), field="participant")
    assert PRICE_CAP.bounds is not None
    refuse_any(own_limits.value_problems(limits, highest_kurus=PRICE_CAP.bounds[1]))
    row = OrderLimit.objects.create(
        participant_id=participant_id, set_by=setter, entered_at=clock.now(), entered_by=actor.name, **asdict(limits)
    )
    audit.record(actor, "dayahead.set_order_limits", row.pk, participant_id, **asdict(limits))
    subject = msg("The limits on your day-ahead orders were changed by {name}", name=actor.name)
    notices.to_participants([participant_id], subject, link="/day-ahead/order-limits/")
    return row
