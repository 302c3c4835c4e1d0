"""The trading screen of an hourly contract."""

from functools import cached_property
from itertools import accumulate
from typing import Any

from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect

from markets.intraday.queries import board, own
from markets.intraday.rules import contracts
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from markets.intraday.views import controls, listings, tickets
from markets.intraday.views.live import LivePage, Part
from mms.core import calendar, clock, web
from mms.core.actors import Duty, Role
from mms.core.errors import not_found
from mms.core.quantities import price, volume
from mms.core.text import msg
from mms.core.web import notation
from registration.models import Zone
from registration.views.choosing import choose_zone

_SHOWN_LEVELS = 8
_CHARTED_TRADES = 60


class NextContract(web.Page):
    """Leads to the contract that closes next. The screen's address names it, so a ticket never slips to another."""

    roles = board.VIEWERS
    title = msg("Intraday trading (GİP)")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        zone = choose_zone(self)
        if trading := board.open_contracts():
            asked = {"zone": zone.code} if "zone" in request.GET else {}
            return HttpResponseRedirect(web.url("intraday:contract", str(trading[0]), **asked))
        return super().get(request, *args, **kwargs)

    def blocks(self) -> web.Blocks:
        yield listings.tabs(self.actor, clock.today())
        yield web.Note(msg("No intraday contract is open now."))


class Screen(LivePage):
    title = msg("Intraday trading (GİP)")

    @cached_property
    def contract(self) -> Contract:
        return contracts.parse(self.kwargs["contract"])

    def blocks(self) -> web.Blocks:
        actor, contract, zone = self.actor, self.contract, choose_zone(self)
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
        yield listings.tabs(actor, contract.day, contract=contract, zone=zone)
        yield Part("figures", controls.halt_note(line), _closed_note(line), self._tiles(line))
        yield web.Partial(
            "intraday/screen.html",
            {
                "board": Part("board", web.Partial("intraday/board.html", shown)),
                "chart": Part("chart", self._chart(zone)),
                "depth": Part("depth", self._depth(line, zone)),
                "ticket": self._ticket(line, zone),
            },
        )
        yield from self._activity()

    def _activity(self) -> web.Blocks:
        actor, contract = self.actor, self.contract
        if actor.role is Role.PARTICIPANT:
            live, none = own.live_orders(actor=actor), msg("You have no order in the book.")
            titles = msg("My orders in the book"), msg("My trades in this contract")
        else:
            live, none = own.live_orders(actor=actor, contract=contract), msg("No order is in the book.")
            titles = msg("Orders in this book"), msg("Trades in this contract")
        buttons = web.Buttons(
            listings.cancel_all(msg("Cancel all in this contract"), actor, contract=contract),
            listings.cancel_all(msg("Cancel all my orders"), actor),
        )
        yield Part(
            "orders",
            listings.orders(titles[0], actor, live, empty=none, page_size=10),
            buttons if Duty.TRADE in actor.duties and live.exists() else None,
        )
        yield Part(
            "trades", listings.trades(titles[1], actor, own.trades(actor=actor, contract=contract), page_size=10)
        )

    def _tiles(self, line: board.Listing) -> web.Tiles:
        if line.is_open:
            gate = web.Tile(msg("Gate closes in"), line.closes_at, countdown=True)
        elif clock.now() < line.opens_at:
            gate = web.Tile(msg("Opens in"), line.opens_at, countdown=True)
        else:
            gate = web.Tile(msg("Gate"), msg("Closed"), note=line.closes_at, tone="muted")
        halves = msg("Bought {bought}, sold {sold}", bought=volume(line.bought_lots), sold=volume(line.sold_lots))
        position = web.Tile(msg("My position"), volume(line.net_lots), note=halves)
        average = "" if line.average_kurus is None else msg("Average {price}", price=price(line.average_kurus))
        return web.Tiles(
            gate,
            web.Tile(msg("Last price"), None if line.last_kurus is None else price(line.last_kurus), note=average),
            web.Tile(msg("Traded"), volume(line.traded_lots)),
            position if self.actor.role is Role.PARTICIPANT else None,
        )

    def _chart(self, zone: Zone) -> web.Chart:
        ticks = board.ticks(actor=self.actor, contract=self.contract, zone_id=zone.pk, count=_CHARTED_TRADES)
        series = [
            web.Series(msg("Volume"), [tick.volume_lots for tick in ticks], "bar", places=1, right=True),
            web.Series(msg("Trade price"), [tick.price_kurus for tick in ticks], "step", places=2),
        ]
        labels = [f"{tick.traded_at.astimezone(calendar.ISTANBUL):%H:%M}" for tick in ticks]
        return web.Chart(msg("Latest trades"), series, labels=labels, unit="TL/MWh", right_unit="MWh")

    def _depth(self, line: board.Listing, zone: Zone) -> web.Partial:
        """A closed contract has no depth, even before the gate's step has ended its orders."""
        depth = board.Depth([], [])
        if line.is_open:
            depth = board.depth_within_reach(
                actor=self.actor, contract=line.contract, zone_id=zone.pk, levels=_SHOWN_LEVELS
            )
        return web.Partial(
            "intraday/depth.html",
            {
                # Offers stand above bids, so that the best prices meet in the middle.
                "ladder": _rungs(Side.SELL, depth.offers)[::-1] + _rungs(Side.BUY, depth.bids),
                "most_lots": max((level.volume_lots for level in depth.bids + depth.offers), default=0),
                "may_trade": Duty.TRADE in self.actor.duties,
                "has_position": self.actor.role is Role.PARTICIPANT,
            },
        )

    def _ticket(self, line: board.Listing, zone: Zone) -> web.Form | Part | None:
        # A ticket sent just after the gate must be refused with its rule, so a post always finds the form.
        if clock.now() >= line.closes_at and self.request.method == "GET":
            return None
        if self.actor.role is Role.MARKET_OPERATOR:
            return Part("control", controls.halt_or_resume(self.actor, line))
        return tickets.hourly(self.actor, line.contract, zone) if Duty.TRADE in self.actor.duties else None


def _closed_note(line: board.Listing) -> web.Note | None:
    if clock.now() < line.closes_at:
        return None
    return web.Note(msg("This contract has closed. Choose an open one on the board."))


def _rungs(side: Side, levels: list[board.Level]) -> list[tuple[object, ...]]:
    """A click takes the other side, for all the lots from the best price to the one clicked."""
    return [
        (side, level, price(level.price_kurus).value, notation.write_units(level.price_kurus, 2), reach_lots)
        for level, reach_lots in zip(levels, accumulate(level.volume_lots for level in levels), strict=True)
    ]


def _board_row(line: board.Listing, chosen: Contract, zone: Zone) -> dict[str, object]:
    prices = {"bid": line.best_bid_kurus, "offer": line.best_offer_kurus, "last": line.last_kurus}
    return {
        **{name: None if kurus is None else price(kurus).value for name, kurus in prices.items()},
        "link": web.Link(str(line.contract), web.url("intraday:contract", str(line.contract), zone=zone.code)),
        "halt": controls.HALTED if line.is_halted else None,
        "is_chosen": line.contract == chosen,
        "net_lots": line.net_lots,
        "gate": web.Countdown(line.closes_at),
    }
