"""Any data set's rows as a chart and as a table."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, partial

from mms.core import calendar, quantities, text, web
from mms.core.text import msg
from mms.transparency.datasets import DataSet, Field, Grain, Measure, Row
from mms.transparency.datasets.declaring import ENERGY, LOTS, PRICE, RESERVE_PRICE

_MOST_SERIES = 8
_MOST_BARS = 100
_MOST_BARS_WITH_GAPS = 200
_hour_labels = cache(web.hour_labels)


def table(data_set: DataSet, rows: Iterable[Row], fields: Sequence[Field] = ()) -> web.Table:
    """`rows` may be a data set's `listed` ones. The table has all the `fields` unless some are given."""
    columns = [
        web.Column("day", msg("Day")),
        web.Column(_hour, msg("Hour"), field="hour") if data_set.has_hours else None,
        *map(_column, fields or data_set.fields),
    ]
    empty = msg("Nothing has been published for these days.")
    return web.Table(msg("Figures"), rows, columns, empty=empty, page_size=48, name=f"{data_set.key}-table")


def fields_in_use(data_set: DataSet, rows: Sequence[Row]) -> list[Field]:
    return [field for field in data_set.fields if not field.sparse or any(row[field.key] for row in rows)]


def _hour(row: Row) -> str:
    hour: int = row["hour"]
    return _hour_labels(row["day"])[hour]


def _column(field: Field) -> web.Column:
    if field.measure is None:
        return web.Column(field.key, field.label, choices=list(field.choices.items()) if field.choices else None)
    heading = f"{field.label} ({field.measure.unit})"
    return web.Column(partial(_number, field.key, field.measure), heading, "number", field=field.key)


def _number(key: str, measure: Measure, row: Row) -> Decimal | None:
    if row[key] is None:
        return None
    return quantities.energy(row[key]).value if measure == ENERGY else quantities.to_decimal(row[key], measure.places)


def chart(data_set: DataSet, rows: Sequence[Row], first: date, last: date) -> web.Chart:
    """`rows` include their gaps."""
    plotted = [field for field in fields_in_use(data_set, rows) if field.key in (data_set.plotted or [field.key])]
    fields = [(field, field.measure) for field in plotted if field.measure]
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
        lines.sort(key=lambda line: -sum(filter(None, line[1])))
    unit = fields[0][1].unit
    as_bars = _suits_bars(data_set, len(lines), len(slots))
    series = [
        web.Series(label, values, _kind(measure, as_bars), measure.places, right=measure.unit != unit)
        for label, values, measure in lines[:_MOST_SERIES]
    ]
    labels = [_label(day, hour, with_day=first != last) for day, hour in slots]
    return web.Chart(data_set.title, series, labels=labels, unit=unit, right_unit=fields[-1][1].unit)


def _suits_bars(data_set: DataSet, series: int, slots: int) -> bool:
    """A total and its parts read better as lines. A list of hours has so many gaps that lines would be scraps."""
    if any(field.sparse for field in data_set.fields):
        return False
    return slots <= _MOST_BARS_WITH_GAPS if data_set.grain is Grain.HOUR_LIST else series * slots <= _MOST_BARS


def _kind(measure: Measure, as_bars: bool) -> str:
    return "bar" if as_bars and measure not in (PRICE, RESERVE_PRICE) else "step"


def _label(day: date, hour: int | None, *, with_day: bool) -> str:
    if hour is None:
        return text.show(day)
    return f"{day.day:02}.{day.month:02} " * with_day + _hour_labels(day)[hour]


def _by_name(data_set: DataSet, field: Field, rows: Sequence[Row]) -> dict[str, dict[object, int]]:
    """A list has a series for each thing that its text fields name, such as a reservoir or a line."""
    naming = [each for each in data_set.fields if each.measure is None]
    found: dict[str, dict[object, int]] = defaultdict(dict)
    for row in rows:
        name = " – ".join(str(each.choices[row[each.key]] if each.choices else row[each.key]) for each in naming)
        found[name][row["day"], row.get("hour")] = row[field.key]
    return found


def curves(points: Sequence[Row], day: date, hour: int) -> web.CurveChart:
    """One hour's rows of the data set `curves`."""
    return web.CurveChart(
        msg("{day}, {hour}", day=day, hour=calendar.hour_label(day, hour)),
        [
            web.Curve(label, [(row[side], row["price"]) for row in points])
            for side, label in (("supply", msg("Supply")), ("demand", msg("Demand")))
        ],
        x_unit=LOTS.unit,
        y_unit=PRICE.unit,
        x_places=LOTS.places,
        y_places=PRICE.places,
    )
