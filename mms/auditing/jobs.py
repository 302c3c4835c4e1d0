"""Audits on the timetable. No step waits for one."""

from django.conf import settings

from mms.auditing import operations, rules
from mms.core import calendar
from mms.core.actors import TIMETABLE
from mms.core.models import Run
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event


def _audit(run: Run) -> Message:
    audit = operations.run_audit(actor=TIMETABLE, step=run)
    return msg("Findings of audit {number}: {count}", number=audit.pk, count=audit.finding_count)


EVENTS = [
    Event(
        rules.NIGHTLY_EVENT,
        msg("Nightly audit of the database"),
        Cadence.DAILY,
        due=lambda slot, _: calendar.at(slot.day, rules.NIGHTLY_TIME),
        run=_audit,
        applies=lambda slot, _: not settings.SANDBOX,  # A sandbox's clock may be moved through months at once.
        slow=True,
    ),
    Event(rules.REQUESTED_EVENT, msg("Requested audit of the database"), Cadence.DAILY, None, _audit, slow=True),
]
