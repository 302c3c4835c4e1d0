"""Orders, trades and results, by delivery day and one by one."""

from functools import partial

from markets.intraday import imports, operations
from markets.intraday.models import Order
from markets.intraday.queries import board, own
from markets.intraday.rules.kinds import LIVE, Execution, Side, Status, Step
from markets.intraday.rules.parameters import ARTICLE
from markets.intraday.views import listings
from mms.core import calendar, citations, clock, rulebook, web
from mms.core.actors import Duty, Role
from mms.core.quantities import lira, price, volume
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.views.choosing import choose_zone


class _DayPage(web.Page):
    roles = board.VIEWERS
    picker = "day"


class Orders(_DayPage):
    title = msg("Intraday orders")

    def blocks(self) -> web.Blocks:
        yield listings.tabs(self.actor, self.day)
        rows = own.orders(actor=self.actor, day=self.day)
        yield listings.orders(msg("Orders"), self.actor, rows, empty=msg("No orders for this delivery day."))
        if Duty.TRADE in self.actor.duties:
            if own.live_orders(actor=self.actor, day=self.day).exists():
                yield web.Buttons(listings.cancel_all(msg("Cancel all of this day"), self.actor, day=self.day))
            yield web.Upload(imports.ORDERS)


class Trades(_DayPage):
    title = msg("Intraday trades")

    def blocks(self) -> web.Blocks:
        yield listings.tabs(self.actor, self.day)
        yield listings.trades(msg("Trades"), self.actor, own.trades(actor=self.actor, day=self.day))


class Prices(_DayPage):
    title = msg("Intraday prices")

    def blocks(self) -> web.Blocks:
        zone = choose_zone(self)
        lines = board.day_board(actor=self.actor, day=self.day, zone_id=zone.pk)
        yield listings.tabs(self.actor, self.day, zone=zone)
        yield listings.price_chart(self.actor, self.day, zone)
        position = [
            Column("net_lots", msg("My position"), "volume", total=True),
            Column("bought_lots", msg("I bought"), "volume", total=True),
            Column("sold_lots", msg("I sold"), "volume", total=True),
            Column("net_kurus", msg("Net income"), "lira", total=True),
        ]
        columns = [
            Column(
                lambda row: str(row.contract),
                msg("Contract"),
                link=lambda row: web.url("intraday:contract", str(row.contract), zone=zone.code),
            ),
            Column("average_kurus", msg("Average"), "price"),
            Column("traded_lots", msg("Traded"), "volume", total=True),
            *(position if self.actor.role is Role.PARTICIPANT else [Column("closes_at", msg("Gate"))]),
            Column("low_kurus", msg("Lowest"), "price"),
            Column("high_kurus", msg("Highest"), "price"),
            Column("last_kurus", msg("Last"), "price"),
        ]
        yield web.Table(msg("Contracts"), lines, columns, empty=msg("There was no intraday market on this day."))


class OneOrder(web.Page):
    roles = board.VIEWERS
    title = msg("Intraday order")

    def blocks(self) -> web.Blocks:
        order = own.order(actor=self.actor, order_id=self.kwargs["order_id"])
        self.title = msg("Intraday order {number}", number=order.pk)
        facts = [
            (msg("Status"), web.Badge(Status(order.status).label, listings.STATUS_TONES.get(order.status, "muted"))),
            (msg("Participant"), order.participant.code),
            (msg("Contract"), web.Link(str(order.contract), listings.contract_address(order))),
            (msg("Zone"), order.zone.code),
            (msg("Side"), Side(order.side).label),
            (msg("Kind"), listings.kind(order)),
            (msg("Price"), price(order.price_kurus)),
            (msg("Volume"), volume(order.volume_lots)),
            (msg("Filled volume"), volume(order.filled_lots)),
            (msg("Execution"), Execution(order.execution).label),
            (msg("Expires"), order.expires_at or msg("At the gate")),
            (msg("Client order id"), order.reference),
        ]
        may_change = order.status in LIVE and Duty.TRADE in self.actor.duties
        yield web.Row(web.Facts(msg("Order"), facts), self._change_form(order) if may_change else None)
        if may_change:
            actions = [action for action in listings.order_actions(self.actor) if action.when(order)]
            yield web.Buttons(*(web.Action(one.label, partial(one.submit, order), tone=one.tone) for one in actions))
        columns = [
            Column("at", msg("Time")),
            Column("step", msg("Step"), choices=Step),
            Column("price_kurus", msg("Price"), "price"),
            Column("volume_lots", msg("Lots"), "number"),
            Column("filled_lots", msg("Filled lots"), "number"),
            Column(
                lambda row: row.trade and web.Link(row.trade_id, web.url("intraday:trade", row.trade_id)), msg("Trade")
            ),
            Column(lambda row: row.trade and row.trade.price_kurus, msg("Trade price"), "price"),
        ]
        yield web.Table(msg("History"), own.history(actor=self.actor, order_id=order.pk), columns)

    def _change_form(self, order: Order) -> web.Form:
        return web.Form(
            msg("Change the order"),
            {
                "price_kurus": fields.Lira(msg("Price"), unit="TL/MWh", initial=order.price_kurus),
                "volume_lots": fields.Whole(msg("Lots, those filled included"), initial=order.volume_lots),
            },
            partial(operations.change, actor=self.actor, order_id=order.pk),
            button=msg("Change"),
            help=msg("A new price or a larger volume sends the order to the back of the queue."),
            done=listings.acknowledged,
            then=listings.contract_address,
        )


class OneTrade(web.Page):
    roles = board.VIEWERS
    title = msg("Intraday trade")

    def blocks(self) -> web.Blocks:
        trade = own.trade(actor=self.actor, trade_id=self.kwargs["trade_id"])
        self.title = msg("Intraday trade {number}", number=trade.pk)
        if self.actor.role is Role.MARKET_OPERATOR:
            sides = [
                (msg("Buyer"), web.Link(trade.buyer.code, web.url("intraday:order", trade.buy_order_id))),
                (msg("Seller"), web.Link(trade.seller.code, web.url("intraday:order", trade.sell_order_id))),
            ]
        else:
            own_order = web.Link(trade.order_number, web.url("intraday:order", trade.order_number))
            sides = [(msg("My purchase order") if trade.side == Side.BUY else msg("My sale order"), own_order)]
        formula = msg(
            "{price} × {volume} = {amount}, rounded to the kuruş",
            price=price(trade.price_kurus),
            volume=volume(trade.volume_lots),
            amount=lira(trade.amount_kurus),
        )
        rule = msg(
            "The price is that of the order that was in the book first ({rule}).", rule=citations.worded(ARTICLE)
        )
        facts = [
            (msg("Contract"), web.Link(str(trade.contract), listings.contract_address(trade))),
            (msg("Delivery"), calendar.hour_start(trade.day, trade.hour)),
            *sides,
            (msg("Time"), trade.traded_at),
            (msg("Amount"), formula),
            (msg("Rule"), rule),
        ]
        if objection := listings.objection(self.actor, trade, clock.now(), rulebook.on(trade.day)):
            facts.append((msg("Objection"), objection))
        yield web.Facts(msg("Trade"), facts)
