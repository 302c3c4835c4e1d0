"""The grid for a unit's offers."""

from markets.balancing import operations
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import changes
from markets.balancing.queries import submissions as reads
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.other_markets import offer_warnings
from markets.balancing.rules.eras import price_spread_in_words
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.parameters.submissions import MAX_LEVELS
from markets.balancing.rules.submissions import Level, UnitOffers, room_mw
from markets.balancing.rules.wording import hours_in_words
from markets.balancing.views.gate_page import SUPERSEDED, UnitPage, gate_tile, version_tile
from markets.balancing.views.prices import day_ahead_label
from mms.core import clock, rulebook, web
from mms.core.errors import Problem, refuse_any
from mms.core.text import msg


def _offer_values(offer: Offer | None, direction: Direction) -> web.GridValues:
    levels, values = reads.levels_of(offer), web.GridValues()
    for hour in range(len(offer.up_mw) if offer else 0):
        values.append({})
        for number, step in enumerate(levels.get((hour, direction), ()), 1):
            values[hour] |= {f"mw{number}": step.mw, f"price{number}": step.price_kurus}
    return values


def _typed_levels(values: web.GridValues, direction: Direction, depth: int) -> dict[tuple[int, Direction], list[Level]]:
    """The grid's levels. Every cell up to an hour's last level must be filled."""
    levels, problems = {}, []
    for hour, row in enumerate(values):
        cells = [(row[f"mw{number}"], row[f"price{number}"]) for number in range(1, depth + 1)]
        while cells and cells[-1] == (None, None):
            cells.pop()
        problems += [
            Problem(
                msg("Hour {hour}, level {level}: give both the power and the price.", hour=hour, level=number),
                "DUY 70(2)",
                {"hour": hour, "level": number, "field": field},
            )
            for number, pair in enumerate(cells, 1)
            for field, value in zip(("mw", "price"), pair, strict=True)
            if value is None
        ]
        if cells:
            levels[hour, direction] = [Level(mw or 0, kurus or 0) for mw, kurus in cells]
    refuse_any(problems)
    return levels


class Offers(UnitPage):
    title = msg("Balancing offers")

    def blocks(self) -> web.Blocks:
        registration = self.choose_unit(balancing_only=True)
        if registration is None:
            yield web.Note(msg("There is no balancing unit on this day."))
            return
        unit = registration.unit.code
        self.subtitle = registration.unit.name
        direction = Direction.DOWN if self.request.GET.get("direction") == Direction.DOWN else Direction.UP
        (offer, stands), schedule = self.shown(Offer, unit), self.standing(Schedule, unit, self.day)
        prices = reference_prices(self.day).get((registration.unit.zone_id, self.day))
        levels = reads.levels_of(offer)
        yield web.Tiles(
            gate_tile(self.day),
            version_tile(offer),
            *(
                web.Tile(msg("Hours offered: {direction}", direction=way.label), sum(key[1] is way for key in levels))
                for way in Direction
            ),
        )
        yield None if stands else web.Note(SUPERSEDED, "warn")
        yield from self.notes(unit)
        for warning in offer_warnings(self.day, [registration.unit_id]):
            yield web.Note(warning, "warn")
        if schedule is None:
            link = web.url("balancing:schedules", day=self.day, unit=unit)
            yield web.Note(web.Link(msg("Offers start from the unit's schedule, and it has none yet."), link), "warn")
        if prices is None:
            yield web.Note(msg("The day-ahead prices for {day} are not final yet.", day=self.day), "warn")
        version = offer.version if offer and not stands else None
        yield web.Tabs(
            *(
                web.Link(
                    way.label, web.url("balancing:offers", day=self.day, unit=unit, direction=way, version=version)
                )
                for way in Direction
            )
        )
        values = _offer_values(offer, direction) or [{} for _ in web.hour_rows(self.day)]
        for hour, row in enumerate(values):
            row["mcp"] = prices[hour] if prices else None
            if schedule:
                row["room"] = room_mw(
                    direction=direction,
                    fdgs_wh=schedule.fdgs_wh[hour],
                    limit_kw=schedule.available_kw[hour],
                    consumes=reads.consumes(registration.unit),
                )
        raised = (
            changes.raised_hours(self.day, clock.now(), unit__code=unit).get(unit)
            if direction is Direction.UP
            else None
        )
        if raised:
            hours = hours_in_words(self.day, sorted(raised))
            yield web.Note(msg("The capacity was raised, so these hours' up offers can change: {hours}.", hours=hours))
        writable = stands and reads.is_trader(self.actor) and (bool(raised) or self.is_open(unit))
        if writable and not reads.is_hydro(registration.unit):
            yield web.Note(price_spread_in_words(rulebook.on(self.day)), "muted")
        yield self._grid(unit, direction, values, writable=writable)
        yield self.history(Offer, "balancing:offers", unit, direction=direction)

    def _grid(self, unit: str, direction: Direction, values: web.GridValues, *, writable: bool) -> web.Block:
        depth = rulebook.on(self.day)[MAX_LEVELS]
        if not writable:
            depth = max(1, *(sum(key.startswith("mw") for key in row) for row in values))
        columns = [
            web.GridColumn("mcp", day_ahead_label(self.day), places=2, readonly=True),
            web.GridColumn("room", msg("Room (MW)"), readonly=True),
        ]
        for number in range(1, depth + 1):
            group = msg("Level {number}", number=number)
            columns += [
                web.GridColumn(f"{key}{number}", label, places, group, {"level": number, "field": key})
                for key, label, places in (("mw", "MW", 0), ("price", "TL/MWh", 2))
            ]

        def submit(typed: web.GridValues) -> None:
            offers = UnitOffers(unit, _typed_levels(typed, direction, depth), only=direction)
            operations.submit_offers(actor=self.actor, day=self.day, offers=[offers])

        up = direction is Direction.UP
        return web.Grid(
            msg("Up-regulation offers (YAL)") if up else msg("Down-regulation offers (YAT)"),
            web.hour_rows(self.day),
            columns,
            values=values,
            submit=submit,
            copy=lambda day: _offer_values(self.standing(Offer, unit, day), direction),
            readonly=not writable,
            help=msg("Prices start at or above the day-ahead price and never fall. An empty hour offers nothing.")
            if up
            else msg("Prices start at or below the day-ahead price and never rise. An empty hour offers nothing."),
            done=msg("The offers of {unit} are submitted.", unit=unit),
            then=web.url("balancing:offers", day=self.day, unit=unit, direction=direction),
        )
