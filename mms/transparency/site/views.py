"""The pages that need no sign-in, and the system operator's page for reservoir levels."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property, partial

from markets.balancing.rules.kinds import SystemDirection
from mms.core import calendar, clock, quantities, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import fields, notation
from mms.transparency import datasets, operations
from mms.transparency.datasets import DataSet, Row, Topic
from mms.transparency.site import blocks
from registration.queries import register

_NO_MARKET = msg("The market has not opened yet.")
_RANGES = ((1, msg("Today")), (7, msg("7 days")), (31, msg("31 days")), (366, msg("A year")))
_LONGEST_DAY_HOURS = 25


class _PublicPage(web.Page):
    roles = web.PUBLIC
    template = "transparency/page.html"
    styles = ("transparency/site.css",)

    @cached_property
    def zone(self) -> str:
        codes = [zone.code for zone in register.zones()]
        if len(codes) == 1 and self.request.GET.get("zone", "") in ("", *codes):
            return codes[0]
        return self.choose("zone", msg("Zone"), [(code, code) for code in codes])

    def address(self, key: str, first: date | None = None, last: date | None = None) -> str:
        return web.url("transparency:data-set", key, first=first, last=last, zone=self.zone)


class Today(_PublicPage):
    title = msg("The electricity market today")
    subtitle = msg("Prices, volumes and the state of the system, open to everybody.")
    picker = "day"

    def blocks(self) -> web.Blocks:
        if not self.zone:
            yield web.Note(_NO_MARKET)
            return
        if self.day != clock.today():
            self.title = msg("The electricity market on {day}", day=self.day)
        prices, system, direction, traded, volumes, schedules = (
            datasets.find(key).with_gaps(self.day, self.day, self.zone)
            for key in (
                "day-ahead-prices",
                "system-prices",
                "system-direction",
                "intraday-prices",
                "day-ahead-volumes",
                "schedules",
            )
        )
        yield self._tiles(prices, system, direction, traded, volumes)
        series = [
            web.Series(label, [row[key] for row in rows], "step", places=2)
            for label, rows, key in (
                (msg("Day-ahead (PTF)"), prices, "price"),
                (msg("Balancing (SMF)"), system, "smp"),
                (msg("Intraday average"), traded, "average"),
            )
        ]
        yield web.Chart(msg("Prices"), series, labels=web.hour_labels(self.day), unit="TL/MWh")
        yield web.Row(
            blocks.chart(datasets.find("schedules"), schedules, self.day, self.day),
            blocks.chart(datasets.find("system-direction"), direction, self.day, self.day),
        )
        topics = [
            (
                topic.value,
                [web.Link(s.title, self._on_day(s.key)) for s in datasets.CATALOGUE.values() if s.topic is topic],
            )
            for topic in Topic
        ]
        yield web.Partial("transparency/catalogue.html", {"topics": topics})

    def _on_day(self, key: str) -> str:
        return self.address(key) if self.day == clock.today() else self.address(key, self.day, self.day)

    def _tiles(
        self, prices: list[Row], system: list[Row], direction: list[Row], traded: list[Row], volumes: list[Row]
    ) -> web.Tiles:
        tomorrow = self.day + calendar.DAY
        next_prices = datasets.find("day-ahead-prices").rows(tomorrow, tomorrow, self.zone)
        latest = next((row for row in reversed(system) if row["smp"] is not None), None)
        way = direction[latest["hour"]]["direction"] if latest else None
        return web.Tiles(
            _average(msg("Average PTF"), prices, self._on_day("day-ahead-prices")),
            _average(msg("Next day's PTF"), next_prices, self.address("day-ahead-prices", tomorrow, tomorrow)),
            web.Tile(
                msg("Latest SMF"),
                quantities.price(latest["smp"]) if latest else None,
                note=f"{calendar.hour_label(self.day, latest['hour'])} · {SystemDirection(way).label}"
                if latest and way
                else msg("Not published yet"),
                link=self._on_day("system-prices"),
            ),
            web.Tile(msg("Day-ahead volume"), _volume(volumes, "sold"), link=self._on_day("day-ahead-volumes")),
            web.Tile(msg("Intraday volume"), _volume(traded, "volume"), link=self._on_day("intraday-prices")),
        )


def _average(label: web.Label, rows: Sequence[Row], link: str) -> web.Tile:
    if not (prices := [row["price"] for row in rows if row["price"] is not None]):
        return web.Tile(label, None, note=msg("Not published yet"), link=link)
    low, high = (quantities.number(quantities.price(pick(prices)).value) for pick in (min, max))
    mean = quantities.price(quantities.divide(sum(prices), len(prices)))
    return web.Tile(label, mean, note=msg("From {low} to {high}", low=low, high=high), link=link)


def _volume(rows: Sequence[Row], key: str) -> quantities.Figure | None:
    lots = [row[key] for row in rows if row[key] is not None]
    return quantities.volume(sum(lots)) if lots else None


class OneDataSet(_PublicPage):
    def blocks(self) -> web.Blocks:
        data_set = datasets.find(self.kwargs["key"])
        self.title, self.subtitle = data_set.title, data_set.published
        if not self.zone:
            yield web.Note(_NO_MARKET)
            return
        first, last = self._range(data_set)
        hour = self._hour() if data_set.key == "curves" else None
        rows = data_set.with_gaps(first, last, self.zone, hour=hour)
        today, siblings = clock.today(), (s for s in datasets.CATALOGUE.values() if s.topic is data_set.topic)
        yield web.Tabs(
            *(
                web.Link(s.title, self.address(s.key, max(first, last - (s.max_days - 1) * calendar.DAY), last))
                for s in siblings
            )
        )
        context = {
            "first": first.isoformat(),
            "last": last.isoformat(),
            "zone": self.zone,
            "hour": hour,
            "max_days": data_set.max_days,
            "ranges": [
                web.Link(label, self.address(data_set.key, today - (days - 1) * calendar.DAY, today))
                for days, label in _RANGES
                if days <= data_set.max_days
            ],
            "json": web.url("api:transparency:rows", data_set.key, first=first, last=last, zone=self.zone, hour=hour),
        }
        yield web.Partial("transparency/range.html", context)
        if missing := sum(all(row[field.key] is None for field in data_set.fields) for row in rows):
            text = msg("Missing rows: {missing} of {count}. A dash is not a zero.", missing=missing, count=len(rows))
            yield web.Note(text, "muted")
        yield blocks.chart(data_set, rows, first, last)
        yield blocks.table(data_set, rows)

    def _range(self, data_set: DataSet) -> tuple[date, date]:
        """By default up to today, from as far back as the data set usually lags."""
        first, last = (
            notation.read_day(typed) if (typed := self.request.GET.get(name)) else None for name in ("first", "last")
        )
        last = last or first or clock.today()
        return first or last - (data_set.usual_days - 1) * calendar.DAY, last

    def _hour(self) -> int:
        return int(self.choose("hour", msg("Hour"), [(n, f"{n:02}") for n in range(_LONGEST_DAY_HOURS)]))


class ReservoirLevels(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("Reservoir levels")
    subtitle = msg("What you enter is public at once. Enter a day and name again to correct it.")
    picker = "day"

    def blocks(self) -> web.Blocks:
        if not (zone := self.choose("zone", msg("Zone"), [(each.code, each.code) for each in register.zones()])):
            yield web.Note(_NO_MARKET)
            return
        yield web.Form(
            msg("Enter a level"),
            {
                "reservoir": fields.Text(msg("Reservoir")),
                "level_cm": fields.Units(msg("Water level (m)"), places=2),
                "fullness_bp": fields.Units(msg("Active fullness (per cent)"), places=2),
            },
            submit=partial(operations.enter_reservoir_level, actor=self.actor, zone=zone, day=self.day),
            button=msg("Publish"),
            done=msg("The level is published."),
        )
        data_set = datasets.find("reservoirs")
        yield blocks.table(data_set, data_set.rows(self.day, self.day, zone))
