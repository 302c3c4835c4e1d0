"""What the pages of a planning day have in common."""

from abc import ABC, abstractmethod
from datetime import date
from functools import cached_property

from django.db.models import QuerySet

from markets.planning.models import Notified
from markets.planning.queries import notified
from markets.planning.rules import parameters
from markets.planning.rules.kinds import GATE
from mms.core import calendar, clock, rulebook, timetable, web
from mms.core.actors import Duty, Role
from mms.core.text import msg
from registration.models import UnitRegistration


class PlanningPage(web.Page, ABC):
    picker = "day"
    default_offset = 1

    def blocks(self) -> web.Blocks:
        if parameters.planning_runs(rulebook.on(self.day)):
            yield from self.planning_blocks()
        else:
            yield web.Note(msg("{day} belongs to the day-ahead market, not to planning.", day=self.day))

    @abstractmethod
    def planning_blocks(self) -> web.Blocks:
        """The page, on a day under planning."""


class NotifyingPage(PlanningPage):
    """Opens on the first day whose gate is open."""

    roles = notified.NOTIFIERS

    def default_date(self) -> date:
        tomorrow = clock.today() + calendar.DAY
        is_next_open = parameters.planning_runs(rulebook.on(tomorrow + calendar.DAY))
        return tomorrow + calendar.DAY if is_next_open and timetable.is_past(GATE, tomorrow) else tomorrow

    @cached_property
    def may_notify(self) -> bool:
        return self.actor.role is Role.MARKET_OPERATOR or Duty.TRADE in self.actor.duties

    @cached_property
    def is_readonly(self) -> bool:
        """A post that just missed the gate must still reach the operation, to be refused with the reason."""
        is_late = self.actor.role is Role.PARTICIPANT and timetable.is_past(GATE, self.day)
        return not self.may_notify or (is_late and self.request.method != "POST")

    def choose_unit(self, units: QuerySet[UnitRegistration]) -> str:
        return self.choose("unit", msg("Unit"), [(code, code) for code in units.values_list("unit__code", flat=True)])

    def state(self, row: Notified | None) -> web.Tiles:
        closes_at = timetable.due_at(GATE, self.day)
        if clock.now() < closes_at:
            gate = web.Tile(msg("Gate closes in"), closes_at, countdown=True, tone="good")
        else:
            gate = web.Tile(msg("Gate"), msg("Closed"), note=closes_at, tone="muted")
        if row is None:
            return web.Tiles(gate, web.Tile(msg("Status"), msg("Not notified"), tone="warn"))
        note = msg("Copied from {day}", day=row.copied_from) if row.copied_from else row.entered_at
        return web.Tiles(gate, web.Tile(msg("Status"), msg("Notified"), note=note))

    def upload(self, importer: web.Importer) -> web.Upload | None:
        return web.Upload(importer) if self.may_notify else None
