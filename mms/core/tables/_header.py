"""Finding the header among a file's first rows, and with it the separator or the sheet."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from mms.core.errors import Problem, refusal, refuse_any
from mms.core.tables._cells import Grid
from mms.core.tables.kinds import fold, quote
from mms.core.tables.layout import Column, Layout
from mms.core.text import msg

_MAX_COLUMNS = 200
# Units that `fold` would drop.
_UNIT_SIGNS = "$€£%"
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]$")


@dataclass(frozen=True)
class Header:
    grid: Grid
    index: int
    cells: Sequence[str]
    # The layout's column under each cell, if it is one.
    columns: Sequence[Column | None]

    @property
    def names(self) -> set[str]:
        return {column.name for column in self.columns if column}

    @property
    def ignored(self) -> tuple[str, ...]:
        return tuple(cell for cell, column in zip(self.cells, self.columns, strict=True) if cell and not column)


def find(grids: Sequence[Grid], layout: Layout) -> Header:
    headings = layout.headings()
    best = [max(_candidates(grid, headings), key=lambda h: len(h.names)) for grid in grids if grid.top]
    header = max(best, key=lambda h: len(h.names), default=None)
    required = [column.name for column in layout.columns if not column.optional]
    if header is None or not header.names:
        raise refusal(msg("No header was found. The file needs the columns {columns}.", columns=", ".join(required)))
    sheets = [h.grid.sheet for h in best if h.grid.sheet and h.names >= {*required} and h.names]
    if len(sheets) > 1:
        raise refusal(msg("Several sheets hold such a table: {sheets}. Keep one.", sheets=", ".join(sheets)))
    refuse_any(problem.at(row=header.index + 1) for problem in _problems(header, layout))
    return header


def _candidates(grid: Grid, headings: Mapping[str, Column]) -> list[Header]:
    found = []
    for index, row in enumerate(grid.top):
        cells = [str(cell).strip()[:100] for cell in row[:_MAX_COLUMNS]]
        found.append(Header(grid, index, cells, [_match(cell, headings) for cell in cells]))
    return found


def _match(cell: str, headings: Mapping[str, Column]) -> Column | None:
    """A heading may add its unit in brackets, but only the unit that the column is in."""
    cell = cell.replace("₺", "TL")
    column = headings.get(fold(cell))
    if not column and (brackets := _BRACKETS.search(cell)) and (named := headings.get(fold(cell[: brackets.start()]))):
        last_words = {fold(re.split("[_ ]", spelling)[-1]) for spelling in named.spellings}
        column = named if fold(brackets[1]) in {"tl", "try", "tlmwh", "trymwh", *last_words} else None
    if column and any(sign in cell and sign not in "".join(column.spellings) for sign in _UNIT_SIGNS):
        return None
    return column


def _look_alike(column: Column, strangers: Mapping[str, str]) -> str | None:
    """An unknown heading that is nearly one of this column's."""
    for spelling in column.spellings:
        if alike := get_close_matches(fold(spelling), strangers, n=1, cutoff=0.8 if spelling == column.name else 0.9):
            return strangers[alike[0]]
    return None


def _problems(header: Header, layout: Layout) -> list[Problem]:
    problems = []
    strangers = {fold(cell): cell for cell in header.ignored}
    for column in layout.columns:
        if header.columns.count(column) > 1:
            problems.append(Problem(msg("The column {column} is there twice.", column=column.name)))
        elif column.name in header.names:
            continue
        elif alike := _look_alike(column, strangers):
            # A misspelt optional column would otherwise be read as its default.
            cause = msg("The heading {heading} is unknown. Is it {column}?", heading=quote(alike), column=column.name)
            problems.append(Problem(cause))
        elif not column.optional:
            problems.append(Problem(msg("The column {column} is missing.", column=column.name)))
    return problems
