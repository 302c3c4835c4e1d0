"""`bank_statement.csv`: a row for each amount that reached the market operator's account."""

from mms.core import tables, web
from mms.core.actors import Actor
from mms.core.tables import Code, Column, Instant, Layout, Number, Text
from mms.core.text import Message, msg
from settlement.payments.operations.receipts import report_receipts
from settlement.payments.rules.transfers import Incoming

LAYOUT = Layout(
    "bank_statement",
    msg("Bank statement"),
    (
        Column("bank_reference", Code(), msg("Bank reference"), aliases=("Dekont no",), example="B-1001"),
        Column("received_at", Instant(), msg("Received"), aliases=("İşlem zamanı",), example="2024-02-02 11:30"),
        Column("amount", Number(2), msg("Amount"), field="amount_kurus", example="125000.00"),
        Column("reference", Text(), msg("Reference"), aliases=("Açıklama",), optional=True, default="", example="GAS"),
        Column("payer", Text(), msg("Payer"), aliases=("Gönderen",), optional=True, default="", example="Örnek A.Ş."),
    ),
)


def import_statement(*, actor: Actor, table: tables.Table) -> Message:
    receipts = [
        Incoming(bank_reference=key, received_at=at, amount_kurus=kurus, reference=reference, payer=payer)
        for key, at, kurus, reference, payer in table.tuples(*(column.name for column in LAYOUT.columns))
    ]
    with table.placing():
        reported = report_receipts(actor=actor, receipts=receipts)
    return msg(
        "New receipts: {count}, of which unidentified: {unidentified}. Repeats ignored: {repeats}.",
        count=len(reported.new),
        unidentified=reported.unidentified,
        repeats=reported.repeats,
    )


STATEMENT = web.Importer(LAYOUT, import_statement)
