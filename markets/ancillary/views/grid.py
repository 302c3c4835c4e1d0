"""What the pages of reactive power, black start and leasing share."""

from collections.abc import Mapping, Sequence

from markets.ancillary.queries.coverage import READERS, covered_units
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.services import Service
from mms.core import calendar, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import Unit


class GridPage(web.Page):
    roles: tuple[Role, ...] = READERS
    picker = "month"

    @property
    def is_system_operator(self) -> bool:
        return self.actor.role is Role.SYSTEM_OPERATOR

    def unit_field(self, service: Service) -> fields.Choice:
        end = calendar.add_months(self.month, 1)
        return fields.Choice(msg("Unit"), covered_units(actor=self.actor, service=service, first=self.month, end=end))


def _working(charge: Charge) -> str:
    return "; ".join([charge.formula, *(f"{label}: {value}" for label, value in charge.inputs)])


def charges_table(charges: Sequence[Charge]) -> web.Table:
    units = Unit.objects.filter(pk__in={charge.unit_id for charge in charges})
    codes: Mapping[int | None, str] = dict(units.values_list("pk", "code"))
    return web.Table(
        msg("The month's amounts so far"),
        charges,
        [
            Column(lambda row: codes[row.unit_id], msg("Unit")),
            Column("day", msg("Day")),
            *([Column("hour", msg("Hour"))] if any(charge.hour is not None for charge in charges) else []),
            Column(lambda row: str(row.title), msg("Item")),
            Column(_working, msg("Working")),
            Column("article", msg("Article")),
            Column("amount_kurus", msg("To the provider"), "lira", total=True),
        ],
        empty=msg("Nothing is earned or owed in this month."),
    )
