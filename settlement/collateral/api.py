"""Collateral over REST."""

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import Role
from settlement.collateral import imports, operations, queries
from settlement.collateral.models import Lodging
from settlement.collateral.rules.assets import Asset


class HoldingShape(api.Shape):
    participant = api.Text()
    asset = api.Choice(Asset)
    amount = api.Units(places=2, source="amount_cents", help_text="In the asset's own currency.")
    currency = api.Text()


class NewLodgingShape(api.Shape):
    participant = api.Text()
    asset = api.Choice(Asset)
    amount = api.Units(places=2, source="amount_cents", help_text="In the asset's own currency.")
    reference = api.Text(required=False, allow_blank=True)


class LodgingShape(NewLodgingShape):
    id = api.Whole()
    currency = api.Text()
    recorded_at = api.Instant()
    reverses = api.Whole(source="reverses_id", allow_null=True)


class Holdings(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(returns=HoldingShape, many=True)
    def get(self) -> list[queries.Holding]:
        """List the collateral held, by participant and asset."""
        return queries.holdings(actor=self.actor)


class Lodgings(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(returns=LodgingShape, paged=True)
    def get(self) -> QuerySet[Lodging]:
        """List lodgings and their reversals, newest first."""
        return queries.lodgings(actor=self.actor)

    @api.handles(body=NewLodgingShape, returns=LodgingShape, status=201)
    def post(self, participant: str, asset: Asset, amount_cents: int, reference: str = "") -> Lodging:
        """Record a lodging, as the market operator."""
        return operations.lodge(
            actor=self.actor, participant=participant, asset=asset, amount_cents=amount_cents, reference=reference
        )


class Reversal(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=LodgingShape, status=201)
    def post(self, lodging_id: int) -> Lodging:
        """Reverse a lodging that was entered by mistake."""
        return operations.reverse_lodging(actor=self.actor, lodging_id=lodging_id)


class LodgingsFile(api.ImportEndpoint):
    roles, importer = (Role.MARKET_OPERATOR,), imports.LODGINGS
