"""Black start: findings, what a start used, and the month's amounts."""

from functools import partial

from markets.ancillary.operations import black_start as operations
from markets.ancillary.queries import black_start as queries
from markets.ancillary.rules.black_start import Finding
from markets.ancillary.rules.services import Service
from markets.ancillary.views.charges import charges_table
from markets.ancillary.views.grid import GridPage
from mms.core import web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, fields


class BlackStart(GridPage):
    title = msg("Black start")

    def blocks(self) -> web.Blocks:
        findings = queries.findings(actor=self.actor, month=self.month)
        tones = {Finding.RESTORED: "good", Finding.FAILED: "bad", Finding.NOT_READY: "warn"}
        yield web.Table(
            msg("Findings"),
            findings,
            [
                Column("day", msg("Day")),
                Column("unit.code", msg("Unit")),
                Column("finding", msg("Finding"), choices=Finding, tones={key.value: tones[key] for key in tones}),
                Column("details", msg("Details")),
                Column("excuse", msg("Excused by")),
            ],
            empty=msg("No start or failure is recorded in this month."),
        )
        yield charges_table(queries.own_charges(actor=self.actor, month=self.month))
        if self.is_system_operator:
            yield self._finding_form()
        if self.actor.role is not Role.MARKET_OPERATOR and any(row.finding == Finding.RESTORED for row in findings):
            yield self._use_form()

    def _finding_form(self) -> web.Form:
        excuses = msg("Planned maintenance, a breakdown notified beforehand, or force majeure.")
        tariff = msg("Per MW and year. Needed for a failure without an excuse.")
        return web.Form(
            msg("New finding"),
            {
                "unit": self.unit_field(Service.BLACK_START),
                "day": fields.Day(msg("Day")),
                "finding": fields.Choice(msg("Finding"), Finding),
                "details": fields.Text(msg("Details"), lines=2),
                "excuse": fields.Text(msg("Excused by"), required=False, help=excuses),
                "tariff_kurus": fields.Lira(msg("Highest fixed system usage tariff"), required=False, help=tariff),
            },
            submit=partial(operations.record_finding, actor=self.actor),
            button=msg("Record"),
            done=msg("Recorded."),
            folded=True,
        )

    def _use_form(self) -> web.Form:
        return web.Form(
            msg("What a start used"),
            {
                "unit": self.unit_field(Service.BLACK_START),
                "day": fields.Day(msg("Day")),
                "fuel_e3": fields.Units(msg("Fuel"), places=3, required=False, help=msg("In litres, m³ or tonnes.")),
                "fuel_price_kurus": fields.Lira(msg("Price of one litre, m³ or tonne"), required=False),
                "energy_wh": fields.Energy(msg("Electricity"), required=False, help=msg("For a storage unit.")),
            },
            submit=partial(operations.declare_use, actor=self.actor),
            button=msg("Declare"),
            done=msg("Declared."),
            folded=True,
        )
