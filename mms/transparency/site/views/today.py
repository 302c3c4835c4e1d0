"""The public front page: one day's market, and the catalogue."""

from collections.abc import Mapping, Sequence

from markets.balancing.rules.kinds import SystemDirection
from markets.intraday.rules.parameters import IN_OPERATION
from mms.core import calendar, clock, quantities, rulebook, web
from mms.core.parameters import Rules
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM, Mechanism
from mms.core.text import msg
from mms.transparency.datasets import CATALOGUE, Row, Topic, naming
from mms.transparency.site import blocks
from mms.transparency.site.views._public import NO_MARKET, PublicPage

_SHOWN = ("day-ahead-prices", "day-ahead-volumes", "intraday-prices", "schedules", "system-prices", "system-direction")


class Today(PublicPage):
    title = msg("The electricity market today")
    subtitle = msg("Prices, volumes and the state of the system, open to everybody.")
    picker = "day"

    def blocks(self) -> web.Blocks:
        if not self.zone:
            yield web.Note(NO_MARKET)
            return
        day, rules = self.day, rulebook.on(self.day)
        if day != clock.today():
            self.title = msg("The electricity market on {day}", day=day)
        names = naming.price_names(rules, day, day)
        rows = {key: CATALOGUE[key].with_gaps(day, day, self.zone) for key in _SHOWN}
        yield self._tiles(rows, rules)
        prices = [
            (msg("Day-ahead ({price})", price=names.short), "day-ahead-prices", "price"),
            (msg("Balancing (SMF)"), "system-prices", "smp"),
            *([(msg("Intraday average"), "intraday-prices", "average")] if rules[IN_OPERATION] else []),
        ]
        series = [
            web.Series(label, [row[field] for row in rows[key]], "step", places=2) for label, key, field in prices
        ]
        yield web.Chart(msg("Prices"), series, labels=web.hour_labels(day), unit="TL/MWh")
        yield web.Row(*(blocks.chart(CATALOGUE[key], rows[key], day, day) for key in ("schedules", "system-direction")))
        named = [naming.renamed(data_set, names) for data_set in CATALOGUE.values()]
        topics = [
            (topic.value, [web.Link(each.title, self._on_day(each.key)) for each in named if each.topic is topic])
            for topic in Topic
        ]
        yield web.Partial("transparency/catalogue.html", {"topics": topics})

    def _on_day(self, key: str) -> str:
        return self.address(key) if self.day == clock.today() else self.address(key, self.day, self.day)

    def _tiles(self, rows: Mapping[str, list[Row]], rules: Rules) -> web.Tiles:
        tomorrow = self.day + calendar.DAY
        name, next_name = (naming.price_names(rules, day, day).short for day in (self.day, tomorrow))
        next_prices = CATALOGUE["day-ahead-prices"].rows(tomorrow, tomorrow, self.zone)
        sold = _volume(rows["day-ahead-volumes"], "sold")
        traded = _volume(rows["intraday-prices"], "volume")
        return web.Tiles(
            _average(msg("Average {price}", price=name), rows["day-ahead-prices"], self._on_day("day-ahead-prices")),
            _average(
                msg("Next day's {price}", price=next_name),
                next_prices,
                self.address("day-ahead-prices", tomorrow, tomorrow),
            ),
            self._latest_smp(rows["system-prices"], rows["system-direction"]),
            web.Tile(msg("Day-ahead volume"), sold, link=self._on_day("day-ahead-volumes"))
            if rules[DAY_AHEAD_MECHANISM] is Mechanism.MARKET
            else None,
            web.Tile(msg("Intraday volume"), traded, link=self._on_day("intraday-prices"))
            if rules[IN_OPERATION]
            else None,
        )

    def _latest_smp(self, prices: Sequence[Row], directions: Sequence[Row]) -> web.Tile:
        label, link = msg("Latest SMF"), self._on_day("system-prices")
        for row, way in reversed(list(zip(prices, directions, strict=True))):
            if row["smp"] is not None and way["direction"]:
                note = f"{calendar.hour_label(self.day, row['hour'])} · {SystemDirection(way['direction']).label}"
                return web.Tile(label, quantities.price(row["smp"]), note=note, link=link)
        return web.Tile(label, None, note=msg("Not published yet"), link=link)


def _average(label: web.Label, rows: Sequence[Row], link: str) -> web.Tile:
    if not (prices := [row["price"] for row in rows if row["price"] is not None]):
        return web.Tile(label, None, note=msg("Not published yet"), link=link)
    low, high = (quantities.number(quantities.price(pick(prices)).value) for pick in (min, max))
    mean = quantities.price(quantities.divide(sum(prices), len(prices)))
    return web.Tile(label, mean, note=msg("From {low} to {high}", low=low, high=high), link=link)


def _volume(rows: Sequence[Row], key: str) -> quantities.Figure | None:
    lots = [row[key] for row in rows if row[key] is not None]
    return quantities.volume(sum(lots)) if lots else None
