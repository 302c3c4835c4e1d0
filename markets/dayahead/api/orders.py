"""Orders: submitting, reading and withdrawing."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.dayahead import imports, operations
from markets.dayahead.models import Exclusion, Order
from markets.dayahead.queries import orders
from markets.dayahead.rules.auction import DEFAULT_ZONE, HourlyOrder, IndivisibleOrder, curve_through
from markets.dayahead.rules.kinds import OrderKind, OrderState
from mms.core import api
from mms.core.actors import Actor, Role
from mms.core.quantities import to_decimal

# Far above the rulebook's limits, which have their own messages. This only keeps a request's cost bounded.
_MOST_ITEMS = 1000
_Items = Sequence[Mapping[str, Any]]


def _list_of(child: api.Shape | api.Whole, help_text: str = "", *, required: bool = True) -> serializers.ListField:
    return serializers.ListField(child=child, max_length=_MOST_ITEMS, required=required, help_text=help_text)


class PointShape(api.Shape):
    price = api.Lira(source="price_kurus")
    lots = api.Whole(help_text="Positive lots buy and negative lots sell. A lot is 0.1 MWh.")


class CurveShape(api.Shape):
    hour = api.Whole()
    points = _list_of(PointShape(), "From the price floor to the cap.")


class _IndivisibleShape(api.Shape):
    name = api.Text(help_text="Yours to choose. An order replaces the one of its name.")
    price = api.Lira(source="price_kurus")
    first_hour = api.Whole(help_text="Of a block, or of a flexible order's window.")
    lots = _list_of(api.Whole(), "For consecutive hours.")


class BlockShape(_IndivisibleShape):
    linked_to = api.Text(required=False, allow_null=True, help_text="The name of its parent block.")


class FlexibleShape(_IndivisibleShape):
    window_end = api.Whole(help_text="The window's last hour.")


class SubmissionShape(api.Shape):
    day = api.Day()
    zone = api.Text(default=DEFAULT_ZONE)
    hourly = _list_of(CurveShape(), "Replaces all your curves for the day and zone.", required=False)
    blocks = _list_of(BlockShape(), required=False)
    flexible = _list_of(FlexibleShape(), required=False)


class StoredCurveShape(CurveShape):
    def to_representation(self, instance: Any) -> dict[str, Any]:
        """Written out here, since going through the fields of every point slows a submission."""
        hour, points = instance
        return {
            "hour": hour,
            "points": [{"price": f"{to_decimal(kurus, 2):f}", "lots": lots} for kurus, lots in points],
        }


class OrderShape(api.Shape):
    entry = api.Whole(source="pk", help_text="The entry number of this version.")
    participant = api.Text(source="participant.code")
    day = api.Day()
    zone = api.Text(source="zone.code")
    type = api.Choice(OrderKind, source="kind")
    name = api.Text()
    version = api.Whole()
    state = api.Choice(OrderState)
    entered_at = api.Instant()
    entered_by = api.Text()
    received_at = api.Instant(allow_null=True, help_text="When it came by telephone or fax, if it did.")
    received_note = api.Text()
    curves = StoredCurveShape(many=True)
    price = api.Lira(source="price_kurus", allow_null=True)
    first_hour = api.Whole(allow_null=True)
    lots = serializers.ListField(source="profile_lots", child=api.Whole())
    linked_to = api.Text(source="parent")
    window_end = api.Whole(allow_null=True)


class OrderQuery(api.DayQuery):
    history = api.Flag(default=False, help_text="List every version, not only those in force.")


class ExclusionShape(api.Shape):
    entry = api.Whole(source="order_id")
    participant = api.Text(source="order.participant.code")
    reason = api.Wording()


def _curve(item: Mapping[str, Any], zone: str) -> HourlyOrder:
    points = [(point["price_kurus"], point["lots"]) for point in item["points"]]
    return curve_through(points, hour=item["hour"], zone=zone)


def _indivisible(item: Mapping[str, Any], zone: str) -> IndivisibleOrder:
    place = (item.get("linked_to"), item.get("window_end"), zone)
    return IndivisibleOrder(item["name"], item["first_hour"], item["price_kurus"], tuple(item["lots"]), *place)


def submit(
    actor: Actor,
    day: date,
    zone: str,
    hourly: _Items = (),
    blocks: _Items = (),
    flexible: _Items = (),
    relayed: operations.Relayed | None = None,
) -> list[Order]:
    entered = operations.submit_orders(
        actor=actor,
        day=day,
        hourly=[_curve(item, zone) for item in hourly],
        indivisible=[_indivisible(item, zone) for item in (*blocks, *flexible)],
        relayed=relayed,
    )
    return orders.as_submitted(entered)


class Orders(api.Endpoint):
    roles = orders.READERS

    @api.handles(query=OrderQuery, returns=OrderShape, paged=True)
    def get(self, day: date, history: bool) -> QuerySet[Order]:
        """List a day's orders.
        A participant gets its own, and the market operator all."""
        return (orders.history if history else orders.in_force)(actor=self.actor, day=day)

    @api.handles(body=SubmissionShape, returns=OrderShape, many=True, status=201)
    def post(
        self, day: date, zone: str, hourly: _Items = (), blocks: _Items = (), flexible: _Items = ()
    ) -> list[Order]:
        """Submit or replace orders.
        All are stored or none. An order that is sent again unchanged keeps its entry number."""
        return submit(self.actor, day, zone, hourly, blocks, flexible)


class OneOrder(api.Endpoint):
    roles = orders.READERS

    @api.handles(returns=OrderShape)
    def get(self, entry: int) -> Order:
        """Read one version of an order."""
        return orders.entry(actor=self.actor, number=entry)

    @api.handles(returns=OrderShape)
    def delete(self, entry: int) -> Order:
        """Withdraw an order.
        The answer is the withdrawal, which has an entry number of its own."""
        return orders.entry(actor=self.actor, number=operations.withdraw_order(actor=self.actor, entry=entry).pk)


class UploadQuery(api.Shape):
    day = api.Day(required=False, help_text="The delivery day of rows without a date.")


class OrdersFile(api.ImportEndpoint):
    roles, importer, query = (Role.PARTICIPANT,), imports.ORDERS, UploadQuery


class Exclusions(api.Endpoint):
    roles = orders.READERS

    @api.handles(query=api.DayQuery, returns=ExclusionShape, paged=True)
    def get(self, day: date) -> QuerySet[Exclusion]:
        """List the orders that the check left out of the auction."""
        return orders.left_out(actor=self.actor, day=day)
