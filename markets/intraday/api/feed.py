"""The feeds that a robot follows."""

from datetime import date

from rest_framework.serializers import ListField

from markets.intraday import operations
from markets.intraday.queries import board, feed
from markets.intraday.rules.kinds import Side
from mms.core import api
from mms.core.actors import Role


class FeedQuery(api.DayQuery):
    after = api.Whole(default=0, min_value=0, help_text="The last sequence number that you have.")


class _FeedShape(api.Shape):
    contract = api.Text()
    block_hours = api.Whole(required=False, help_text="0 for an hourly order.")
    zone = api.Text(required=False)
    side = api.Choice(Side, required=False)
    price = api.Lira(source="price_kurus", required=False)
    lots = api.Whole(source="volume_lots", required=False)


class BookLevelShape(_FeedShape):
    block_lots = api.Whole(required=False, help_text="The volume of each block at this level; 0 for hourly orders.")


class BookEntryShape(BookLevelShape):
    sequence = api.Whole()
    at = api.Instant()
    kind = api.Text(help_text="`level`: add the signed `lots` to that level. Otherwise `halted` or `resumed`.")


class TradeEntryShape(_FeedShape):
    sequence = api.Whole()
    at = api.Instant()
    kind = api.Text(help_text="`trade`, or `cancelled` after an upheld objection.")
    trade = api.Whole()
    order = api.Whole()
    amount = api.Lira(source="amount_kurus")


class SnapshotShape(api.Shape):
    book_sequence = api.Whole()
    trades_sequence = api.Whole()
    levels = BookLevelShape(many=True)
    halted = ListField(child=api.Text())


class Snapshot(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=api.DayQuery, returns=SnapshotShape)
    def get(self, day: date) -> feed.Snapshot:
        """Read a delivery day's whole anonymous book, with the sequence numbers to follow it from."""
        operations.sweep(day=day)
        return feed.snapshot(actor=self.actor, day=day)


class BookFeed(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=FeedQuery, returns=BookEntryShape, many=True)
    def get(self, day: date, after: int) -> list[dict[str, object]]:
        """List the next changes of a delivery day's book, up to 1,000."""
        operations.sweep(day=day)
        return feed.book(actor=self.actor, day=day, after=after)


class TradeFeed(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(query=FeedQuery, returns=TradeEntryShape, many=True)
    def get(self, day: date, after: int) -> list[dict[str, object]]:
        """List my next trades and cancelled trades for a delivery day, up to 1,000."""
        return feed.trades(actor=self.actor, day=day, after=after)
