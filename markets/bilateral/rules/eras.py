"""How the gate for contracts has changed."""

from markets.bilateral.rules.parameters import GATE_TIME, MAX_DAYS_AHEAD
from mms.core.parameters import Rules
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg


def _gate(rules: Rules) -> Message:
    if days := rules[MAX_DAYS_AHEAD]:
        return msg(
            "Notified by {time} on the day before, and at most {days} days ahead.", time=rules[GATE_TIME], days=days
        )
    return msg("Notified by {time} on the day before.", time=rules[GATE_TIME])


SUBJECTS = [Subject(30, msg("Bilateral contracts"), [GATE_TIME, MAX_DAYS_AHEAD], _gate, Dating.OUTSIDE)]
