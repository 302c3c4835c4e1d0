"""The trading screen of a day's block orders."""

from datetime import date

from markets.intraday.queries import board, own
from markets.intraday.rules.kinds import Side
from markets.intraday.views import controls, listings, tickets
from markets.intraday.views.live import LivePage, Part
from mms.core import clock, web
from mms.core.actors import Duty, Role
from mms.core.quantities import price
from mms.core.text import msg
from mms.core.web import notation
from registration.views.choosing import choose_zone


class BlockBook(LivePage):
    title = msg("Intraday blocks")
    picker = "day"

    def default_date(self) -> date:
        return next((contract.day for contract in board.open_contracts()), clock.today())

    def blocks(self) -> web.Blocks:
        actor, day, zone = self.actor, self.day, choose_zone(self)
        lines = {line.contract.hour: line for line in board.day_board(actor=actor, day=day, zone_id=zone.pk)}
        # A block sent just after its gate must be refused with the rule, so a post finds every hour.
        first_hours = [hour for hour, line in lines.items() if line.is_open or self.request.method == "POST"]
        may_trade = Duty.TRADE in actor.duties and bool(first_hours)
        rows = [
            {
                "level": level,
                "hours": listings.block_hours(day, level.hour, level.block_hours),
                "price": price(level.price_kurus).value,
                "typed": notation.write_units(level.price_kurus, 2),
                "take": Side(level.side).opposite,
                "gate": web.Countdown(lines[level.hour].closes_at),
            }
            for level in board.blocks(actor=actor, day=day, zone_id=zone.pk)
        ]
        yield listings.tabs(actor, day, zone=zone)
        notes = [controls.halt_note(line) for line in lines.values() if line.is_open]
        if not first_hours:
            notes.append(web.Note(msg("No contract of this delivery day is open now.")))
        yield Part("notes", *notes)
        shown = {"rows": rows, "may_trade": may_trade, "has_position": actor.role is Role.PARTICIPANT}
        yield web.Partial(
            "intraday/block_screen.html",
            {
                "book": Part("book", web.Partial("intraday/block_book.html", shown)),
                "ticket": tickets.block(actor, day, first_hours, zone) if may_trade else None,
            },
        )
        orders = own.live_orders(actor=actor, day=day).filter(block_hours__gt=0)
        trades = own.trades(actor=actor, day=day).filter(block_hours__gt=0)
        if actor.role is Role.PARTICIPANT:
            titles = msg("My blocks in the book"), msg("My block trades, hour by hour")
            none = msg("You have no block in the book.")
        else:
            titles = msg("Blocks in the book"), msg("Block trades, hour by hour")
            none = msg("No block is in the book.")
        yield Part("orders", listings.orders(titles[0], actor, orders, empty=none, page_size=10))
        yield Part("trades", listings.trades(titles[1], actor, trades, page_size=10))
