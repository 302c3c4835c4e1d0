"""The invented central settlement bank. Once a working day it brings in what is due, and pays out."""

from datetime import time

from django.db import transaction

from mms.core import audit, calendar, clock
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import Message, msg
from mms.sandbox import queries
from mms.sandbox.models import Habit, Payer
from settlement.billing.rules.invoices import Side
from settlement.payments.operations.payouts import confirm_payouts
from settlement.payments.operations.receipts import report_receipts
from settlement.payments.queries import transfers
from settlement.payments.rules.transfers import Confirmation, Incoming

BANK = Actor(Role.BANK, "bank")
WORKS_AT = time(14)
MOST_DAYS_LATE = 60


def work() -> Message:
    now, today = clock.now(), clock.today()
    payers = {payer.participant_id: payer for payer in Payer.objects.exclude(habit=Habit.ON_TIME)}
    due = transfers.due(actor=BANK, side=Side.PAYABLE).filter(due_at__lt=calendar.day_start(today + calendar.DAY))
    receipts = [
        Incoming(
            bank_reference=f"SANDBOX-{today:%Y%m%d}-{item.pk}",
            amount_kurus=item.outstanding_kurus,
            received_at=now,
            reference=item.reference,
            payer=item.participant.name,
        )
        for item in due
        if (payer := payers.get(item.participant_id)) is None or payer.pays(calendar.day_of(item.due_at or now), today)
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


@transaction.atomic
def set_habit(*, actor: Actor, participant: str, habit: Habit, days_late: int = 1) -> None:
    """Say how a company pays from now on. A participant may say so only of itself."""
    if (company := queries.companies(actor=actor).filter(code=participant).first()) is None:
        raise refusal(msg("No participant has the code {code}.", code=participant), field="participant")
    if habit is Habit.LATE and not 1 <= days_late <= MOST_DAYS_LATE:
        raise refusal(msg("Give from 1 to {limit} working days.", limit=MOST_DAYS_LATE), field="days_late")
    days_late = days_late if habit is Habit.LATE else 0
    Payer.objects.update_or_create(participant=company, defaults={"habit": habit, "days_late": days_late})
    audit.record(actor, "sandbox.set_habit", company.code, habit=habit.value, days_late=days_late)
