"""The grid for a unit's schedule."""

from markets.balancing import operations
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries import submissions as reads
from markets.balancing.rules.submissions import QUARTERS, UnitSchedule, power
from markets.balancing.views.gate_page import SUPERSEDED, UnitPage, gate_tile, version_tile
from mms.core import web
from mms.core.errors import Problem, refuse_any
from mms.core.quantities import WH_PER_KWH, energy
from mms.core.text import msg


def _schedule_values(schedule: Schedule | None) -> web.GridValues:
    hours = zip(schedule.fdgs_wh, schedule.available_kw, strict=True) if schedule else ()
    values: web.GridValues = [{"fdgs_mwh": wh // WH_PER_KWH, "available_mw": kw} for wh, kw in hours]
    for hour, quarters in schedule.quarters.items() if schedule else ():
        values[hour] |= {f"q{number}_mwh": wh // WH_PER_KWH for number, wh in enumerate(quarters, 1)}
    return values


class Schedules(UnitPage):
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
            gate_tile(self.day),
            version_tile(schedule),
            web.Tile(msg("Scheduled energy"), energy(sum(schedule.fdgs_wh)) if schedule else None),
            web.Tile(msg("Installed capacity"), power(registration.capacity_kw)),
        )
        yield None if stands else web.Note(SUPERSEDED, "warn")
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
            readonly=not (stands and reads.is_trader(self.actor) and self.is_open(unit)),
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
