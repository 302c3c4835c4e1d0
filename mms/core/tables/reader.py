"""Reading a file by its layout. Each column is parsed as a whole, and each distinct cell once."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from operator import itemgetter
from pathlib import Path

from mms.core import calendar
from mms.core.errors import Problem, Refusal, refusal
from mms.core.tables import _cells, _header, numbers
from mms.core.tables.kinds import BadValue, Cell, quote
from mms.core.tables.layout import Column, Layout
from mms.core.tables.numbers import DecimalMark, Number
from mms.core.tables.rows import MAX_PROBLEMS, Table, _Sheet, capped
from mms.core.tables.times import DAY_FIRST, Day, Hour, WallClock, is_month_first
from mms.core.text import Message, msg


def read(data: bytes, name: str, layout: Layout, *, decimal_mark: DecimalMark | str | None = None) -> Table:
    """Read CSV, XLSX or XLS, or refuse it with the file, row, column and cause of each problem.

    `decimal_mark` decides the columns in which `1.234` could be either. A problem that it would mend has
    `field="decimal_mark"` in its place.
    """
    try:
        return _read(data, name, layout, DecimalMark(decimal_mark) if decimal_mark else None)
    except Refusal as refused:
        raise refused.at(file=name) from None


@dataclass(frozen=True)
class Source:
    """A file that is not yet read, as a door hands it to an importer."""

    data: bytes = field(repr=False)
    name: str
    decimal_mark: DecimalMark | str | None = None

    @classmethod
    def from_path(cls, path: Path | str, decimal_mark: DecimalMark | str | None = None) -> "Source":
        try:
            with Path(path).open("rb") as file:
                return cls(file.read(_cells.MAX_BYTES + 1), str(path), decimal_mark)
        except OSError as error:
            raise refusal(msg("The file cannot be opened: {cause}.", cause=error.strerror), file=str(path)) from None

    def read(self, layout: Layout) -> Table:
        return read(self.data, self.name, layout, decimal_mark=self.decimal_mark)


def read_path(path: Path | str, layout: Layout, *, decimal_mark: DecimalMark | str | None = None) -> Table:
    """`read` for a command's argument."""
    return Source.from_path(path, decimal_mark).read(layout)


@dataclass
class _Faults:
    """The first problems of each column, and how many there are in all."""

    row_numbers: Sequence[int]
    headings: Mapping[str, str]
    problems: list[Problem] = field(default_factory=list)
    total: int = 0

    def add(self, name: str, causes: Sequence[tuple[int, Message]], **place: str) -> None:
        self.total += len(causes)
        for index, cause in causes[:MAX_PROBLEMS]:
            where: dict[str, str | int] = {"row": self.row_numbers[index], "column": self.headings[name], **place}
            self.problems.append(Problem(cause, place=where))

    def refuse(self) -> None:
        if self.problems:
            raise Refusal(*capped(sorted(self.problems, key=lambda p: int(p.place["row"])), self.total))


def _read(data: bytes, name: str, layout: Layout, decimal_mark: DecimalMark | None) -> Table:
    header = _header.find(_cells.grids(data), layout)
    row_numbers, by_position = _columns(header)
    found = [(position, column) for position, column in enumerate(header.columns) if column]
    headings = {column.name: header.cells[position] for position, column in found}
    cells = {column.name: by_position(position) for position, column in found}
    columns = [column for _, column in found]

    faults = _Faults(row_numbers, headings)
    distinct = {c.name: list(dict.fromkeys(cells[c.name])) for c in columns if isinstance(c.kind, Number)}
    marks = _decimal_marks(columns, cells, distinct, header.grid.separator, decimal_mark, faults)
    values = {column.name: [column.default] * len(row_numbers) for column in layout.columns}
    for column in columns:
        own = cells[column.name]
        if not isinstance(column.kind, Number):
            values[column.name] = _look_up(column, own) or _parse(column, column.kind.parse, own, set(own), faults)
        elif mark := marks[column.name]:
            values[column.name] = _parse(
                column, partial(column.kind.parse, mark=mark), own, distinct[column.name], faults
            )
    faults.refuse()
    for column in columns:
        if isinstance(column.kind, Hour) and column.kind.day in cells:
            _count_clock_hours(column.name, cells[column.name], values[column.name], values[column.kind.day], faults)
    faults.refuse()
    return Table(_Sheet(name, layout, headings, values, row_numbers, header.ignored), range(len(row_numbers)))


def _columns(header: _header.Header) -> tuple[Sequence[int], Callable[[int], list[Cell]]]:
    """The numbers of the rows under the header that are not empty, and their cells at a position."""
    width = max(position for position, cell in enumerate(header.cells) if cell) + 1
    plain = header.grid.columns(header.index + 1, width)
    if plain and all(map(str.strip, map(str, plain[0]))):
        return range(header.index + 2, header.index + 2 + len(plain[0])), plain.__getitem__
    row_numbers, rows = _body(header, width)
    return row_numbers, lambda position: list(map(itemgetter(position), rows))


def _body(header: _header.Header, width: int) -> tuple[list[int], list[Sequence[Cell]]]:
    """The rows under the header that are not empty, each as wide as the header, and their numbers."""
    last = header.columns[width - 1]
    has_commas = header.grid.separator == ","
    # An unquoted decimal comma shifts a row to the right. If its last cell may be blank, only its length shows that.
    length_tells = has_commas and (last is None or last.optional)
    body, first_number = header.grid.rows()[header.index + 1 :], header.index + 2
    if set(map(len, body)) == {width} and all(map(str.strip, map(str, map(itemgetter(0), body)))):
        return list(range(first_number, first_number + len(body))), body
    row_numbers, rows, problems = [], [], []
    for number, row in enumerate(body, first_number):
        if len(row) != width or not (isinstance(first := row[0], str) and first.strip()):
            if not any(str(cell).strip() for cell in row):
                continue
            if any(str(cell).strip() for cell in row[width:]) or (length_tells and len(row) > len(header.cells)):
                problems.append(Problem(_too_wide(len(row), width, has_commas), place={"row": number}))
            row = [*row, *[""] * (width - len(row))]
        row_numbers.append(number)
        rows.append(row)
    if problems:
        raise Refusal(*capped(problems[:3], len(problems)))
    return row_numbers, rows


def _too_wide(count: int, width: int, has_commas: bool) -> Message:
    if has_commas:
        return msg(
            "The row has {count} cells but the header has {width}. Decimal commas without quotes in a "
            "comma-separated file do this: save it with semicolons, or as XLSX.",
            count=count,
            width=width,
        )
    return msg("The row has a value beyond the header's {width} columns.", width=width)


def _decimal_marks(
    columns: Sequence[Column],
    cells: Mapping[str, list[Cell]],
    distinct: Mapping[str, list[Cell]],
    separator: str,
    chosen: DecimalMark | None,
    faults: _Faults,
) -> dict[str, DecimalMark | None]:
    """Each number column's mark, or None with a fault where it cannot be told."""
    places = {column.name: column.kind.places for column in columns if isinstance(column.kind, Number)}
    evidence = {name: numbers.weigh(distinct[name]) for name in places}
    day_first = any(
        DAY_FIRST.match(str(cell).strip())
        for column in columns
        if isinstance(column.kind, Day | WallClock)
        for cell in cells[column.name][:1]
    )
    marks: dict[str, DecimalMark | None] = {}
    for name, found in evidence.items():
        if len(found.proofs) > 1:
            first, second = found.proofs.values()
            cause = msg(
                "{value} has another decimal mark than {other} in row {row}. Use one in the whole column.",
                value=quote(second),
                other=quote(first),
                row=faults.row_numbers[cells[name].index(first)],
            )
            faults.add(name, [(cells[name].index(second), cause)])
            marks[name] = None
        elif found.proofs or not found.doubts:
            marks[name] = next(iter(found.proofs), DecimalMark.POINT)
        else:
            marks[name] = chosen or numbers.settle_doubt(
                doubts=found.doubts,
                places=places[name],
                separator=separator,
                marks_elsewhere={mark for other in evidence.values() for mark in other.proofs},
                day_first=day_first,
            )
            if marks[name] is None:
                cause = msg(
                    "{value} could be a decimal or a number of thousands. Choose the decimal mark: point or comma.",
                    value=quote(found.doubts[0]),
                )
                faults.add(name, [(cells[name].index(found.doubts[0]), cause)], field="decimal_mark")
    return marks


def _look_up(column: Column, cells: list[Cell]) -> list[object] | None:
    """The column's values, if its kind knows every cell by sight."""
    try:
        return list(map(column.kind.spellings().__getitem__, cells))
    except KeyError:
        return None


def _parse(
    column: Column, parse: Callable[[Cell], object], cells: list[Cell], distinct: Iterable[Cell], faults: _Faults
) -> list[object]:
    values: dict[Cell, object] = {}
    causes: dict[Cell, Message] = {}
    for cell in distinct:
        trimmed = cell.strip() if isinstance(cell, str) else cell
        if trimmed != "":
            try:
                values[cell] = parse(trimmed)
            except BadValue as bad:
                causes[cell] = bad.message
        elif column.optional:
            values[cell] = column.default
        else:
            causes[cell] = msg("The cell is empty, and needs a value.")
    if isinstance(column.kind, Day | WallClock) and (proofs := set(filter(is_month_first, causes))):
        # Naming only the cells that fail would have them mended, and the others read with day and month swapped.
        index = next(index for index, cell in enumerate(cells) if cell in proofs)
        cause = msg(
            "{value} has the month first, so no date in this column can be trusted. Write them all as 2024-02-29.",
            value=quote(cells[index]),
        )
        faults.add(column.name, [(index, cause)])
    elif causes:
        faults.add(column.name, [(index, causes[cell]) for index, cell in enumerate(cells) if cell in causes])
    return list(map(values.get, cells))


def _count_clock_hours(name: str, cells: list[Cell], hours: list[object], days: list[object], faults: _Faults) -> None:
    """On days when the clocks change, turn the hours that are written as clock times into counts."""
    odd_days = {day for day in set(days) if isinstance(day, date) and calendar.hours_in_day(day) != 24}
    if not odd_days:
        return
    for index, day in enumerate(days):
        if isinstance(day, date) and day in odd_days and (clock := Hour.clock_time(cells[index])) is not None:
            try:
                hours[index] = Hour.count(day, clock)
            except BadValue as bad:
                faults.add(name, [(index, bad.message)])
