from mms.core import clock
from mms.core.actors import Actor, Role
from settlement.payments.operations.receipts import report_receipts
from settlement.payments.rules.transfers import Incoming
from tests.isolation.expecting import BANK, MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import INVOICED


def pay(scene):
    receipts = [
        Incoming(bank_reference=key, amount_kurus=100, received_at=clock.now(), reference=reference)
        for key, reference in (("DEKONT-7731", "GAS"), ("DEKONT-7732", "rent"))
    ]
    own, stray = report_receipts(actor=Actor(Role.BANK, "bank"), receipts=receipts).new
    scene.secret(own.bank_reference, OWNER | MARKET | BANK)
    scene.secret(stray.bank_reference, MARKET | BANK)
    scene.receipt = stray.pk


A_RECEIPT = {"bank_reference": "B-1", "amount": "1.00", "received_at": "2024-01-01T10:00"}
STEPS = [(INVOICED, pay)]
EXPECTED = [
    *pages(PARTICIPANTS, "/payments/"),
    *pages(PARTICIPANTS | MARKET, "/payments/statement/"),
    *pages(MARKET, "/payments/exposures/"),
    *pages(MARKET | BANK, "/payments/due/"),
    *pages(PARTICIPANTS | MARKET | BANK, "/payments/receipts/ /payments/payouts/"),
    *pages(PARTICIPANTS | MARKET | BANK, "/payments/receipts/?month={month} /payments/payouts/?month={month}"),
    *reads(PARTICIPANTS, "payments/position/"),
    *reads(MARKET, "payments/exposures/"),
    *reads(OWNER | MARKET, "payments/statements/{month}/GAS/"),
    *reads(PARTICIPANTS | MARKET | BANK, "payments/due/ payments/receipts/ payments/payouts/"),
    *reads(MARKET | BANK, "payments/payouts/to-pay/"),
    *writes(BANK, "payments/receipts/", receipts=[A_RECEIPT]),
    *writes(BANK, "payments/receipts/import/ payments/payouts/confirm/"),
    *writes(MARKET, "payments/receipts/{receipt}/assign/ payments/receipts/{receipt}/return/ payments/payouts/to-pay/"),
    *writes(PARTICIPANTS, "payments/refunds/"),
    *writes(PARTICIPANTS, "payments/payout-account/", method="PUT"),
]
