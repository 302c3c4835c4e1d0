"""When statements come, and how long they can be objected to (DUY 132/A, 132/B, 133)."""

from datetime import date, datetime, time

from mms.core import calendar
from mms.core.parameters import Rules
from settlement.statements.rules import parameters

PRELIMINARY = "statements.preliminary"
FINAL = "statements.final"
OBJECTIONS = "statements.objections"
DECISIONS = "statements.decisions"
CORRECTION = "statements.correction"

OBJECTION_KIND = "statement"

_MOMENTS = {
    PRELIMINARY: (parameters.PRELIMINARY_DAY, parameters.STATEMENT_TIME),
    FINAL: (parameters.FINAL_DAY, parameters.STATEMENT_TIME),
    OBJECTIONS: (parameters.OBJECTION_DAY, parameters.OBJECTION_TIME),
    DECISIONS: (parameters.DECISION_DAY, parameters.OBJECTION_TIME),
}


def due(event: str, month: date, rules: Rules) -> datetime:
    """Each step falls on a day of the next month, whether or not that is a working day."""
    day, wall_time = _MOMENTS[event]
    return calendar.at(calendar.add_months(month, 1).replace(day=rules[day]), rules[wall_time])


def objections_end(published_at: datetime, rules: Rules) -> datetime:
    """DUY 133(1): the end of the 60th day after the statement's own."""
    last_day = calendar.day_of(published_at) + rules[parameters.LATE_OBJECTION_DAYS] * calendar.DAY
    return calendar.at(last_day + calendar.DAY, time())


def late_decision_due(filed_at: datetime, rules: Rules) -> datetime:
    """DUY 133(4): the end of the 20th working day after the objection."""
    last_day = calendar.add_working_days(calendar.day_of(filed_at), rules[parameters.LATE_DECISION_DAYS])
    return calendar.day_start(last_day + calendar.DAY)
