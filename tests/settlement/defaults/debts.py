"""Debts raised straight in the books, and paid through the bank. Interest is 3% a month: 0.1% a day."""

from datetime import date
from itertools import count

from django.db.models import Sum

from mms.core import calendar, clock
from mms.core.actors import TIMETABLE, Role
from mms.core.models import RuleEntry
from settlement.billing.models import Posting
from settlement.billing.operations import open_items
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind, Means
from settlement.collateral import operations as collateral
from settlement.collateral.rules.assets import Asset
from settlement.defaults import operations
from settlement.defaults.rules.parameters import MONTHLY_PERCENT
from settlement.payments.operations.receipts import Incoming, report_receipts
from tests import world

FEBRUARY, MARCH = date(2024, 2, 1), date(2024, 3, 1)
_numbers = count(1)


def feb(day, hour=15, minute=0):
    return world.at(date(2024, 2, day), hour, minute)


def enter_rate():
    RuleEntry.objects.create(
        key=MONTHLY_PERCENT.key, first_day=world.SINCE, value="3", source="Example", entered_at=clock.now()
    )


def owe(company, kurus, *, kind=ItemKind.ADVANCE, side=Side.PAYABLE, due_at=None):
    item = open_items.NewItem(
        participant_id=company.pk,
        side=side,
        kind=kind,
        reference=f"DEBT{next(_numbers)}",
        amount_kurus=kurus,
        due_at=due_at or feb(1),
        against=Account.CLEARING,
    )
    return open_items.create([item])[0]


def pay(item, kurus):
    """Money in through the bank's report, or out of the operator's account."""
    if item.side == Side.PAYABLE:
        incoming = Incoming(
            bank_reference=f"BANK{next(_numbers)}",
            amount_kurus=kurus,
            received_at=clock.now(),
            reference=item.reference,
            payer=item.participant.code,
        )
        report_receipts(actor=world.actor(Role.BANK), receipts=[incoming])
    else:
        paid = open_items.Settling(
            item_id=item.pk, amount_kurus=kurus, means=Means.PAYMENT, source="", against=Account.BANK
        )
        open_items.settle([paid])


def lodge(company, kurus, asset=Asset.CASH_TRY):
    collateral.lodge(actor=world.actor(Role.MARKET_OPERATOR), participant=company.code, asset=asset, amount_cents=kurus)


def review(at):
    clock.move_to(at)
    return operations.review(actor=TIMETABLE)


def invoice_interest(month):
    clock.move_to(calendar.day_start(calendar.add_months(month, 1)))
    return operations.invoice_interest(actor=TIMETABLE, month=month)


def balance(*accounts):
    return Posting.objects.filter(account__in=accounts).aggregate(sum=Sum("amount_kurus", default=0))["sum"]
