"""A working day at the invented central settlement bank, in the demo and in a replay."""

from collections.abc import Callable
from datetime import date, datetime, time

from mms.core import calendar, clock
from mms.core.actors import Actor, Role
from mms.core.text import Message, msg
from settlement.billing.rules.invoices import Side
from settlement.payments.operations.payouts import confirm_payouts
from settlement.payments.operations.receipts import report_receipts
from settlement.payments.queries import transfers
from settlement.payments.rules.transfers import Confirmation, Incoming

BANK = Actor(Role.BANK, "bank")
WORKS_AT = time(14)


def work(
    *, at: datetime | None = None, pays: Callable[[int, date], bool] = lambda participant_id, due_day: True
) -> Message:
    """Bring in what is due from those who pay today, and pay out. A day that is caught up gives its `at`."""
    now = clock.now()
    today = calendar.day_of(at or now)
    due = transfers.due(actor=BANK, side=Side.PAYABLE).filter(due_at__lt=calendar.day_start(today + calendar.DAY))
    receipts = [
        Incoming(
            bank_reference=f"SANDBOX-{today:%Y%m%d}-{item.pk}",
            amount_kurus=item.outstanding_kurus,
            received_at=at or now,
            reference=item.reference,
            payer=item.participant.name,
        )
        for item in due
        if pays(item.participant_id, calendar.day_of(item.due_at or now))
    ]
    if receipts:
        report_receipts(actor=BANK, receipts=receipts)
    confirmations = [
        Confirmation(payout_id=key, bank_reference=f"SANDBOX-{today:%Y%m%d}", paid_at=now)
        for key in transfers.to_pay(actor=BANK).values_list("pk", flat=True)
    ]
    if confirmations:
        confirm_payouts(actor=BANK, confirmations=confirmations)
    return msg("Receipts: {receipts}. Payouts: {payouts}.", receipts=len(receipts), payouts=len(confirmations))
