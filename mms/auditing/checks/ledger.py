"""Double entry: each transaction adds up to zero, and so do each operator's books."""

from mms.auditing.examination import Examination, rows
from mms.core.quantities import lira
from mms.core.text import Message, msg
from settlement.billing.models import LedgerTransaction
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.open_items import Counterparty

_UNBALANCED = """
SELECT transaction_id, books, kind, reference, kurus
FROM (SELECT transaction_id, sum(amount_kurus) AS kurus FROM billing_posting GROUP BY 1) AS sums
LEFT JOIN billing_ledgertransaction ON id = transaction_id
WHERE kurus <> 0 OR id IS NULL ORDER BY 1"""


_MISCARRIED = """
WITH carried AS (
    SELECT * FROM billing_carriedbalance
    WHERE last_transaction_id = (SELECT max(last_transaction_id) FROM billing_carriedbalance)
), posted AS (
    SELECT books, account,
        sum(greatest(amount_kurus, 0)) AS debit_kurus, sum(greatest(-amount_kurus, 0)) AS credit_kurus
    FROM billing_posting JOIN billing_ledgertransaction AS entry ON entry.id = transaction_id
    WHERE transaction_id <= (SELECT max(last_transaction_id) FROM carried) GROUP BY 1, 2
)
SELECT books, account FROM carried FULL JOIN posted USING (books, account)
WHERE (carried.debit_kurus, carried.credit_kurus) IS DISTINCT FROM (posted.debit_kurus, posted.credit_kurus)
ORDER BY 1, 2"""


def examine(exam: Examination) -> None:
    exam.examined = LedgerTransaction.objects.count()
    totals = dict.fromkeys(Counterparty, 0)
    for number, books, kind, reference, kurus in rows(_UNBALANCED):
        if books is None:
            place = msg("Ledger transaction {number}", number=number)
            exam.find(place, msg("It is missing, but its postings are there."))
            continue
        totals[books] += int(kurus)
        place = msg("Ledger transaction {number}", number=f"{number} ({kind} {reference})")
        exam.find(place, _not_zero(int(kurus)))
    for books, kurus in totals.items():
        if kurus:
            exam.find(name_of(books), _not_zero(kurus))
    for books, account in rows(_MISCARRIED):
        place = msg("{books}, {account}", books=name_of(books), account=Account(account).label)
        exam.find(place, msg("The balance that was carried forward is not the sum of the postings before it."))


def name_of(books: str) -> Message:
    if books == Counterparty.SYSTEM_OPERATOR:
        return msg("The system operator's books")
    return msg("The market operator's books")


def _not_zero(kurus: int) -> Message:
    return msg("The postings add up to {amount}, not to zero.", amount=lira(kurus))
