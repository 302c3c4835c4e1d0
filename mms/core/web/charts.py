"""Charts, drawn on the server as SVG. Positions are percentages of the plot, so that it fits any width."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TypeAlias

from mms.core import calendar, quantities
from mms.core.quantities import Figure
from mms.core.web.axes import Axis
from mms.core.web.block import Block, Scene
from mms.core.web.display import Label, plain

_Value: TypeAlias = int | Decimal
_COLOURS = 8
_MOST_LABELS = 8
_MOST_TIPS = 800
_SHORT_TICK = 7  # The characters that fit beside a plot on a phone.


@dataclass(frozen=True)
class Series:
    """A `line`, `step` or `bar`. Values are in units of 10^-places, and None leaves a gap."""

    label: Label
    values: Sequence[_Value | None]
    kind: str = "line"
    places: int = 0
    right: bool = False


@dataclass(frozen=True)
class Curve:
    """Points joined by a `line`, or as `step`s that go along first and then up or down."""

    label: Label
    points: Sequence[tuple[_Value, _Value]]
    kind: str = "line"


def hour_labels(day: date) -> list[str]:
    return [calendar.hour_label(day, hour) for hour in range(calendar.hours_in_day(day))]


def _scaled(value: _Value, places: int) -> Decimal:
    return value.scaleb(-places) if isinstance(value, Decimal) else quantities.to_decimal(value, places)


def _across(ticks: Iterable[tuple[float, str]]) -> list[tuple[str, str]]:
    return [(f"{percent:.2f}", label) for percent, label in ticks]


def _upward(axis: Axis) -> list[tuple[str, str]]:
    return _across((100 - percent, label) for percent, label in axis.ticks())


class Chart(Block):
    """Series over common labels, such as a day's hours."""

    template = "core/blocks/chart.html"

    def __init__(
        self, title: Label, series: Iterable[Series], *, labels: Iterable[object], unit: Label, right_unit: Label = ""
    ) -> None:
        self.title, self.series, self.labels = title, list(series), [plain(label) for label in labels]
        self.unit, self.right_unit = unit, right_unit

    def context(self, scene: Scene) -> Mapping[str, object]:
        count = len(self.labels)
        drawn = [
            (
                series,
                [None if v is None else _scaled(v, series.places) for v in [*series.values, *[None] * count][:count]],
            )
            for series in self.series
        ]
        if all(value is None for _, values in drawn for value in values):
            return {}
        axes = {
            side: Axis.over(
                (v for series, values in drawn if series.right == side for v in values if v is not None),
                from_zero=any(series.kind == "bar" and series.right == side for series in self.series),
            )
            for side in (False, True)
        }
        bars = [index for index, series in enumerate(self.series) if series.kind == "bar"]
        paths = [
            {
                "label": series.label,
                "kind": series.kind,
                "colour": index % _COLOURS,
                "path": _bars(values, axes[series.right], bars.index(index), len(bars))
                if index in bars
                else _line(values, axes[series.right], stepped=series.kind == "step"),
            }
            for index, (series, values) in enumerate(drawn)
        ]
        middles = [(index + 0.5) * 100 / count for index in range(count)]
        named = [(str(series.label), str(self.right_unit if series.right else self.unit), v) for series, v in drawn]
        tips = [
            [
                round(middles[index], 3),
                self.labels[index],
                *(_tip(label, values[index], unit) for label, unit, values in named),
            ]
            for index in range(0, count, -(-count // _MOST_TIPS))
        ]
        left, right = _upward(axes[False]), _upward(axes[True]) if any(series.right for series in self.series) else []
        return {
            "legend": paths,
            "paths": sorted(paths, key=lambda path: path["kind"] != "bar"),
            "x_ticks": _across(list(zip(middles, self.labels, strict=True))[:: -(-count // _MOST_LABELS)]),
            "y_ticks": left,
            "right_ticks": right,
            "wide_left": any(len(label) > _SHORT_TICK for _, label in left),
            "wide_right": any(len(label) > _SHORT_TICK for _, label in right),
            "tips": json.dumps(tips),
        }


def _tip(label: str, value: Decimal | None, unit: str) -> str:
    return f"{label}: {'–' if value is None else Figure(value, unit)}"


def _line(values: Sequence[Decimal | None], axis: Axis, *, stepped: bool) -> str:
    width, moves, joined = 100 / len(values), [], False
    for index, value in enumerate(values):
        if value is not None:
            pen, y = "L" if joined else "M", 100 - axis.percent(value)
            # A line of no length still shows as a dot, so a value between two gaps is seen.
            x, length = (index * width, width) if stepped else ((index + 0.5) * width, 0)
            moves.append(f"{pen}{x:.3f},{y:.2f}h{length:.3f}")
        joined = value is not None
    return "".join(moves)


def _bars(values: Sequence[Decimal | None], axis: Axis, position: int, of: int) -> str:
    slot, zero = 100 / len(values), 100 - axis.percent(Decimal(0))
    width = slot * 0.76 / of
    return "".join(
        f"M{(index + 0.12) * slot + position * width:.3f},{zero:.2f}"
        f"V{100 - axis.percent(value):.2f}h{width:.3f}V{zero:.2f}z"
        for index, value in enumerate(values)
        if value
    )


class CurveChart(Block):
    """Curves of one quantity against another, with perhaps one point marked, such as where they cross."""

    template = "core/blocks/chart.html"

    def __init__(
        self,
        title: Label,
        curves: Iterable[Curve],
        *,
        x_unit: Label,
        y_unit: Label,
        x_places: int = 0,
        y_places: int = 0,
        mark: tuple[_Value, _Value] | None = None,
    ) -> None:
        self.title, self.curves, self.x_unit, self.unit = title, list(curves), x_unit, y_unit
        self._places, self._mark = (x_places, y_places), mark

    def _point(self, point: tuple[_Value, _Value]) -> tuple[Decimal, Decimal]:
        return _scaled(point[0], self._places[0]), _scaled(point[1], self._places[1])

    def _words(self, x: Decimal, y: Decimal) -> str:
        return f"{Figure(x, str(self.x_unit))} · {Figure(y, str(self.unit))}"

    def context(self, scene: Scene) -> Mapping[str, object]:
        drawn = [(curve, [self._point(point) for point in curve.points]) for curve in self.curves]
        marks = [self._point(self._mark)] if self._mark else []
        everything = [*marks, *(point for _, points in drawn for point in points)]
        if not everything:
            return {}
        across, upward = Axis.over(x for x, _ in everything), Axis.over(y for _, y in everything)
        paths, tips = [], []
        for index, (curve, points) in enumerate(drawn):
            spots = [(across.percent(x), 100 - upward.percent(y)) for x, y in points]
            pen = "H{:.2f}V{:.2f}" if curve.kind == "step" else "L{:.2f},{:.2f}"
            moves = ((pen if n else "M{:.2f},{:.2f}h0").format(*spot) for n, spot in enumerate(spots))
            paths.append({"label": curve.label, "kind": "line", "colour": index % _COLOURS, "path": "".join(moves)})
            for n in range(0, len(points), len(points) // _MOST_TIPS + 1):
                tips.append([[round(part, 2) for part in spots[n]], str(curve.label), self._words(*points[n])])
        return {
            "legend": paths,
            "paths": paths,
            "x_ticks": _across(across.ticks()),
            "y_ticks": _upward(upward),
            "tips": json.dumps(tips),
            "marks": [
                {
                    "x": f"{across.percent(x):.2f}",
                    "y": f"{100 - upward.percent(y):.2f}",
                    "label": self._words(x, y),
                    "anchor": ("start", "middle", "middle", "end", "end")[int(across.percent(x) // 25)],
                }
                for x, y in marks
            ],
        }
