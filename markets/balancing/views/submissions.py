"""The grids for schedules and offers, their uploads, and who has given what."""

from datetime import date
from typing import TypeVar

from markets.balancing import imports, operations
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import changes
from markets.balancing.queries import submissions as reads
from markets.balancing.queries.doubts import doubts
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.gate import gate
from markets.balancing.queries.other_markets import offer_warnings
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.parameters.submissions import MAX_LEVELS
from markets.balancing.rules.submissions import QUARTERS, Level, UnitOffers, UnitSchedule, power, room_mw
from markets.balancing.views.checks import check_blocks
from mms.core import clock, rulebook, web
from mms.core.actors import Duty, Role
from mms.core.errors import Problem, refuse_any
from mms.core.quantities import WH_PER_KWH, energy
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.rules.kinds import UnitKind

_Submission = TypeVar("_Submission", Schedule, Offer)


def _gate_tile(day: date) -> web.Tile:
    times, now = gate(day), clock.now()
    if now < times.opens_at:
        return web.Tile(msg("Gate opens in"), times.opens_at, countdown=True)
    if now < times.closes_at:
        return web.Tile(msg("Gate closes in"), times.closes_at, countdown=True, tone="good")
    if now < times.instructions_from:
        return web.Tile(msg("Corrections end in"), times.instructions_from, countdown=True, note=msg("Gate closed"))
    if confirmed := changes.confirmation(day):
        return web.Tile(msg("Gate"), msg("Confirmed"), note=confirmed.confirmed_at, tone="muted")
    return web.Tile(msg("Gate"), msg("Closed"), note=times.closes_at, tone="muted")


def _version_tile(row: Schedule | Offer | None) -> web.Tile:
    if row is None:
        return web.Tile(msg("Version"), msg("None yet"), tone="warn")
    return web.Tile(
        msg("Version"), row.version, note=msg("{name}, {time}", name=row.submitted_by, time=row.submitted_at)
    )


class _UnitPage(web.Page):
    """One unit's day. Operators read it; the owner's traders write it while the gate is open."""

    roles = reads.READERS
    picker = "day"
    default_offset = 1

    def choose_unit(self, *, balancing_only: bool) -> UnitRegistration | None:
        rows = reads.scheduled_units(actor=self.actor, day=self.day)
        units = {row.unit.code: row for row in rows if row.is_balancing or not balancing_only}
        return units.get(self.choose("unit", msg("Unit"), [(code, code) for code in units]))

    def standing(self, model: type[_Submission], unit: str, day: date) -> _Submission | None:
        return reads.versions(model, actor=self.actor, unit=unit, day=day).first()

    def shown(self, model: type[_Submission], unit: str) -> tuple[_Submission | None, bool]:
        """The version to show, which is the one that stands unless another is asked for, and whether it is."""
        rows = reads.versions(model, actor=self.actor, unit=unit, day=self.day)
        numbers = {str(number): number for number in rows.values_list("version", flat=True)}
        asked = numbers.get(self.request.GET.get("version", ""))
        if asked is None or asked == max(numbers.values()):
            return rows.first(), True
        return rows.get(version=asked), False

    def may_write(self) -> bool:
        return self.actor.role is Role.PARTICIPANT and Duty.TRADE in self.actor.duties

    def is_open(self, unit: str) -> bool:
        times, now = gate(self.day), clock.now()
        is_checking = times.closes_at <= now < times.instructions_from
        return times.is_open(now) or (is_checking and unit in changes.reopened_units(self.day))

    def notes(self, unit: str) -> list[web.Block]:
        found = (doubt for doubt in doubts(actor=self.actor, day=self.day, unit=unit) if not doubt.is_missing)
        return [web.Note(doubt.why, "warn") for doubt in found]

    def history(self, model: type[_Submission], page: str, unit: str, **query: object) -> web.Block:
        def link(row: _Submission) -> str:
            return web.url(page, day=self.day, unit=unit, version=row.version, **query)

        return web.Table(
            msg("Versions"),
            reads.versions(model, actor=self.actor, unit=unit, day=self.day),
            [
                web.Column("version", msg("Version"), link=link),
                web.Column("submitted_at", msg("Submitted")),
                web.Column("submitted_by", msg("By")),
            ],
            empty=msg("Nothing has been submitted for this day."),
            page_size=5,
        )


_SUPERSEDED = msg("This is an earlier version. A later one stands in its place.")


def _schedule_values(schedule: Schedule | None) -> web.GridValues:
    hours = zip(schedule.fdgs_wh, schedule.available_kw, strict=True) if schedule else ()
    values: web.GridValues = [{"fdgs_mwh": wh // WH_PER_KWH, "available_mw": kw} for wh, kw in hours]
    for hour, quarters in schedule.quarters.items() if schedule else ():
        values[hour] |= {f"q{number}_mwh": wh // WH_PER_KWH for number, wh in enumerate(quarters, 1)}
    return values


class Schedules(_UnitPage):
    title = msg("Schedule (KGÜP)")

    def blocks(self) -> web.Blocks:
        registration = self.choose_unit(balancing_only=False)
        if registration is None:
            yield web.Note(msg("There is no generation or balancing unit to schedule on this day."))
            return
        unit = registration.unit.code
        self.subtitle = registration.unit.name
        schedule, stands = self.shown(Schedule, unit)
        yield web.Tiles(
            _gate_tile(self.day),
            _version_tile(schedule),
            web.Tile(msg("Scheduled energy"), energy(sum(schedule.fdgs_wh)) if schedule else None),
            web.Tile(msg("Installed capacity"), power(registration.capacity_kw)),
        )
        yield None if stands else web.Note(_SUPERSEDED, "warn")
        yield from self.notes(unit)
        yield web.Grid(
            msg("Final day-ahead schedule (FDGS, KGÜP) and available capacity"),
            web.hour_rows(self.day),
            [
                web.GridColumn("fdgs_mwh", msg("FDGS (MWh)"), places=3),
                web.GridColumn("available_mw", msg("Available (MW)"), places=3),
                *(
                    web.GridColumn(f"q{number}_mwh", msg("Quarter {number}", number=number), 3, msg("Detail (MWh)"))
                    for number in (QUARTERS if registration.is_balancing else ())
                ),
            ],
            values=_schedule_values(schedule),
            submit=lambda values: self._submit(unit, values),
            copy=lambda day: _schedule_values(self.standing(Schedule, unit, day)),
            plot=lambda values, _: self._chart(values),
            readonly=not (stands and self.may_write() and self.is_open(unit)),
            done=msg("The schedule of {unit} is submitted.", unit=unit),
            then=web.url("balancing:schedules", day=self.day, unit=unit),
        )
        yield self.history(Schedule, "balancing:schedules", unit)

    def _chart(self, values: web.GridValues) -> web.Block:
        series = [
            web.Series(msg("FDGS (KGÜP)"), [row["fdgs_mwh"] for row in values], "bar", places=3),
            web.Series(msg("Available"), [row["available_mw"] for row in values], "step", places=3),
        ]
        return web.Chart(msg("The day"), series, labels=web.hour_labels(self.day), unit="MW")

    def _submit(self, unit: str, values: web.GridValues) -> None:
        refuse_any(
            Problem(msg("Hour {hour}: give a value, or 0.", hour=hour), "DUY 69(2)", {"hour": hour, "field": key})
            for hour, row in enumerate(values)
            for key in ("fdgs_mwh", "available_mw")
            if row[key] is None
        )
        fdgs_wh = [(row["fdgs_mwh"] or 0) * WH_PER_KWH for row in values]
        quarters = {
            hour: typed
            for hour, row in enumerate(values)
            if (typed := [kwh * WH_PER_KWH for number in QUARTERS if (kwh := row.get(f"q{number}_mwh")) is not None])
        }
        schedule = UnitSchedule(unit, fdgs_wh, [row["available_mw"] or 0 for row in values], quarters)
        operations.submit_schedules(actor=self.actor, day=self.day, schedules=[schedule])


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


class Offers(_UnitPage):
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
            _gate_tile(self.day),
            _version_tile(offer),
            *(
                web.Tile(msg("Hours offered: {direction}", direction=way.label), sum(key[1] is way for key in levels))
                for way in Direction
            ),
        )
        yield None if stands else web.Note(_SUPERSEDED, "warn")
        yield from self.notes(unit)
        for warning in offer_warnings(self.day, [registration.unit_id]):
            yield web.Note(str(warning), "warn")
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
                    consumes=registration.unit.kind == UnitKind.CONSUMPTION,
                )
        raised = changes.raised_hours(self.day, clock.now()).get(unit) if direction is Direction.UP else None
        if raised:
            hours = ", ".join(map(str, sorted(raised)))
            yield web.Note(msg("The capacity was raised, so these hours' up offers can change: {hours}.", hours=hours))
        writable = stands and self.may_write() and (bool(raised) or self.is_open(unit))
        yield self._grid(unit, direction, values, writable=writable)
        yield self.history(Offer, "balancing:offers", unit, direction=direction)

    def _grid(self, unit: str, direction: Direction, values: web.GridValues, *, writable: bool) -> web.Block:
        depth = rulebook.on(self.day)[MAX_LEVELS]
        columns = [
            web.GridColumn("mcp", msg("MCP (PTF)"), places=2, readonly=True),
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
            help=msg("Prices start at or above the MCP and rise with each level. An empty hour offers nothing.")
            if up
            else msg("Prices start at or below the MCP and fall with each level. An empty hour offers nothing."),
            done=msg("The offers of {unit} are submitted.", unit=unit),
            then=web.url("balancing:offers", day=self.day, unit=unit, direction=direction),
        )


class Submissions(web.Page):
    roles = reads.READERS
    title = msg("Schedules and offers by unit")
    picker = "day"
    default_offset = 1

    def blocks(self) -> web.Blocks:
        statuses = reads.unit_statuses(actor=self.actor, day=self.day)
        missing = sum(not status.is_complete for status in statuses)
        yield web.Tiles(
            _gate_tile(self.day),
            web.Tile(msg("Units complete"), len(statuses) - missing),
            web.Tile(msg("Units with something missing"), missing, tone="warn" if missing else "good"),
        )
        yield from check_blocks(self.actor, self.day)
        yield web.Table(
            msg("Units"),
            sorted(statuses, key=lambda status: status.is_complete),
            [
                web.Column("registration.unit.code", msg("Unit"), search=True),
                web.Column("registration.unit.name", msg("Name"), search=True),
                web.Column("registration.participant.code", msg("Participant"), search=True),
                web.Column(
                    lambda row: self._cell("balancing:schedules", row, row.schedule_version), msg("FDGS (KGÜP)")
                ),
                web.Column(
                    lambda row: (
                        self._cell("balancing:offers", row, row.offer_version)
                        if row.registration.is_balancing
                        else None
                    ),
                    msg("Offers"),
                ),
            ],
            empty=msg("There is no generation or balancing unit to schedule on this day."),
        )
        if self.actor.role is Role.PARTICIPANT and Duty.TRADE in self.actor.duties:
            yield web.Row(web.Upload(imports.SCHEDULES), web.Upload(imports.OFFERS))

    def _cell(self, page: str, status: reads.UnitStatus, version: int | None) -> web.Link:
        text = msg("Version {number}", number=version) if version else msg("Missing")
        return web.Link(text, web.url(page, day=self.day, unit=status.registration.unit.code))
