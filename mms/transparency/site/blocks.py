"""Any data set's rows as a chart and as a table."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache, partial

from mms.core import calendar, quantities, web
from mms.core.text import msg
from mms.transparency.datasets import DataSet, Field, Grain, Measure, Row
from mms.transparency.datasets.declaring import ENERGY, LOTS, PRICE, RESERVE_PRICE

_MOST_SERIES = 8
_MOST_BARS = 100
_hour_labels = cache(web.hour_labels)


def figure(value: int, measure: Measure) -> quantities.Figure:
    if measure == ENERGY:
        return quantities.energy(value)
    return quantities.Figure(quantities.to_decimal(value, measure.places), measure.unit)


def table(data_set: DataSet, rows: Sequence[Row]) -> web.Table:
    columns = [
        web.Column("day", msg("Day")),
        web.Column(_hour, msg("Hour")) if data_set.has_hours else None,
        *map(_column, data_set.fields),
    ]
    empty = msg("Nothing has been published for these days.")
    return web.Table(msg("Figures"), rows, columns, empty=empty, page_size=48, name=f"{data_set.key}-table")


def _hour(row: Row) -> str:
    hour: int = row["hour"]
    return _hour_labels(row["day"])[hour]


def _column(field: Field) -> web.Column:
    if field.measure is None:
        return web.Column(field.key, field.label, choices=list(field.choices.items()) if field.choices else None)
    return web.Column(partial(_number, field.key, field.measure), f"{field.label} ({field.measure.unit})", "number")


def _number(key: str, measure: Measure, row: Row) -> object:
    return None if row[key] is None else figure(row[key], measure).value


def chart(data_set: DataSet, rows: Sequence[Row], first: date, last: date, title: web.Label = "") -> web.Block:
    """`rows` include their gaps."""
    title = title or data_set.title
    if data_set.key == "curves":
        return _curves(rows)
    if data_set.key == "intraday-trades":
        prices = web.Series(msg("Price"), [row["price"] for row in rows], places=PRICE.places)
        return web.Chart(title, [prices], labels=[row["contract"] for row in rows], unit=PRICE.unit)
    fields = [(f, f.measure) for f in data_set.fields if f.measure and f.key in (data_set.plotted or [f.key])]
    lines: list[tuple[web.Label, list[int | None], Measure]]
    if data_set.grain in (Grain.HOUR, Grain.DAY):
        slots = [(row["day"], row.get("hour")) for row in rows]
        lines = [(field.label, [row[field.key] for row in rows], measure) for field, measure in fields]
    else:
        days = calendar.days(first, last + calendar.DAY)
        slots = [
            (day, n) for day in days for n in (range(calendar.hours_in_day(day)) if data_set.has_hours else [None])
        ]
        field, measure = fields[0]
        lines = [
            (name, [own.get(at) for at in slots], measure) for name, own in _by_name(data_set, field, rows).items()
        ]
    if len(lines) > _MOST_SERIES:
        lines = sorted((line for line in lines if any(line[1])), key=lambda line: -sum(filter(None, line[1])))
    unit = fields[0][1].unit
    series = [
        web.Series(label, values, _kind(measure, len(lines) * len(slots)), measure.places, right=measure.unit != unit)
        for label, values, measure in lines[:_MOST_SERIES]
    ]
    labels = [_label(day, hour, with_day=first != last) for day, hour in slots]
    return web.Chart(title, series, labels=labels, unit=unit, right_unit=fields[-1][1].unit)


def _kind(measure: Measure, points: int) -> str:
    return "bar" if measure not in (PRICE, RESERVE_PRICE) and points <= _MOST_BARS else "step"


def _label(day: date, hour: int | None, *, with_day: bool) -> str:
    if hour is None:
        return f"{day:%d.%m.%Y}"
    return f"{day.day:02}.{day.month:02} " * with_day + _hour_labels(day)[hour]


def _by_name(data_set: DataSet, field: Field, rows: Sequence[Row]) -> dict[str, dict[object, int]]:
    """A list has a series for each thing that its text fields name, such as a reservoir or a line."""
    naming = [each for each in data_set.fields if each.measure is None]
    found: dict[str, dict[object, int]] = defaultdict(dict)
    for row in rows:
        name = " – ".join(str(each.choices[row[each.key]] if each.choices else row[each.key]) for each in naming)
        found[name][row["day"], row.get("hour")] = row[field.key]
    return found


def _curves(rows: Sequence[Row]) -> web.CurveChart:
    """Those of the first day and hour among the rows."""
    points = [row for row in rows if (row["day"], row["hour"]) == (rows[0]["day"], rows[0]["hour"])]
    return web.CurveChart(
        msg("{day}, {hour}", day=rows[0]["day"], hour=_hour(rows[0])) if rows else msg("Supply and demand curves"),
        [
            web.Curve(label, [(row[side], row["price"]) for row in points])
            for side, label in (("supply", msg("Supply")), ("demand", msg("Demand")))
        ],
        x_unit=LOTS.unit,
        y_unit=PRICE.unit,
        x_places=LOTS.places,
        y_places=PRICE.places,
    )
