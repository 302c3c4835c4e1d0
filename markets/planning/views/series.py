"""The pages of schedules and consumption forecasts (DUY 38)."""

from collections.abc import Callable
from functools import partial

from markets.planning import imports, operations
from markets.planning.queries import notified
from markets.planning.views.day import NotifyingPage
from mms.core import web
from mms.core.text import Message, msg


def _grid(page: NotifyingPage, energy_wh: list[int], save: Callable[..., object], help: Message) -> web.Grid:
    return web.Grid(
        msg("Energy by hour"),
        web.hour_rows(page.day),
        [web.GridColumn("mwh", "MWh", places=6)],
        values=[{"mwh": wh} for wh in energy_wh],
        submit=lambda rows: save(energy_wh=[row["mwh"] for row in rows]),
        readonly=page.is_readonly,
        done=msg("It is notified."),
        help=help,
    )


class Schedules(NotifyingPage):
    title = msg("Schedules (GÜP)")

    def planning_blocks(self) -> web.Blocks:
        if not (code := self.choose_unit(notified.units(actor=self.actor, day=self.day))):
            yield web.Note(msg("There is no unit here that notifies a schedule on this day."))
            return
        row = notified.schedules(actor=self.actor, day=self.day).filter(unit__code=code).first()
        save = partial(operations.submit_schedule, actor=self.actor, unit=code, day=self.day)
        help = msg("What the unit will generate or consume. Without a schedule, an earlier day's stands in (DUY 38).")
        yield self.state(row)
        yield web.Row(_grid(self, row.energy_wh if row else [], save, help), self.upload(imports.SCHEDULES))


class Forecasts(NotifyingPage):
    title = msg("Consumption forecasts")

    def planning_blocks(self) -> web.Blocks:
        codes = notified.participants(actor=self.actor, day=self.day).values_list("code", flat=True)
        code = self.choose("participant", msg("Participant"), [(code, code) for code in codes])
        row = notified.forecasts(actor=self.actor, day=self.day).filter(participant__code=code).first()
        save = partial(operations.submit_forecast, actor=self.actor, participant=code, day=self.day)
        help = msg("What the facilities that are not balancing entities will consume in all (DUY 38(5)).")
        yield self.state(row)
        yield web.Row(_grid(self, row.energy_wh if row else [], save, help), self.upload(imports.FORECASTS))
