"""Qualification, tenders and frequency control in the menu, and what waits for the system operator."""

from collections.abc import Iterator

from markets.ancillary.queries import qualification, tenders
from markets.ancillary.rules.parameters.qualification import IN_FORCE
from markets.ancillary.rules.qualification import Status as CertificateStatus
from markets.ancillary.rules.tenders import Status
from mms.core import clock, web
from mms.core.actors import Actor, Role
from mms.core.text import msg


def _to_decide(actor: Actor) -> Iterator[web.Task]:
    if count := qualification.certificates(actor=actor).filter(status=CertificateStatus.SUBMITTED).count():
        text = msg("Ancillary service certificates to decide: {count}", count=count)
        yield web.Task(text, web.url("ancillary:qualification"))
    if count := tenders.tenders(actor=actor).filter(status=Status.OPEN, closes_at__lte=clock.now()).count():
        yield web.Task(msg("Ancillary service tenders to award: {count}", count=count), web.url("ancillary:tenders"))


MENU = [
    web.Entry(web.Section.ANCILLARY, msg("Qualification"), "ancillary:qualification", exists=IN_FORCE.holds),
    web.Entry(web.Section.ANCILLARY, msg("Tenders"), "ancillary:tenders", exists=IN_FORCE.holds),
    web.Entry(web.Section.ANCILLARY, msg("Frequency control"), "ancillary:reserve", exists=IN_FORCE.holds),
]
WAITING = [web.Waiting((Role.SYSTEM_OPERATOR,), _to_decide)]
