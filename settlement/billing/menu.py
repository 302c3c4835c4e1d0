from collections.abc import Iterator

from markets.dayahead.rules.parameters import market_runs
from mms.core import calendar, clock, text, timetable, web
from mms.core.actors import Actor, Role
from mms.core.quantities import lira
from mms.core.text import msg
from mms.core.web.display import Label
from settlement.billing import queries
from settlement.billing.operations.invoices import ISSUE_EVENT
from settlement.billing.rules.invoices import DocumentKind, Side
from settlement.statements import queries as statements

_HOLDS_NAMED = 3


def _to_review(actor: Actor) -> Iterator[web.Task]:
    month = calendar.add_months(clock.today(), -1)
    if statements.final_run(month) and not timetable.is_done(ISSUE_EVENT, month):
        task = msg("Review the draft invoices for {month}", month=text.month(month))
        yield web.Task(task, web.url("billing:drafts", month=f"{month:%Y-%m}"))
    holds = list(queries.open_holds(actor=actor))
    for hold in holds[:_HOLDS_NAMED]:
        task = msg("The invoice of {code} for {month} is on hold", code=hold.participant, month=text.month(hold.month))
        yield web.Task(task, web.url("billing:draft", hold.month, hold.participant.code))
    if more := holds[_HOLDS_NAMED:]:
        task = msg("More invoices on hold: {count}", count=len(more))
        yield web.Task(task, web.url("billing:drafts", month=f"{more[0].month:%Y-%m}"))


def _latest_invoice(actor: Actor) -> web.Facts | None:
    invoice = queries.invoices(actor=actor).filter(kind=DocumentKind.INVOICE, cancellation=None).first()
    if invoice is None:
        return None
    due_kurus = invoice.amounts.due_kurus
    facts: list[tuple[Label, object]] = [
        (text.month(invoice.month), web.Link(invoice.number, web.url("billing:invoice", invoice.number))),
        (msg("To pay, after advances"), lira(due_kurus[Side.PAYABLE])),
        (msg("Pay by"), invoice.payment_due_on),
        (msg("To receive, after advances"), lira(due_kurus[Side.RECEIVABLE])),
    ]
    return web.Facts(msg("Latest invoice"), [(label, value) for label, value in facts if value])


def _to_invoice(actor: Actor) -> Iterator[web.Task]:
    for invoice in queries.awaiting_creditor(actor=actor):
        task = msg("Send your invoice for what you are owed for {month}", month=text.month(invoice.month))
        yield web.Task(task, web.url("billing:invoice", invoice.number))


MENU = [
    web.Entry(web.Section.SETTLEMENT, msg("Advances"), "billing:advances", exists=market_runs),
    web.Entry(web.Section.SETTLEMENT, msg("Invoice review"), "billing:drafts"),
    web.Entry(web.Section.SETTLEMENT, msg("Invoices"), "billing:invoices"),
    web.Entry(web.Section.SETTLEMENT, msg("Ledger"), "billing:ledger"),
]
WAITING = [web.Waiting((Role.MARKET_OPERATOR,), _to_review), web.Waiting((Role.PARTICIPANT,), _to_invoice)]
PANELS = [web.Panel((Role.PARTICIPANT,), _latest_invoice, order=80)]
