"""Written warnings, and reports to the Authority (DUY 69(6), 73(4), 137)."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction

from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import OPERATORS, Actor, Duty, Role
from mms.core.errors import Forbidden, Problem, refusal, refuse_any
from mms.core.text import Message, in_all_languages, msg
from registration.models import AuthorityReport, WrittenWarning
from registration.queries import register, violations
from registration.rules.entries import check_text
from registration.rules.parameters import REMEDY_DAYS
from registration.rules.violations import REPORTED_ON_REPETITION, WarningState

MAX_TEXT_LENGTH = 4000


def _issuer(actor: Actor) -> Role:
    """A timed step acts for the market operator."""
    actor.require(*OPERATORS, Role.TIMETABLE)
    return Role.MARKET_OPERATOR if actor.role is Role.TIMETABLE else actor.role


def _link(row: WrittenWarning) -> str:
    return f"/register/warnings/{row.pk}/"


def _held(actor: Actor, warning_id: int) -> WrittenWarning:
    locks.hold(f"registration:warning:{warning_id}")
    return violations.warning(actor=actor, warning_id=warning_id)


def _held_by_issuer(actor: Actor, warning_id: int) -> WrittenWarning:
    issuer, row = _issuer(actor), _held(actor, warning_id)
    if row.issuer != issuer:
        raise Forbidden(Problem(msg("Only the operator that gave a warning can follow it up."), "DUY 137(1)"))
    return row


@transaction.atomic
def warn(
    *, actor: Actor, participant: str, rule: str, violation: Message | str, occurred_on: date, reference: str = ""
) -> WrittenWarning:
    """Warn a participant in writing. A case that is named by a `reference` is warned of only once."""
    issuer, company, today, rule = _issuer(actor), register.participant(participant), clock.today(), rule.strip()
    problems = [
        *check_text(rule, field="rule", limit=30),
        *check_text(str(violation), field="violation", limit=MAX_TEXT_LENGTH),
    ]
    if occurred_on > today or not company.holds_on(occurred_on):
        message = msg("Give a day up to today on which {code} was registered.", code=company.code)
        problems.append(Problem(message, place={"field": "occurred_on"}))
    refuse_any(problems)
    locks.hold(f"registration:warnings:{company.pk}")
    given = WrittenWarning.objects.filter(participant=company)
    if reference and (same := given.filter(reference=reference).first()):
        raise refusal(msg("Warning {number} was already given for this.", number=same.pk))
    earlier = given.filter(
        issuer=issuer, rule__in=REPORTED_ON_REPETITION, issued_at__lt=calendar.day_start(occurred_on)
    )
    row = WrittenWarning.objects.create(
        participant=company,
        issuer=issuer,
        rule=rule,
        violation=in_all_languages(violation),
        occurred_on=occurred_on,
        reference=reference,
        repeats=earlier.order_by("id").last() if rule in REPORTED_ON_REPETITION else None,
        issued_at=clock.now(),
        issued_by=actor.name,
        remedy_by=today + rulebook.on(today)[REMEDY_DAYS] * calendar.DAY,
    )
    audit.record(actor, "registration.warn", row.pk, company.pk, rule=rule)
    subject = msg("Written warning {number} ({rule}): remedy by {day}", number=row.pk, rule=rule, day=row.remedy_by)
    notices.to_participants([company.pk], subject, body=violation, link=_link(row))
    return row


@transaction.atomic
def answer_warning(*, actor: Actor, warning_id: int, answer: str) -> WrittenWarning:
    """The participant's justification, or what it has done. It is given once, and goes into any later report."""
    actor.require_participant(Duty.ADMINISTER)
    row = _held(actor, warning_id)
    refuse_any(check_text(answer, field="answer", limit=MAX_TEXT_LENGTH))
    if row.answered_at:
        raise refusal(msg("Warning {number} has already been answered.", number=row.pk))
    row.answer, row.answered_at = answer, clock.now()
    row.save(update_fields=["answer", "answered_at"])
    audit.record(actor, "registration.answer_warning", row.pk)
    subject = msg("{code} has answered warning {number}", code=row.participant.code, number=row.pk)
    notices.to_role(Role(row.issuer), subject, body=answer, link=_link(row))
    return row


@transaction.atomic
def record_remedy(*, actor: Actor, warning_id: int, remedy: Message | str) -> WrittenWarning:
    """The operator finds that the violation has ended."""
    row = _held_by_issuer(actor, warning_id)
    refuse_any(check_text(str(remedy), field="remedy", limit=MAX_TEXT_LENGTH))
    if row.remedied_at:
        raise refusal(msg("Warning {number} is already recorded as remedied.", number=row.pk))
    row.remedy, row.remedied_at = in_all_languages(remedy), clock.now()
    row.save(update_fields=["remedy", "remedied_at"])
    audit.record(actor, "registration.record_remedy", row.pk, row.participant_id)
    subject = msg("The violation in warning {number} is remedied", number=row.pk)
    notices.to_participants([row.participant_id], subject, body=remedy, link=_link(row))
    return row


@transaction.atomic
def report_to_authority(*, actor: Actor, warning_id: int, findings: str) -> WrittenWarning:
    """Make the report on a violation that was repeated, or not remedied in time."""
    actor.require(*OPERATORS)
    row = _held_by_issuer(actor, warning_id)
    refuse_any(check_text(findings, field="findings", limit=MAX_TEXT_LENGTH))
    if row.state is WarningState.REPORTED:
        raise refusal(msg("Warning {number} has already been reported.", number=row.pk))
    if row.state is WarningState.REMEDIED:
        raise refusal(msg("A violation that is remedied and not repeated is not reported."), "DUY 137(1)")
    if row.state is WarningState.OPEN:
        raise refusal(msg("The participant has until the end of {day} to remedy it.", day=row.remedy_by), "DUY 137(1)")
    sections = [
        [in_all_languages(heading), text if isinstance(text, dict) else in_all_languages(text)]
        for heading, text in _sections(row, actor, findings)
    ]
    AuthorityReport.objects.create(warning=row, sections=sections, made_at=clock.now(), made_by=actor.name)
    audit.record(actor, "registration.report_to_authority", row.pk, row.participant_id)
    subject = msg("The violation in warning {number} is reported to the Authority", number=row.pk)
    notices.to_participants([row.participant_id], subject, link=_link(row))
    return violations.warning(actor=actor, warning_id=warning_id)


def _sections(row: WrittenWarning, actor: Actor, findings: str) -> Iterator[tuple[Message, object]]:
    yield msg("Reported by"), msg("{role} ({name}), {time}", role=actor.role.label, name=actor.name, time=clock.now())
    yield msg("Participant"), f"{row.participant.name} ({row.participant.code})"
    if row.repeats:
        yield msg("Ground"), msg("The violation was repeated after a written warning ({rule}).", rule=row.rule)
    else:
        yield msg("Ground"), msg("The violation was not remedied by {day} (DUY 137(1)).", day=row.remedy_by)
    for each in filter(None, (row.repeats, row)):
        heading = msg(
            "Warning {number} of {time}: violation of {rule} on {day}",
            number=each.pk,
            time=each.issued_at,
            rule=each.rule,
            day=each.occurred_on,
        )
        yield heading, each.violation
        if each.answered_at:
            yield msg("The participant's answer of {time}", time=each.answered_at), each.answer
        if each.remedied_at:
            yield msg("Remedy recorded on {time}", time=each.remedied_at), each.remedy
    yield msg("Findings"), findings
