"""A payment that nobody can place, for the market operator to assign or send back."""

from mms.core import clock
from mms.core.quantities import KURUS_PER_LIRA
from mms.sandbox.banking import BANK
from settlement.payments.operations.receipts import report_receipts
from settlement.payments.rules.transfers import Incoming


def report_unidentified() -> None:
    receipt = Incoming(
        bank_reference="SANDBOX-UNIDENTIFIED",
        amount_kurus=48_750 * KURUS_PER_LIRA,
        received_at=clock.now(),
        reference="Elektrik bedeli",
        payer="Örnek Holding A.Ş.",
    )
    report_receipts(actor=BANK, receipts=[receipt])
