"""Open items and receipts in a line each. The market's day, 1 February 2024, is a Thursday."""

from datetime import date

from django.db.models import Sum

from mms.core import clock
from mms.core.actors import Actor, Role
from settlement.billing.models import OpenItem, Posting
from settlement.billing.operations import open_items
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind
from settlement.payments.operations.receipts import report_receipts
from settlement.payments.rules.transfers import Incoming
from tests import world

THURSDAY, FRIDAY, MONDAY, TUESDAY = (date(2024, 2, day) for day in (1, 2, 5, 6))
BANK = Actor(Role.BANK, "bank")
IBAN = "TR330006100519786457841326"


def item(company, reference, kurus, day=THURSDAY):
    """The company owes a positive amount, and is owed a negative one."""
    side, hour = (Side.PAYABLE, 15) if kurus > 0 else (Side.RECEIVABLE, 17)
    new = open_items.NewItem(
        participant_id=company.pk,
        side=side,
        kind=ItemKind.ADVANCE,
        reference=reference,
        amount_kurus=abs(kurus),
        due_at=day and world.at(day, hour),
        against=Account.CLEARING,
    )
    return open_items.create([new])[0]


def incoming(key, kurus, reference, at=None):
    return Incoming(bank_reference=key, amount_kurus=kurus, received_at=at or clock.now(), reference=reference)


def receive(*what, **more):
    return report_receipts(actor=BANK, receipts=[incoming(*what, **more)])


def outstanding():
    return dict(OpenItem.objects.filter(outstanding_kurus__gt=0).values_list("reference", "outstanding_kurus"))


def balances():
    sums = Posting.objects.values_list("account").annotate(total=Sum("amount_kurus"))
    return {account: total for account, total in sums if total}
