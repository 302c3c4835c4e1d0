"""The pages of deviations."""

from datetime import date
from functools import partial

from markets.balancing.queries.instructions import instructions
from markets.balancing.queries.submissions import READERS
from markets.balancing.rules.agreement import Answer
from mms.core import calendar, clock, web
from mms.core.actors import Actor, Role
from mms.core.quantities import WH_PER_KWH, divide
from mms.core.text import msg
from mms.core.web import Column
from settlement.metering.deviations import operations, queries
from settlement.metering.rules.deviations import HourDeviation


def _warning_links(actor: Actor, month: date) -> dict[str, web.Link]:
    return {
        reference: web.Link(msg("Written warning {number}", number=pk), web.url("registration:warning", pk))
        for reference, pk in queries.warning_ids(actor=actor, month=month).items()
    }


def _verdict(row: HourDeviation) -> web.Badge:
    if row.metered_wh is None:
        return web.Badge(msg("Not read"))
    return web.Badge(msg("Beyond"), "bad") if row.is_beyond else web.Badge(msg("Within"), "good")


class Deviations(web.Page):
    roles, title, picker = READERS, msg("Deviations"), "month"
    subtitle = msg("Days on which a unit's meters left its schedule and instructions (DUY 69(5), 73(4)).")

    def default_date(self) -> date:
        return calendar.add_months(clock.today(), -1)

    def blocks(self) -> web.Blocks:
        days = queries.deviating_days(actor=self.actor, month=self.month)
        warned = _warning_links(self.actor, self.month)
        yield web.Tiles(
            web.Tile(msg("Units"), len({row.unit for row in days})),
            web.Tile(msg("Hours beyond the tolerance"), sum(row.hours for row in days)),
            web.Tile(msg("Warnings"), len(warned)),
        )
        columns = [
            Column(
                "unit",
                msg("Unit"),
                search=True,
                link=lambda row: web.url("metering:unit-deviations", row.unit, day=row.day),
            ),
            Column("day", msg("Day")),
            Column("deviation_wh", msg("Deviation"), "energy"),
            Column("hours", msg("Hours beyond"), "number"),
            Column("instructed_hours", msg("Under instruction"), "number"),
            Column("participant", msg("Participant"), search=True),
            Column(lambda row: warned.get(row.reference), msg("Warning")),
        ]
        empty = msg("No hour that has been read in this month is beyond the tolerance.")
        yield web.Table(msg("Days beyond the tolerance"), days, columns, empty=empty)


class UnitDeviations(web.Page):
    roles, title, picker = READERS, msg("Deviations"), "day"
    subtitle = msg("Output is positive and consumption negative.")

    def blocks(self) -> web.Blocks:
        found = queries.unit_day(actor=self.actor, unit=self.kwargs["unit"], day=self.day)
        self.title = msg("Deviations of {unit}", unit=found.unit)
        if warned := _warning_links(self.actor, calendar.month_of(self.day)).get(found.reference):
            yield web.Buttons(warned)
        elif found.beyond and self.actor.role is Role.SYSTEM_OPERATOR:
            send = partial(operations.warn_of_deviation, actor=self.actor, unit=found.unit, day=self.day)
            question = msg("Warn {code} in writing? This cannot be taken back.", code=found.participant)
            yield web.Buttons(web.Action(msg("Send a written warning"), send, confirm=question))
        for row in instructions(actor=self.actor, day=self.day).filter(
            unit__code=found.unit, answer=Answer.CANNOT_COMPLY
        ):
            text = msg(
                "The owner could not comply with instruction {number}: {reason}",
                number=row.pk,
                reason=row.answer_reason,
            )
            yield web.Note(text, tone="warn")
        metered = [None if row.metered_wh is None else divide(row.metered_wh, WH_PER_KWH) for row in found.hours]
        series = [
            web.Series(msg("Metered"), metered, "bar", places=3),
            web.Series(msg("Expected"), [divide(row.expected_wh, WH_PER_KWH) for row in found.hours], "step", places=3),
        ]
        yield web.Chart(msg("Metered and expected"), series, labels=web.hour_labels(self.day), unit="MWh")
        columns = [
            Column(lambda row: calendar.hour_label(self.day, row.hour), msg("Hour")),
            Column(_verdict, msg("Status")),
            Column("deviation_wh", msg("Deviation"), "energy"),
            Column("schedule_wh", msg("Schedule (KGÜP)"), "energy"),
            Column("instructed_wh", msg("Instructed"), "energy"),
            Column("metered_wh", msg("Metered"), "energy"),
            Column("tolerance_wh", msg("Tolerance"), "energy"),
        ]
        yield web.Table(msg("Hours"), found.hours, columns, page_size=25)
