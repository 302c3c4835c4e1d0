"""The grid in which hourly data is typed or pasted."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import TypeAlias

from django.db import transaction
from django.http import HttpResponse, QueryDict
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from mms.core import calendar
from mms.core.errors import Problem, Refusal
from mms.core.text import msg
from mms.core.web import notation
from mms.core.web.block import Block, Scene, name_from
from mms.core.web.display import Label
from mms.core.web.forms import Done, Fields, Then, WithFields, succeed

GridValues: TypeAlias = list[dict[str, int | None]]
_Given: TypeAlias = Sequence[Mapping[str, int | None]]
_Place: TypeAlias = Mapping[str, str | int]
_Cell: TypeAlias = tuple[int, str]


@dataclass(frozen=True)
class GridRow:
    """`places`, if given, holds for this row's cells instead of their columns'."""

    label: Label
    place: _Place = field(default_factory=dict)
    places: int | None = None


@dataclass(frozen=True)
class GridColumn:
    """Its values are integers in units of 10^-places. Neighbours of one `group` share a heading."""

    key: str
    label: Label
    places: int = 0
    group: Label = ""
    place: _Place = field(default_factory=dict)
    readonly: bool = False

    @property
    def own_place(self) -> _Place:
        return self.place or {"field": self.key}


def hour_rows(day: date) -> list[GridRow]:
    return [GridRow(calendar.hour_label(day, hour), {"hour": hour}) for hour in range(calendar.hours_in_day(day))]


def _agrees(own: _Place, place: _Place) -> bool:
    shared = own.keys() & place.keys()
    return bool(shared) and all(own[key] == place[key] for key in shared)


class Grid(WithFields):
    """`submit(values, **fields)` gets one dictionary per row, with None for an empty cell."""

    template = "core/blocks/grid.html"

    def __init__(
        self,
        title: Label,
        rows: Iterable[GridRow],
        columns: Iterable[GridColumn],
        *,
        submit: Callable[..., object],
        values: _Given | None = None,
        copy: Callable[[date], _Given | None] | None = None,
        plot: Callable[[GridValues, int], Block | None] | None = None,
        fields: Fields | None = None,
        initial: Mapping[str, object] | None = None,
        readonly: bool = False,
        button: Label = "",
        done: Done = "",
        then: Then = "",
        help: Label = "",
        name: str = "",
    ) -> None:
        super().__init__(fields, initial)
        self.title, self.name = title, name or name_from(title, "grid")
        self.rows, self.columns = list(rows), list(columns)
        self.readonly, self.button, self.help = readonly, button or msg("Submit"), help
        self._values, self._submit, self._copy, self._plot = values or [], submit, copy, plot
        self._done, self._then = done, then
        self._typed: dict[_Cell, str] = {}
        self._marks: dict[_Cell, str] = {}
        self._headings = [escape(f"{column.group} {column.label}".strip()) for column in self.columns]

    def post(self, scene: Scene) -> HttpResponse | None:
        posted = scene.request.POST
        values = self._read(posted)
        if "_plot" in posted:
            row = next((index for index in range(len(self.rows)) if str(index) == posted["_plot"]), 0)
            return HttpResponse(self._drawn(scene, values, row))
        extras = self.read_fields(scene)
        if extras is None or self.problems:
            return None
        try:
            with transaction.atomic():
                result = self._submit(values, **extras)
        except Refusal as refusal:
            for problem in refusal.problems:
                self._mark(problem)
            return None
        return succeed(scene, result, self._done, self._then)

    def _places(self, row: GridRow, column: GridColumn) -> int:
        return column.places if row.places is None else row.places

    def _filled(self, given: _Given) -> GridValues:
        """A value for every cell. Read-only columns keep the page's own, whatever is copied or typed."""

        def at(source: _Given, index: int, key: str) -> int | None:
            return source[index].get(key) if index < len(source) else None

        return [
            {column.key: at(self._values if column.readonly else given, index, column.key) for column in self.columns}
            for index in range(len(self.rows))
        ]

    def _read(self, posted: QueryDict) -> GridValues:
        values = self._filled([])
        for index, row in enumerate(self.rows):
            for column in (column for column in self.columns if not column.readonly):
                typed = self._typed[index, column.key] = posted.get(f"{index}-{column.key}", "").strip()
                try:
                    values[index][column.key] = notation.read_units(typed, self._places(row, column)) if typed else None
                except Refusal as error:
                    where = f"{row.label}, {column.group} {column.label}".replace("  ", " ")
                    self.problems.append(Problem(msg("{place}: {cause}", place=where, cause=error)))
                    self._marks[index, column.key] = str(error)
        return values

    def _mark(self, problem: Problem) -> None:
        """Mark the cells that a problem is about: one, or a whole row or column if it says no more."""
        rows = [index for index, row in enumerate(self.rows) if _agrees(row.place, problem.place)]
        keys = [column.key for column in self.columns if _agrees(column.own_place, problem.place)]
        if not rows and (not keys or problem.place.get("field") in self._fields):
            self.report([problem])
            return
        self.problems.append(problem)
        for index in rows or range(len(self.rows)):
            for key in keys or [column.key for column in self.columns if not column.readonly]:
                self._marks.setdefault((index, key), str(problem))

    def _drawn(self, scene: Scene, values: GridValues, row: int) -> str:
        block = self._plot(values, row) if self._plot else None
        return block.render(scene) if block else ""

    def _cells(self, index: int, values: Mapping[str, int | None]) -> SafeString:
        """Written here, not in the template, which would take ten times as long over 1,500 cells."""
        row, cells = self.rows[index], []
        for column, heading in zip(self.columns, self._headings, strict=True):
            value = values[column.key]
            stored = "" if value is None else notation.write_units(value, self._places(row, column))
            if column.readonly:
                cells.append(f'<td class="fixed">{stored}</td>')
                continue
            mark = self._marks.get((index, column.key))
            state = format_html(' aria-invalid="true" title="{}"', mark) if mark else ""
            cells.append(
                f'<td><input name="{index}-{escape(column.key)}" aria-label="{escape(str(row.label))} {heading}"'
                f' value="{escape(self._typed.get((index, column.key), stored))}" inputmode="decimal"'
                f"{state}{' readonly' if self.readonly else ''}></td>"
            )
        return SafeString("".join(cells))

    def _copied(self, scene: Scene) -> tuple[date | None, _Given | None]:
        asked = scene.request.GET
        if not (self._copy and asked.get("copy") and asked.get("into", self.name) == self.name):
            return None, None
        day = notation.read_day(asked["copy"])
        found = self._copy(day) or []
        return day, found if any(value is not None for row in found for value in row.values()) else None

    def context(self, scene: Scene) -> Mapping[str, object]:
        copied_day, copied = self._copied(scene)
        values = self._filled(copied or self._values)

        groups = [(group, len(list(run))) for group, run in groupby(self.columns, key=lambda column: column.group)]
        day_before = notation.read_day(scene.pinned["day"]) - calendar.DAY if "day" in scene.pinned else ""
        return {
            **super().context(scene),
            "groups": groups if any(group for group, _ in groups) else [],
            "lines": [(row, self._cells(index, values[index])) for index, row in enumerate(self.rows)],
            "can_copy": self._copy and not self.readonly,
            "copy_from": str(copied_day or day_before),
            "copied_day": copied_day,
            "copied": bool(copied),
            "has_plot": bool(self._plot),
            "plot": self._drawn(scene, values, 0),
        }
