"""The REST door to the intraday market."""

from datetime import date

from django.db.models import QuerySet

from markets.intraday import imports, operations
from markets.intraday.models import Order, OrderEvent, Trade
from markets.intraday.queries import board, own
from markets.intraday.rules import contracts
from markets.intraday.rules.kinds import Side, Status, Step
from mms.core import api
from mms.core.actors import Role
from registration.queries import register
from registration.rules.kinds import DEFAULT_ZONE


class ZoneQuery(api.Shape):
    zone = api.Text(max_length=10, default=DEFAULT_ZONE)


class BoardQuery(ZoneQuery):
    day = api.Day(default=None, help_text="All of this delivery day's contracts. By default, those open now.")


class DeliveryQuery(api.Shape):
    day = api.Day(default=None, help_text="The delivery day.")
    contract = api.Text(max_length=20, default="")


class OrderQuery(DeliveryQuery):
    status = api.Choice(Status, default=None)


class ListingShape(api.Shape):
    contract = api.Text()
    opens_at = api.Instant()
    closes_at = api.Instant()
    is_open = api.Flag()
    best_bid = api.Lira(source="best_bid_kurus", allow_null=True)
    best_offer = api.Lira(source="best_offer_kurus", allow_null=True)
    last_price = api.Lira(source="last_kurus", allow_null=True)
    lowest_price = api.Lira(source="low_kurus", allow_null=True)
    highest_price = api.Lira(source="high_kurus", allow_null=True)
    average_price = api.Lira(source="average_kurus", allow_null=True, help_text="Weighted by volume.")
    traded_lots = api.Whole()
    net_lots = api.Whole(help_text="What you have bought less what you have sold.")


class LevelShape(api.Shape):
    price = api.Lira(source="price_kurus")
    lots = api.Whole(source="volume_lots")
    orders = api.Whole(source="order_count")
    own_lots = api.Whole()


class DepthShape(api.Shape):
    bids = LevelShape(many=True)
    offers = LevelShape(many=True)


class TicketShape(api.Shape):
    contract = api.Text(max_length=20, help_text="PHyymmddhh.")
    zone = api.Text(max_length=10, default=DEFAULT_ZONE)
    side = api.Choice(Side)
    price = api.Lira(source="price_kurus")
    lots = api.Whole(source="volume_lots", help_text="Positive, for either side.")
    reference = api.Text(default="", allow_blank=True, help_text="Your own name for it, once per contract.")


class ChangeShape(api.Shape):
    price = api.Lira(source="price_kurus", required=False)
    lots = api.Whole(source="volume_lots", required=False, help_text="The whole volume, what is filled included.")


class OrderShape(TicketShape):
    id = api.Whole()
    participant = api.Text()
    filled_lots = api.Whole()
    status = api.Choice(Status)
    placed_at = api.Instant()


class EventShape(api.Shape):
    step = api.Choice(Step)
    at = api.Instant()
    price = api.Lira(source="price_kurus")
    lots = api.Whole(source="volume_lots")
    filled_lots = api.Whole()
    trade = api.Whole(source="trade_id", allow_null=True)


class _TradeShape(api.Shape):
    id = api.Whole()
    contract = api.Text()
    price = api.Lira(source="price_kurus")
    lots = api.Whole(source="volume_lots")
    amount = api.Lira(source="amount_kurus")
    traded_at = api.Instant()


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


def _named(contract: str) -> contracts.Contract | None:
    return contracts.parse(contract) if contract else None


class Board(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=BoardQuery, returns=ListingShape, many=True)
    def get(self, zone: str, day: date | None) -> list[board.Listing]:
        """List contracts with their best prices and what they have traded."""
        zone_id = register.zone(zone).pk
        if day:
            return board.day_board(actor=self.actor, day=day, zone_id=zone_id)
        return board.open_board(actor=self.actor, zone_id=zone_id)


class Depth(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=ZoneQuery, returns=DepthShape)
    def get(self, contract: str, zone: str) -> board.Depth:
        """Read a contract's anonymous book: the best 50 prices of each side."""
        return board.depth(actor=self.actor, contract=contracts.parse(contract), zone_id=register.zone(zone).pk)


class Orders(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=OrderQuery, returns=OrderShape, paged=True)
    def get(self, day: date | None, contract: str, status: Status | None) -> QuerySet[Order]:
        """List my orders, newest first.
        The market operator gets everybody's."""
        return own.orders(actor=self.actor, day=day, contract=_named(contract), status=status)

    @api.handles(body=TicketShape, returns=OrderShape, status=201)
    def post(self, contract: str, zone: str, side: Side, price_kurus: int, volume_lots: int, reference: str) -> Order:
        """Place an order.
        It trades at once as far as the book allows, and the rest stays in the book."""
        return operations.place(
            actor=self.actor,
            contract=contracts.parse(contract),
            zone=zone,
            side=side,
            price_kurus=price_kurus,
            volume_lots=volume_lots,
            reference=reference,
        )


class OrdersFile(api.ImportEndpoint):
    roles, importer = (Role.PARTICIPANT,), imports.ORDERS


class OneOrder(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(returns=OrderShape)
    def get(self, order_id: int) -> Order:
        """Read an order."""
        return own.order(actor=self.actor, order_id=order_id)

    @api.handles(body=ChangeShape, returns=OrderShape)
    def patch(self, order_id: int, price_kurus: int | None = None, volume_lots: int | None = None) -> Order:
        """Change an order's price or volume.
        A new price or a larger volume loses the place in the queue."""
        return operations.change(actor=self.actor, order_id=order_id, price_kurus=price_kurus, volume_lots=volume_lots)


class Cancel(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=OrderShape)
    def post(self, order_id: int) -> Order:
        """Cancel what is left of an order."""
        return operations.cancel(actor=self.actor, order_id=order_id)


class History(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(returns=EventShape, paged=True)
    def get(self, order_id: int) -> QuerySet[OrderEvent]:
        """List an order's steps, oldest first."""
        return own.history(actor=self.actor, order_id=order_id)


class Trades(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(query=DeliveryQuery, returns=TradeShape, paged=True)
    def get(self, day: date | None, contract: str) -> QuerySet[Trade]:
        """List my trades, newest first."""
        return own.trades(actor=self.actor, day=day, contract=_named(contract))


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
        return own.trades(actor=self.actor, day=day, contract=_named(contract))
