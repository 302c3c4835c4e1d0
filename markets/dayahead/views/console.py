"""The market operator's view of one delivery day."""

from decimal import Decimal

from django.http import HttpRequest, HttpResponseBase

from markets.dayahead import books
from markets.dayahead.models import Auction
from markets.dayahead.queries import book, orders, progress, results
from markets.dayahead.rules.kinds import OBJECTION_KIND, Step
from markets.dayahead.rules.parameters import TIME_LIMIT
from markets.dayahead.views.confirmations import objection_table
from markets.dayahead.views.orders import left_out_table, order_table
from mms.core import objections, rulebook, timetable, web
from mms.core.actors import Role
from mms.core.models import Run
from mms.core.quantities import lira, to_decimal
from mms.core.text import msg
from registration.queries import register


def _search(run: Run | None, limit: int) -> web.Block | None:
    if run is None or run.status != Run.Status.DUE:
        return None
    match timetable.progress(run):
        case {"surplus_kurus": int(best), "bound_kurus": int(bound), "seconds": float(seconds)}:
            note = msg(
                "Best surplus {best}; bound {bound}; {seconds} of at most {limit} seconds.",
                best=lira(best),
                bound=lira(bound),
                seconds=int(seconds),
                limit=limit,
            )
            return web.Progress(msg("Clearing the auction"), int(seconds), limit, note)
    return web.Progress(msg("The auction is starting"))


def _steps(stages: list[progress.Stage]) -> web.Table:
    tones = {"done": "good", "failed": "bad", "due": "warn"}
    rows = [
        {
            "step": stage.event.title,
            "due_at": stage.due_at,
            "status": stage.run.status if stage.run else None,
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


def _state(auction: Auction) -> web.Badge:
    if auction.is_final:
        return web.Badge(msg("Final"), "good")
    return web.Badge(msg("Published"), "info") if auction.is_published else web.Badge(msg("Verified"))


def _runs(auctions: list[Auction]) -> web.Table:
    columns = [
        web.Column("number", msg("Run")),
        web.Column(_state, msg("State")),
        web.Column(lambda run: msg("Proven optimal") if run.is_optimal else msg("Time limit"), msg("Search")),
        web.Column(lambda run: int(run.surplus_kurus), msg("Surplus"), "lira"),
        web.Column(lambda run: int(run.bound_kurus), msg("Bound"), "lira"),
        web.Column(lambda run: to_decimal(run.duration_ms, 3), msg("Seconds"), "number"),
        web.Column("congestion_income_kurus", msg("Congestion income"), "lira"),
        web.Column("cleared_at", msg("Cleared")),
        web.Column(lambda run: "CSV", msg("Book"), link=lambda run: web.url("dayahead:book", run.day, run.number)),
    ]
    return web.Table(msg("Auction runs"), auctions, columns, empty=msg("The auction has not run yet."))


class Console(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Day-ahead console")
    picker = "day"
    default_offset = 1

    def blocks(self) -> web.Blocks:
        actor, day, rules = self.actor, self.day, rulebook.on(self.day)
        held, stages = orders.in_force(actor=actor, day=day), progress.stages(rules)
        counts, registered = book.counts(day), len(register.day_ahead_participant_ids(day))
        clearing = next(stage.run for stage in stages if stage.event.name == Step.CLEAR)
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
            ),
            _search(clearing, rules[TIME_LIMIT]),
            _steps(stages),
            _runs(list(results.auctions(actor=actor, day=day))),
            objection_table(list(objections.visible_to(actor=actor).filter(kind=OBJECTION_KIND, day=day))),
        )
        yield web.Buttons(
            web.Link(msg("Prices and curves"), web.url("dayahead:results", day=day)),
            web.Link(msg("Confirmations"), web.url("dayahead:confirmations", day=day)),
        )
        yield left_out_table(self)
        yield order_table(msg("Orders in force"), held, with_owner=True)


class BookFile(web.Page):
    roles = (Role.MARKET_OPERATOR,)

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponseBase:
        day, number = self.kwargs["day"], self.kwargs["number"]
        read = results.auction_book(actor=self.actor, day=day, number=number)
        return web.download(books.write_book(read), f"book-{day}-{number}.csv")
