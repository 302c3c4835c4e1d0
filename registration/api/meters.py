"""Meters and their configurations."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import USER_ROLES, Role
from registration import imports
from registration.api import shapes
from registration.models import GridMeter, Meter, UnitMeter
from registration.operations import meters
from registration.queries import directory


class MeterEntry(shapes.Period):
    code = api.Text()
    region = api.Text(required=False, allow_null=True)


class NewPlace(shapes.FromDay, shapes.Losses):
    unit = api.Text()
    sign = api.Whole(default=1, help_text="1 adds the meter to the unit; -1 subtracts it.")


class MeterPlace(NewPlace, shapes.Period):
    pass


class PlaceEnd(shapes.ToDay):
    unit = api.Text()


class GridChange(shapes.FromDay, shapes.Losses):
    in_grid = api.Flag()


class GridPeriod(shapes.Period, shapes.Losses):
    pass


class Meters(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=shapes.OnDay, returns=MeterEntry, paged=True)
    def get(self, day: date | None = None) -> QuerySet[Meter]:
        """List the meters."""
        return directory.meters(actor=self.actor, day=day)

    @api.handles(body=MeterEntry, returns=MeterEntry, status=201)
    def post(self, **values: Any) -> Meter:
        """Register a meter."""
        return meters.register_meter(actor=self.actor, **values)


class Places(api.Endpoint):
    roles = USER_ROLES

    @api.handles(returns=MeterPlace, many=True)
    def get(self, code: str) -> QuerySet[UnitMeter]:
        """List the units that a meter stands in."""
        return directory.unit_meters(actor=self.actor).filter(meter=directory.meter(actor=self.actor, code=code))

    @api.handles(body=NewPlace, returns=MeterPlace, status=201)
    def post(self, **values: Any) -> UnitMeter:
        """Place a meter in a unit's configuration from a day."""
        return meters.place_meter(actor=self.actor, **values)


class PlaceRemoval(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=PlaceEnd)
    def post(self, code: str, unit: str, valid_to: date) -> None:
        """Take a meter out of a unit's configuration."""
        meters.remove_meter(actor=self.actor, code=code, unit=unit, valid_to=valid_to)


class Grid(api.Endpoint):
    roles = USER_ROLES

    @api.handles(returns=GridPeriod, many=True)
    def get(self, code: str) -> QuerySet[GridMeter]:
        """List when a meter is in the transmission configuration."""
        return directory.meter(actor=self.actor, code=code).grid_meters.order_by("valid_from")

    @api.handles(body=GridChange)
    def post(self, **values: Any) -> None:
        """Put a meter in the transmission configuration, or take it out."""
        meters.set_grid(actor=self.actor, **values)


class MeterEnd(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=shapes.ToDay, returns=MeterEntry)
    def post(self, code: str, valid_to: date) -> Meter:
        """End a meter's registration."""
        return meters.end_meter(actor=self.actor, code=code, valid_to=valid_to)


class MeterFile(api.ImportEndpoint):
    roles, importer, query = (Role.MARKET_OPERATOR,), imports.METER_FILE, shapes.FromDay
