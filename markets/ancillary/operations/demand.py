"""Instructions, relay trips, what was delivered, and changes of volume (ASR 31/B, 33, 34, 38)."""

from collections.abc import Iterator
from datetime import datetime

from django.db import transaction

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.models.demand import LoadCut, LoadDelivery, RelayTrip, VolumeChange
from markets.ancillary.queries import demand as queries
from markets.ancillary.queries import qualification
from markets.ancillary.rules import demand as rules
from markets.ancillary.rules.demand import Decision
from markets.ancillary.rules.parameters.demand import LONGEST_INTERRUPTION
from markets.ancillary.rules.services import MAX_KW, Service, power
from mms.core import audit, calendar, clock, locks, notices, rulebook, text, timetable
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.text import Message, msg

_FINAL_STATEMENTS = "statements.final"
_LOCK = "ancillary:demand"
_CHANGES = "/ancillary/demand/volumes/"


def _tell(cut: LoadCut, subject: Message, body: str = "") -> None:
    link = f"/ancillary/demand/cuts/{cut.pk}/"
    notices.to_participants([cut.agreement.participant_id], subject, body=body, link=link)


def _certified_kw(signed: Agreement, instant: datetime) -> int:
    held = qualification.certified(Service(signed.service), calendar.day_of(instant)).get(signed.unit_id or 0)
    return held.capacity_kw if held and held.participant_id == signed.participant_id else 0


def _overlapping(signed: Agreement, starts_at: datetime, ends_at: datetime) -> list[LoadCut]:
    rows = LoadCut.objects.filter(agreement=signed, cancelled_at=None, starts_at__lt=ends_at, ends_at__gt=starts_at)
    return list(rows.order_by("starts_at"))


@transaction.atomic
def instruct(*, actor: Actor, agreement_id: int, starts_at: datetime, ends_at: datetime, called_kw: int) -> LoadCut:
    """Have a facility reduce its load, within its demand-side reserve."""
    actor.require(Role.SYSTEM_OPERATOR)
    locks.hold(_LOCK)
    signed, now = queries.agreement(actor=actor, agreement_id=agreement_id), clock.now()
    assert signed.unit is not None
    if signed.service != Service.DEMAND_RESERVE:
        raise refusal(msg("Instant demand control is not instructed: its relays act."), "ASR 33", field="agreement_id")
    refuse_any(
        rules.span_problems(starts_at, ends_at, valid_from=signed.valid_from, valid_to=signed.valid_to, by_hour=False)
    )
    changes = queries.accepted_changes(signed)
    turns = [at for row in changes for at in (row.starts_at, row.ends_at) if starts_at < at < ends_at]
    problems = list(
        rules.instruction_problems(
            terms=queries.terms(signed),
            now=now,
            starts_at=starts_at,
            ends_at=ends_at,
            kw=called_kw,
            reserve_kw=min(queries.volume_at(signed, changes, at) for at in (starts_at, *turns)),
            given=LoadCut.objects.filter(agreement=signed, cancelled_at=None).count(),
        )
    )
    if not all(_certified_kw(signed, at) for at in (starts_at, ends_at - calendar.MINUTE)):
        message = msg("{unit} has no certificate that holds then.", unit=signed.unit.code)
        problems.append(Problem(message, "ASR 8(3)", {"field": "agreement_id"}))
    if clashes := _overlapping(signed, starts_at, ends_at):
        message = msg(
            "The facility is already instructed from {start} to {end}.",
            start=clashes[0].starts_at,
            end=clashes[0].ends_at,
        )
        problems.append(Problem(message, place={"field": "starts_at"}))
    refuse_any(problems)
    cut = LoadCut.objects.create(
        agreement=signed, unit=signed.unit, issued_at=now, starts_at=starts_at, ends_at=ends_at, called_kw=called_kw
    )
    audit.record(actor, "ancillary.instruct_demand", cut.pk, signed.participant_id, called_kw=called_kw)
    what = {"unit": signed.unit.code, "power": power(called_kw), "start": starts_at, "end": ends_at}
    _tell(cut, msg("{unit}: reduce your load by {power} from {start} to {end}.", **what))
    return cut


@transaction.atomic
def cancel(*, actor: Actor, cut_id: int) -> LoadCut:
    """Withdraw an instruction that has not begun."""
    actor.require(Role.SYSTEM_OPERATOR)
    locks.hold(_LOCK)
    cut, now = queries.cut(actor=actor, cut_id=cut_id), clock.now()
    if cut.cancelled_at or cut.starts_at <= now:
        raise refusal(msg("Only an instruction that stands, and has not begun, can be cancelled."))
    cut.cancelled_at = now
    cut.save(update_fields=["cancelled_at"])
    audit.record(actor, "ancillary.cancel_demand_instruction", cut.pk, cut.agreement.participant_id)
    _tell(cut, msg("{unit}: the instruction for {start} is cancelled.", unit=cut.unit.code, start=cut.starts_at))
    return cut


@transaction.atomic
def record_trip(*, actor: Actor, at: datetime, frequency_mhz: int) -> list[LoadCut]:
    """Every facility whose relays are set at or above this frequency had to cut all its volume (ASR 33(1)(d))."""
    actor.require(Role.SYSTEM_OPERATOR)
    locks.hold(_LOCK)
    at, day, now = at.replace(second=0, microsecond=0), calendar.day_of(at), clock.now()
    refuse_any(rules.frequency_problems(frequency_mhz, "frequency_mhz"))
    if at > now:
        raise refusal(msg("A trip is recorded after it has happened."), field="at")
    if RelayTrip.objects.filter(at=at).exists():
        raise refusal(msg("A trip is already recorded for this minute."), field="at")
    until = at + rulebook.on(day)[LONGEST_INTERRUPTION] * calendar.MINUTE
    trip, cuts = RelayTrip.objects.create(at=at, frequency_mhz=frequency_mhz), []
    for signed in queries.agreements(actor=actor).filter(service=Service.INSTANT_DEMAND).order_by("id"):
        if not signed.holds_on(day) or frequency_mhz > queries.terms(signed).trigger_mhz:
            continue
        assert signed.unit is not None
        kw, others = queries.volume_at(signed, queries.accepted_changes(signed), at), _overlapping(signed, at, until)
        is_off = any(other.starts_at <= at < other.served_until and other.delivered_kw != 0 for other in others)
        if kw and _certified_kw(signed, at) and not is_off:
            ends_at = min([until, *(other.starts_at for other in others if other.starts_at > at)])
            span = {"issued_at": now, "starts_at": at, "ends_at": ends_at}
            cuts.append(LoadCut.objects.create(agreement=signed, unit=signed.unit, trip=trip, called_kw=kw, **span))
            _tell(
                cuts[-1],
                msg("{unit}: the frequency reached your relays' level at {time}.", unit=signed.unit.code, time=at),
            )
    if not cuts:
        message = msg("No facility in service had to cut at this time and frequency.")
        raise refusal(message, "ASR 33(1)(d)", field="frequency_mhz")
    audit.record(actor, "ancillary.record_trip", trip.pk, frequency_mhz=frequency_mhz, facilities=len(cuts))
    return cuts


def _delivery_problems(cut: LoadCut, found: LoadDelivery) -> Iterator[Problem]:
    for field, kw in (("baseline_kw", found.baseline_kw), ("load_kw", found.load_kw)):
        if not 0 <= kw <= MAX_KW:
            yield Problem(msg("Give a load from 0 to {most}.", most=power(MAX_KW)), place={"field": field})
    later = [row.starts_at for row in _overlapping(cut.agreement, cut.starts_at, cut.ends_at)]
    most = (min([cut.ends_at, *(at for at in later if at > cut.starts_at)]) - cut.starts_at) // calendar.MINUTE
    if not 0 <= found.minutes <= most:
        article = "ASR 32(5)" if cut.trip else "ASR 31/D"
        yield Problem(msg("Give from 0 to {most} minutes of service.", most=most), article, {"field": "minutes"})
    elif clock.now() < (cut.starts_at + found.minutes * calendar.MINUTE if cut.trip else cut.ends_at):
        yield Problem(msg("A delivery is recorded once it is over."))
    is_whole = found.minutes and found.baseline_kw - found.load_kw >= cut.called_kw
    if found.at_fault and (cut.trip is None or is_whole):
        message = msg("A fault is found only where relays did not cut the agreed load.")
        yield Problem(message, "ASR 38(1)", {"field": "at_fault"})
    yield from rules.reason_problems(found.reason, required=found.at_fault or cut.delivery is not None)


@transaction.atomic
def record_delivery(
    *, actor: Actor, cut_id: int, baseline_kw: int, load_kw: int, minutes: int, at_fault: bool = False, reason: str = ""
) -> LoadCut:
    """Record what was measured. Doing so again corrects it, which takes a reason, as a fault does."""
    actor.require(Role.SYSTEM_OPERATOR)
    locks.hold(_LOCK)
    cut = queries.cut(actor=actor, cut_id=cut_id)
    if cut.cancelled_at:
        raise refusal(msg("This instruction was cancelled."))
    measured = {"baseline_kw": baseline_kw, "load_kw": load_kw, "minutes": minutes, "at_fault": at_fault}
    found = LoadDelivery(cut=cut, reason=reason, recorded_at=clock.now(), **measured)
    refuse_any(_delivery_problems(cut, found))
    found.save()
    cut = queries.cut(actor=actor, cut_id=cut_id)
    audit.record(actor, "ancillary.record_delivery", cut.pk, cut.agreement.participant_id, **measured)
    what = {"unit": cut.unit.code, "start": cut.starts_at, "outcome": cut.outcome.label}
    _tell(cut, msg("{unit}, the load cut of {start}: {outcome}.", **what), reason)
    if cut.trip is None:
        _ask_for_rerun(cut, reason)
    return cut


def _ask_for_rerun(cut: LoadCut, reason: str) -> None:
    """Delivered reserve is no imbalance (ASR 31/A(5)), so it changes a month whose final statements are out."""
    for month in sorted({calendar.month_of(day) for day, _, _ in rules.minutes_by_hour(cut.starts_at, cut.ends_at)}):
        if timetable.is_done(_FINAL_STATEMENTS, month):
            subject = msg(
                "The demand-side reserve of {unit} came after the final statements: {month} needs a rerun",
                unit=cut.unit.code,
                month=text.month(month),
            )
            notices.to_role(Role.MARKET_OPERATOR, subject, body=reason)


@transaction.atomic
def request_change(
    *, actor: Actor, agreement_id: int, starts_at: datetime, ends_at: datetime, reserve_kw: int, reason: str
) -> VolumeChange:
    """Ask for another volume in some hours. Reserve is paid for its capacity, so it never rises above the award."""
    actor.require_participant(Duty.TRADE)
    signed, now = queries.agreement(actor=actor, agreement_id=agreement_id), clock.now()
    refuse_any(
        rules.span_problems(starts_at, ends_at, valid_from=signed.valid_from, valid_to=signed.valid_to, by_hour=True)
    )
    most_kw, book = signed.reserve_kw, rulebook.on(calendar.day_of(starts_at))
    if signed.service == Service.INSTANT_DEMAND:
        most_kw = max(most_kw, _certified_kw(signed, starts_at))
    problems = rules.change_problems(rules=book, now=now, starts_at=starts_at, kw=reserve_kw, most_kw=most_kw)
    refuse_any([*problems, *rules.reason_problems(reason)])
    change = VolumeChange.objects.create(
        agreement=signed, starts_at=starts_at, ends_at=ends_at, reserve_kw=reserve_kw, reason=reason, requested_at=now
    )
    audit.record(actor, "ancillary.request_volume_change", change.pk, reserve_kw=reserve_kw)
    subject = msg(
        "{unit} asks to serve with {power} from {start}.",
        unit=str(signed.unit),
        power=power(reserve_kw),
        start=starts_at,
    )
    notices.to_role(Role.SYSTEM_OPERATOR, subject, body=reason, link=_CHANGES)
    return change


@transaction.atomic
def decide_change(*, actor: Actor, change_id: int, accept: bool) -> VolumeChange:
    actor.require(Role.SYSTEM_OPERATOR)
    locks.hold(_LOCK)
    if (change := queries.volume_changes(actor=actor).filter(pk=change_id).first()) is None:
        raise not_found(msg("There is no such request."))
    if change.decision != Decision.PENDING:
        raise refusal(msg("This request has already been decided."))
    for cut in _overlapping(change.agreement, change.starts_at, change.ends_at) if accept else ():
        if cut.trip_id is None and cut.called_kw > change.reserve_kw:
            raise refusal(msg("The instruction for {start} needs more than this volume.", start=cut.starts_at))
    change.decision = Decision.ACCEPTED if accept else Decision.REJECTED
    change.save(update_fields=["decision"])
    owner_id = change.agreement.participant_id
    audit.record(actor, "ancillary.decide_volume_change", change.pk, owner_id, accept=accept)
    what = {"unit": str(change.agreement.unit), "start": change.starts_at, "decision": Decision(change.decision).label}
    notices.to_participants([owner_id], msg("{unit}, the volume from {start}: {decision}.", **what), link=_CHANGES)
    return change
