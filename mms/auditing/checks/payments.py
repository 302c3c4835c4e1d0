"""Open items against what settled them, and each transfer against what it paid."""

from mms.auditing.examination import Examination, rows
from mms.core.text import msg
from settlement.billing.models import OpenItem
from settlement.payments.models import Payout, Receipt

_ITEMS = """
SELECT reference, outstanding_kurus, amount_kurus - coalesce(settled, 0)
FROM billing_openitem
LEFT JOIN (SELECT item_id, sum(amount_kurus) AS settled FROM billing_itemsettlement GROUP BY 1) AS sums ON item_id = id
WHERE outstanding_kurus <> amount_kurus - coalesce(settled, 0) ORDER BY id"""

_PAYMENTS = """
billing_itemsettlement AS part JOIN billing_openitem AS item ON item.id = item_id
WHERE means = 'payment' AND counterparty = 'market_operator'"""

_RECEIPTS = f"""
SELECT bank_reference, participant_id, sum(received), sum(booked) FROM (
    SELECT bank_reference, participant_id, amount_kurus AS received, 0 AS booked
    FROM payments_receipt WHERE status = 'credited'
    UNION ALL
    SELECT source, participant_id, 0, part.amount_kurus FROM {_PAYMENTS} AND side = 'payable'
    UNION ALL
    SELECT reference, participant_id, 0, -amount_kurus
    FROM billing_posting JOIN billing_ledgertransaction AS entry ON entry.id = transaction_id
    WHERE kind = 'overpaid' AND account = 'overpayments'
) AS parts GROUP BY 1, 2 HAVING sum(received) <> sum(booked) ORDER BY 1, 2"""

# What was paid beyond an item's rest is claimed back by an item that is named after the payout.
_PAYOUTS = f"""
SELECT reference, sum(paid), sum(booked) FROM (
    SELECT payout.reference, payout.amount_kurus AS paid, coalesce(claim.amount_kurus, 0) AS booked
    FROM payments_payout AS payout LEFT JOIN billing_openitem AS claim ON claim.reference = 'PAYOUT-' || payout.id
    WHERE status = 'paid' AND item_id IS NOT NULL
    UNION ALL
    SELECT reference, 0, part.amount_kurus FROM {_PAYMENTS} AND side = 'receivable'
) AS parts GROUP BY 1 HAVING sum(paid) <> sum(booked) ORDER BY 1"""


def examine_items(exam: Examination) -> None:
    exam.examined = OpenItem.objects.count()
    for reference, outstanding, left in rows(_ITEMS):
        cause = msg("{found} is outstanding, but its amount less its settlements is {expected}.")
        exam.compare(msg("Item {reference}", reference=reference), outstanding, left, cause)


def examine_transfers(exam: Examination) -> None:
    exam.examined = Receipt.objects.count() + Payout.objects.count()
    for reference, whose, received, booked in rows(_RECEIPTS):
        place = msg("Receipt {reference}, {code}", reference=reference, code=exam.code(whose))
        exam.compare(place, booked, received, msg("The bank reported {expected}, but {found} is booked."))
    for reference, paid, booked in rows(_PAYOUTS):
        place = msg("Payout of {reference}", reference=reference)
        exam.compare(place, booked, paid, msg("The bank reported {expected}, but {found} is booked."))
