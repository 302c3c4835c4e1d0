"""Metering's endpoints. Readings are in kWh, as meters give them."""

from datetime import date
from typing import Any

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import Role
from settlement.metering import imports, operations
from settlement.metering.models import MeterMonth
from settlement.metering.queries import meters as queries
from settlement.metering.rules.readings import Progress, Reading, Timing

_READERS = (Role.METER_READER, Role.MARKET_OPERATOR)


class MeterListQuery(api.Shape):
    after = api.Text(required=False, help_text="The last code of the page before.")
    search = api.Text(required=False, help_text="The start of a code.")
    limit = api.Whole(min_value=1, max_value=10_000, default=queries.LIST_LIMIT)


class HourlyMetersQuery(MeterListQuery):
    show = api.Choice(queries.Selection, required=False)


class MeterStatusShape(api.Shape):
    meter = api.Text()
    region = api.Text()
    progress = api.Choice(Progress)
    due_hours = api.Whole()
    missing_hours = api.Whole()
    first_missing_day = api.Day(allow_null=True)
    first_missing_hour = api.Whole(allow_null=True)
    above_capacity_hours = api.Whole()
    version = api.Whole(help_text="0 while nothing is read.")


class ReadingShape(api.Shape):
    meter = api.Text()
    date = api.Day(source="day")
    hour = api.Whole()
    supply_kwh = api.Units(places=3, source="supply_wh")
    withdrawal_kwh = api.Units(places=3, source="withdrawal_wh")


class ReadingsShape(api.Shape):
    readings = ReadingShape(many=True)


class ReadingsReceiptShape(api.Shape):
    readings = api.Whole()
    versions = api.Whole(help_text="Meters' months that changed.")
    late_versions = api.Whole(help_text="Those of them that count only when the month is settled again.")
    above_capacity = api.Whole(help_text="Those of them with an hour above their unit's capacity.")


class MeterMonthQuery(api.Shape):
    meter = api.Text()
    month = api.Month()


class MeterVersionQuery(MeterMonthQuery):
    version = api.Whole(required=False)


class MeterVersionShape(api.Shape):
    version = api.Whole()
    timing = api.Choice(Timing)
    received_at = api.Instant()
    received_from = api.Text()
    supply_kwh = api.Units(places=3, source="total_supply_wh")
    withdrawal_kwh = api.Units(places=3, source="total_withdrawal_wh")


class MonthList(api.Endpoint):
    roles = _READERS

    @api.handles(query=HourlyMetersQuery, returns=MeterStatusShape, windowed=True)
    def get(self, month: date, limit: int, after: str = "", **asked: Any) -> api.Window:
        """List the month's hourly meters to read, by code, with what is missing (DUY 81(3))."""
        rows = queries.month_list(actor=self.actor, month=month, after=after, limit=limit, **asked)
        return api.Window(rows, queries.matching(actor=self.actor, month=month, **asked), limit, "meter")


class Readings(api.Endpoint):
    roles = _READERS

    @api.handles(query=MeterVersionQuery, returns=ReadingShape, many=True)
    def get(self, meter: str, month: date, version: int | None = None) -> list[Reading]:
        """List a meter's readings for a month, in the latest version unless one is named."""
        return queries.readings(actor=self.actor, code=meter, month=month, version=version)

    @api.handles(body=ReadingsShape, returns=ReadingsReceiptShape, status=201)
    def post(self, readings: list[dict[str, Any]]) -> operations.Receipt:
        """Submit readings. Hours that are left out keep theirs. A problem's `row` counts the list from 1."""
        placed = [Reading(**values, place={"row": row}) for row, values in enumerate(readings, 1)]
        return operations.submit_readings(actor=self.actor, readings=placed)


class Versions(api.Endpoint):
    roles = _READERS

    @api.handles(query=MeterMonthQuery, returns=MeterVersionShape, paged=True)
    def get(self, meter: str, month: date) -> QuerySet[MeterMonth]:
        """List the versions of a meter's month, newest first."""
        return queries.versions(actor=self.actor, code=meter, month=month)


class ReadingsFile(api.ImportEndpoint):
    roles, importer = (Role.METER_READER,), imports.READINGS
