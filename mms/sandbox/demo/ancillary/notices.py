"""The invented providers invoice their final payment notices, and the system operator pays on the last day."""

from datetime import time

from mms.core import calendar, clock
from mms.sandbox.demo import cast
from mms.sandbox.demo.turns import Turn
from settlement.services.operations.invoices import send_invoice
from settlement.services.operations.payments import record_payment
from settlement.services.queries import invoices

AT = time(14)


def example(turn: Turn) -> None:
    if (operator := turn.actors.get(cast.SYSTEM_OPERATOR)) is None:
        return
    providers = {actor.participant_id: actor for _, actor in turn.companies()}
    for notice in invoices.awaiting_invoice(actor=operator).filter(participant_id__in=providers):
        with turn.attempt():
            send_invoice(
                actor=providers[notice.participant_id],
                notice_id=notice.pk,
                own_number=f"ORN{notice.run.month.year}{notice.pk:09d}",
                before_tax_kurus=notice.receivable.before_tax_kurus,
                vat_kurus=notice.receivable.vat_kurus,
            )
    tomorrow = calendar.day_start(clock.today() + calendar.DAY)
    due = invoices.invoices(actor=operator).filter(item__outstanding_kurus__gt=0, item__due_at__lt=tomorrow)
    for invoice in due.filter(notice__participant_id__in=providers):
        with turn.attempt():
            record_payment(
                actor=operator,
                number=invoice.number,
                amount_kurus=invoice.outstanding_kurus,
                received_at=clock.now(),
                bank_reference=f"DEMO-{invoice.number}",
            )
