"""The market operator's view of one delivery day."""

from datetime import date
from decimal import Decimal

from django.http import HttpRequest, HttpResponseBase

from markets.dayahead import books
from markets.dayahead.models import Auction
from markets.dayahead.queries import book, console, orders, progress, results, zones
from markets.dayahead.rules.kinds import OBJECTION_KIND, Step
from markets.dayahead.rules.parameters import IN_TURN, TIME_LIMIT
from markets.dayahead.views.confirmations import objection_table
from markets.dayahead.views.orders import left_out_table, order_table
from mms.core import clock, objections, rulebook, web
from mms.core.actors import Actor, Role
from mms.core.errors import refuse_any
from mms.core.models import Run
from mms.core.parameters import Rules
from mms.core.quantities import lira, to_decimal
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import Message, in_my_language, msg
from registration.queries import register


def _search(actor: Actor, run: Run | None, limit: int) -> web.Block | None:
    if run is None or run.status != Run.Status.DUE or run.due_at > clock.now():
        return None
    if (search := console.search(actor=actor, day=run.day)) is None:
        return web.Progress(msg("The auction is starting"))
    note = msg(
        "Best surplus {best}; bound {bound}; {seconds} of at most {limit} seconds.",
        best=lira(search.surplus_kurus),
        bound=lira(search.bound_kurus),
        seconds=search.seconds,
        limit=limit,
    )
    return web.Progress(msg("Clearing the auction"), search.seconds, limit, note)


def _verdict(run: Run | None, standing: Auction | None) -> web.Note | None:
    if standing and standing.similar_to:
        return web.Note(msg("The results of {day} hold for this day (DUY 65(2)).", day=standing.similar_to.day), "warn")
    if run and run.status == Run.Status.FAILED:
        return web.Note(msg("The auction gave no verified result: {cause}", cause=in_my_language(run.outcome)), "bad")
    if standing is None:
        return None
    if progress.is_short_of_supply(standing.day):
        message = msg(
            "The checker found no fault in run {number}, but in some hours supply and demand did not meet (DUY 60(4)).",
            number=standing.number,
        )
        return web.Note(message, "warn")
    return web.Note(msg("The checker found no fault in run {number}.", number=standing.number), "good")


def _check_again(actor: Actor, auction: Auction) -> Message:
    refuse_any(console.faults(actor=actor, day=auction.day, number=auction.number))
    return msg("Run {number} was checked again as it is stored, and has no fault.", number=auction.number)


def _steps(stages: list[progress.Stage]) -> web.Table:
    tones = {"done": "good", "failed": "bad", "due": "warn"}
    rows = [
        {
            "step": stage.event.title,
            "due_at": stage.due_at,
            "status": stage.run.status if stage.run and stage.run.due_at <= clock.now() else None,
            "outcome": stage.run.outcome if stage.run else {},
        }
        for stage in stages
    ]
    columns = [
        web.Column("step", msg("Step")),
        web.Column("due_at", msg("Due")),
        web.Column("status", msg("Status"), choices=Run.Status, tones=tones),
        web.Column("outcome", msg("Outcome"), "wording"),
    ]
    return web.Table(msg("Steps"), rows, columns)


def _state(auction: Auction, standing: Auction | None) -> web.Badge:
    if auction != standing:
        return web.Badge(msg("Superseded") if standing else msg("Void"), "muted")
    if auction.is_final:
        return web.Badge(msg("Final"), "good")
    return web.Badge(msg("Published"), "info") if auction.is_published else web.Badge(msg("Verified"))


def _ending(auction: Auction) -> Message:
    if auction.similar_to:
        return msg("Copy of {day}", day=auction.similar_to.day)
    if auction.in_turn:
        return msg("Evaluated in turn")
    return msg("Proven optimal") if auction.is_optimal else msg("Time limit")


def _runs(actor: Actor, auctions: list[Auction], standing: Auction | None) -> web.Table:
    columns = [
        web.Column("number", msg("Run")),
        web.Column(lambda run: _state(run, standing), msg("State")),
        web.Column(_ending, msg("How the search ended")),
        web.Column(lambda run: int(run.surplus_kurus), msg("Surplus"), "lira"),
        web.Column(lambda run: int(run.bound_kurus), msg("Bound"), "lira"),
        web.Column(lambda run: to_decimal(run.duration_ms, 3), msg("Seconds"), "number"),
        web.Column("congestion_income_kurus", msg("Congestion income"), "lira"),
        web.Column("cleared_at", msg("Cleared")),
    ]
    again = web.RowAction(msg("Check again"), lambda run: _check_again(actor, run))
    return web.Table(msg("Auction runs"), auctions, columns, actions=[again], empty=msg("The auction has not run yet."))


def _options(floor_kurus: int, cap_kurus: int, *, in_turn: bool) -> str:
    return f"--floor {to_decimal(floor_kurus, 2)} --cap {to_decimal(cap_kurus, 2)}{' --in-turn' if in_turn else ''}"


def _export(label: Message, options: str, day: date, *number: int) -> dict[str, object]:
    stem, prefix = "-".join(map(str, (day, *number))), "" if number else "day_"
    return {
        "what": label,
        "book": web.Link(msg("Book"), web.url(f"dayahead:{prefix}book", day, *number)),
        "lines": web.Link(msg("Lines"), web.url(f"dayahead:{prefix}lines", day, *number)),
        "command": f"mms clear book-{stem}.csv {options} --lines lines-{stem}.csv",
    }


def _exports(auctions: list[Auction], rules: Rules) -> web.Table:
    rows = [
        _export(
            msg("Run {number}", number=a.number),
            _options(a.floor_kurus, a.cap_kurus, in_turn=a.in_turn),
            a.day,
            a.number,
        )
        for a in auctions
    ]
    options = _options(rules[PRICE_FLOOR], rules[PRICE_CAP], in_turn=rules[IN_TURN])
    rows.append(_export(msg("As it stands"), options, rules.day))
    columns = [
        web.Column("what", msg("Run")),
        web.Column("book", msg("Orders")),
        web.Column("lines", msg("Trade limits")),
        web.Column("command", msg("To reproduce it")),
    ]
    return web.Table(msg("Files to export"), rows, columns)


class OperatorPage(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    picker = "day"
    default_offset = 1

    def tabs(self) -> web.Tabs:
        tabs = [
            (msg("Console"), "console"),
            (msg("Intervene"), "interventions"),
            (msg("By telephone or fax"), "relayed"),
        ]
        return web.Tabs(*(web.Link(label, web.url(f"dayahead:{name}", day=self.day)) for label, name in tabs))


class Console(OperatorPage):
    title = msg("Day-ahead console")

    def blocks(self) -> web.Blocks:
        actor, day, rules = self.actor, self.day, rulebook.on(self.day)
        held, stages = orders.in_force(actor=actor, day=day), progress.stages(rules)
        counts, registered = book.counts(day), len(register.day_ahead_participant_ids(day))
        clearing = next(stage.run for stage in stages if stage.event.name == Step.CLEAR)
        auctions, standing = list(results.auctions(actor=actor, day=day)), progress.standing_run(day)
        left_out = orders.left_out(actor=actor, day=day).count()
        yield self.tabs()
        if len(register.zones()) > 1 and not zones.limits_in_force(day):
            yield web.Note(msg("No trade limits have been entered, so each zone clears by itself (DUY 52)."), "warn")
        yield web.Live(
            web.Tiles(
                web.Tile(
                    msg("Participants with orders"),
                    counts.participants,
                    note=msg("of {count} registered", count=registered),
                ),
                web.Tile(msg("Hourly orders"), Decimal(counts.hourly)),
                web.Tile(msg("Block orders"), counts.blocks),
                web.Tile(msg("Flexible orders"), counts.flexible),
                web.Tile(msg("Left out at the check"), left_out, tone="warn" if left_out else ""),
            ),
            _search(actor, clearing, rules[TIME_LIMIT]),
            _verdict(clearing, standing),
            _steps(stages),
            _runs(actor, auctions, standing),
            objection_table(objections.visible_to(actor=actor).filter(kind=OBJECTION_KIND, day=day)),
            _exports(auctions, rules),
        )
        yield web.Buttons(
            web.Link(msg("Prices and curves"), web.url("dayahead:results", day=day)),
            web.Link(msg("Confirmations"), web.url("dayahead:confirmations", day=day)),
        )
        yield left_out_table(self)
        yield order_table(msg("Orders in force"), held, with_owner=True)


class BookFile(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    stem, write = "book", staticmethod(books.write_book)

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponseBase:
        name = "-".join(map(str, (self.stem, *self.kwargs.values())))
        return web.download(self.write(console.book(actor=self.actor, **self.kwargs)), f"{name}.csv")


class LinesFile(BookFile):
    stem, write = "lines", staticmethod(books.write_limits)
