"""Trades."""

from datetime import date

from django.db.models import QuerySet

from markets.intraday.api.orders import DeliveryQuery, named
from markets.intraday.models import Trade
from markets.intraday.queries import own
from markets.intraday.rules.kinds import Side
from mms.core import api
from mms.core.actors import Role


class _TradeShape(api.Shape):
    id = api.Whole()
    contract = api.Text()
    price = api.Lira(source="price_kurus")
    lots = api.Whole(source="volume_lots")
    amount = api.Lira(source="amount_kurus")
    traded_at = api.Instant()
    block_hours = api.Whole()
    is_cancelled = api.Flag()


class TradeShape(_TradeShape):
    side = api.Choice(Side)
    order = api.Whole(source="order_number")
    zone = api.Text(source="zone_code")


class MarketTradeShape(_TradeShape):
    buyer = api.Text()
    seller = api.Text()
    buyer_zone = api.Text()
    seller_zone = api.Text()
    buy_order = api.Whole(source="buy_order_id")
    sell_order = api.Whole(source="sell_order_id")


class Trades(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(query=DeliveryQuery, returns=TradeShape, paged=True)
    def get(self, day: date | None, contract: str) -> QuerySet[Trade]:
        """List my trades, newest first."""
        return own.trades(actor=self.actor, day=day, contract=named(contract))


class OneTrade(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=TradeShape)
    def get(self, trade_id: int) -> Trade:
        """Read one of my trades."""
        return own.trade(actor=self.actor, trade_id=trade_id)


class MarketTrades(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(query=DeliveryQuery, returns=MarketTradeShape, paged=True)
    def get(self, day: date | None, contract: str) -> QuerySet[Trade]:
        """List all trades with both their sides, newest first."""
        return own.trades(actor=self.actor, day=day, contract=named(contract))
