"""`collateral.csv`: a row for each asset received."""

from django.db import transaction

from mms.core import tables, web
from mms.core.actors import Actor, Role
from mms.core.tables import Choice, Code, Column, Layout, Number
from mms.core.text import Message, msg
from settlement.collateral import operations
from settlement.collateral.rules.assets import Asset

LAYOUT = Layout(
    "collateral",
    msg("Collateral"),
    (
        Column("participant", Code(), msg("Participant"), example="GAS"),
        Column("asset", Choice(Asset), msg("Asset"), aliases=("Varlık", "Teminat türü"), example="cash_try"),
        Column("amount", Number(2), msg("Amount"), field="amount_cents", example="250000.00"),
        Column("reference", Code(), msg("Reference"), aliases=("Referans",), optional=True, default="", example="R-1"),
    ),
)


@transaction.atomic
def import_lodgings(*, actor: Actor, table: tables.Table) -> Message:
    actor.require(Role.MARKET_OPERATOR, Role.BANK)
    for row in table:
        with row.placing():
            operations.lodge(
                actor=actor,
                participant=row["participant"],
                asset=row["asset"],
                amount_cents=row["amount"],
                reference=row["reference"],
            )
    return msg("Lodgings recorded: {count}.", count=len(table))


LODGINGS = web.Importer(LAYOUT, import_lodgings)
