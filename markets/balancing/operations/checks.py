"""The system operator's check of the submissions, from the gate to the confirmation (DUY 68(1)(b), 69(4))."""

from datetime import date

from django.db import transaction

from markets.balancing.models.changes import CorrectionRequest, SubmissionConfirmation
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.gate import gate
from markets.balancing.queries.submissions import due_units, standing
from markets.balancing.rules.kinds import Step
from markets.balancing.rules.wording import checked_wording
from mms.core import audit, clock, notices, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import msg


@transaction.atomic
def request_correction(*, actor: Actor, unit: str, day: date, reason: str) -> CorrectionRequest:
    """Ask a unit's owner to mend an error. It may then submit again, for that unit, until the confirmation."""
    actor.require(Role.SYSTEM_OPERATOR)
    now, times = timetable.hold_gate(Step.CONFIRM_SUBMISSIONS, day), gate(day)
    if not times.opens_at <= now < times.instructions_from:
        message = msg(
            "Corrections for {day} can be asked for from {start} until {end}.",
            day=day,
            start=times.opens_at,
            end=times.instructions_from,
        )
        raise refusal(message, "DUY 68(1)(b)")
    row = due_units(day, unit__code=unit).first()
    if row is None:
        raise refusal(msg("No unit {unit} gives a schedule for {day}.", unit=unit, day=day), "DUY 69(2)", field="unit")
    request = CorrectionRequest.objects.create(
        unit=row.unit,
        participant=row.participant,
        day=day,
        reason=checked_wording(reason, "DUY 68(1)(b)"),
        schedule_version=Schedule.objects.filter(day=day, unit=row.unit).count(),
        offer_version=Offer.objects.filter(day=day, unit=row.unit).count(),
        requested_at=now,
        requested_by=actor.name,
    )
    audit.record(actor, "balancing.request_correction", request.pk, row.participant_id, unit=unit, day=day)
    subject = msg(
        "Correct the submission of {unit} for {day} by {time}", unit=unit, day=day, time=times.instructions_from
    )
    notices.to_participants(
        [row.participant_id], subject, body=request.reason, link=f"/balancing/submissions/?day={day}"
    )
    return request


@transaction.atomic(savepoint=False)
def confirm_submissions(*, actor: Actor, day: date) -> SubmissionConfirmation:
    actor.require(Role.TIMETABLE)
    return SubmissionConfirmation.objects.create(
        day=day,
        confirmed_at=clock.now(),
        schedule_versions=dict(standing(Schedule, [day]).values_list("unit__code", "version")),
        offer_versions=dict(standing(Offer, [day]).values_list("unit__code", "version")),
    )
