from collections.abc import Iterator

from mms.core.actors import Actor, Role
from mms.core.text import msg
from mms.core.web import Entry, Section, Task, Waiting, url
from registration.queries import violations


def _warnings(actor: Actor) -> Iterator[Task]:
    link = url("registration:warnings")
    if actor.role is Role.PARTICIPANT:
        if count := violations.warnings(actor=actor).filter(remedied_at=None).count():
            yield Task(msg("Written warnings for you to remedy: {count}", count=count), link)
    elif count := len(violations.to_report(actor=actor)):
        yield Task(msg("Violations to report to the Authority: {count}", count=count), link)


MENU = [
    Entry(Section.REGISTRATION, msg("My company"), "registration:company"),
    Entry(Section.REGISTRATION, msg("Participants"), "registration:participants"),
    Entry(Section.REGISTRATION, msg("Groups"), "registration:groups"),
    Entry(Section.REGISTRATION, msg("Units"), "registration:units"),
    Entry(Section.REGISTRATION, msg("Meters"), "registration:meters"),
    Entry(Section.REGISTRATION, msg("Zones and regions"), "registration:areas"),
    Entry(Section.REGISTRATION, msg("Written warnings"), "registration:warnings"),
]
WAITING = [Waiting(violations.READERS, _warnings)]
