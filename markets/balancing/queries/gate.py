"""When a delivery day takes schedules, offers and instructions (DUY 68)."""

from datetime import date, datetime, timedelta
from typing import NamedTuple

from markets.balancing.rules.kinds import Step
from markets.balancing.rules.parameters.submissions import GATE_CLOSES, GATE_OPENS, INSTRUCTIONS_FROM
from mms.core import calendar, rulebook, timetable
from mms.core.parameters import Rules


class Gate(NamedTuple):
    opens_at: datetime
    closes_at: datetime
    instructions_from: datetime

    def is_open(self, now: datetime) -> bool:
        return self.opens_at <= now < self.closes_at


def checking_time(rules: Rules) -> timedelta:
    """How long the system operator has between the gate and the confirmation, which ends the corrections."""
    closes_at, confirmed_at = (calendar.at(rules.day, rules[each]) for each in (GATE_CLOSES, INSTRUCTIONS_FROM))
    return max(confirmed_at - closes_at, timedelta())


def gate(day: date, rules: Rules | None = None) -> Gate:
    rules, eve = (rules or rulebook.on(day)).on(day), day - calendar.DAY
    closes_at = timetable.due_at(Step.CLOSE_GATE, day, rules=rules)
    instructions_from = max(closes_at + checking_time(rules), calendar.at(eve, rules[INSTRUCTIONS_FROM]))
    return Gate(calendar.at(eve, rules[GATE_OPENS]), closes_at, instructions_from)
