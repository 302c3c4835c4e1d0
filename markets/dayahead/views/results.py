"""Prices, volumes and each hour's curves."""

from datetime import date
from operator import sub

from markets.dayahead.models import Auction, Flow, ZoneResult
from markets.dayahead.queries import orders, progress, results, zones
from markets.dayahead.rules.kinds import Step
from markets.dayahead.views.curves import supply_and_demand
from markets.dayahead.views.entry import announcements, choose_zone
from markets.dayahead.views.flows import between_zones
from mms.core import calendar, clock, timetable, web
from mms.core.actors import USER_ROLES, Actor
from mms.core.quantities import divide, price, volume
from mms.core.text import Message, msg


def latest_published_day() -> date:
    tomorrow = clock.today() + calendar.DAY
    return tomorrow if progress.publication(tomorrow) else clock.today()


def awaited(day: date) -> web.Block:
    """Says when a day's results come, and has the page reload once they are there."""
    note = web.Note(
        msg("No results for {day} yet. They are due at {time}.", day=day, time=timetable.due_at(Step.PUBLISH, day))
    )
    return web.Live(note, name="awaited")


def fallback_note(auction: Auction) -> web.Block | None:
    if auction.similar_to is None:
        return None
    text = msg(
        "The auction could not be held. These results are those of a similar day, {day} (DUY 65).",
        day=auction.similar_to.day,
    )
    return web.Note(text, "warn")


def price_panel(actor: Actor) -> web.Block | None:
    """For the home page: tomorrow's prices beside today's. Other markets chart today's, so alone those are figures."""
    today, tomorrow = clock.today(), clock.today() + calendar.DAY
    days = [(msg("Tomorrow"), results.announced(day=tomorrow)), (msg("Today"), results.announced(day=today))]
    if not days[0][1]:
        return _price_facts(days[1][1], tomorrow)
    labels, series = max((web.hour_labels(day) for day in (today, tomorrow)), key=len), []
    for when, announced in days:
        for result in announced:
            label = msg("{day}, {zone}", day=when, zone=result.zone.code) if len(announced) > 1 else when
            label = label if result.auction.is_final else msg("{label} (interim)", label=label)
            missing = [None] * (len(labels) - len(result.prices_kurus))  # When the clocks change on one of the days.
            series.append(web.Series(label, [*result.prices_kurus, *missing], "step", places=2))
    return web.Chart(msg("Day-ahead prices (PTF)"), series, labels=labels, unit="TL/MWh")


def _price_facts(todays: list[ZoneResult], tomorrow: date) -> web.Facts | None:
    if not (prices := [kurus for result in todays for kurus in result.prices_kurus]):
        return None
    facts: list[tuple[Message, object]] = [
        (msg("Today's average"), price(divide(sum(prices), len(prices)))),
        (msg("Lowest"), price(min(prices))),
        (msg("Highest"), price(max(prices))),
        (msg("By hour"), web.Link(msg("Results"), web.url("dayahead:results"))),
        (msg("Tomorrow's are due"), timetable.due_at(Step.PUBLISH, tomorrow)),
    ]
    return web.Facts(msg("Day-ahead prices (PTF)"), facts)


class Results(web.Page):
    roles = USER_ROLES
    title = msg("Day-ahead results")
    picker = "day"

    def default_date(self) -> date:
        return latest_published_day()

    def blocks(self) -> web.Blocks:
        zone = choose_zone(self)
        announced = results.announced(day=self.day)
        result = next((result for result in announced if result.zone.code == zone), None)
        if result is None:
            yield from announcements(self.day)
            yield awaited(self.day)
            return
        prices, auction = result.prices_kurus, result.auction
        yield web.Tiles(
            web.Tile(
                msg("Prices"),
                msg("Final") if auction.is_final else msg("Interim"),
                note=msg("Auction run {number}", number=auction.number),
                tone="good" if auction.is_final else "warn",
            ),
            web.Tile(msg("Average price (PTF)"), price(divide(sum(prices), len(prices)))),
            web.Tile(msg("Lowest"), price(min(prices)), note=calendar.hour_label(self.day, prices.index(min(prices)))),
            web.Tile(msg("Highest"), price(max(prices)), note=calendar.hour_label(self.day, prices.index(max(prices)))),
            web.Tile(msg("Bought") if len(announced) > 1 else msg("Traded"), volume(sum(result.bought_lots))),
        )
        yield fallback_note(auction)
        yield from self._warnings(result)
        flows, sees_curves = zones.flows(auction), self.actor.role in orders.READERS
        yield web.Row(self._prices(announced), self._curves(result, flows) if sees_curves else None)
        yield self._hours(result, linked=sees_curves, zoned=len(announced) > 1)
        if len(announced) > 1:
            yield from between_zones(auction, announced, flows)

    def _warnings(self, result: ZoneResult) -> web.Blocks:
        labels, cuts = web.hour_labels(self.day), list(enumerate(result.curtailed_lots))
        if short := ", ".join(labels[hour] for hour, lots in cuts if lots > 0):
            text = msg("Supply fell short at {hours}: hourly purchases were cut pro rata (DUY 60(4)).", hours=short)
            yield web.Note(text, "warn")
        if long := ", ".join(labels[hour] for hour, lots in cuts if lots < 0):
            text = msg("Demand fell short at {hours}: hourly sales were cut pro rata (DUY 60(4)).", hours=long)
            yield web.Note(text, "warn")
        if waived := ", ".join(labels[hour] for hour in result.auction.waived_hours):
            text = msg(
                "Block or flexible orders that met their condition price were rejected, because no cut could have "
                "balanced them at {hours} ({rule}).",
                hours=waived,
                rule="DUY 60(4)" if result.auction.in_turn else "DAP 10(3), 11(4)",
            )
            yield web.Note(text, "warn")

    def _prices(self, announced: list[ZoneResult]) -> web.Block:
        series = [web.Series(result.zone.code, result.prices_kurus, "step", places=2) for result in announced]
        if len(announced) > 1:
            series.append(web.Series(msg("Unconstrained"), announced[0].auction.unconstrained_kurus, "step", places=2))
        return web.Chart(msg("Market clearing price (PTF)"), series, labels=web.hour_labels(self.day), unit="TL/MWh")

    def _curves(self, result: ZoneResult, flows: list[Flow]) -> web.Block:
        hour = int(self.choose("hour", msg("Curves of"), enumerate(web.hour_labels(self.day))))
        shown = self.choose("range", msg("Range"), [("near", msg("Around the crossing")), ("full", msg("Full"))])
        curves = results.curves(actor=self.actor, day=self.day, zone=result.zone.code, hour=hour)
        # A zone's demand curve includes what it exports.
        exported = sum(flow.lots[hour] for flow in flows if flow.limit.from_zone == result.zone)
        crossing = result.bought_lots[hour] + exported, result.prices_kurus[hour]
        return supply_and_demand(self.day, hour, curves, crossing, zoomed=shown == "near")

    def _hours(self, result: ZoneResult, *, linked: bool, zoned: bool) -> web.Table:
        labels, cuts = web.hour_labels(self.day), result.curtailed_lots
        here = {"day": self.day, "zone": result.zone.code, "range": self.request.GET.get("range") or "near"}

        def column(label: Message, series: list[int], kind: str = "volume") -> web.Column:
            return web.Column(series.__getitem__, label, kind, total=kind == "volume")

        columns = [
            web.Column(
                labels.__getitem__,
                msg("Hour"),
                link=(lambda hour: web.url("dayahead:results", **here, hour=hour)) if linked else None,
            ),
            column(msg("Price (PTF)"), result.prices_kurus, "price"),
            column(msg("Unconstrained price"), result.auction.unconstrained_kurus, "price") if zoned else None,
            column(msg("Bought"), result.bought_lots),
            column(msg("Sold"), result.sold_lots),
            column(msg("Net import"), list(map(sub, result.bought_lots, result.sold_lots))) if zoned else None,
            column(msg("Purchases cut"), [max(lots, 0) for lots in cuts]) if max(cuts) > 0 else None,
            column(msg("Sales cut"), [max(-lots, 0) for lots in cuts]) if min(cuts) < 0 else None,
        ]
        return web.Table(msg("By hour"), list(range(len(labels))), columns)
