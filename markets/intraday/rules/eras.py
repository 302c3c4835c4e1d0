"""Since when there is an intraday market."""

from markets.intraday.rules.parameters import GATE_MINUTES, IN_OPERATION, OPENING_TIME
from mms.core.parameters import Rules
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg


def _hours(rules: Rules) -> Message:
    if not rules[IN_OPERATION]:
        return msg("There is no intraday market yet.")
    return msg(
        "It opens at {time} on the day before, and closes {minutes} minutes before delivery.",
        time=rules[OPENING_TIME],
        minutes=rules[GATE_MINUTES],
    )


SUBJECTS = [Subject(40, msg("Intraday market"), [IN_OPERATION, OPENING_TIME, GATE_MINUTES], _hours, Dating.OUTSIDE)]
