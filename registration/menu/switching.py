from collections.abc import Iterator

from mms.core import calendar, clock
from mms.core.actors import Actor, Role
from mms.core.text import msg
from mms.core.web import Entry, Section, Task, Waiting, url
from registration.queries import switching


def _to_answer(actor: Actor) -> Iterator[Task]:
    if count := switching.awaited(actor=actor, month=calendar.month_of(clock.today())).count():
        yield Task(msg("Supplier switches to answer: {count}", count=count), url("registration:switching-answers"))


MENU = [Entry(Section.REGISTRATION, msg("Supplier switching"), "registration:switches")]
WAITING = [Waiting((Role.PARTICIPANT, Role.METER_READER), _to_answer)]
