"""The ancillary services in the menu, and what waits for the system operator."""

from collections.abc import Iterator

from markets.ancillary.queries import demand, qualification, tenders
from markets.ancillary.rules.demand import Decision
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


def _on_the_demand_side(actor: Actor) -> Iterator[web.Task]:
    if oldest := demand.unrecorded(actor=actor).last():
        text = msg("Load cuts whose delivery is to be recorded: {count}", count=demand.unrecorded(actor=actor).count())
        yield web.Task(text, web.url("ancillary:demand-cut", oldest.pk))
    if count := demand.volume_changes(actor=actor).filter(decision=Decision.PENDING).count():
        text = msg("Consumption facilities' changes of volume to decide: {count}", count=count)
        yield web.Task(text, web.url("ancillary:demand-volumes"))


MENU = [
    web.Entry(web.Section.ANCILLARY, label, route, exists=IN_FORCE.holds)
    for label, route in (
        (msg("Qualification"), "ancillary:qualification"),
        (msg("Tenders"), "ancillary:tenders"),
        (msg("Frequency control"), "ancillary:reserve"),
        (msg("Monitoring"), "ancillary:monitoring"),
        (msg("Demand side"), "ancillary:demand"),
        (msg("Reactive power"), "ancillary:reactive"),
        (msg("Black start"), "ancillary:black-start"),
        (msg("Capacity leasing"), "ancillary:leasing"),
    )
]
WAITING = [web.Waiting((Role.SYSTEM_OPERATOR,), tasks) for tasks in (_to_decide, _on_the_demand_side)]
