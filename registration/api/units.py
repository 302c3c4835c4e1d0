"""Settlement units."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import OPERATORS, Role
from registration import imports
from registration.api import shapes
from registration.models import Unit, UnitRegistration
from registration.operations import units
from registration.queries import directory
from registration.rules.kinds import DEFAULT_ZONE, Connection, Fuel, UnitKind


class SettlementUnit(api.Shape):
    code = api.Text()
    name = api.Text(required=False)
    kind = api.Choice(UnitKind)
    connection = api.Choice(Connection)
    fuel = api.Choice(Fuel, required=False, allow_blank=True)
    zone = api.Text(default=DEFAULT_ZONE)


class UnitTerms(shapes.FromDay):
    participant = api.Text()
    capacity_mw = api.Units(places=3, source="capacity_kw")
    balancing = api.Flag(source="is_balancing", default=False)


class NewUnit(SettlementUnit, UnitTerms, shapes.Period):
    pass


class UnitEntry(UnitTerms, shapes.Period):
    unit = SettlementUnit()


class Units(api.Endpoint):
    roles = (*OPERATORS, Role.PARTICIPANT)

    @api.handles(query=shapes.OnDay, returns=UnitEntry, paged=True)
    def get(self, day: date | None = None) -> QuerySet[UnitRegistration]:
        """List the units, with whose account each stands in and when."""
        return directory.unit_registrations(actor=self.actor, day=day)

    @api.handles(body=NewUnit, returns=SettlementUnit, status=201)
    def post(self, fuel: Fuel | None = None, **values: Any) -> Unit:
        """Register a unit."""
        return units.register_unit(actor=self.actor, fuel=fuel or None, **values)


class UnitChange(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=UnitTerms, returns=SettlementUnit)
    def post(self, **values: Any) -> Unit:
        """Give a unit a new owner, capacity or balancing status from a day."""
        return units.change_unit(actor=self.actor, **values)


class UnitEnd(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=shapes.ToDay, returns=SettlementUnit)
    def post(self, code: str, valid_to: date) -> Unit:
        """End a unit's registration."""
        return units.end_unit(actor=self.actor, code=code, valid_to=valid_to)


class UnitFile(api.ImportEndpoint):
    roles, importer, query = (Role.MARKET_OPERATOR,), imports.UNIT_FILE, shapes.FromDay
