"""Trade limits between zones, what flowed under them, and the limits on a participant's orders."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.dayahead import imports, operations
from markets.dayahead.api.orders import UploadQuery
from markets.dayahead.models import LineLimit, OrderLimit
from markets.dayahead.queries import limits, orders, progress, zones
from markets.dayahead.rules.auction import TradeLimit
from markets.dayahead.rules.kinds import LimitSetter
from markets.dayahead.rules.own_limits import Limits
from mms.core import api, calendar
from mms.core.actors import OPERATORS, USER_ROLES
from mms.core.errors import not_found, refusal
from mms.core.text import msg


class HistoryQuery(api.Shape):
    history = api.Flag(default=False, help_text="List every version, not only those in force.")


class DayHistoryQuery(api.DayQuery, HistoryQuery):
    pass


class LineShape(api.Shape):
    from_zone = api.Text()
    to_zone = api.Text()
    lots = serializers.ListField(child=api.Whole(), max_length=25, help_text="For each hour of the day.")


class LinesShape(api.Shape):
    day = api.Day()
    limits = serializers.ListField(child=LineShape(), max_length=240)


class TradeLimitShape(api.Shape):
    day = api.Day()
    from_zone = api.Text(source="from_zone.code")
    to_zone = api.Text(source="to_zone.code")
    version = api.Whole()
    lots = serializers.ListField(child=api.Whole(), help_text="By hour.")
    entered_at = api.Instant()
    entered_by = api.Text()


class FlowShape(api.Shape):
    limit = TradeLimitShape()
    lots = serializers.ListField(child=api.Whole(), help_text="What flowed, by hour.")


class CongestionShape(api.Shape):
    run = api.Whole()
    unconstrained_prices = serializers.ListField(child=api.Lira())
    congestion_income = serializers.ListField(child=api.Lira(), help_text="By hour. It is owed to the system operator.")
    flows = FlowShape(many=True)


class NewOrderLimitShape(api.Shape):
    participant = api.Text(required=False, help_text="Named by the market operator.")
    max_buy_lots = api.Whole(required=False, allow_null=True, help_text="In one hour, over all orders and zones.")
    max_sell_lots = api.Whole(required=False, allow_null=True, help_text="In one hour, over all orders and zones.")
    max_buy_price = api.Lira(source="max_buy_price_kurus", required=False, allow_null=True)
    min_sell_price = api.Lira(source="min_sell_price_kurus", required=False, allow_null=True)


class OrderLimitShape(NewOrderLimitShape):
    participant = api.Text(source="participant.code")
    set_by = api.Choice(LimitSetter)
    entered_at = api.Instant()
    entered_by = api.Text()


class TradeLimits(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=DayHistoryQuery, returns=TradeLimitShape, paged=True)
    def get(self, day: date, history: bool) -> QuerySet[LineLimit]:
        """List a day's hourly trade limits between zones."""
        return zones.limit_history(day) if history else zones.limits_in_force(day)

    @api.handles(body=LinesShape, returns=TradeLimitShape, many=True, status=201)
    def post(self, day: date, limits: Sequence[Mapping[str, Any]]) -> list[LineLimit]:
        """Enter trade limits, as an operator.
        Each direction that is named gets a new version."""
        self.actor.require(*OPERATORS)
        hours = calendar.hours_in_day(day)
        if any(len(line["lots"]) != hours for line in limits):
            raise refusal(msg("Give each direction one limit for each of the day's {count} hours.", count=hours))
        by_hour = [
            TradeLimit(line["from_zone"], line["to_zone"], hour, lots)
            for line in limits
            for hour, lots in enumerate(line["lots"])
        ]
        return operations.set_trade_limits(actor=self.actor, day=day, limits=by_hour)


class TradeLimitsFile(api.ImportEndpoint):
    roles, importer, query = OPERATORS, imports.TRADE_LIMITS, UploadQuery


class Flows(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=api.DayQuery, returns=CongestionShape)
    def get(self, day: date) -> dict[str, object]:
        """Read a published day's unconstrained prices, flows between zones and congestion income."""
        if (published := progress.publication(day)) is None:
            raise not_found(msg("No day-ahead result has been published for {day}.", day=day))
        return {
            "run": published.auction.number,
            "unconstrained_prices": published.auction.unconstrained_kurus,
            "congestion_income": zones.hourly_congestion_income(published.auction),
            "flows": zones.flows(published.auction),
        }


class OrderLimits(api.Endpoint):
    roles = orders.READERS

    @api.handles(query=HistoryQuery, returns=OrderLimitShape, paged=True)
    def get(self, history: bool) -> QuerySet[OrderLimit]:
        """List the volume and price limits on orders.
        A participant gets those on its own orders, and the market operator all."""
        return (limits.history if history else limits.in_force)(actor=self.actor)

    @api.handles(body=NewOrderLimitShape, returns=OrderLimitShape, status=201)
    def post(self, participant: str | None = None, **values: int | None) -> OrderLimit:
        """Replace the limits that you have set.
        One that is left out is lifted."""
        return operations.set_order_limits(actor=self.actor, participant=participant, limits=Limits(**values))
