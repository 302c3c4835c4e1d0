"""What the market operator does when a day cannot run its usual course (DUY 60(4), 65(2))."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import TypeVar

from django.db import transaction

from markets.dayahead.models import Auction, Confirmation, FinalResult, Flow, Intervention, Publication, ZoneResult
from markets.dayahead.operations._gate import require_market, require_market_day, require_not_final
from markets.dayahead.operations._notices import CONFIRMATIONS_PAGE, RESULTS_PAGE
from markets.dayahead.operations.clearing import idle_zone
from markets.dayahead.operations.publishing import announce_final
from markets.dayahead.queries import progress
from markets.dayahead.rules import retiming, shapes
from markets.dayahead.rules.kinds import MAX_NOTE_LENGTH, Deadline, InterventionKind, Step
from mms.core import audit, calendar, clock, locks, notices, rulebook, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, Refusal, refusal, refuse_any
from mms.core.models import Run
from mms.core.quantities import price
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import Message, in_all_languages, msg
from mms.core.timetable.runs import unfinished
from registration.queries import register

_Row = TypeVar("_Row", Auction, ZoneResult, Confirmation, Flow)


@transaction.atomic
def move_deadlines(*, actor: Actor, day: date, times: retiming.Times, reason: str) -> Intervention:
    """DUY 65(2): set a new time frame. Moving a gate that has closed reopens it, and voids the day's runs so far."""
    _begin(actor, day, reason)
    moved = _retime(actor, day, times)
    if Deadline.GATE not in moved and (first := next(iter(moved))) is not Deadline.OBJECTIONS:
        _require_pending(first, day)
    announcement = msg("New day-ahead deadlines for {day}. {times}", day=day, times=_time_frame(day))
    voids = _runs_so_far(day) if Deadline.GATE in moved else 0
    return _record(actor, day, InterventionKind.MOVED, announcement, reason, voids_runs=voids)


@transaction.atomic
def reopen_gate(*, actor: Actor, day: date, cap_kurus: int, times: retiming.Times, reason: str) -> Intervention:
    """DUY 60(4): where supply and demand did not meet, collect orders again under a higher cap for this day alone."""
    _begin(actor, day, reason)
    if Deadline.GATE not in times:
        raise refusal(msg("Say when the reopened gate closes."), "DUY 60(4)", field=Deadline.GATE.value)
    if cap_kurus <= (cap := rulebook.on(day)[PRICE_CAP]):
        raise refusal(msg("The new cap must be above {cap}.", cap=price(cap)), "DUY 60(4)", field="cap_kurus")
    if Deadline.GATE not in _retime(actor, day, times) or not progress.is_short_of_supply(day):
        message = msg("The cap can be raised only after a run for {day} in which supply fell short of demand.", day=day)
        raise refusal(message, "DUY 60(4)")
    try:
        rulebook.enter_for_one_day(actor=actor, parameter=PRICE_CAP, day=day, value=cap_kurus, source="DUY 60(4)")
    except Refusal as refused:
        raise refused.at(field="cap_kurus") from None
    announcement = msg(
        "The day-ahead gate for {day} is open again, with a maximum price limit of {cap}. Orders stay in force, and "
        "hourly orders run on flat to the new limit unless you replace them. {times}",
        day=day,
        cap=price(cap_kurus),
        times=_time_frame(day),
    )
    return _record(actor, day, InterventionKind.REOPENED, announcement, reason, voids_runs=_runs_so_far(day))


@transaction.atomic
def fall_back(*, actor: Actor, day: date, similar_day: date, reason: str) -> Intervention:
    """DUY 65(2): a day that cannot be cleared takes a similar day's final prices and confirmations, final at once."""
    _begin(actor, day, reason)
    for step in (Step.CHECK, Step.CLEAR, Step.PUBLISH, Step.FINALISE):
        now = timetable.hold_gate(step, day)
    require_not_final(day)
    if now < (closes_at := timetable.due_at(Step.CLOSE_GATE, day)):
        raise refusal(msg("The gate for {day} is open until {time}.", day=day, time=closes_at), "DUY 65(2)")
    if progress.standing_run(day) and not unfinished().filter(event=Step.CLEAR, day=day).exists():
        raise refusal(msg("The auction for {day} has a verified result.", day=day), "DUY 65(2)")
    if (final := FinalResult.objects.filter(day=similar_day).first()) is None:
        raise refusal(msg("{day} has no final day-ahead result.", day=similar_day), "DUY 65(2)", field="similar_day")
    refuse_any(problem.at(field="similar_day") for problem in _unlike(final.auction, day))
    auction = _copy_run(final.auction, day)
    Publication.objects.create(auction=auction, published_at=now)
    FinalResult.objects.create(day=day, auction=auction, finalised_at=now)
    announcement = msg(
        "The day-ahead auction for {day} was not completed. The prices and confirmations of {similar} hold instead.",
        day=day,
        similar=similar_day,
    )
    intervention = _record(actor, day, InterventionKind.FALLBACK, announcement, reason, voids_runs=auction.number - 1)
    owners = sorted(set(auction.confirmations.values_list("participant_id", flat=True)))
    subject = msg("Your day-ahead confirmation for {day} is ready", day=day)
    notices.to_participants(owners, subject, body=announcement, link=CONFIRMATIONS_PAGE.format(day=day))
    announce_final(auction)
    for failed in unfinished().filter(event__in=list(Step), day=day, status=Run.Status.FAILED):
        with suppress(Refusal):  # A worker is already trying it again.
            timetable.retry(actor=actor, run_id=failed.pk)
    return intervention


def _begin(actor: Actor, day: date, reason: str) -> None:
    actor.require(Role.MARKET_OPERATOR)
    if not 0 < len(reason.strip()) <= MAX_NOTE_LENGTH:
        raise refusal(msg("Give the reason, in at most {limit} characters.", limit=MAX_NOTE_LENGTH), field="reason")
    locks.hold(f"dayahead:intervention:{day}")
    require_market(rulebook.on(day))
    require_market_day(day)
    require_not_final(day)


def _retime(actor: Actor, day: date, asked: retiming.Times) -> retiming.Times:
    """Move the steps, each once any run of it has ended, and return the deadlines that changed, in order."""
    rules = rulebook.on(day)
    current = progress.deadlines(rules)
    times = retiming.retimed(current, asked)
    usual, delivery = progress.usual_deadlines(rules), calendar.day_start(day)
    refuse_any(retiming.problems(times, current=current, usual=usual, now=clock.now(), delivery=delivery))
    if not (moved := {deadline: time for deadline, time in times.items() if time != current[deadline]}):
        raise refusal(msg("Give at least one deadline a new time."))
    for deadline, time in moved.items():
        for step in deadline.steps:
            timetable.move_deadline(actor=actor, event=step, day=day, to=time)
    require_not_final(day)
    return moved


def _require_pending(deadline: Deadline, day: date) -> None:
    """A check or a publication is repeated only after a reopened gate."""
    is_done = progress.standing_run(day) if deadline is Deadline.CHECK else progress.publication(day)
    if deadline is not Deadline.FINAL and is_done:
        message = msg("{deadline}: this step is done. To repeat it, move the gate too.", deadline=deadline.label)
        raise refusal(message, "DUY 65(2)", field=deadline.value)


def _runs_so_far(day: date) -> int:
    return Auction.objects.filter(day=day).count()


def _time_frame(day: date) -> Message:
    times = progress.deadlines(rulebook.on(day))
    return msg(
        "The gate closes at {gate}, orders are checked at {check}, results are due at {results}, objections end at "
        "{objections}, and prices are final at {final}.",
        **{deadline.value: time for deadline, time in times.items()},
    )


def _record(
    actor: Actor, day: date, kind: InterventionKind, announcement: Message, reason: str, *, voids_runs: int
) -> Intervention:
    if voids_runs and progress.publication(day) and kind is not InterventionKind.FALLBACK:
        announcement = msg("{announcement} The interim prices and confirmations are void.", announcement=announcement)
    intervention = Intervention.objects.create(
        day=day,
        kind=kind,
        announcement=in_all_languages(announcement),
        reason=reason.strip(),
        voids_runs=voids_runs,
        made_at=clock.now(),
        made_by=actor.name,
    )
    audit.record(actor, f"dayahead.{kind}", day, announcement=intervention.announcement["en"], reason=reason.strip())
    notices.to_everybody(
        msg("Day-ahead market, {day}: {what}", day=day, what=kind.label),
        body=msg("{announcement} Reason: {reason}", announcement=announcement, reason=reason.strip()),
        link=RESULTS_PAGE.format(day=day),
    )
    return intervention


def _unlike(similar: Auction, day: date) -> Iterator[Problem]:
    """A day is taken whole, so that its purchases still equal its sales and its money still balances."""
    rules, rule = rulebook.on(day), "DUY 65(2)"
    if calendar.hours_in_day(similar.day) != (hours := calendar.hours_in_day(day)):
        yield Problem(msg("Choose a day that has {count} hours too.", count=hours), rule)
    gone = similar.confirmations.exclude(participant_id__in=register.day_ahead_participant_ids(day))
    if codes := {
        row.participant.code for row in gone.select_related("participant") if any(row.bought_lots) or any(row.sold_lots)
    }:
        message = msg(
            "These traded then, but are not registered on {day}: {codes}.", day=day, codes=", ".join(sorted(codes))
        )
        yield Problem(message, rule)
    floor, cap = rules[PRICE_FLOOR], rules[PRICE_CAP]
    prices = (kurus for result in similar.zone_results.all() for kurus in result.prices_kurus)
    if outside := [kurus for kurus in prices if not floor <= kurus <= cap]:
        yield Problem(shapes.outside_limits(outside[0], floor, cap), rule)


def _copy_run(similar: Auction, day: date) -> Auction:
    auction = _copy(
        Auction.objects.get(pk=similar.pk),
        day=day,
        number=_runs_so_far(day) + 1,
        similar_to_id=similar.similar_to_id or similar.pk,
        validation_id=None,
        order_ids=[],
        cleared_at=clock.now(),
        duration_ms=0,
    )
    auction.save()
    results = {result.zone_id: _copy(result, auction=auction) for result in similar.zone_results.all()}
    ZoneResult.objects.bulk_create(results.get(zone.pk) or idle_zone(auction, zone) for zone in register.zones())
    Flow.objects.bulk_create(_copy(flow, auction=auction) for flow in similar.flows.all())
    registered = similar.confirmations.filter(participant_id__in=register.day_ahead_participant_ids(day))
    Confirmation.objects.bulk_create(_copy(row, auction=auction) for row in registered.order_by("id"))
    return auction


def _copy(row: _Row, **changes: object) -> _Row:
    """The row as a new one, not yet saved."""
    row.pk, row._state.adding = None, True
    for name, value in changes.items():
        setattr(row, name, value)
    return row
