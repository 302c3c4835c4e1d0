"""How each block and flexible order fared, and why."""

from datetime import date

from markets.dayahead.queries import orders, results
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.reasons import Verdict
from mms.core import api


class FateShape(api.Shape):
    entry = api.Whole(source="outcome.order_id")
    participant = api.Text(source="outcome.order.participant.code")
    zone = api.Text(source="outcome.order.zone.code")
    name = api.Text(source="outcome.order.name")
    type = api.Choice(OrderKind, source="outcome.order.kind")
    price = api.Lira(source="outcome.order.price_kurus")
    accepted_from_hour = api.Whole(source="outcome.first_hour", allow_null=True, help_text="Null unless accepted.")
    condition_price = api.Lira(
        source="outcome.condition_price_kurus", allow_null=True, help_text="Rounded. Null if it was left out."
    )
    shortfall = api.Lira(source="outcome.shortfall_kurus")
    verdict = api.Choice(Verdict)
    reason = api.Wording()


class Outcomes(api.Endpoint):
    roles = orders.READERS

    @api.handles(query=api.DayQuery, returns=FateShape, many=True)
    def get(self, day: date) -> list[results.Fate]:
        """List how each block and flexible order fared, and why.
        A participant gets its own, and the market operator all. The list is empty until the results are published."""
        return results.day_fates(actor=self.actor, day=day)
