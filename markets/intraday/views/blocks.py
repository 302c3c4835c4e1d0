"""The trading screen of a day's block orders."""

from datetime import date

from markets.intraday.queries import board, own
from markets.intraday.rules.kinds import LIVE, Side
from markets.intraday.views import controls, listings, tickets
from markets.intraday.views.live import LivePage, Part
from mms.core import clock, web
from mms.core.actors import Duty
from mms.core.quantities import price
from mms.core.text import msg
from mms.core.web import notation
from registration.queries import register


class BlockBook(LivePage):
    title = msg("Intraday blocks")
    picker = "day"

    def default_date(self) -> date:
        trading = board.open_board(actor=self.actor, zone_id=register.zones()[0].pk)
        return trading[0].contract.day if trading else clock.today()

    def blocks(self) -> web.Blocks:
        actor, day, zone = self.actor, self.day, listings.chosen_zone(self)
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
        yield web.Partial(
            "intraday/block_screen.html",
            {
                "book": Part("book", web.Partial("intraday/block_book.html", {"rows": rows, "may_trade": may_trade})),
                "ticket": tickets.block(actor, day, first_hours, zone) if may_trade else None,
            },
        )
        orders = own.orders(actor=actor, day=day).filter(block_hours__gt=0, status__in=LIVE)
        trades = own.trades(actor=actor, day=day).filter(block_hours__gt=0)
        if actor.participant_id:
            titles = msg("My blocks in the book"), msg("My block trades, hour by hour")
        else:
            titles = msg("Blocks in the book"), msg("Block trades, hour by hour")
        none = msg("No block is in the book.")
        yield Part("orders", listings.orders(titles[0], actor, orders, empty=none, page_size=10))
        yield Part("trades", listings.trades(titles[1], actor, trades, page_size=10))
