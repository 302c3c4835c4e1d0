"""Meters and their configurations."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import USER_ROLES, Role
from registration import imports
from registration.api import shapes
from registration.models import GridMeter, Meter, MeterInspection, UnitMeter
from registration.operations import meters
from registration.queries import directory
from registration.queries import meters as finder


class MeterDetails(shapes.Period):
    code = api.Text()
    profile_group = api.Text(required=False, allow_blank=True, help_text="Empty for an hourly meter.")
    consumer_name = api.Text(required=False, allow_blank=True)
    consumer_number = api.Text(required=False, allow_blank=True, help_text="An identity or tax number.")


class MeterEntry(MeterDetails):
    region = api.Text(required=False, allow_null=True)


class MeterQuery(shapes.OnDay):
    search = api.Text(required=False, help_text="The start of a code, or of a consumer's name or number.")
    after = api.Text(required=False, help_text="The code of the last meter that you got.")


class MeterTest(shapes.Losses):
    serial_number = api.Text()
    tested_on = api.Day()
    expires_on = api.Day()
    conforms = api.Flag()
    remote = api.Flag(source="is_remote", default=False)
    supply_index_kwh = api.Units(places=3, source="supply_index_wh")
    withdrawal_index_kwh = api.Units(places=3, source="withdrawal_index_wh")
    signed_by = api.Text()


class NewTestedMeter(MeterDetails):
    test = MeterTest()


class NewPlace(shapes.ChangeFrom, shapes.Losses):
    unit = api.Text()
    sign = api.Whole(default=1, help_text="1 adds the meter to the unit; -1 subtracts it.")


class MeterPlace(NewPlace, shapes.Period):
    pass


class PlaceEnd(shapes.ChangeTo):
    unit = api.Text()


class GridChange(shapes.ChangeFrom, shapes.Losses):
    in_grid = api.Flag()


class GridPeriod(shapes.Period, shapes.Losses):
    pass


class Meters(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=MeterQuery, returns=MeterEntry, windowed=True)
    def get(self, after: str = "", **asked: Any) -> api.Window:
        """List or search the meters.

        An answer holds at most 500. A search has no `next`: narrow it.
        """
        rows = finder.find(actor=self.actor, after=after, **asked)
        going_on_by = None if asked.get("search") else "code"
        return api.Window(rows, finder.matching(actor=self.actor, **asked), finder.WINDOW, going_on_by)

    @api.handles(body=MeterEntry, returns=MeterEntry, status=201)
    def post(self, **values: Any) -> Meter:
        """Register a meter."""
        return meters.register_meter(actor=self.actor, **values)


class TestedMeters(api.Endpoint):
    roles = (Role.METER_READER,)

    @api.handles(body=NewTestedMeter, returns=MeterEntry, status=201)
    def post(self, test: dict[str, Any], **values: Any) -> Meter:
        """Register a meter in the reader's region, with its test and first index."""
        new, report = meters.NewMeter(**values), meters.Inspection(**test)
        return meters.register_tested_meter(actor=self.actor, meter=new, inspection=report)


class Inspections(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=shapes.OnDay, returns=MeterTest, many=True)
    def get(self, code: str, day: date | None = None) -> QuerySet[MeterInspection]:
        """List a meter's tests and indexes."""
        return finder.inspections(actor=self.actor, code=code, day=day)

    @api.handles(body=MeterTest, returns=MeterTest, status=201)
    def post(self, code: str, **values: Any) -> MeterInspection:
        """Record a meter's test."""
        return meters.record_inspection(actor=self.actor, code=code, inspection=meters.Inspection(**values))


class Places(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=shapes.OnDay, returns=MeterPlace, many=True)
    def get(self, code: str, day: date | None = None) -> QuerySet[UnitMeter]:
        """List the units that a meter stands in."""
        return directory.unit_meters(actor=self.actor, day=day).filter(
            meter=directory.meter(actor=self.actor, code=code)
        )

    @api.handles(body=NewPlace, returns=MeterPlace, status=201)
    def post(self, **values: Any) -> UnitMeter:
        """Place a meter in a unit's configuration from a day."""
        return meters.place_meter(actor=self.actor, **values)


class PlaceRemoval(api.Endpoint):
    roles = meters.KEEPERS

    @api.handles(body=PlaceEnd)
    def post(self, code: str, unit: str, valid_to: date, reason: str = "") -> None:
        """Take a meter out of a unit's configuration."""
        meters.remove_meter(actor=self.actor, code=code, unit=unit, valid_to=valid_to, reason=reason)


class Grid(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=shapes.OnDay, returns=GridPeriod, many=True)
    def get(self, code: str, day: date | None = None) -> QuerySet[GridMeter]:
        """List when a meter is in the transmission configuration."""
        rows = GridMeter.objects.on(day) if day else GridMeter.objects.all()
        return rows.filter(meter=directory.meter(actor=self.actor, code=code)).order_by("valid_from")

    @api.handles(body=GridChange)
    def post(self, **values: Any) -> None:
        """Put a meter in the transmission configuration, or take it out."""
        meters.set_grid(actor=self.actor, **values)


class MeterEnd(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=shapes.ChangeTo, returns=MeterEntry)
    def post(self, code: str, valid_to: date, reason: str = "") -> Meter:
        """End a meter's registration."""
        return meters.end_meter(actor=self.actor, code=code, valid_to=valid_to, reason=reason)


class MeterFile(api.ImportEndpoint):
    roles, importer, query = meters.KEEPERS, imports.METER_FILE, shapes.ChangeFrom
