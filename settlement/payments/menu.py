from collections.abc import Iterator

from django.db.models import Sum

from mms.core import calendar, clock, web
from mms.core.actors import Actor, Role
from mms.core.quantities import lira
from mms.core.text import msg
from settlement.billing.rules.invoices import Side
from settlement.payments.queries import positions, transfers
from settlement.payments.rules.transfers import ReceiptStatus
from settlement.payments.views import parts


def _own_position(actor: Actor) -> web.Tiles:
    return parts.position_tiles(positions.position(actor=actor), link=web.url("payments:position"))


def _banks_day(actor: Actor) -> web.Tiles:
    debts, due = transfers.due(actor=actor, side=Side.PAYABLE), web.url("payments:due")
    today = debts.filter(due_at__lt=calendar.day_start(clock.today() + calendar.DAY))
    expected, owed = (int(x.aggregate(total=Sum("outstanding_kurus", default=0))["total"]) for x in (today, debts))
    to_pay = int(transfers.to_pay(actor=actor).aggregate(total=Sum("amount_kurus", default=0))["total"])
    return web.Tiles(
        web.Tile(msg("To come in by today"), lira(expected), link=due),
        web.Tile(msg("To come in later"), lira(owed - expected), link=due),
        web.Tile(msg("To pay out"), lira(to_pay), link=web.url("payments:payouts")),
    )


def _to_pay(actor: Actor) -> Iterator[web.Task]:
    debts, page = transfers.due(actor=actor, side=Side.PAYABLE), web.url("payments:position")
    for item in debts.filter(due_at__lt=calendar.day_start(clock.today() + calendar.DAY))[:3]:
        text = msg("Pay {amount} for {reference}", amount=lira(item.outstanding_kurus), reference=item.reference)
        yield web.Task(text, page, "bad" if item.due_at and item.due_at < clock.now() else "warn")


def _to_look_into(actor: Actor) -> Iterator[web.Task]:
    if count := transfers.receipts(actor=actor, status=ReceiptStatus.UNIDENTIFIED).count():
        yield web.Task(msg("Receipts to assign or return: {count}", count=count), web.url("payments:receipts"))
    if count := transfers.due(actor=actor).filter(due_at__lt=clock.now()).count():
        yield web.Task(msg("Overdue amounts: {count}", count=count), web.url("payments:due"), "bad")


def _to_confirm(actor: Actor) -> Iterator[web.Task]:
    if count := transfers.to_pay(actor=actor).count():
        yield web.Task(msg("Payouts to make and confirm: {count}", count=count), web.url("payments:payouts"))


MENU = [
    web.Entry(web.Section.SETTLEMENT, msg("Payments"), "payments:position"),
    web.Entry(web.Section.SETTLEMENT, msg("Payments"), "payments:exposures"),
    web.Entry(web.Section.SETTLEMENT, msg("Amounts due"), "payments:due", roles=(Role.BANK,)),
    web.Entry(web.Section.SETTLEMENT, msg("Receipts"), "payments:receipts", roles=(Role.BANK,)),
    web.Entry(web.Section.SETTLEMENT, msg("Payouts"), "payments:payouts", roles=(Role.BANK,)),
]
PANELS = [web.Panel((Role.PARTICIPANT,), _own_position, order=75), web.Panel((Role.BANK,), _banks_day)]
WAITING = [
    web.Waiting((Role.PARTICIPANT,), _to_pay),
    web.Waiting((Role.MARKET_OPERATOR,), _to_look_into),
    web.Waiting((Role.BANK,), _to_confirm),
]
