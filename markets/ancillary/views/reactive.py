"""Reactive power: instructions and compensation, and their monitoring."""

from datetime import date
from decimal import Decimal
from functools import partial

from markets.ancillary.imports.reactive import RECORDS, WITHDRAWALS
from markets.ancillary.operations import reactive as operations
from markets.ancillary.operations.reactive_review import review_month
from markets.ancillary.queries import reactive as queries
from markets.ancillary.rules.reactive import Breach, Mode
from markets.ancillary.rules.services import Service
from markets.ancillary.views.charges import charges_table
from markets.ancillary.views.grid import GridPage
from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.quantities import Figure, to_decimal
from mms.core.text import msg
from mms.core.web import Column, fields

_EVERY_UNIT = "*"
_UNIT = Column("unit.code", msg("Unit"), search=True)


def _reading(thousandths: int, unit: str) -> Figure:
    """Without decimals where it is whole: 80.000 reads as eighty thousand."""
    return Figure(to_decimal(thousandths, 3) if thousandths % 1000 else Decimal(thousandths // 1000), unit)


def _tabs(month: date) -> web.Tabs:
    return web.Tabs(
        web.Link(msg("Instructions and amounts"), web.url("ancillary:reactive", month=f"{month:%Y-%m}")),
        web.Link(msg("Monitoring"), web.url("ancillary:reactive-monitoring", month=f"{month:%Y-%m}")),
    )


class Reactive(GridPage):
    title = msg("Reactive power")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.month)
        end = web.RowAction(
            msg("End now"),
            lambda row: operations.end_instruction(actor=self.actor, instruction_id=row.pk),
            when=lambda row: row.ends_at > clock.now(),
        )
        yield web.Table(
            msg("Instructions"),
            queries.instructions(actor=self.actor, month=self.month),
            [
                Column("id", msg("Number")),
                _UNIT,
                Column("mode", msg("Working as"), choices=Mode),
                Column(lambda row: _reading(row.target_e3, row.measure), msg("Target")),
                Column(lambda row: f"± {_reading(row.tolerance_e3, row.measure)}", msg("Tolerance")),
                Column("starts_at", msg("From")),
                Column("ends_at", msg("Until")),
            ],
            actions=[end] if self.is_system_operator else [],
            empty=msg("No instructions in this month."),
        )
        if self.is_system_operator:
            yield self._instruction_form()
        yield charges_table(queries.own_charges(actor=self.actor, month=self.month))
        if self.is_system_operator:
            yield web.Form(
                msg("A compensator's system usage fee"),
                {"unit": self.unit_field(Service.REACTIVE), "usage_fee_kurus": fields.Lira(msg("Fee (TSKB)"))},
                submit=partial(operations.record_compensation, actor=self.actor, month=self.month),
                button=msg("Save the fee"),
                done=msg("Saved."),
                folded=True,
            )
            yield web.Upload(WITHDRAWALS)

    def _instruction_form(self) -> web.Form:
        meaning = msg("In kV for a regulator; otherwise in MVAr, negative when under-excited.")
        return web.Form(
            msg("New instruction"),
            {
                "unit": self.unit_field(Service.REACTIVE),
                "mode": fields.Choice(msg("Working as"), Mode),
                "target_e3": fields.Units(msg("Target"), places=3, help=meaning),
                "tolerance_e3": fields.Units(msg("Tolerance"), places=3),
                "starts_at": fields.Instant(msg("From")),
                "ends_at": fields.Instant(msg("Until")),
            },
            submit=partial(operations.instruct, actor=self.actor),
            button=msg("Instruct"),
            done=msg("The instruction is sent."),
            folded=True,
        )


class Monitoring(GridPage):
    title = msg("Reactive power monitoring")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.month)
        codes = queries.instructed_units(actor=self.actor, month=self.month)
        every = [(_EVERY_UNIT, msg("All units"))] if len(codes) > 1 else []
        unit = self.choose("unit", msg("Unit"), [*((code, code) for code in codes), *every])
        hours = queries.hours(actor=self.actor, month=self.month, unit="" if unit == _EVERY_UNIT else unit)
        yield web.Table(
            msg("The month against the thresholds"),
            queries.standings_of(hours, self.month),
            [
                _UNIT,
                Column("kind", msg("Count of"), choices=Breach),
                Column("failures", msg("So far"), "number"),
                Column("threshold", msg("Breach from"), "number"),
                Column("is_breach", msg("Breached")),
            ],
            empty=msg("No instructed hour of this month has ended."),
        )
        shows_all = unit == _EVERY_UNIT or not every  # The review is of every unit.
        if self.is_system_operator and shows_all and calendar.add_months(self.month, 1) <= clock.today():
            review = partial(review_month, actor=self.actor, month=self.month)
            confirm = msg("Give a written warning, or draw up a report, for each breach?")
            yield web.Buttons(web.Action(msg("Review the month"), review, confirm=confirm))
        yield web.Table(
            msg("Instructed hours"),
            hours,
            [
                _UNIT,
                Column("day", msg("Day")),
                Column(lambda row: calendar.hour_label(row.day, row.tally.hour), msg("Hour")),
                Column("is_provided", msg("Provided")),
                Column("tally.is_compensation", msg("Compensator")),
                Column("tally.instructed", msg("Minutes instructed"), "number"),
                Column("tally.outside", msg("Outside the band"), "number"),
                Column("tally.missing", msg("Without data"), "number"),
            ],
            empty=msg("No instructed hour of this month has ended."),
        )
        yield web.Table(
            msg("Warnings and reports"),
            queries.breaches(actor=self.actor),
            [
                Column("month", msg("Month"), "month"),
                Column("details", msg("Details"), "wording"),
                Column("warning_id", msg("Warning"), link=lambda row: web.url("registration:warning", row.warning_id)),
                Column("is_reported", msg("Repeated: for the Authority")),
            ],
            empty=msg("There have been none."),
        )
        if self.actor.role is not Role.MARKET_OPERATOR:
            yield web.Upload(RECORDS)
