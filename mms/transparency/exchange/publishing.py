"""The transparency endpoints: a public data set's rows under the exchange's names, with paging and statistics."""

from collections.abc import Iterator, Sequence
from datetime import UTC

from knox.models import AuthToken
from rest_framework.request import Request
from rest_framework.response import Response

from mms.core import api, calendar, quantities
from mms.core.errors import Refusal, refusal
from mms.core.text import msg
from mms.transparency import datasets
from mms.transparency.datasets import DataSet, Field, Row
from mms.transparency.exchange import tickets
from mms.transparency.exchange.door import Door, Json, Lenient, MarketDay, Moment, read
from mms.transparency.exchange.reports import DIRECTIONS, Report

_FILTERS_BY_OWNER = ("organizationId", "organizationIds", "uevcbId", "uevcbIds")


class _Page(Lenient):
    number = api.Whole(min_value=1, default=1)
    size = api.Whole(min_value=1)


class _Asked(Lenient):
    region = api.Text(default="", allow_blank=True, allow_null=True)
    page = _Page(default=None, allow_null=True)


class _Days(_Asked):
    startDate = MarketDay()
    endDate = MarketDay()


class _Hour(_Asked):
    date = Moment()


class _Published(Door):
    report: Report

    def token(self, request: Request) -> AuthToken:
        return tickets.token_of(request.headers.get("TGT", ""))

    def post(self, request: Request) -> Response:
        report, data_set = self.report, datasets.find(self.report.data_set)
        asked = read(_Hour if report.is_for_one_hour else _Days, request.data)
        for name in _FILTERS_BY_OWNER:
            if request.data.get(name) not in (None, "", []):
                raise refusal(msg("Only the whole market's figures are published."), field=name)
        rows = _rows(data_set, asked)
        page = asked["page"] or {"number": 1, "size": len(rows)}
        shown = rows[(page["number"] - 1) * page["size"] :][: page["size"]]
        by_key = {field.key: field for field in data_set.fields}
        columns = {name: [by_key[key] for key in report.sources(name)] for name in report.fields}
        items = [_when(report, row) | {name: _shown(row, ours) for name, ours in columns.items()} for row in shown]
        statistics = {} if report.is_for_one_hour else dict(_statistics(rows, columns))
        return Response({"items": items, "page": {**page, "total": len(rows)}, "statistics": statistics})


def door_of(published: Report) -> type[Door]:
    class Published(_Published):
        report = published

    return Published


def _rows(data_set: DataSet, asked: Json) -> list[Row]:
    zone = asked["region"] or ""
    if "date" in asked:
        day, hour = calendar.hour_of(asked["date"].astimezone(UTC))
        return data_set.rows(day, day, zone, hour=hour)
    try:
        return data_set.rows(asked["startDate"], asked["endDate"], zone)
    except Refusal as refused:
        if refused.problems[0].place.get("field") != "last":
            raise
        raise refusal(refused.problems[0].message, field="endDate") from None


def _when(report: Report, row: Row) -> Json:
    start = calendar.hour_start(row["day"], row.get("hour", 0)).astimezone(calendar.ISTANBUL)
    return {"date": start.isoformat(), **(report.hour(start) if "hour" in row else {})}


def _units(row: Row, fields: Sequence[Field]) -> int | None:
    known = [row[field.key] for field in fields if row[field.key] is not None]
    return sum(known) if known else None


def _shown(row: Row, fields: Sequence[Field]) -> object:
    if not fields:
        return None
    if (measure := fields[0].measure) is None:
        value = row[fields[0].key]
        return DIRECTIONS.get(value, value)
    units = _units(row, fields)
    return None if units is None else quantities.to_decimal(units, measure.places)


def _statistics(rows: Sequence[Row], columns: dict[str, list[Field]]) -> Iterator[tuple[str, object]]:
    """Over the whole range, whatever the page: the plain average of a price, and the total of any other figure."""
    for name, fields in columns.items():
        if fields and (measure := fields[0].measure):
            known = [units for row in rows if (units := _units(row, fields)) is not None]
            is_price = measure.unit.startswith("TL/")
            units = quantities.divide(sum(known), len(known)) if is_price and known else sum(known)
            figure = quantities.to_decimal(units, measure.places) if known else None
            yield f"{name}{'Avg' if is_price else 'Total'}", figure
