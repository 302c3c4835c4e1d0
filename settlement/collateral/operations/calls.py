"""Calls for more collateral, and the bar on trading of whoever is short (DUY 125(9), (10), 128(1))."""

from collections.abc import Mapping
from datetime import datetime

from django.db import transaction
from django.db.models import Q

from mms.core import audit, clock, notices, rulebook
from mms.core.actors import TIMETABLE, Actor, Role
from mms.core.text import in_all_languages, msg
from registration.models import Participant, Sanction
from registration.operations import sanctions
from registration.rules.kinds import Activity
from settlement.collateral import queries
from settlement.collateral.models import Call
from settlement.collateral.operations import _movements
from settlement.collateral.rules import deadlines
from settlement.collateral.rules.cover import Cover

CAUSE = "collateral"
BARRED = (Activity.DAY_AHEAD, Activity.INTRADAY)


@transaction.atomic
def make_call(*, actor: Actor, participant_id: int) -> Call | None:
    """The participant's open call, made now if it has none; nothing if it is covered."""
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    _movements.lock()
    return review(actor, queries.covers([participant_id])).get(participant_id)


@transaction.atomic
def check_cover(*, actor: Actor) -> int:
    """Bar those who are short now, just before the day-ahead orders are checked. Returns how many they are."""
    actor.require(Role.TIMETABLE)
    _movements.lock()
    covers = queries.covers()
    short = review(actor, covers)
    for call in short.values():
        _bar(call.participant, covers[call.participant_id])
    return len(short)


@transaction.atomic
def extend_calls(*, actor: Actor, period: tuple[datetime, datetime], to: datetime) -> None:
    """DUY 132/Ç(12): open calls with a deadline in a system failure are due no earlier than its new one."""
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    _movements.lock()
    for call in Call.objects.filter(Q(letters_due_at__range=period) | Q(due_at__range=period), met_at=None):
        call.letters_due_at, call.due_at = max(call.letters_due_at, to), max(call.due_at, to)
        call.save(update_fields=["letters_due_at", "due_at"])
        audit.record(actor, "collateral.extend_call", call.pk, call.participant_id, due_at=call.due_at)
        _tell(call, queries.cover(call.participant_id))


def review(actor: Actor, covers: Mapping[int, Cover], *, remind: bool = False) -> dict[int, Call]:
    """Call those who are short and release those who no longer are, under the lock. Returns their open calls.

    An open call keeps its deadline when the shortfall changes.
    """
    before, still_open = queries.open_calls(), {}
    for participant_id, cover in covers.items():
        call = before.get(participant_id)
        if cover.is_short:
            still_open[participant_id] = call or _call(actor, participant_id, cover)
            if call is None or remind:
                _tell(still_open[participant_id], cover)
        elif call:
            _release(actor, call)
    return still_open


def _call(actor: Actor, participant_id: int, cover: Cover) -> Call:
    letters_due_at, due_at = deadlines.call_due(clock.today(), rulebook.on(clock.today()))
    call = Call.objects.create(
        participant_id=participant_id,
        shortfall_kurus=cover.shortfall_kurus,
        cash_shortfall_kurus=cover.cash_shortfall_kurus,
        made_at=clock.now(),
        letters_due_at=letters_due_at,
        due_at=due_at,
    )
    audit.record(actor, "collateral.call", call.pk, participant_id, kurus=call.shortfall_kurus)
    return call


def _tell(call: Call, cover: Cover) -> None:
    subject = msg(
        "Collateral call on {code}: letters by {letters}, other assets by {others}",
        code=call.participant,
        letters=call.letters_due_at,
        others=call.due_at,
    )
    notices.to_participants([call.participant_id], subject, body=cover.why_short(), link=_movements.LINK)
    notices.to_role(Role.BANK, subject, body=cover.why_short(), link=_movements.LINK)


def _release(actor: Actor, call: Call) -> None:
    call.met_at = clock.now()
    call.save(update_fields=["met_at"])
    audit.record(actor, "collateral.meet_call", call.pk, call.participant_id)
    reason = msg("Your collateral is enough again.")
    if not sanctions.lift_suspensions(actor=TIMETABLE, participant=call.participant.code, cause=CAUSE, reason=reason):
        notices.to_participants([call.participant_id], msg("The collateral call is met"), link=_movements.LINK)


def _bar(company: Participant, cover: Cover) -> None:
    """A suspension's reason never changes, so one that names an outdated amount is replaced."""
    reason = cover.why_short()
    outdated = Sanction.objects.filter(participant=company, cause=CAUSE, lifted_at=None)
    for sanction in outdated.exclude(reason=in_all_languages(reason)):
        replaced = msg("The shortfall has changed, and a new suspension replaces this one.")
        sanctions.lift(actor=TIMETABLE, sanction_id=sanction.pk, reason=replaced)
    sanctions.suspend(
        actor=TIMETABLE, participant=company.code, activities=BARRED, reason=reason, rule="DUY 128(1)", cause=CAUSE
    )
