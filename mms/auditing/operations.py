"""Asking for an audit, and a worker's carrying it out."""

from datetime import date

from django.db import transaction
from django.urls import reverse

from mms.auditing import reports, rules, snapshots
from mms.auditing.examination import Period
from mms.auditing.models import Audit, CheckResult, Finding
from mms.auditing.reports import Report
from mms.core import audit as audit_log
from mms.core import locks, notices, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.models import Run
from mms.core.text import in_all_languages, msg


@transaction.atomic
def request_audit(*, actor: Actor, first_day: date, last_day: date) -> Audit:
    """Have a worker audit these delivery days, both included. One such audit runs at a time."""
    actor.require(Role.MARKET_OPERATOR)
    period = Period(first_day, last_day)
    if (last_day - first_day).days >= rules.MOST_REQUESTED_DAYS:
        message = msg("Choose at most {limit} days. For more, run `mms audit`.", limit=rules.MOST_REQUESTED_DAYS)
        raise refusal(message, field="last_day")
    locks.hold("auditing")
    if waiting := Audit.objects.filter(finding_count=None).first():
        raise refusal(msg("Audit {number} is still under way. Ask again when it is done.", number=waiting.pk))
    step = timetable.request(rules.REQUESTED_EVENT, period.first_day)
    audit = Audit.objects.create(step=step, first_day=first_day, last_day=last_day, requested_by=actor.name)
    audit_log.record(actor, "auditing.request_audit", audit.pk, first_day=first_day, last_day=last_day)
    return audit


@transaction.atomic
def run_audit(*, actor: Actor, step: Run) -> Audit:
    """Audit the days that were asked for with this step, or else the recent ones, and tell of any findings."""
    actor.require(Role.TIMETABLE)
    first_day, last_day = rules.recent_days(step.day)
    audit, _ = Audit.objects.get_or_create(step=step, defaults={"first_day": first_day, "last_day": last_day})
    with snapshots.snapshot():
        report = reports.examine(Period(audit.first_day, audit.last_day))
    _store(audit, report)
    if report.finding_count:
        subject = msg("Findings of audit {number}: {count}", number=audit.pk, count=report.finding_count)
        first = next(finding for exam in report.examinations for finding in exam.findings)
        body = msg("{place}: {cause}", place=first.place, cause=first.cause)
        notices.to_role(Role.MARKET_OPERATOR, subject, body=body, link=reverse("auditing:audit", args=[audit.pk]))
    return audit


def _store(audit: Audit, report: Report) -> None:
    audit.snapshot_at, audit.duration_ms = report.snapshot_at, report.duration_ms
    audit.finding_count = report.finding_count
    audit.statements_fingerprint, audit.ledger_fingerprint = report.fingerprints.statements, report.fingerprints.ledger
    audit.save()
    results = CheckResult.objects.bulk_create(
        CheckResult(
            audit=audit,
            name=exam.check.name,
            title=in_all_languages(exam.check.title),
            subjects=in_all_languages(exam.check.subjects),
            examined=exam.examined,
            finding_count=exam.finding_count,
        )
        for exam in report.examinations
    )
    Finding.objects.bulk_create(
        Finding(result=result, place=in_all_languages(finding.place), cause=in_all_languages(finding.cause))
        for result, exam in zip(results, report.examinations, strict=True)
        for finding in exam.findings
    )
