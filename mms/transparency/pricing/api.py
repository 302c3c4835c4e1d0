from typing import Any

from rest_framework import parsers, serializers

from mms.core import api, tables
from mms.core.actors import Role
from mms.transparency.pricing import queries


class PricingFilesShape(api.Shape):
    prices = serializers.FileField(allow_empty_file=True, help_text="The exchange's export of PTF and SMF.")
    imbalances = serializers.FileField(
        allow_empty_file=True, required=False, help_text="Columns `date`, `hour` and `imbalance_mwh`."
    )
    month = api.Month(required=False, help_text="A month settled here, in place of `imbalances`.")
    decimal_mark = api.Choice(tables.DecimalMark, required=False, help_text="For columns that leave it in doubt.")


class PricedImbalanceShape(api.Shape):
    day = api.Day()
    hour = api.Whole()
    imbalance = api.Energy(source="imbalance_wh", allow_null=True, help_text="A surplus is positive.")
    mcp = api.Lira(source="mcp_kurus", allow_null=True)
    smp = api.Lira(source="smp_kurus", allow_null=True)
    price = api.Lira(source="price_kurus", allow_null=True, help_text="The long or the short price, by the sign.")
    amount = api.Lira(source="amount_kurus", allow_null=True, help_text="Positive if received.")
    cost = api.Lira(source="cost_kurus", allow_null=True, help_text="Against trading the same energy at the MCP.")


class PricingTotalsShape(api.Shape):
    priced_hours = api.Whole()
    missing_hours = api.Whole()
    surplus = api.Energy(source="surplus_wh")
    deficit = api.Energy(source="deficit_wh")
    amount = api.Lira(source="amount_kurus")
    cost = api.Lira(source="cost_kurus")


class PricingShape(api.Shape):
    totals = PricingTotalsShape()
    gaps = serializers.ListField(child=api.Wording(), help_text="The hours that are not in the totals, and why.")
    hours = PricedImbalanceShape(many=True)


class ImbalancePricing(api.Endpoint):
    roles = (Role.PARTICIPANT,)
    parser_classes = (parsers.MultiPartParser,)

    @api.handles(body=PricingFilesShape, returns=PricingShape)
    def post(self, **given: Any) -> queries.Pricing:
        """Price my hourly imbalances at the exchange's published prices (DUY 110).
        Nothing is stored."""
        return queries.price_imbalances(actor=self.actor, **given)
