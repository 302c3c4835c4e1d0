"""A participant applies for a settlement unit, with its leader, and the market operator completes it (DUY 28)."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from mms.core import audit, clock, documents, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Forbidden, Problem, refusal, refuse_any
from mms.core.text import Message, msg
from registration import admission
from registration.models import Membership, MeterInspection, UnitApplication
from registration.operations import _periods, meters, units
from registration.queries import directory, register, unit_requests
from registration.rules import entries
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, UnitKind
from registration.rules.units import OPEN_STAGES, Category, Paper, Stage, check_stage, needed_papers

_MOST_METERS = 200


def _leader_id(participant_id: int, day: date) -> int | None:
    return Membership.objects.on(day).filter(member_id=participant_id).values_list("leader", flat=True).first()


def _link(row: UnitApplication) -> str:
    return f"/register/unit-applications/{row.pk}/"


def _call_next(row: UnitApplication) -> None:
    subject = msg("{participant} applies for the unit {unit}", participant=row.participant.code, unit=row.code)
    if row.leader_id and row.stage == Stage.AWAITING_LEADER:
        notices.to_participants([row.leader_id], subject, link=_link(row))
    else:
        notices.to_role(Role.MARKET_OPERATOR, subject, link=_link(row))


@transaction.atomic
def apply(
    *,
    actor: Actor,
    code: str,
    name: str,
    kind: UnitKind,
    connection: Connection,
    capacity_kw: int,
    valid_from: date,
    papers: Mapping[Paper, UploadedFile],
    fuel: Fuel | None = None,
    category: Category | None = None,
    zone: str = DEFAULT_ZONE,
) -> UnitApplication:
    actor.require_participant(Duty.ADMINISTER)
    _periods.open_register(actor, (Role.PARTICIPANT,))
    company = directory.own_participant(actor=actor)
    problems = [
        Problem(msg("This document is needed: {paper}.", paper=paper.label), "DUY 28(1)", {"field": paper.value})
        for paper in needed_papers(kind)
        if paper not in papers
    ]
    if valid_from <= clock.today():
        problems.append(Problem(msg("Give a day after today."), place={"field": "valid_from"}))
    if UnitApplication.objects.filter(participant=company, code=code, stage__in=OPEN_STAGES).exists():
        problems.append(Problem(msg("An application for {unit} is already open.", unit=code), place={"field": "code"}))
    refuse_any(problems)
    new = units.NewUnit(
        code=code, name=name, participant=company.code, kind=kind, connection=connection, capacity_kw=capacity_kw,
        valid_from=valid_from, fuel=fuel, category=category, zone=zone,
    )  # fmt: skip
    units.check_units([new])
    leader_id = _leader_id(company.pk, valid_from)
    row = UnitApplication.objects.create(
        participant=company, leader_id=leader_id, code=code, name=name, kind=kind, connection=connection,
        capacity_kw=capacity_kw, valid_from=valid_from, fuel=fuel or "", category=category or "",
        zone=register.zone(zone), stage=Stage.AWAITING_LEADER if leader_id else Stage.IN_REVIEW, applied_at=clock.now(),
    )  # fmt: skip
    for paper, file in papers.items():
        row.papers.create(kind=paper, document=documents.store(actor=actor, file=file, field=paper.value))
    audit.record(actor, "registration.apply_for_unit", code, application=row.pk)
    _call_next(row)
    return row


def _held(actor: Actor, application_id: int, *stages: Stage) -> UnitApplication:
    _periods.open_register(actor, (Role.PARTICIPANT, Role.MARKET_OPERATOR))
    row = unit_requests.unit_application(actor=actor, application_id=application_id)
    refuse_any(check_stage(row.stage, *stages))
    return row


def _require_party(actor: Actor, participant_id: int | None, message: Message) -> None:
    if actor.require_participant(Duty.ADMINISTER) != participant_id:
        raise Forbidden(Problem(message, "DUY 28(2)"))


def _close(actor: Actor, row: UnitApplication, stage: Stage, reason: str = "") -> UnitApplication:
    row.stage, row.reason, row.decided_at = stage, reason, clock.now()
    row.save()
    audit.record(actor, "registration.close_unit_application", row.code, row.participant_id, stage=stage, reason=reason)
    subject = msg("The application for {unit}: {state}", unit=row.code, state=stage.label)
    notices.to_participants(filter(None, (row.participant_id, row.leader_id)), subject, body=reason, link=_link(row))
    return row


@transaction.atomic
def countersign(*, actor: Actor, application_id: int) -> UnitApplication:
    row = _held(actor, application_id, Stage.AWAITING_LEADER)
    _require_party(actor, row.leader_id, msg("Only the group's leader can do this."))
    row.stage = Stage.IN_REVIEW
    row.save()
    audit.record(actor, "registration.countersign_unit", row.code, application=row.pk)
    _call_next(row)
    return row


@transaction.atomic
def withdraw(*, actor: Actor, application_id: int) -> UnitApplication:
    row = _held(actor, application_id, *OPEN_STAGES)
    _require_party(actor, row.participant_id, msg("Only the applicant can do this."))
    return _close(actor, row, Stage.WITHDRAWN)


@transaction.atomic
def refuse(*, actor: Actor, application_id: int, reason: str) -> UnitApplication:
    """The market operator refuses, or the leader declines to join."""
    row = _held(actor, application_id, *OPEN_STAGES)
    if actor.role is Role.PARTICIPANT:
        _require_party(actor, row.leader_id, msg("Only the group's leader can do this."))
    refuse_any(entries.check_text(reason, field="reason", limit=1000))
    return _close(actor, row, Stage.REFUSED, reason)


@transaction.atomic
def complete(
    *, actor: Actor, application_id: int, valid_from: date, added: Sequence[str], subtracted: Sequence[str] = ()
) -> UnitApplication:
    """Register the unit with its configuration. Each meter brings the losses that its reader determined."""
    actor.require(Role.MARKET_OPERATOR)
    row = _held(actor, application_id, Stage.IN_REVIEW)
    if valid_from < max(row.valid_from, clock.today()):
        raise refusal(msg("Give a day that is neither past nor before the one applied for."), field="valid_from")
    if _leader_id(row.participant_id, valid_from) not in (None, row.leader_id):
        raise refusal(
            msg("The applicant has joined another group since, and must apply anew with its leader."), "DUY 28(2)"
        )
    codes = [*added, *subtracted]
    if not added or len(set(codes)) != len(codes) or len(codes) > _MOST_METERS:
        message = msg("Name 1 to {limit} meters, each once, and add at least one.", limit=_MOST_METERS)
        raise refusal(message, "DUY 28(5)", field="added")
    tests = MeterInspection.objects.filter(meter__code__in=codes).select_related("meter").order_by("tested_on", "pk")
    latest = {test.meter.code: test for test in tests}
    refuse_any(
        Problem(msg("{code} is not a registered meter with a valid test.", code=code), "DUY 28(5)", {"field": "added"})
        for code in codes
        if code not in latest or not latest[code].conforms or latest[code].expires_on <= valid_from
    )
    units.register_unit(
        actor=actor,
        code=row.code,
        name=row.name,
        participant=row.participant.code,
        kind=UnitKind(row.kind),
        category=Category(row.category) if row.category else None,
        connection=Connection(row.connection),
        fuel=Fuel(row.fuel) if row.fuel else None,
        zone=row.zone.code,
        capacity_kw=row.capacity_kw,
        valid_from=valid_from,
    )
    places = [
        meters.Place(
            code=code,
            unit=row.code,
            valid_from=valid_from,
            sign=1 if code in added else -1,
            transformer_loss_e8=latest[code].transformer_loss_e8,
            line_loss_e8=latest[code].line_loss_e8,
        )
        for code in codes
    ]
    meters.place_meters(actor=actor, places=places)
    admission.require(admission.Admission(participant_id=row.participant_id, day=valid_from, unit_code=row.code))
    row.valid_from = valid_from
    return _close(actor, row, Stage.APPROVED)
