"""A unit becomes a balancing unit, or gets new parameters, when the system operator approves (DUY 22, 31)."""

from dataclasses import asdict, fields
from datetime import date

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from mms.core import audit, calendar, clock, documents, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.models import BalancingApplication, TechnicalParameters, Unit, UnitRegistration
from registration.operations import _periods
from registration.queries import directory, unit_requests
from registration.rules import entries
from registration.rules import units as rules
from registration.rules.parameters import BALANCING_REVIEW_DAYS
from registration.rules.units import Stage, Technical


def _link(row: BalancingApplication) -> str:
    return f"/register/balancing-applications/{row.pk}/"


def _check_terms(unit: Unit, participant_id: int, day: date, technical: Technical) -> None:
    held = UnitRegistration.objects.on(day).filter(unit=unit, participant_id=participant_id).first()
    if held is None:
        message = msg("{unit} is not in the applicant's account on {day}.", unit=unit.code, day=day)
        raise refusal(message, "DUY 22(1)", field="valid_from")
    refuse_any(rules.check_technical(technical, held.capacity_kw))


@transaction.atomic
def apply(
    *, actor: Actor, unit: str, valid_from: date, technical: Technical, document: UploadedFile
) -> BalancingApplication:
    own, today = actor.require_participant(Duty.ADMINISTER), clock.today()
    _periods.open_register(actor, (Role.PARTICIPANT,))
    plant = directory.unit(actor=actor, code=unit)
    if rules.obligation(plant.kind, plant.fuel, plant.category) is rules.Obligation.EXCLUDED:
        raise refusal(msg("{unit} cannot be a balancing unit.", unit=unit), "DUY 22(2)")
    if valid_from <= today:
        raise refusal(msg("Give a day after today."), field="valid_from")
    _check_terms(plant, own, valid_from, technical)
    if plant.balancing_applications.filter(participant_id=own, stage=Stage.IN_REVIEW).exists():
        raise refusal(msg("An application for {unit} is already open.", unit=unit))
    row = plant.balancing_applications.create(
        participant_id=own,
        valid_from=valid_from,
        stage=Stage.IN_REVIEW,
        applied_at=clock.now(),
        due_on=calendar.add_working_days(today, rulebook.on(today)[BALANCING_REVIEW_DAYS]),
        document=documents.store(actor=actor, file=document, field="document"),
        **asdict(technical),
    )
    audit.record(actor, "registration.apply_for_balancing", unit, application=row.pk)
    subject = msg("Review {unit} as a balancing unit by {day}", unit=unit, day=row.due_on)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=_link(row))
    return row


def _held(actor: Actor, application_id: int, role: Role) -> BalancingApplication:
    _periods.open_register(actor, (role,))
    row = unit_requests.balancing_application(actor=actor, application_id=application_id)
    refuse_any(rules.check_stage(row.stage, Stage.IN_REVIEW))
    return row


def _close(actor: Actor, row: BalancingApplication, stage: Stage, reason: str = "") -> BalancingApplication:
    row.stage, row.reason, row.decided_at = stage, reason, clock.now()
    row.save()
    code = row.unit.code
    audit.record(
        actor, "registration.close_balancing_application", code, row.participant_id, stage=stage, reason=reason
    )
    subject = msg("{unit} as a balancing unit: {state}", unit=code, state=stage.label)
    notices.to_participants([row.participant_id], subject, body=reason, link=_link(row))
    notices.to_role(Role.MARKET_OPERATOR, subject, body=reason, link=_link(row))
    return row


@transaction.atomic
def approve(*, actor: Actor, application_id: int) -> BalancingApplication:
    """It holds from the day applied for, and from tomorrow at the earliest, for as long as the applicant owns it."""
    row = _held(actor, application_id, Role.SYSTEM_OPERATOR)
    day = row.valid_from = max(row.valid_from, clock.today() + calendar.DAY)
    values = {field.name: getattr(row, field.name) for field in fields(Technical)}
    _check_terms(row.unit, row.participant_id, day, Technical(**values))
    own = UnitRegistration.objects.during(day, None).filter(unit=row.unit, participant_id=row.participant_id)
    held = list(own.order_by("valid_from"))
    _periods.cut(own, day)
    for entry in held:
        entry.pk, entry.valid_from, entry.is_balancing = None, max(entry.valid_from, day), True
    UnitRegistration.objects.bulk_create(held)
    line = _periods.Timelines(row.unit.technical_parameters.all(), lambda fact: fact.unit_id)
    line.fit(
        TechnicalParameters(
            unit=row.unit, participant_id=row.participant_id, valid_from=day, valid_to=held[-1].valid_to, **values
        )
    )
    line.save()
    return _close(actor, row, Stage.APPROVED)


@transaction.atomic
def refuse(*, actor: Actor, application_id: int, reason: str) -> BalancingApplication:
    row = _held(actor, application_id, Role.SYSTEM_OPERATOR)
    refuse_any(entries.check_text(reason, field="reason", limit=1000))
    return _close(actor, row, Stage.REFUSED, reason)


@transaction.atomic
def withdraw(*, actor: Actor, application_id: int) -> BalancingApplication:
    actor.require_participant(Duty.ADMINISTER)
    return _close(actor, _held(actor, application_id, Role.PARTICIPANT), Stage.WITHDRAWN)
