"""Certificates: submitted, accepted, renewed and suspended (ASR 8, 11, 63/A)."""

from datetime import date

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from markets.ancillary.models.agreements import Certificate, Suspension
from markets.ancillary.operations.agreements import LINK
from markets.ancillary.queries import qualification as queries
from markets.ancillary.rules import qualification
from markets.ancillary.rules.qualification import Ground, Status
from markets.ancillary.rules.services import Service, power
from mms.core import audit, clock, documents, locks, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.text import msg


@transaction.atomic
def submit(
    *,
    actor: Actor,
    unit: str,
    service: Service,
    capacity_kw: int,
    valid_from: date,
    valid_to: date,
    issuer: str,
    file: UploadedFile | None = None,
) -> Certificate:
    """Register one's unit for a service with its tested capacity. A renewal is submitted in the same way."""
    row = queries.own_unit(actor.require_participant(Duty.TRADE), unit, valid_from)
    rules = rulebook.on(valid_from)
    problems = [
        *qualification.force_problems(rules),
        *qualification.period_problems(valid_from, valid_to),
        *qualification.unit_problems(
            service,
            kind=row.unit.kind,
            connection=row.unit.connection,
            capacity_kw=row.capacity_kw,
            is_balancing=row.is_balancing,
            rules=rules,
        ),
    ]
    if not 0 < capacity_kw <= row.capacity_kw:
        message = msg("The capacity must be above zero, and at most the installed {most}.", most=power(row.capacity_kw))
        problems.append(Problem(message, "ASR 8(5)", {"field": "capacity_kw"}))
    refuse_any(problems)
    certificate = Certificate.objects.create(
        participant=row.participant,
        unit=row.unit,
        service=service,
        capacity_kw=capacity_kw,
        valid_from=valid_from,
        valid_to=valid_to,
        issuer=issuer,
        document=documents.store(actor=actor, file=file) if file else None,
        submitted_on=clock.today(),
    )
    audit.record(actor, "ancillary.submit_certificate", certificate.pk, unit=unit, service=service)
    subject = msg("{service}: a certificate for {unit} awaits your decision.", service=service.label, unit=unit)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=LINK)
    return certificate


@transaction.atomic
def decide(*, actor: Actor, certificate_id: int, accept: bool, reason: str = "") -> Certificate:
    """Accepting a certificate that came after a request to renew ends that suspension (ASR 8(3))."""
    actor.require(Role.SYSTEM_OPERATOR)
    certificate = Certificate.objects.select_for_update().filter(pk=certificate_id).first()
    if certificate is None:
        raise not_found(msg("There is no such certificate."))
    if certificate.status != Status.SUBMITTED:
        raise refusal(msg("This certificate has already been decided."))
    if not accept and not reason.strip():
        raise refusal(msg("Say why the certificate is rejected."), field="reason")
    certificate.status, certificate.reason = Status.ACCEPTED if accept else Status.REJECTED, reason
    certificate.save(update_fields=["status", "reason"])
    if accept:
        for suspension in Suspension.objects.filter(
            unit=certificate.unit,
            service=certificate.service,
            ground=Ground.RENEWAL,
            valid_to=None,
            last_certificate_id__lt=certificate.pk,
        ):
            suspension.valid_to = max(certificate.submitted_on, certificate.valid_from)
            suspension.save(update_fields=["valid_to"])
    audit.record(actor, "ancillary.decide_certificate", certificate.pk, certificate.participant_id, accept=accept)
    subject = msg(
        "{service}, the certificate of {unit}: {decision}.",
        service=Service(certificate.service).label,
        unit=certificate.unit.code,
        decision=Status(certificate.status).label,
    )
    notices.to_participants([certificate.participant_id], subject, body=reason, link=LINK)
    return certificate


@transaction.atomic
def suspend(*, actor: Actor, certificate_id: int, ground: Ground, reason: str) -> Suspension:
    """Stop buying the certificate's service from its unit, from today."""
    actor.require(Role.SYSTEM_OPERATOR)
    certificate = Certificate.objects.filter(pk=certificate_id, status=Status.ACCEPTED).first()
    if certificate is None:
        raise not_found(msg("There is no such accepted certificate."))
    same = {"unit": certificate.unit, "service": certificate.service}
    locks.hold(f"ancillary:suspension:{certificate.unit_id}")
    if Suspension.objects.filter(ground=ground, valid_to=None, **same).exists():
        raise refusal(msg("The unit is already suspended on this ground."), ground.article, field="ground")
    today = clock.today()
    suspension = Suspension.objects.create(
        participant=certificate.participant,
        ground=ground,
        reason=reason,
        valid_from=today,
        follow_up_by=qualification.follow_up_day(ground, rulebook.on(today)),
        last_certificate_id=Certificate.objects.filter(**same).latest("id").pk,
        **same,
    )
    audit.record(actor, "ancillary.suspend", suspension.pk, certificate.participant_id, ground=ground, reason=reason)
    label, code = Service(certificate.service).label, certificate.unit.code
    subject = msg("{service}: {unit} is suspended (ASR 63/A).", service=label, unit=code)
    if ground is Ground.RENEWAL:
        subject = msg(
            "{service}: renew the certificate of {unit} by {day}. The present one no longer holds (ASR 8(3)).",
            service=label,
            unit=code,
            day=suspension.follow_up_by,
        )
    notices.to_participants([certificate.participant_id], subject, body=reason, link=LINK)
    return suspension


@transaction.atomic
def lift(*, actor: Actor, suspension_id: int) -> Suspension:
    actor.require(Role.SYSTEM_OPERATOR)
    suspension = Suspension.objects.select_for_update().filter(pk=suspension_id, valid_to=None).first()
    if suspension is None:
        raise not_found(msg("There is no such suspension in force."))
    suspension.valid_to = clock.today()
    suspension.save(update_fields=["valid_to"])
    audit.record(actor, "ancillary.lift_suspension", suspension.pk, suspension.participant_id)
    subject = msg("A suspension of {unit} is lifted.", unit=suspension.unit.code)
    notices.to_participants([suspension.participant_id], subject, link=LINK)
    return suspension
