"""The demand forecast against the schedules."""

from datetime import date

from markets.balancing.operations.forecast import enter_forecast
from markets.balancing.queries.forecast import forecast
from markets.balancing.views.prices import choose_zone
from markets.balancing.views.tabs import desk_tabs
from mms.core import clock, web
from mms.core.actors import OPERATORS, Role
from mms.core.quantities import WH_PER_KWH, divide
from mms.core.text import msg
from mms.core.web.grid import GridValues


def _kwh(wh: int | None) -> int | None:
    return None if wh is None else divide(wh, WH_PER_KWH)


class Forecast(web.Page):
    roles = OPERATORS
    title = msg("Demand forecast")
    picker = "day"

    def blocks(self) -> web.Blocks:
        zone = choose_zone(self)

        def values_of(day: date) -> GridValues:
            return [
                {
                    "demand_mwh": _kwh(row.demand_wh),
                    "scheduled": _kwh(row.scheduled_wh),
                    "deficit": _kwh(row.deficit_wh),
                }
                for row in forecast(actor=self.actor, day=day, zone=zone)
            ]

        def enter(typed: GridValues) -> object:
            demand_wh = [None if (kwh := row["demand_mwh"]) is None else kwh * WH_PER_KWH for row in typed]
            return enter_forecast(actor=self.actor, day=self.day, zone=zone, demand_wh=demand_wh)

        values = values_of(self.day)
        columns = [
            web.GridColumn("demand_mwh", msg("Demand forecast"), places=3),
            web.GridColumn("scheduled", msg("Scheduled generation (KGÜP)"), places=3, readonly=True),
            web.GridColumn("deficit", msg("Foreseen deficit"), places=3, readonly=True),
        ]
        series = [web.Series(column.label, [row[column.key] for row in values], "step", places=3) for column in columns]
        yield desk_tabs(self.actor, self.day)
        yield web.Chart(msg("Demand and schedules"), series[:2], labels=web.hour_labels(self.day), unit="MWh")
        yield web.Grid(
            msg("By hour, in MWh"),
            web.hour_rows(self.day),
            columns,
            values=values,
            submit=enter,
            copy=values_of,
            readonly=self.actor.role is not Role.SYSTEM_OPERATOR or self.day < clock.today(),
            help=msg("A deficit below zero is a surplus."),
            done=msg("The forecast is stored."),
        )
