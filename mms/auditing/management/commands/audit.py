import json
import sys
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from dataclasses import asdict
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand

from mms.auditing import reports, snapshots
from mms.auditing.examination import Period
from mms.auditing.reports import Report
from mms.commands import arguments
from mms.core import calendar
from mms.core.errors import Refusal, refusal
from mms.core.text import msg, show
from mms.core.web import notation


def _month(text: str) -> date:
    try:
        return notation.read_month(text)
    except Refusal:
        raise ArgumentTypeError(f"{text!r} is not a month such as 2024-02") from None


class Command(BaseCommand):
    help = (
        "Recheck auction results, settlement totals, invoices and the ledger. It only reads, so it is safe on a "
        "running market. The exit status is 1 if it finds anything."
    )
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--from", dest="first_day", type=arguments.day, metavar="DAY", help="the first delivery day"
        )
        parser.add_argument("--to", dest="last_day", type=arguments.day, metavar="DAY", help="the last delivery day")
        parser.add_argument("--month", type=_month, help="one month, such as 2024-02")
        parser.add_argument("--json", action="store_true", help="print the report as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        period = _period(options["first_day"], options["last_day"], options["month"])
        with snapshots.snapshot():
            report = reports.examine(period)
        self.stdout.write(_as_json(report) if options["json"] else "\n".join(_as_text(report)))
        if report.finding_count:
            sys.exit(1)


def _period(first_day: date | None, last_day: date | None, month: date | None) -> Period:
    if month and (first_day or last_day):
        raise refusal(msg("Give either --month, or --from and --to."))
    if month:
        return Period.of_month(month)
    return Period(first_day or calendar.EARLIEST_DAY, last_day or calendar.LATEST_DAY)


def _as_text(report: Report) -> Iterator[str]:
    first, last = report.period.days
    days = "all days" if report.period == Period() else f"{first} to {last}"
    yield f"Audit of {days}, as the database stood at {show(report.snapshot_at)}\n"
    width = max(len(str(exam.check.title)) for exam in report.examinations)
    for exam in report.examinations:
        verdict = "FAILED" if exam.finding_count else "ok"
        yield f"{verdict:<7} {exam.check.title!s:<{width}} {exam.examined:>10,} {exam.check.subjects}"
        for finding in exam.findings:
            yield f"          {finding.place}: {finding.cause}"
        if more := exam.finding_count - len(exam.findings):
            yield f"          … and {more:,} more"
    yield f"\n{report.fingerprints}\n"
    yield f"Findings: {report.finding_count:,}. It took {report.duration_ms / 1000:.1f} s."


def _as_json(report: Report) -> str:
    checks = [
        {
            "name": exam.check.name,
            "title": exam.check.title,
            "examined": exam.examined,
            "subjects": exam.check.subjects,
            "finding_count": exam.finding_count,
            "findings": [{"place": finding.place, "cause": finding.cause} for finding in exam.findings],
        }
        for exam in report.examinations
    ]
    content = {
        **asdict(report.period),
        "snapshot_at": report.snapshot_at.astimezone(calendar.ISTANBUL).isoformat(),
        "duration_ms": report.duration_ms,
        "finding_count": report.finding_count,
        "checks": checks,
        "fingerprints": asdict(report.fingerprints),
    }
    return json.dumps(content, default=str, ensure_ascii=False, indent=2)
