"""The collateral page."""

from functools import partial

from mms.core import web
from mms.core.actors import Role
from mms.core.quantities import to_decimal
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import Participant
from settlement.collateral import imports, operations, queries
from settlement.collateral.rules.assets import Asset


class Holdings(web.Page):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
    title = msg("Collateral")

    def blocks(self) -> web.Blocks:
        is_operator = self.actor.role is Role.MARKET_OPERATOR
        asset = Column("asset", msg("Asset"), choices=Asset)
        amount = [
            Column(lambda row: to_decimal(row.amount_cents, 2), msg("Amount"), "number", field="amount_cents"),
            Column("currency", msg("Currency")),
        ]
        owner = [Column("participant", msg("Participant"), search=True), Column("name", msg("Name"), search=True)]
        yield web.Table(
            msg("Holdings"),
            queries.holdings(actor=self.actor),
            [*(owner if is_operator else []), asset, *amount],
            empty=msg("No collateral is lodged."),
        )
        if is_operator:
            yield web.Row(self._form(), web.Upload(imports.LODGINGS))
        reverse = web.RowAction(
            msg("Reverse"),
            lambda row: operations.reverse_lodging(actor=self.actor, lodging_id=row.pk),
            when=lambda row: row.stands,
            confirm=msg("Reverse this entry? The participant is told."),
        )
        yield web.Table(
            msg("Lodgings"),
            queries.lodgings(actor=self.actor),
            [
                Column("recorded_at", msg("Recorded")),
                *([Column("participant.code", msg("Participant"), search=True)] if is_operator else []),
                asset,
                *amount,
                Column("reference", msg("Reference"), search=True),
            ],
            actions=[reverse] if is_operator else [],
            empty=msg("No collateral is lodged."),
        )

    def _form(self) -> web.Form:
        owners = [(p.code, f"{p.code} · {p.name}") for p in Participant.objects.order_by("code")]
        return web.Form(
            msg("Record a lodging"),
            {
                "participant": fields.Choice(msg("Participant"), owners),
                "asset": fields.Choice(msg("Asset"), Asset),
                "amount_cents": fields.Units(msg("Amount"), places=2, help=msg("In the asset's own currency.")),
                "reference": fields.Text(
                    msg("Reference"), required=False, help=msg("The number of the bank's receipt or letter.")
                ),
            },
            submit=partial(operations.lodge, actor=self.actor),
            button=msg("Record"),
            done=msg("The lodging is recorded."),
        )
