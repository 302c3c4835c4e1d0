"""Prices, volumes and each hour's curves."""

from datetime import date

from markets.dayahead.models import ZoneResult
from markets.dayahead.queries import orders, progress, results
from markets.dayahead.rules.kinds import Step
from markets.dayahead.views.entry import choose_zone
from mms.core import calendar, clock, timetable, web
from mms.core.actors import USER_ROLES, Actor
from mms.core.quantities import divide, price, volume
from mms.core.text import msg


def latest_published_day() -> date:
    tomorrow = clock.today() + calendar.DAY
    return tomorrow if progress.publication(tomorrow) else clock.today()


def awaited(day: date) -> web.Block:
    """Says when a day's results come, and has the page reload once they are there."""
    note = web.Note(
        msg("No results for {day} yet. They are due at {time}.", day=day, time=timetable.due_at(Step.PUBLISH, day))
    )
    return web.Live(note, name="awaited")


def price_panel(actor: Actor) -> web.Block | None:
    """Today's and tomorrow's prices, for the home page."""
    days = {clock.today(): msg("Today"), clock.today() + calendar.DAY: msg("Tomorrow")}
    labels, series = max((web.hour_labels(day) for day in days), key=len), []
    for day, when in days.items():
        announced = results.announced(day=day)
        for result in announced:
            label = msg("{day}, {zone}", day=when, zone=result.zone.code) if len(announced) > 1 else when
            label = label if result.auction.is_final else msg("{label} (interim)", label=label)
            missing = [None] * (len(labels) - len(result.prices_kurus))  # When the clocks change on one of the days.
            series.append(web.Series(label, [*result.prices_kurus, *missing], "step", places=2))
    return web.Chart(msg("Day-ahead prices (PTF)"), series, labels=labels, unit="TL/MWh") if series else None


class Results(web.Page):
    roles = USER_ROLES
    title = msg("Day-ahead results")
    picker = "day"

    def default_date(self) -> date:
        return latest_published_day()

    def blocks(self) -> web.Blocks:
        zone = choose_zone(self)
        result = next((result for result in results.announced(day=self.day) if result.zone.code == zone), None)
        if result is None:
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
            web.Tile(msg("Traded"), volume(sum(result.bought_lots))),
        )
        if any(result.curtailed_lots):
            yield web.Note(msg("Where the curves did not cross, hourly orders were cut pro rata (DUY 60(4))."), "warn")
        series = [web.Series(msg("Price (PTF)"), prices, "step", places=2)]
        labels, sees_curves = web.hour_labels(self.day), self.actor.role in orders.READERS
        yield web.Row(
            web.Chart(msg("Market clearing price (PTF)"), series, labels=labels, unit="TL/MWh"),
            self._curves(result) if sees_curves else None,
        )
        yield self._hours(result, linked=sees_curves)

    def _curves(self, result: ZoneResult) -> web.Block:
        hour = int(self.choose("hour", msg("Curves of"), enumerate(web.hour_labels(self.day))))
        curves = results.curves(actor=self.actor, day=self.day, zone=result.zone.code, hour=hour)
        return web.CurveChart(
            msg("Supply and demand at {time}", time=calendar.hour_label(self.day, hour)),
            [
                web.Curve(msg("Demand"), list(zip(curves.demand_lots, curves.prices_kurus, strict=True))),
                web.Curve(msg("Supply"), list(zip(curves.supply_lots, curves.prices_kurus, strict=True))),
            ],
            x_unit="MWh",
            y_unit="TL/MWh",
            x_places=1,
            y_places=2,
            mark=(max(result.bought_lots[hour], result.sold_lots[hour]), result.prices_kurus[hour]),
        )

    def _hours(self, result: ZoneResult, *, linked: bool) -> web.Table:
        series = zip(result.prices_kurus, result.bought_lots, result.sold_lots, result.curtailed_lots, strict=True)
        rows = [
            {
                "hour": hour,
                "label": calendar.hour_label(self.day, hour),
                "price": kurus,
                "bought": bought,
                "sold": sold,
                "cut": abs(cut),
            }
            for hour, (kurus, bought, sold, cut) in enumerate(series)
        ]
        here = {"day": self.day, "zone": result.zone.code}
        columns = [
            web.Column(
                "label",
                msg("Hour"),
                link=(lambda row: web.url("dayahead:results", **here, hour=row["hour"])) if linked else None,
            ),
            web.Column("price", msg("Price (PTF)"), "price"),
            web.Column("bought", msg("Bought"), "volume", total=True),
            web.Column("sold", msg("Sold"), "volume", total=True),
            *([web.Column("cut", msg("Cut"), "volume", total=True)] if any(result.curtailed_lots) else []),
        ]
        return web.Table(msg("By hour"), rows, columns)
