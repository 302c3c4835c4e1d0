"""Taking in frequency control's measurements, and notices of faults."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime

from django.db import transaction

from markets.ancillary.models.monitoring import ControlFault, Recording
from markets.ancillary.queries import monitoring as queries
from markets.ancillary.queries import obligations
from markets.ancillary.queries.readers import scope
from markets.ancillary.rules import monitoring, recordings
from markets.ancillary.rules.parameters.monitoring import FAULT_NOTICE, FAULT_RECURRENCE, OWN_DATA_UNTIL
from markets.ancillary.rules.recordings import SECONDS_PER_HOUR, Channel, Samples, Source
from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import not_found, refusal
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.queries import register

SENDERS = (Role.PARTICIPANT, Role.SYSTEM_OPERATOR)
_PAGE = "/ancillary/monitoring/"


def _registration(actor: Actor, unit: str, day: date) -> UnitRegistration:
    if found := register.unit_registrations(day).filter(unit__code=unit, **scope(actor)).first():
        return found
    raise refusal(msg("You can give data for no unit {unit} on {day}.", unit=unit, day=day), field="unit")


@transaction.atomic
def record(*, actor: Actor, unit: str, day: date, samples: Samples) -> Recording:
    """Store and judge hours that have ended. The hours given replace those that the same source gave before."""
    actor.require(*SENDERS)
    now, rules, source = clock.now(), rulebook.on(day), Source.SYSTEM_OPERATOR
    if actor.role is Role.PARTICIPANT:
        actor.require_participant(Duty.TRADE)
        source, last_day = Source.UNIT, calendar.add_months(day, 1).replace(day=rules[OWN_DATA_UNTIL])
        if calendar.day_of(now) > last_day:
            message = msg("Recordings of {day} were taken until {last}. Object to the notice.", day=day, last=last_day)
            raise refusal(message, "ASR 60")
    registration = _registration(actor, unit, day)
    if not (given := recordings.hours_given(samples)):
        raise refusal(msg("There are no samples."))
    if (day, given[-1]) >= calendar.hour_of(now):
        raise refusal(msg("Hour {hour} of {day} has not ended yet.", hour=given[-1], day=day), "ASR 29(3)")
    locks.hold(f"ancillary.recording:{registration.unit_id}:{day}")
    end = day + calendar.DAY
    if earlier := queries.standing(day, end, unit=registration.unit, source=source).first():
        samples = recordings.overlaid(recordings.unpack(earlier.samples), samples)
    held = queries.reserves_held(obligations.final(day, end, registration.participant_id))
    hours = range(calendar.hours_in_day(day))
    reserves = [held.get((registration.unit_id, day, hour), monitoring.Reserves()) for hour in hours]
    row = Recording.objects.create(
        unit=registration.unit,
        participant=registration.participant,
        day=day,
        source=source,
        version=earlier.version + 1 if earlier else 1,
        samples=recordings.pack(samples),
        hours=recordings.hours_given(samples),
        reserves=[list(each) for each in reserves],
        readings=[list(monitoring.read(recordings.of_hour(samples, hour), reserves[hour], rules)) for hour in hours],
        received_at=now,
        received_from=actor.name,
    )
    audit.record(actor, "ancillary.record", row, participant_id=row.participant_id, unit=unit, day=day, hours=given)
    return row


def record_series(
    *,
    actor: Actor,
    unit: str,
    day: date,
    values: Mapping[Channel, Sequence[int | None]],
    first_hour: int = 0,
    interval_seconds: int = 1,
) -> Recording:
    """`record` for evenly spaced samples that begin with an hour."""
    seconds = [first_hour * SECONDS_PER_HOUR + n * interval_seconds for n in range(len(values[Channel.OUTPUT]))]
    samples = recordings.lay_out(seconds, values, hours=calendar.hours_in_day(day), interval_seconds=interval_seconds)
    return record(actor=actor, unit=unit, day=day, samples=samples)


@transaction.atomic
def notify_fault(*, actor: Actor, unit: str, occurred_at: datetime, phoned_at: datetime, cause: str) -> ControlFault:
    """ASR 30(2), 31(2): first by word of mouth, then here within the hour."""
    actor.require_participant(Duty.TRADE)
    now, day = clock.now(), calendar.day_of(occurred_at)
    registration, rules = _registration(actor, unit, day), rulebook.on(day)
    if occurred_at > now:
        raise refusal(msg("A fault cannot be notified before it occurs."), field="occurred_at")
    if now > (deadline := occurred_at + rules[FAULT_NOTICE] * calendar.MINUTE):
        message = msg("This fault had to be notified by {deadline}.", deadline=deadline)
        raise refusal(message, "ASR 30(2)", field="occurred_at")
    if not occurred_at <= phoned_at <= now:
        message = msg("The system operator must have been told by phone, after the fault and before this notice.")
        raise refusal(message, "ASR 30(2)", field="phoned_at")
    if not cause.strip():
        raise refusal(msg("Say what the fault is."), field="cause")
    locks.hold(f"ancillary.fault:{registration.unit_id}")
    since = occurred_at - rules[FAULT_RECURRENCE] * calendar.HOUR
    if last := ControlFault.objects.filter(unit=registration.unit, occurred_at__gt=since).last():
        message = msg(
            "This counts as a recurrence of the fault of {at}, and has no allowance. Move or transfer the reserve.",
            at=last.occurred_at,
        )
        raise refusal(message, "ASR 30(2)", field="occurred_at")
    fault = ControlFault.objects.create(
        unit=registration.unit,
        participant=registration.participant,
        occurred_at=occurred_at,
        phoned_at=phoned_at,
        notified_at=now,
        notified_by=actor.name,
        cause=cause,
        allowance_ends_at=monitoring.allowance_end(occurred_at, rules),
    )
    audit.record(actor, "ancillary.notify_fault", fault, unit=unit, occurred_at=occurred_at)
    subject = msg("{unit} has been out of frequency control since {at}.", unit=unit, at=occurred_at)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, body=cause, link=f"{_PAGE}faults/")
    return fault


@transaction.atomic
def end_fault(*, actor: Actor, fault_id: int) -> ControlFault:
    """The unit is back, and its obligation resumes with the next hour (ASR 30(2))."""
    actor.require_participant(Duty.TRADE)
    fault = queries.faults(actor=actor).select_for_update(of=["self"]).filter(pk=fault_id).first()
    if fault is None:
        raise not_found(msg("There is no such fault."))
    if fault.restored_at:
        raise refusal(msg("The unit has been back since {at}.", at=fault.restored_at))
    fault.restored_at = clock.now()
    fault.save(update_fields=["restored_at"])
    audit.record(actor, "ancillary.end_fault", fault, unit=fault.unit.code)
    subject = msg("{unit} is back in frequency control.", unit=fault.unit.code)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=f"{_PAGE}faults/")
    return fault
