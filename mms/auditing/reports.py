"""Running all checks."""

import time
from dataclasses import dataclass
from datetime import datetime

from mms.auditing import fingerprints
from mms.auditing.checks import CHECKS
from mms.auditing.examination import Examination, Period
from mms.auditing.fingerprints import Fingerprints
from mms.core import clock


@dataclass(frozen=True)
class Report:
    period: Period
    snapshot_at: datetime
    examinations: list[Examination]
    fingerprints: Fingerprints
    duration_ms: int

    @property
    def finding_count(self) -> int:
        return sum(exam.finding_count for exam in self.examinations)


def examine(period: Period) -> Report:
    """Call this within `snapshots.snapshot`, unless nobody else writes to the database."""
    started, now = time.perf_counter(), clock.now()
    examinations = [Examination(check, period) for check in CHECKS]
    for exam in examinations:
        with exam.reading(exam.check.title):
            exam.check.examine(exam)
    taken = fingerprints.take(period)
    return Report(period, now, examinations, taken, round((time.perf_counter() - started) * 1000))
