"""A participant's orders."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from markets.intraday import imports, operations
from markets.intraday.models import Order, OrderEvent
from markets.intraday.queries import board, own
from markets.intraday.rules import contracts
from markets.intraday.rules.kinds import Execution, Side, Status, Step
from mms.core import api
from mms.core.actors import Role
from registration.rules.kinds import DEFAULT_ZONE


class DeliveryQuery(api.Shape):
    day = api.Day(default=None, help_text="The delivery day.")
    contract = api.Text(max_length=20, default="")


class OrderQuery(DeliveryQuery):
    status = api.Choice(Status, default=None)


class TicketShape(api.Shape):
    contract = api.Text(max_length=20, help_text="PHyymmddhh.")
    zone = api.Text(max_length=10, default=DEFAULT_ZONE)
    side = api.Choice(Side)
    price = api.Lira(source="price_kurus")
    lots = api.Whole(source="volume_lots", help_text="Positive, for either side.")
    reference = api.Text(
        default="", allow_blank=True, help_text="Your id for it, once per contract. Makes a retry safe."
    )
    block_hours = api.Whole(default=0, help_text="Makes it a block of this many hours from `contract`, `lots` in each.")
    execution = api.Choice(Execution, default=Execution.REST)
    peak_lots = api.Whole(default=None, allow_null=True, help_text="Makes it an iceberg that shows this many lots.")
    expires_at = api.Instant(default=None, allow_null=True, help_text="By default, the gate.")


class ChangeShape(api.Shape):
    price = api.Lira(source="price_kurus", required=False)
    lots = api.Whole(source="volume_lots", required=False, help_text="The whole volume, what is filled included.")


class OrderShape(TicketShape):
    id = api.Whole()
    participant = api.Text()
    filled_lots = api.Whole()
    status = api.Choice(Status)
    placed_at = api.Instant()
    is_repeat = api.Flag(help_text="This answers a retry, and nothing new was placed.")


class CancelledCountShape(api.Shape):
    cancelled = api.Whole()


class EventShape(api.Shape):
    step = api.Choice(Step)
    at = api.Instant()
    price = api.Lira(source="price_kurus")
    lots = api.Whole(source="volume_lots")
    filled_lots = api.Whole()
    trade = api.Whole(source="trade_id", allow_null=True)


def named(contract: str) -> contracts.Contract | None:
    return contracts.parse(contract) if contract else None


class Orders(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(query=OrderQuery, returns=OrderShape, paged=True)
    def get(self, day: date | None, contract: str, status: Status | None) -> QuerySet[Order]:
        """List my orders, newest first.
        The market operator gets everybody's."""
        return own.orders(actor=self.actor, day=day, contract=named(contract), status=status)

    @api.handles(body=TicketShape, returns=OrderShape, status=201)
    def post(self, contract: str, **terms: Any) -> Order:
        """Place an order.
        It trades at once as far as the book allows, and the rest stays in the book."""
        return operations.place(actor=self.actor, contract=contracts.parse(contract), **terms)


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


class CancelAll(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=DeliveryQuery, returns=CancelledCountShape)
    def post(self, day: date | None, contract: str) -> dict[str, int]:
        """Cancel all my orders, or those of a day or a contract."""
        return {"cancelled": operations.cancel_all(actor=self.actor, day=day, contract=named(contract))}


class Deactivate(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=OrderShape)
    def post(self, order_id: int) -> Order:
        """Take an order out of the book and keep it for later."""
        return operations.deactivate(actor=self.actor, order_id=order_id)


class Reactivate(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=OrderShape)
    def post(self, order_id: int) -> Order:
        """Put an inactive order back, at the end of the queue."""
        return operations.reactivate(actor=self.actor, order_id=order_id)


class History(api.Endpoint):
    roles = board.VIEWERS

    @api.handles(returns=EventShape, paged=True)
    def get(self, order_id: int) -> QuerySet[OrderEvent]:
        """List an order's steps, oldest first."""
        return own.history(actor=self.actor, order_id=order_id)
