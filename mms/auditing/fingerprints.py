"""Digests by which two databases can be compared. Times and row numbers, which a repeated step changes, stay out."""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256

from mms.auditing.checks.statements import runs_of
from mms.auditing.examination import Period, rows

_STATEMENTS = """
SELECT concat_ws('|', participant.code, total_kurus, item, zone.code, amount_kurus, volume_wh,
    encode(sha256(amounts_kurus), 'hex'), encode(sha256(volumes_wh), 'hex')) COLLATE "C"
FROM statements_statement AS statement
LEFT JOIN registration_participant AS participant ON participant.id = participant_id
LEFT JOIN statements_line ON statement_id = statement.id
LEFT JOIN registration_zone AS zone ON zone.id = zone_id
WHERE run_id = %s ORDER BY 1"""

# A settlement's and a collateral movement's reference ends in its row number.
_POSTINGS = """
SELECT concat_ws('|', books, kind, regexp_replace(reference, CASE
    WHEN kind IN ('payment', 'overpayment', 'collateral', 'set_off', 'waiver') THEN '[-/][0-9]+$' ELSE '$'
    END, ''), account, code, amount_kurus) COLLATE "C"
FROM billing_posting
LEFT JOIN billing_ledgertransaction AS entry ON entry.id = transaction_id
LEFT JOIN registration_participant AS participant ON participant.id = participant_id
ORDER BY 1"""


@dataclass(frozen=True)
class Fingerprints:
    """SHA-256, in hexadecimal: of the period's statements, and of the whole ledger."""

    statements: str
    ledger: str

    def __str__(self) -> str:
        return f"Statements  {self.statements}\nLedger      {self.ledger}"


def take(period: Period) -> Fingerprints:
    runs = runs_of(period).values_list("pk", "month", "number", "kind")
    statements = (
        f"{month}|{number}|{kind}|{line}" for pk, month, number, kind in runs for (line,) in rows(_STATEMENTS, [pk])
    )
    return Fingerprints(_digest(statements), _digest(line for (line,) in rows(_POSTINGS)))


def _digest(lines: Iterable[str]) -> str:
    digest = sha256()
    for line in lines:
        digest.update(f"{line}\n".encode())
    return digest.hexdigest()
