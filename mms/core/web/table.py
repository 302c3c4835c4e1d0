"""The table that sorts, filters, searches, pages and exports."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.utils.safestring import SafeString

from mms.core import tables
from mms.core.errors import refusal
from mms.core.text import msg
from mms.core.web import display
from mms.core.web.block import BLOCK, Block, Scene, name_from
from mms.core.web.columns import Column, read
from mms.core.web.display import Label, Tone
from mms.core.web.downloads import asked_format, download_table
from mms.core.web.forms import Done, Then, button_name, press, too_late
from mms.core.web.rowsets import ListRows, rowset

MAX_EXPORTED_ROWS = 200_000
_MOST_WORDS = 8
_SEARCH_FROM_ROWS = 9


@dataclass(frozen=True)
class RowAction:
    """A button on each row for which `when` holds. The operation still has to check for itself."""

    label: Label
    submit: Callable[[Any], object]
    _: KW_ONLY
    when: Callable[[Any], object] = lambda row: True
    confirm: Label = ""
    done: Done = ""
    then: Then = ""
    tone: Tone = ""

    @property
    def name(self) -> str:
        return button_name(self.label)


class Table(Block):
    """Its state is in the address, as `<name>.sort`, `<name>.q`, `<name>.page` and `<name>.<column number>`."""

    template = "core/blocks/table.html"

    def __init__(
        self,
        title: Label,
        rows: Iterable[Any],
        columns: Iterable[Column | None],
        *,
        actions: Iterable[RowAction] = (),
        key: str = "pk",
        empty: Label = "",
        help: Label = "",
        page_size: int = 25,
        name: str = "",
    ) -> None:
        self.title, self.name = title, name or name_from(title, "table")
        self.columns = [column for column in columns if column is not None]
        self.actions, self.empty, self.help = list(actions), empty or msg("Nothing here yet."), help
        self._rows, self._key, self._page_size = rows, key, page_size

    @property
    def takes_posts(self) -> bool:
        return bool(self.actions)

    def get(self, scene: Scene) -> HttpResponse:
        if (form := asked_format(scene.request)) is None:
            return super().get(scene)
        rows = self._selected(scene)
        if rows.count() > MAX_EXPORTED_ROWS:
            raise refusal(msg("At most {limit} rows can be exported. Filter the table first.", limit=MAX_EXPORTED_ROWS))
        cells = ([column.typed(column.raw(row)) for column in self.columns] for row in rows.rows)
        data = tables.write([column.heading for column in self.columns], cells, form)
        return download_table(data, "-".join([self.name.removesuffix("-table"), *scene.pinned.values()]), form)

    def post(self, scene: Scene) -> HttpResponse:
        name, _, key = scene.request.POST.get("_row", "").partition(":")
        row = rowset(self._rows).find(self._key, key) if self.actions else None
        for action in self.actions:
            if action.name == name and row is not None and action.when(row):
                return press(scene, partial(action.submit, row), action.done, action.then)
        return too_late(scene)

    def _asked(self, scene: Scene, what: object) -> str:
        return scene.request.GET.get(f"{self.name}.{what}", "")

    def _selected(self, scene: Scene) -> ListRows:
        rows, sort = rowset(self._rows), self._asked(scene, "sort")
        for number, column in enumerate(self.columns):
            if (choice := self._asked(scene, number)) and choice in column.options and rows.can_order(column):
                rows.keep(column, choice)
        if words := self._asked(scene, "q").split()[:_MOST_WORDS]:
            rows.search(rows.searched(self.columns), words)
        for number, column in enumerate(self.columns):
            if sort in (f"{number}", f"-{number}") and rows.can_order(column):
                rows.sort(column, descending=sort.startswith("-"))
        return rows

    def _headings(self, scene: Scene, rows: ListRows, numeric: list[bool]) -> list[dict[str, object]]:
        sort = self._asked(scene, "sort")
        return [
            {
                "column": column,
                "numeric": numeric[number],
                "order": {f"{number}": "ascending", f"-{number}": "descending"}.get(sort, ""),
                "url": rows.can_order(column)
                and scene.url(
                    {f"{self.name}.sort": f"-{number}" if sort == f"{number}" else number, f"{self.name}.page": ""}
                ),
            }
            for number, column in enumerate(self.columns)
        ]

    def _line(self, row: object, values: Iterable[object], numeric: list[bool]) -> dict[str, object]:
        cells = SafeString("".join(map(_cell, values, numeric)))
        actions = [action for action in self.actions if action.when(row)]
        return {"cells": cells, "actions": actions, "key": str(read(row, self._key)) if actions else ""}

    def context(self, scene: Scene) -> Mapping[str, object]:
        rows, size, asked_page = self._selected(scene), self._page_size, self._asked(scene, "page")[:9]
        count = rows.count()
        last_page = max(-(-count // size), 1)
        page = min(max(int(asked_page), 1), last_page) if asked_page.isdecimal() else 1
        shown = list(rows.rows[(page - 1) * size : page * size]) if count else []
        raws = [[column.raw(row) for column in self.columns] for row in shown]
        numeric = [any(column.is_numeric(raw[n]) for raw in raws) for n, column in enumerate(self.columns)]
        totals = [c.typed(rows.total(c)) if c.total and count else None for c in self.columns]
        by_column = (
            display.aligned([*(column.shown(row, raw[n]) for row, raw in zip(shown, raws, strict=True)), totals[n]])
            for n, column in enumerate(self.columns)
        )
        *values, aligned_totals = zip(*by_column, strict=True)
        filters = [
            (f"{self.name}.{number}", column, self._asked(scene, number))
            for number, column in enumerate(self.columns)
            if column.options and rows.can_order(column)
        ]
        search = self._asked(scene, "q")
        narrowed = bool(search or any(chosen for _, _, chosen in filters))
        replaced = {f"{self.name}.q", f"{self.name}.page", *(name for name, _, _ in filters)}
        return {
            "headings": self._headings(scene, rows, numeric),
            "lines": [self._line(row, cells, numeric) for row, cells in zip(shown, values, strict=True)],
            "totals": aligned_totals,
            "has_totals": any(column.total for column in self.columns),
            "filters": filters if narrowed or count > 1 else [],
            "can_search": (narrowed or count >= _SEARCH_FROM_ROWS) and rows.searched(self.columns),
            "search": search,
            "narrowed": narrowed,
            "kept": {key: value for key, value in scene.query.items() if key not in replaced},
            "count": count,
            "first": (page - 1) * size + 1,
            "last": min(page * size, count),
            "earlier": page > 1 and scene.url({f"{self.name}.page": page - 1}),
            "later": page < last_page and scene.url({f"{self.name}.page": page + 1}),
            "exports": [(form, scene.url({BLOCK: self.name, "_format": form})) for form in tables.Format],
        }


def _cell(value: object, is_number: bool) -> str:
    """Written here, since the template would take several times as long."""
    words = value.meaning if isinstance(value, display.Code) else value
    kind = "num" if is_number else _width(display.plain(words))
    return f'<td class="{kind}">{display.html(value)}</td>' if kind else f"<td>{display.html(value)}</td>"


def _width(text: str) -> str:
    """The class of a text cell: a long one wraps in a wide column, a phrase where room is short, and a code never."""
    return "long" if len(text) > 36 else "phrase" * (len(text) > 19 and " " in text)
