"""Regional capacity leasing: the month's leases, and each tender's need and pre-qualification."""

from datetime import date
from functools import partial

from django.utils.dates import MONTHS_3

from markets.ancillary.models.grid import MinimumHours
from markets.ancillary.models.tenders import Tender
from markets.ancillary.operations import leasing as operations
from markets.ancillary.queries import leasing as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.leasing import Plant
from markets.ancillary.rules.services import power
from markets.ancillary.rules.tenders import Status
from markets.ancillary.views.charges import charges_table
from markets.ancillary.views.grid import GridPage
from markets.ancillary.views.power import power_column, power_field
from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.quantities import Figure, to_decimal
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.queries import directory
from registration.rules.kinds import Fuel

_DECISIONS = {None: msg("Waiting"), True: msg("Invited to bid"), False: msg("Not qualified")}


def _days(days: list[date]) -> str:
    return ", ".join(str(day.day) for day in days)


class Leases(GridPage):
    title = msg("Regional capacity leasing")

    def blocks(self) -> web.Blocks:
        months = queries.leased_months(actor=self.actor, month=self.month)
        yield web.Table(
            msg("Leased plants"),
            months,
            [
                Column("lease.unit.code", msg("Unit")),
                Column("lease.energy_price_kurus", msg("Offer ceiling"), "price"),
                Column("lease.annual_price_kurus", msg("Annual price"), "lira"),
                Column("month_hours", msg("Minimum hours"), "number"),
                Column("worked_hours", msg("Hours worked"), "number"),
                Column(lambda row: _days(row.excused_days), msg("Days excused")),
                Column(lambda row: _days(row.unoffered), msg("Days without offers")),
            ],
            empty=msg("No plant is leased in this month."),
        )
        if self.is_system_operator and months:
            days = [(day, str(day.day)) for day in calendar.days_of_month(self.month)]
            yield web.Form(
                msg("A plant's month"),
                {
                    "unit": fields.Choice(msg("Unit"), [(row.lease.unit.code, row.lease.unit.code) for row in months]),
                    "worked_hours": fields.Whole(msg("Hours worked (FÜS)")),
                    "excused_days": fields.Choices(msg("Days of maintenance or breakdown"), days, required=False),
                },
                submit=partial(operations.record_month, actor=self.actor, month=self.month),
                button=msg("Save"),
                done=msg("Saved."),
                folded=True,
            )
        yield charges_table(queries.own_charges(actor=self.actor, month=self.month))
        yield web.Table(
            msg("Tenders and their pre-qualification"),
            queries.tenders(actor=self.actor),
            [
                Column("id", msg("Number"), link=lambda row: web.url("ancillary:leasing-tender", row.pk)),
                Column("title", msg("Title"), link=lambda row: web.url("ancillary:leasing-tender", row.pk)),
                Column("region", msg("Region")),
                Column("valid_from", msg("Service from")),
                Column("closes_at", msg("Closes")),
            ],
            empty=msg("No leasing tender has been announced."),
        )


class LeasingTender(web.Page):
    roles = READERS
    title = msg("Need and pre-qualification")

    def blocks(self) -> web.Blocks:
        which = {"actor": self.actor, "tender_id": self.kwargs["tender_id"]}
        tender, need = queries.tender(**which), queries.need(**which)
        is_open = tender.status == Status.OPEN and clock.now() < tender.closes_at
        decides = is_open and self.actor.role is Role.SYSTEM_OPERATOR
        self.subtitle = tender.title
        yield web.Buttons(web.Link(msg("Bids and awards"), web.url("ancillary:tender", tender.pk)))
        if need:
            yield web.Facts(
                msg("The need"),
                [
                    (msg("Region"), tender.region),
                    (msg("Capacity needed"), power(tender.need_kw[0])),
                    (
                        msg("Probability of not meeting the peak"),
                        Figure(to_decimal(need.probability_e8, 6).normalize(), "%"),
                    ),
                    (msg("Target"), Figure(to_decimal(need.target_e8, 6).normalize(), "%")),
                    (msg("Study"), need.study),
                ],
            )
        else:
            yield self._need_form(tender) if decides else web.Note(msg("The need is not stated yet."))
        months = [Column(partial(_hours_of, number), str(name).title(), "number") for number, name in MONTHS_3.items()]
        yield web.Table(
            msg("Minimum working hours"),
            queries.minimum_hours(**which),
            [Column("fuel", msg("Technology"), choices=Fuel), *months, Column("year_hours", msg("Year"), "number")],
            empty=msg("No technology is admitted yet."),
        )
        if decides:
            yield self._hours_form(tender)
        applications = list(queries.applications(**which))
        yield web.Table(
            msg("Applications"),
            applications,
            [
                Column("unit.code", msg("Unit")),
                Column(lambda row: str(_DECISIONS[row.is_qualified]), msg("Decision")),
                Column("plant", msg("Plant"), choices=Plant),
                power_column("capacity_kw", msg("Capacity")),
                Column("features", msg("Technical features")),
                Column("reason", msg("Reason")),
            ],
            empty=msg("No applications."),
        )
        if ranking := queries.ranking(**which):
            yield web.Table(
                msg("Bids by unit price"),
                ranking,
                [
                    Column("bid.unit.code", msg("Unit")),
                    Column("unit_price_kurus", msg("Unit price per MW (BKKBF)"), "lira"),
                    Column(lambda row: power(row.bid.volumes_kw[0]), msg("Capacity")),
                    Column(lambda row: row.bid.prices_kurus[0], msg("Energy price"), "price"),
                    Column(lambda row: row.bid.terms["annual_price"], msg("Annual price"), "lira"),
                ],
            )
        if decides and (waiting := [(row.pk, row.unit.code) for row in applications if row.is_qualified is None]):
            yield web.Form(
                msg("Decide an application"),
                {
                    "application_id": fields.Choice(msg("Unit"), waiting),
                    "is_qualified": fields.Flag(msg("Qualified"), required=False),
                    "reason": fields.Text(msg("Reason"), required=False),
                },
                submit=partial(operations.decide, actor=self.actor),
                button=msg("Decide"),
                done=msg("The applicant is told."),
            )
        if is_open and need and self.actor.role is Role.PARTICIPANT:
            yield self._application_form(tender)

    def _need_form(self, tender: Tender) -> web.Form:
        return web.Form(
            msg("The need"),
            {
                "probability_e8": fields.Units(msg("Probability of not meeting the peak (%)"), places=6),
                "target_e8": fields.Units(msg("Target (%)"), places=6),
                "study": fields.Text(msg("Study"), lines=3),
            },
            submit=partial(operations.state_need, actor=self.actor, tender_id=tender.pk),
            button=msg("State the need"),
            done=msg("Saved."),
        )

    def _hours_form(self, tender: Tender) -> web.Form:
        def submit(fuel: Fuel, **months: int) -> None:
            hours = [months[f"month_{number}"] for number in MONTHS_3]
            operations.admit_technology(actor=self.actor, tender_id=tender.pk, fuel=fuel, hours=hours)

        months = {f"month_{number}": fields.Whole(str(name).title()) for number, name in MONTHS_3.items()}
        return web.Form(
            msg("Admit a technology, with its minimum hours"),
            {"fuel": fields.Choice(msg("Technology"), Fuel), **months},
            submit=submit,
            button=msg("Admit"),
            done=msg("Saved."),
            folded=True,
        )

    def _application_form(self, tender: Tender) -> web.Form:
        own = directory.unit_registrations(actor=self.actor, day=tender.valid_from)
        return web.Form(
            msg("Apply for pre-qualification"),
            {
                "unit": fields.Choice(msg("Unit"), [(row.unit.code, row.unit.code) for row in own]),
                "plant": fields.Choice(msg("Plant"), Plant),
                "capacity_kw": power_field(msg("Capacity")),
                "features": fields.Text(msg("Technical features"), lines=3),
            },
            submit=partial(operations.apply, actor=self.actor, tender_id=tender.pk),
            button=msg("Apply"),
            done=msg("The application is sent."),
        )


def _hours_of(month: int, row: MinimumHours) -> int:
    return int(row.hours[month - 1])
