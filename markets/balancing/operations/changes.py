"""Changes after the gate: the participant asks, and the system operator decides (DUY 71(2), 71/A)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from itertools import groupby

from django.db import transaction

from markets.balancing.models.changes import Change
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.operations import versions
from markets.balancing.operations.cuts import cut_instructions
from markets.balancing.operations.submissions import offer_problems
from markets.balancing.operations.unit_locks import hold_units
from markets.balancing.queries import changes as reads
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.gate import gate
from markets.balancing.queries.submissions import consumes, levels_of, standing
from markets.balancing.rules.changes import ChangeKind, ChangeState, fitted, with_availability
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.parameters.submissions import CHANGE_NOTICE
from markets.balancing.rules.submissions import Level, Levels, UnitOffers, power, room_mw
from markets.balancing.rules.wording import checked_wording
from mms.core import audit, calendar, clock, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.queries import register
from registration.queries.standing import require_standing
from registration.rules.kinds import Activity

_RULES = {ChangeKind.VOLUME.value: "DUY 71(2)", ChangeKind.AVAILABILITY.value: "DUY 71/A(2)"}


def _draft(
    actor: Actor, kind: ChangeKind, unit: str, day: date, first_hour: int, last_hour: int, reason: str
) -> tuple[Change, UnitRegistration]:
    participant_id, now, rule = actor.require_participant(Duty.TRADE), clock.now(), _RULES[kind]
    row = register.unit_registrations(day).filter(participant_id=participant_id, unit__code=unit).first()
    if row is None:
        raise refusal(msg("You have no unit {unit} on {day}.", unit=unit, day=day), "DUY 21", field="unit")
    if now < gate(day).closes_at:
        raise refusal(msg("The gate for {day} has not closed. Submit a new version instead.", day=day), rule)
    if not 0 <= first_hour <= last_hour < (hours := calendar.hours_in_day(day)):
        message = msg("Give a first and a last hour, in that order, from 0 to {last}.", last=hours - 1)
        raise refusal(message, "DUY 67(1)(a)", field="last_hour")
    if not Schedule.objects.filter(day=day, unit_id=row.unit_id).exists():
        raise refusal(msg("Unit {unit} has no schedule for {day}.", unit=unit, day=day), "DUY 69(2)", field="unit")
    change = Change(
        kind=kind.value,
        unit=row.unit,
        participant=row.participant,
        day=day,
        first_hour=first_hour,
        last_hour=last_hour,
        reason=checked_wording(reason, rule),
        requested_at=now,
        requested_by=actor.name,
    )
    return change, row


def _link(change: Change) -> str:
    return f"/balancing/changes/{change.pk}/"


def _send(actor: Actor, change: Change) -> Change:
    change.save()
    audit.record(actor, "balancing.request_change", change.pk, change.participant_id, kind=change.kind)
    subject = msg("Unit {unit} asks for a change on {day}", unit=change.unit.code, day=change.day)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, body=change.reason, link=_link(change))
    return reads.change(actor=actor, change_id=change.pk)


@transaction.atomic
def request_volume_change(
    *,
    actor: Actor,
    unit: str,
    day: date,
    first_hour: int,
    last_hour: int,
    direction: Direction,
    levels_mw: Sequence[int],
    reason: str,
) -> Change:
    """Ask for new volumes, level by level, at the prices that stand. A level that is 0 or left out is dropped."""
    change, row = _draft(actor, ChangeKind.VOLUME, unit, day, first_hour, last_hour, reason)
    change.direction, change.levels_mw = direction.value, list(levels_mw)
    change.decide_by = calendar.hour_start(day, first_hour) - rulebook.on(day)[CHANGE_NOTICE] * calendar.MINUTE
    if change.requested_at > change.decide_by:
        message = msg("Hour {hour} could be changed until {time}.", hour=first_hour, time=change.decide_by)
        raise refusal(message, "DUY 71(2)", field="first_hour")
    _with_new_volumes(change, row, levels_of(standing(Offer, [day], unit_id=row.unit_id).first()))
    return _send(actor, change)


def _with_new_volumes(change: Change, row: UnitRegistration, before: Levels) -> Levels:
    way, day, changed = Direction(change.direction), change.day, {}
    for hour in change.hours:
        steps = before.get((hour, way), ())
        if not steps or any(change.levels_mw[len(steps) :]):
            message = msg(
                "Hour {hour} has {count} levels. Only their volumes can change: a new price cannot be added.",
                hour=hour,
                count=len(steps),
            )
            raise refusal(message, "DUY 71(2)", hour=hour, field="levels_mw")
        pairs = zip(change.levels_mw, steps, strict=False)
        changed[hour, way] = [Level(mw, step.price_kurus) for mw, step in pairs if mw]
    if any(sum(change.levels_mw) > sum(step.mw for step in before[key]) for key in changed):
        require_standing(participant_id=row.participant_id, activity=Activity.BALANCING, day=day, at=clock.now())
    schedule = standing(Schedule, [day], unit_id=row.unit_id).first()
    mcp_kurus = reference_prices(day).get((row.unit.zone_id, day))
    refuse_any(offer_problems(UnitOffers(row.unit.code, changed), row, schedule, mcp_kurus, rulebook.on(day)))
    after = {**before, **changed}
    refuse_any(versions.instructed_problems(row.unit_id, day, before, after))
    return after


@transaction.atomic
def request_availability_change(
    *, actor: Actor, unit: str, day: date, first_hour: int, last_hour: int, available_kw: int, reason: str
) -> Change:
    """Report a new available capacity, from the running hour at the earliest. It holds once approved."""
    change, row = _draft(actor, ChangeKind.AVAILABILITY, unit, day, first_hour, last_hour, reason)
    if calendar.hour_start(day, first_hour + 1) <= change.requested_at:
        raise refusal(msg("Hour {hour} is past.", hour=first_hour), "DUY 71/A(2)", field="first_hour")
    if not 0 <= available_kw <= row.capacity_kw:
        message = msg("Give between 0 and the installed {capacity}.", capacity=power(row.capacity_kw))
        raise refusal(message, "DUY 69(1)", field="available_kw")
    change.available_kw, change.decide_by = available_kw, calendar.hour_start(day, last_hour + 1)
    return _send(actor, change)


def _pending(actor: Actor, change_id: int) -> tuple[Change, datetime]:
    change = reads.change(actor=actor, change_id=change_id)
    hold_units([(change.unit_id, change.day)])
    change.refresh_from_db(fields=["status"])
    now, rule = clock.now(), _RULES[change.kind]
    if change.status != ChangeState.PENDING:
        raise refusal(msg("Request {number} is no longer pending.", number=change.pk), rule)
    if now > change.decide_by:
        raise refusal(msg("Request {number} lapsed at {time}.", number=change.pk, time=change.decide_by), rule)
    return change, now


def _close(actor: Actor, change: Change, state: ChangeState, now: datetime) -> Change:
    change.status, change.decided_at, change.decided_by = state.value, now, actor.name
    change.save(update_fields=["status", "decided_at", "decided_by", "answer", "raised_hours"])
    audit.record(actor, "balancing.close_change", change.pk, change.participant_id, state=state)
    if state is not ChangeState.WITHDRAWN:
        subject = msg(
            "Change request {number} for {unit}: {state}", number=change.pk, unit=change.unit.code, state=state.label
        )
        notices.to_participants([change.participant_id], subject, body=change.answer, link=_link(change))
    return reads.change(actor=actor, change_id=change.pk)


@transaction.atomic
def withdraw_change(*, actor: Actor, change_id: int) -> Change:
    actor.require_participant(Duty.TRADE)
    change, now = _pending(actor, change_id)
    return _close(actor, change, ChangeState.WITHDRAWN, now)


@transaction.atomic
def reject_change(*, actor: Actor, change_id: int, answer: str) -> Change:
    actor.require(Role.SYSTEM_OPERATOR)
    change, now = _pending(actor, change_id)
    change.answer = checked_wording(answer, _RULES[change.kind], "answer")
    return _close(actor, change, ChangeState.REJECTED, now)


@transaction.atomic
def approve_change(*, actor: Actor, change_id: int) -> Change:
    """Put a request into force, against the schedule, offers and instructions as they stand now."""
    actor.require(Role.SYSTEM_OPERATOR)
    change, now = _pending(actor, change_id)
    day = change.day
    row = register.unit_registrations(day).filter(unit_id=change.unit_id).first()
    if row is None:
        raise refusal(msg("No unit {unit} is registered on {day}.", unit=change.unit.code, day=day), "DUY 21")
    offer = standing(Offer, [day], unit_id=row.unit_id).first()
    before = levels_of(offer)
    if change.available_kw is None:
        after = _with_new_volumes(change, row, before)
    else:
        after = _apply_availability(actor, change, change.available_kw, row, before, now)
    if offer and after != before:
        versions.offer_row(after, day, versions.stamp(actor, row, day, now, offer.version)).save()
    return _close(actor, change, ChangeState.APPROVED, now)


def _apply_availability(
    actor: Actor, change: Change, available_kw: int, row: UnitRegistration, levels: Levels, now: datetime
) -> Levels:
    """Store the new schedule, cut the instructions, and return the offers that are left (DUY 71/A(3)).

    The running hour keeps its FDGS and offers, because its minutes that are gone are paid from them.
    """
    day = change.day
    stored = standing(Schedule, [day], unit_id=row.unit_id)[0]
    hours = [hour for hour in change.hours if calendar.hour_start(day, hour + 1) > now]
    coming = [hour for hour in hours if calendar.hour_start(day, hour) >= now]
    new = with_availability(stored.given(row.unit.code), coming, available_kw)
    new = replace(new, available_kw=[available_kw if hour in hours else kw for hour, kw in enumerate(new.available_kw)])
    versions.schedule_row(new, versions.stamp(actor, row, day, now, stored.version)).save()
    change.raised_hours = [hour for hour in coming if available_kw > stored.available_kw[hour]]
    for way in Direction:
        limits_mw = {
            hour: room_mw(direction=way, fdgs_wh=new.fdgs_wh[hour], limit_kw=available_kw, consumes=consumes(row.unit))
            for hour in hours
            if available_kw < stored.available_kw[hour]
        }
        # One cut for each run of hours with the same limit, so that an instruction is not split at every hour.
        for total_mw, run in groupby(hours, limits_mw.get):
            if total_mw is not None:
                span = list(run)
                cut_instructions(
                    actor=actor,
                    unit_id=row.unit_id,
                    direction=way,
                    total_mw=total_mw,
                    starts_at=calendar.hour_start(day, span[0]),
                    ends_at=calendar.hour_start(day, span[-1] + 1),
                )
    return fitted(levels, new, coming, consumes=consumes(row.unit))
