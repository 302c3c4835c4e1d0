"""Who may enter orders for a day, and until when (DUY 57(1), 66(2))."""

from dataclasses import dataclass
from datetime import date, datetime

from markets.dayahead.models import FinalResult
from markets.dayahead.queries import progress
from markets.dayahead.rules.kinds import MAX_NOTE_LENGTH, Step
from markets.dayahead.rules.parameters import market_runs
from mms.core import locks, rulebook, timetable
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal
from mms.core.models import Market
from mms.core.parameters import Rules
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM
from mms.core.text import msg
from registration.queries import register


@dataclass(frozen=True)
class Relayed:
    """A participant's notification by telephone or fax: whose it is, when it came, and from whom."""

    participant: str
    received_at: datetime
    note: str


def owner_id(actor: Actor, relayed: Relayed | None) -> int:
    """The participant whose orders these are."""
    if relayed is None:
        return actor.require_participant(Duty.TRADE)
    actor.require(Role.MARKET_OPERATOR)
    if not 0 < len(relayed.note.strip()) <= MAX_NOTE_LENGTH:
        message = msg("Say who called or sent the fax, in at most {limit} characters.", limit=MAX_NOTE_LENGTH)
        raise refusal(message, "DUY 66(2)", field="note")
    return register.participant(relayed.participant).pk


def hold_gate(day: date, *participant_ids: int, relayed: Relayed | None = None) -> tuple[Rules, datetime]:
    """Refuse unless the gate is open, and keep it from closing until this transaction has ended.

    What was relayed must have come while the gate was open, and can be entered until the check.
    """
    # One participant's submissions take turns, since the limits are on all of its orders together.
    locks.hold(*(f"dayahead:orders:{day}:{participant_id}" for participant_id in participant_ids))
    now = timetable.hold_gate(Step.CHECK if relayed else Step.CLOSE_GATE, day)
    rules = rulebook.on(day)
    require_market(rules)
    gate, came_at = progress.gate(rules), relayed.received_at if relayed else now
    place = {"field": "received_at"} if relayed else {}
    if came_at > now:
        raise refusal(msg("{time} is still to come.", time=came_at), **place)
    if came_at < gate.opens_at:
        raise refusal(msg("Orders for {day} are taken from {time}.", day=day, time=gate.opens_at), "DUY 57(1)", **place)
    if came_at >= gate.closes_at:
        raise refusal(msg("The gate for {day} closed at {time}.", day=day, time=gate.closes_at), "DUY 57(1)", **place)
    if relayed and now >= (checked_at := timetable.due_at(Step.CHECK, day, rules=rules)):
        message = msg("Orders for {day} could be entered until the check, at {time}.", day=day, time=checked_at)
        raise refusal(message, "DUY 66(2)")
    if relayed:
        require_not_final(day)
    require_market_day(day)
    return rules, now


def require_market(rules: Rules) -> None:
    if not market_runs(rules):
        message = msg("There is no day-ahead market for {day}: day-ahead planning holds.", day=rules.day)
        raise refusal(message, rules.source(DAY_AHEAD_MECHANISM))


def require_market_day(day: date) -> None:
    if not Market.objects.filter(first_day__lte=day).exists():
        raise refusal(msg("{day} is before the market's first delivery day.", day=day))


def require_not_final(day: date) -> None:
    if FinalResult.objects.filter(day=day).exists():
        raise refusal(msg("The prices for {day} are final.", day=day), "DUY 63(4)")
