"""A day's orders with their history, one entry in full, and the upload."""

from django.db.models import QuerySet

from markets.dayahead import imports, operations
from markets.dayahead.models import Order
from markets.dayahead.queries import orders, results
from markets.dayahead.rules.kinds import OrderKind, OrderState
from markets.dayahead.views.curves import own_curve
from markets.dayahead.views.entry import STYLES, EntryPage
from markets.dayahead.views.indivisible import hours_of, side_of, total_lots
from markets.dayahead.views.timeline import VERDICT_TONES, timeline
from mms.core import calendar, web
from mms.core.actors import Actor
from mms.core.quantities import price
from mms.core.text import Message, msg, show

_OWNER = web.Column("participant.code", msg("Participant"), search=True)
_ENTRY = web.Column("id", msg("Entry"), link=lambda order: web.url("dayahead:order", order.pk))
_STATE = web.Column("state", msg("State"), choices=OrderState, tones={"in_force": "good", "withdrawal": "warn"})
_WHAT = [
    web.Column("kind", msg("Type"), choices=OrderKind),
    web.Column("name", msg("Name"), search=True),
]
_ZONE = web.Column("zone.code", msg("Zone"))
_WHEN = [web.Column("version", msg("Version")), web.Column("entered_at", msg("Entered"))]
_WHO = web.Column("entered_by", msg("By"))


def _hours(order: Order) -> object:
    return msg("{count} h", count=len({hour for hour, _ in order.curves})) if order.curves else hours_of(order)


def order_table(
    title: Message, rows: QuerySet[Order], *, with_owner: bool = False, withdraw: web.RowAction | None = None
) -> web.Table:
    columns = [
        _ENTRY,
        *([_OWNER] if with_owner else []),
        *_WHAT,
        web.Column(side_of, msg("Side")),
        web.Column(_hours, msg("Hours")),
        web.Column("price_kurus", msg("Price"), "price"),
        web.Column(total_lots, msg("Volume"), "volume"),
        web.Column("parent", msg("Linked to")),
        _ZONE,
        *_WHEN,
    ]
    return web.Table(title, rows, columns, actions=[withdraw] if withdraw else [], empty=msg("No orders for this day."))


def left_out_table(page: web.Page) -> web.Table | None:
    if not (rows := orders.left_out(actor=page.actor, day=page.day)).exists():
        return None
    columns = [
        web.Column("order.id", msg("Entry"), link=lambda row: web.url("dayahead:order", row.order_id)),
        web.Column("order.participant.code", msg("Participant")),
        web.Column("order.kind", msg("Type"), choices=OrderKind),
        web.Column("order.name", msg("Name")),
        web.Column("reason", msg("Reason"), "wording"),
    ]
    return web.Table(msg("Left out of the auction (DUY 57(4))"), rows, columns)


def _withdraw(actor: Actor, order: Order) -> Message:
    withdrawal = operations.withdraw_order(actor=actor, entry=order.pk)
    return msg("Withdrawn, under entry number {entry}.", entry=withdrawal.pk)


class MyOrders(EntryPage):
    title = msg("Day-ahead orders")

    def blocks(self) -> web.Blocks:
        held = orders.in_force(actor=self.actor, day=self.day)
        yield from self.heading(web.Tile(msg("Orders in force"), held.count()))
        yield left_out_table(self)
        withdraw = web.RowAction(
            msg("Withdraw"), lambda order: _withdraw(self.actor, order), confirm=msg("Withdraw this order?")
        )
        yield order_table(msg("Orders in force"), held, withdraw=None if self.is_readonly else withdraw)
        yield timeline(msg("Block and flexible orders by hour"), self.day, list(held))
        yield self.copy_form(msg("Copy all orders from another day"), *OrderKind)
        history = orders.history(actor=self.actor, day=self.day).defer("curves").order_by("-id")
        yield web.Table(
            msg("History"), history, [_ENTRY, *_WHAT, _STATE, _ZONE, *_WHEN, _WHO], empty=msg("Nothing entered yet.")
        )


class OrderUpload(EntryPage):
    title = msg("Upload day-ahead orders")

    def blocks(self) -> web.Blocks:
        yield from self.heading()
        yield web.Note(
            msg(
                "Rows without a date are for {day}. A file's hourly orders replace all of yours for that day and zone; "
                "a block or flexible order replaces the one of its name.",
                day=self.day,
            )
        )
        if self.can_trade:
            yield web.Upload(imports.orders_importer(self.rules), given={"day": self.day})


class OrderEntry(web.Page):
    roles = orders.READERS
    title = msg("Day-ahead order")
    styles = STYLES

    def blocks(self) -> web.Blocks:
        order = orders.entry(actor=self.actor, number=self.kwargs["entry"])
        self.title = msg("Day-ahead order, entry {entry}", entry=order.pk)
        facts = [
            (msg("Participant"), f"{order.participant.code} · {order.participant.name}"),
            (msg("Delivery day"), order.day),
            (msg("Zone"), order.zone.code),
            (msg("Type"), OrderKind(order.kind)),
            (msg("Name"), order.name),
            (msg("Side"), side_of(order)),
            (msg("Price"), None if order.price_kurus is None else price(order.price_kurus)),
            (msg("Hours") if order.window_end is None else msg("Window"), _hours(order)),
            (msg("Linked to"), order.parent),
            (msg("Entry time"), f"{show(order.entered_at)}:{order.entered_at:%S}"),
            (msg("Received by telephone or fax"), order.received_at),
            (msg("Received from"), order.received_note),
        ]
        if fate := results.fate_of(order):
            yield web.Note(fate.reason, VERDICT_TONES[fate.verdict])
        versions = orders.versions(actor=self.actor, order=order).defer("curves").order_by("-id")
        yield web.Row(
            web.Facts(msg("Order"), [(label, value) for label, value in facts if value]),
            web.Table(msg("Versions"), versions, [_ENTRY, *_WHEN, _WHO, _STATE]),
        )
        if order.curves:
            yield self._curve(order)
            yield self._points(order)
        elif order.first_hour is not None:
            rows = [
                {"hour": calendar.hour_label(order.day, hour), "lots": lots}
                for hour, lots in enumerate(order.profile_lots, order.first_hour)
            ]
            hour = msg("Hour") if order.window_end is None else msg("Hour, at the earliest")
            columns = [web.Column("hour", hour), web.Column("lots", msg("Lots"), "number", total=True)]
            yield web.Table(msg("Volumes"), rows, columns)

    def _curve(self, order: Order) -> web.Block:
        choices = [(n, calendar.hour_label(order.day, hour)) for n, (hour, _) in enumerate(order.curves)]
        index, matches = int(self.choose("curve", msg("Curve of"), choices)), results.matches_of(order)
        hour, points = order.curves[index]
        return own_curve(order.day, hour, points, match=matches[index] if index < len(matches) else None)

    def _points(self, order: Order) -> web.Table:
        rows = [
            {"hour": label, "curve": number, "price_kurus": kurus, "lots": lots}
            for number, (hour, points) in enumerate(order.curves, 1)
            for label in [calendar.hour_label(order.day, hour)]
            for kurus, lots in points
        ]
        has_several = len({hour for hour, _ in order.curves}) < len(order.curves)  # As a published book has.
        columns = [
            web.Column("hour", msg("Hour"), search=True),
            web.Column("curve", msg("Curve")) if has_several else None,
            web.Column("price_kurus", msg("Price"), "price"),
            web.Column("lots", msg("Lots"), "number"),
        ]
        return web.Table(msg("Points"), rows, columns, page_size=100)
