"""The trading screen."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect

from markets.intraday import operations
from markets.intraday.queries import board, own
from markets.intraday.rules import contracts
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side, Status
from markets.intraday.views import listings
from mms.core import calendar, clock, web
from mms.core.actors import Duty, Role
from mms.core.errors import not_found
from mms.core.quantities import price, volume
from mms.core.text import msg
from mms.core.web import fields, notation
from registration.models import Zone
from registration.queries import register

REFRESH_SECONDS = 2
SHOWN_LEVELS = 8


class NextContract(web.Page):
    """Leads to the contract that closes next. The screen's address names it, so a ticket never slips to another."""

    roles = board.VIEWERS
    title = msg("Intraday trading (GİP)")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if trading := board.open_board(actor=self.actor, zone_id=register.zones()[0].pk):
            return HttpResponseRedirect(web.url("intraday:contract", str(trading[0].contract)))
        return super().get(request, *args, **kwargs)

    def blocks(self) -> web.Blocks:
        yield web.Note(msg("No intraday contract is open now."))


class Screen(web.Page):
    roles = board.VIEWERS
    title = msg("Intraday trading (GİP)")
    styles = ("intraday/screen.css",)
    scripts = ("intraday/screen.js",)

    def blocks(self) -> web.Blocks:
        actor, contract, zone = self.actor, contracts.parse(self.kwargs["contract"]), listings.chosen_zone(self)
        trading = board.open_board(actor=actor, zone_id=zone.pk)
        line = next((one for one in trading if one.contract == contract), None)
        line = line or board.listing(actor=actor, contract=contract, zone_id=zone.pk)
        if line is None:
            raise not_found(msg("There is no intraday market for {day}.", day=contract.day))
        self.subtitle = msg(
            "{contract}: delivery on {day} from {time}",
            contract=contract,
            day=contract.day,
            time=calendar.hour_label(*contract),
        )
        shown = {
            "rows": [_board_row(one, contract, zone) for one in trading],
            "has_position": actor.role is Role.PARTICIPANT,
        }
        yield web.Live(self._tiles(line), seconds=REFRESH_SECONDS, name="figures")
        yield web.Partial(
            "intraday/screen.html",
            {
                "board": web.Live(web.Partial("intraday/board.html", shown), seconds=REFRESH_SECONDS, name="board"),
                "depth": web.Live(self._depth(contract, zone), seconds=REFRESH_SECONDS, name="depth"),
                "ticket": self._ticket(line, zone),
            },
        )
        if actor.role is Role.PARTICIPANT:
            resting = own.orders(actor=actor, status=Status.OPEN)
            titles = msg("My orders in the book"), msg("My trades in this contract")
        else:
            resting = own.orders(actor=actor, contract=contract, status=Status.OPEN)
            titles = msg("Orders in this book"), msg("Trades in this contract")
        yield web.Live(
            listings.orders(titles[0], actor, resting, empty=msg("No order is in the book."), page_size=10),
            listings.trades(titles[1], actor, own.trades(actor=actor, contract=contract), page_size=10),
            seconds=REFRESH_SECONDS,
            name="activity",
        )

    def _tiles(self, line: board.Listing) -> web.Tiles:
        if line.is_open:
            gate = web.Tile(msg("Gate closes in"), line.closes_at, countdown=True)
        elif clock.now() < line.opens_at:
            gate = web.Tile(msg("Opens in"), line.opens_at, countdown=True)
        else:
            gate = web.Tile(msg("Gate"), msg("Closed"), note=line.closes_at, tone="muted")
        position = web.Tile(msg("My position"), volume(line.net_lots), note=msg("Bought less sold"))
        return web.Tiles(
            gate,
            web.Tile(msg("Last price"), None if line.last_kurus is None else price(line.last_kurus)),
            web.Tile(msg("Traded"), volume(line.traded_lots)),
            position if self.actor.role is Role.PARTICIPANT else None,
        )

    def _depth(self, contract: Contract, zone: Zone) -> web.Partial:
        depth = board.depth(actor=self.actor, contract=contract, zone_id=zone.pk, levels=SHOWN_LEVELS)
        # Offers stand above bids, so that the best prices meet in the middle. A click takes the other side.
        ladder = [(Side.SELL, level) for level in reversed(depth.offers)] + [(Side.BUY, level) for level in depth.bids]
        return web.Partial(
            "intraday/depth.html",
            {
                "ladder": [
                    (side, level, price(level.price_kurus).value, notation.write_units(level.price_kurus, 2))
                    for side, level in ladder
                ],
                "most_lots": max((level.volume_lots for _, level in ladder), default=0),
            },
        )

    def _ticket(self, line: board.Listing, zone: Zone) -> web.Form | None:
        # A ticket sent just after the gate must be refused with its rule, so a post always finds the form.
        if Duty.TRADE not in self.actor.duties or (clock.now() >= line.closes_at and self.request.method == "GET"):
            return None
        low, high = board.price_limits(line.contract.day)
        return web.Form(
            msg("New order"),
            {
                "side": fields.Choice(msg("Side"), Side),
                "price_kurus": fields.Lira(msg("Price"), unit="TL/MWh"),
                "volume_lots": fields.Whole(msg("Lots")),
            },
            partial(operations.place, actor=self.actor, contract=line.contract, zone=zone.code),
            button=msg("Place order"),
            help=msg("A lot is 0.1 MWh. Prices run from {low} to {high}.", low=price(low), high=price(high)),
            done=listings.acknowledged,
        )


def _board_row(line: board.Listing, chosen: Contract, zone: Zone) -> dict[str, object]:
    prices = {"bid": line.best_bid_kurus, "offer": line.best_offer_kurus, "last": line.last_kurus}
    return {
        **{name: None if kurus is None else price(kurus).value for name, kurus in prices.items()},
        "link": web.Link(str(line.contract), web.url("intraday:contract", str(line.contract), zone=zone.code)),
        "is_chosen": line.contract == chosen,
        "net_lots": line.net_lots,
        "gate": web.Countdown(line.closes_at),
    }
