"""The monthly round of supplier switching."""

from collections.abc import Callable

from mms.core import calendar, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.text import Message, msg
from registration.operations.switching import steps
from registration.rules.switching import ANNOUNCE, ANSWER, APPLY, EFFECT, PROCESS, deadline


def _step(
    name: str, title: Message, step: Callable[..., Message | None], article: str, after: str, *concerns: Role
) -> timetable.Event:
    return timetable.Event(
        name,
        title,
        timetable.Cadence.MONTHLY,
        due=lambda slot, rules: (
            calendar.day_start(calendar.add_months(slot.day, 1)) if name == EFFECT else deadline(name, slot.day, rules)
        ),
        run=lambda run: step(actor=TIMETABLE, month=run.day),
        article=article,
        needs=(after,) if after else (),
        concerns=concerns,
        slow=True,
    )


EVENTS = [
    _step(APPLY, msg("Switching applications close"), steps.close_applications, "DUY 30/A(1)", "", Role.PARTICIPANT),
    _step(PROCESS, msg("Switches are processed"), steps.process, "DUY 30/A(2)(b)", APPLY, Role.MARKET_OPERATOR),
    _step(ANNOUNCE, msg("Switched meters are announced"), steps.announce, "DUY 30/A(4)", PROCESS),
    _step(
        ANSWER,
        msg("Answers to switches close"),
        steps.decide,
        "DUY 30/A(7)",
        ANNOUNCE,
        Role.PARTICIPANT,
        Role.METER_READER,
    ),
    _step(EFFECT, msg("Switches take effect"), steps.take_effect, "DUY 30/A(6)", ANSWER),
]
