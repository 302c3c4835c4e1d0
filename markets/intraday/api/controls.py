"""Halts, own limits and the room between zones."""

from datetime import date

from django.db.models import QuerySet
from rest_framework.serializers import ListField

from markets.intraday import operations
from markets.intraday.models import Halt, OwnLimit
from markets.intraday.queries import board, capacity, controls
from markets.intraday.rules import contracts
from markets.intraday.rules.tickets import Limits
from mms.core import api
from mms.core.actors import Role
from registration.queries import register


class HaltReasonShape(api.Shape):
    reason = api.Text(help_text="Every participant reads it.")


class HaltShape(HaltReasonShape):
    contract = api.Text()
    halted_at = api.Instant()


class IntradayLimitsShape(api.Shape):
    max_buy_lots = api.Whole(default=None, allow_null=True)
    max_sell_lots = api.Whole(default=None, allow_null=True)
    max_buy_price = api.Lira(source="max_buy_price_kurus", default=None, allow_null=True)
    min_sell_price = api.Lira(source="min_sell_price_kurus", default=None, allow_null=True)


class RemainingCapacityShape(api.Shape):
    from_zone = api.Text()
    to_zone = api.Text()
    lots = ListField(child=api.Whole(), help_text="By hour.")


class Halts(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=api.DayQuery, returns=HaltShape, many=True)
    def get(self, day: date) -> QuerySet[Halt]:
        """List a delivery day's halted contracts."""
        return controls.halts(actor=self.actor, day=day)


class HaltContract(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=HaltReasonShape, returns=HaltShape, status=201)
    def post(self, contract: str, reason: str) -> Halt:
        """Halt a contract, and the blocks that cover it."""
        return operations.halt(actor=self.actor, contract=contracts.parse(contract), reason=reason)


class ResumeContract(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles()
    def post(self, contract: str) -> None:
        """Resume a halted contract."""
        operations.resume(actor=self.actor, contract=contracts.parse(contract))


class OwnLimits(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=IntradayLimitsShape)
    def get(self) -> OwnLimit | Limits:
        """Read my limits on each intraday order."""
        return controls.own_limits(actor=self.actor) or Limits()

    @api.handles(body=IntradayLimitsShape, returns=IntradayLimitsShape)
    def put(self, **limits: int | None) -> OwnLimit:
        """Replace my limits. One that is left out is lifted."""
        return operations.set_limits(actor=self.actor, **limits)


class Capacity(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=api.DayQuery, returns=RemainingCapacityShape, many=True)
    def get(self, day: date) -> list[dict[str, object]]:
        """List what can still be traded from each zone to another."""
        codes = {zone.pk: zone.code for zone in register.zones()}
        left = sorted(capacity.remaining(day).items())
        return [{"from_zone": codes[source], "to_zone": codes[sink], "lots": lots} for (source, sink), lots in left]
