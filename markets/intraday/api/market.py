"""The board and the depth."""

from datetime import date

from markets.intraday.queries import board
from markets.intraday.rules import contracts
from mms.core import api
from registration.queries import register
from registration.rules.kinds import DEFAULT_ZONE


class ZoneQuery(api.Shape):
    zone = api.Text(max_length=10, default=DEFAULT_ZONE)


class BoardQuery(ZoneQuery):
    day = api.Day(default=None, help_text="All of this delivery day's contracts. By default, those open now.")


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
