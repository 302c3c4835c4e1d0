"""What the pages of reactive power, black start and leasing share."""

from markets.ancillary.queries.coverage import covered_units
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.services import Service
from mms.core import calendar, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import fields


class GridPage(web.Page):
    roles: tuple[Role, ...] = READERS
    picker = "month"

    @property
    def is_system_operator(self) -> bool:
        return self.actor.role is Role.SYSTEM_OPERATOR

    def unit_field(self, service: Service) -> fields.Choice:
        end = calendar.add_months(self.month, 1)
        return fields.Choice(msg("Unit"), covered_units(actor=self.actor, service=service, first=self.month, end=end))
