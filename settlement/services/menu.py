"""Ancillary service notices in the menu and on the home page."""

from collections.abc import Iterator

from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import text, web
from mms.core.actors import Actor, Role
from mms.core.quantities import lira
from mms.core.text import msg
from settlement.billing.rules.invoices import Side
from settlement.services.queries import invoices
from settlement.services.rules.invoices import InvoiceStatus


def _to_invoice(actor: Actor) -> Iterator[web.Task]:
    for notice in invoices.awaiting_invoice(actor=actor):
        task = msg("Invoice your ancillary services for {month}", month=text.month(notice.run.month))
        yield web.Task(task, web.url("services:notice", notice.pk))


def _to_pay(actor: Actor) -> Iterator[web.Task]:
    side = Side.PAYABLE if actor.role is Role.PARTICIPANT else Side.RECEIVABLE
    if unpaid := list(invoices.invoices(actor=actor).filter(side=side, item__outstanding_kurus__gt=0)):
        task = msg("Ancillary service invoices to pay: {amount}", amount=lira(sum(x.outstanding_kurus for x in unpaid)))
        overdue = any(x.status is InvoiceStatus.OVERDUE for x in unpaid)
        yield web.Task(task, web.url("services:invoices"), "bad" if overdue else "info")


MENU = [web.Entry(web.Section.ANCILLARY, msg("Payment notices"), "services:notices", exists=IN_FORCE.holds)]
WAITING = [web.Waiting((Role.PARTICIPANT,), _to_invoice), web.Waiting(invoices.PARTIES, _to_pay)]
