"""The data sets as JSON and as files, without sign-in."""

from datetime import date, datetime
from decimal import Decimal

from django.http import HttpResponse
from rest_framework import serializers

from mms.core import api, calendar, quantities, rulebook, tables, web
from mms.core.actors import Role
from mms.core.web.downloads import download_table
from mms.transparency import datasets, operations
from mms.transparency.datasets import DataSet, Grain, Row, naming
from mms.transparency.models import ReservoirLevel


class DataFieldShape(api.Shape):
    key = api.Text()
    name = api.Wording(source="label")
    unit = api.Text(source="measure.unit", allow_null=True)


class DataSetShape(api.Shape):
    key = api.Text()
    title = api.Wording()
    published = api.Wording()
    grain = api.Choice(Grain)
    max_days = api.Whole()
    columns = DataFieldShape(source="fields", many=True)


class RangeQuery(api.Shape):
    first = api.Day()
    last = api.Day(help_text="Included.")
    zone = api.Text(default="", help_text="By default, the market's first zone.")
    hour = api.Whole(min_value=0, max_value=24, default=None, help_text="Only this hour of each day, counted from 0.")


class RangeFileQuery(RangeQuery):
    form = api.Choice(tables.Format, default=tables.Format.CSV)


class DataRowsShape(api.Shape):
    data_set = DataSetShape()
    count = api.Whole()
    rows = serializers.JSONField(help_text="Objects with `day`, `hour` unless the set is daily, and each column's key.")


class ReservoirLevelShape(api.Shape):
    zone = api.Text()
    day = api.Day()
    reservoir = api.Text()
    level = api.Units(2, source="level_cm", help_text="Metres above sea level.")
    fullness = api.Units(2, source="fullness_bp", help_text="Per cent of the active volume.")


def _in_units(data_set: DataSet, rows: list[Row]) -> list[Row]:
    for field in data_set.fields:
        if field.measure:
            for row in rows:
                if row[field.key] is not None:
                    row[field.key] = quantities.to_decimal(row[field.key], field.measure.places)
    return rows


def _json(value: object) -> object:
    if isinstance(value, datetime):
        return value.astimezone(calendar.ISTANBUL).isoformat()
    return f"{value:f}" if isinstance(value, Decimal) else value.isoformat() if isinstance(value, date) else value


class Catalogue(api.Endpoint):
    roles = web.PUBLIC

    @api.handles(returns=DataSetShape, many=True)
    def get(self) -> list[DataSet]:
        """List the public data sets."""
        return list(datasets.CATALOGUE.values())


class Rows(api.Endpoint):
    roles = web.PUBLIC

    @api.handles(query=RangeQuery, returns=DataRowsShape)
    def get(self, key: str, first: date, last: date, zone: str, hour: int | None) -> dict[str, object]:
        """Read a data set.

        The whole range comes at once. Figures are decimal strings in their column's unit, and null where missing.
        """
        data_set = datasets.find(key)
        rows = _in_units(data_set, data_set.with_gaps(first, last, zone, hour=hour))
        plain = [{name: _json(value) for name, value in row.items()} for row in rows]
        named = naming.renamed(data_set, naming.price_names(rulebook.on(first), first, last))
        return {"data_set": named, "count": len(rows), "rows": plain}


class RowsFile(api.Endpoint):
    roles = web.PUBLIC

    @api.handles(query=RangeFileQuery, file="*/*")
    def get(self, key: str, first: date, last: date, zone: str, hour: int | None, form: tables.Format) -> HttpResponse:
        """Download a data set as CSV or XLSX."""
        data_set = datasets.find(key)
        rows = _in_units(data_set, data_set.with_gaps(first, last, zone, hour=hour))
        data = tables.write(data_set.keys, (list(row.values()) for row in rows), form)
        return download_table(data, f"{key}-{first}-{last}", form)


class ReservoirLevels(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=ReservoirLevelShape, returns=ReservoirLevelShape, status=201)
    def post(self, zone: str, day: date, reservoir: str, level_cm: int, fullness_bp: int) -> ReservoirLevel:
        """Publish or correct a reservoir's level."""
        return operations.enter_reservoir_level(
            actor=self.actor, zone=zone, day=day, reservoir=reservoir, level_cm=level_cm, fullness_bp=fullness_bp
        )
