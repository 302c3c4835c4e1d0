"""A table that has been read. Its rows know where they came from, so that a later refusal can point at them.

Values are typed `Any`: a column's kind decides their type, and the layout is data.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from typing import Any, overload

from mms.core.errors import Problem, Refusal
from mms.core.tables.layout import Layout
from mms.core.text import Message, msg

MAX_PROBLEMS = 20


def capped(problems: Sequence[Problem], total: int | None = None) -> list[Problem]:
    """The first problems, and a count of the rest."""
    shown = list(problems[:MAX_PROBLEMS])
    if (rest := (len(problems) if total is None else total) - len(shown)) > 0:
        shown.append(Problem(msg("Further problems, not shown: {count}.", count=rest)))
    return shown


@dataclass(frozen=True)
class _Sheet:
    file: str
    layout: Layout
    # By column name: the heading as the file has it (absent columns have none), and the values.
    headings: Mapping[str, str]
    values: Mapping[str, Sequence[Any]]
    numbers: Sequence[int]
    ignored: tuple[str, ...]


class Row(Mapping[str, Any]):
    """One row's values by column name: `row["price"]`."""

    __slots__ = ("_index", "_sheet")

    def __init__(self, sheet: _Sheet, index: int) -> None:
        self._sheet, self._index = sheet, index

    def __getitem__(self, name: str) -> Any:
        return self._sheet.values[name][self._index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._sheet.values)

    def __len__(self) -> int:
        return len(self._sheet.values)

    @property
    def file(self) -> str:
        return self._sheet.file

    @property
    def number(self) -> int:
        """The row as a spreadsheet counts it: from 1, the header included."""
        return self._sheet.numbers[self._index]

    def problem(self, message: Message, rule: str = "", *, column: str = "") -> Problem:
        return Table(self._sheet, [self._index]).place(Problem(message, rule), column=column)

    def refusal(self, message: Message, rule: str = "", *, column: str = "") -> Refusal:
        return Refusal(self.problem(message, rule, column=column))

    def placing(self, column: str = "") -> AbstractContextManager[None]:
        """Give any refusal from the block this row's place."""
        return Table(self._sheet, [self._index]).placing(column)


class Table(Sequence[Row]):
    """A file's rows, or some of them, in the file's order. Slices and groups are tables too, and copy no values."""

    __slots__ = ("_indexes", "_sheet")

    def __init__(self, sheet: _Sheet, indexes: Sequence[int]) -> None:
        self._sheet, self._indexes = sheet, indexes

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> "Table": ...
    def __getitem__(self, index: int | slice) -> "Row | Table":
        if isinstance(index, slice):
            return Table(self._sheet, self._indexes[index])
        return Row(self._sheet, self._indexes[index])

    def __iter__(self) -> Iterator[Row]:
        return (Row(self._sheet, index) for index in self._indexes)

    def __len__(self) -> int:
        return len(self._indexes)

    @property
    def file(self) -> str:
        return self._sheet.file

    @property
    def layout(self) -> Layout:
        return self._sheet.layout

    @property
    def ignored_columns(self) -> tuple[str, ...]:
        """The file's headings that the layout does not know."""
        return self._sheet.ignored

    def has(self, name: str) -> bool:
        """Whether the file has this column."""
        return name in self._sheet.headings

    def column(self, name: str) -> list[Any]:
        values = self._sheet.values[name]
        return list(values) if self._indexes == range(len(values)) else [values[index] for index in self._indexes]

    def tuples(self, *names: str) -> list[tuple[Any, ...]]:
        """These columns, row by row: the fast way through a large table."""
        return list(zip(*map(self.column, names), strict=True))

    def group_by(self, *names: str) -> dict[Any, "Table"]:
        """Groups in order of first appearance, keyed by the value of one column or a tuple of several."""
        return self._grouped(self.column(names[0]) if len(names) == 1 else self.tuples(*names))

    def group_with(self, key: Callable[[Row], object]) -> dict[Any, "Table"]:
        return self._grouped(map(key, self))

    def where(self, keep: Callable[[Row], bool]) -> "Table":
        return Table(self._sheet, [index for index in self._indexes if keep(Row(self._sheet, index))])

    def refuse_repeats(self, *names: str) -> None:
        """Refuse rows that have the same values in these columns as an earlier row."""
        keys = self.tuples(*names)
        if len(set(keys)) == len(keys):
            return
        first: dict[object, int] = {}
        columns = ", ".join(self._sheet.headings[name] for name in names if self.has(name))
        problems = [
            row.problem(msg("This repeats row {row}: it has the same {columns}.", row=first[key], columns=columns))
            for key, row in zip(keys, self, strict=True)
            if first.setdefault(key, row.number) != row.number
        ]
        raise Refusal(*capped(problems))

    def place(self, problem: Problem, *, column: str = "") -> Problem:
        """Point a problem at a row and a column.

        The row is the first that agrees with the problem's place, such as `{"hour": 14, "level": 3}`. The column is
        the one that its `field` names, or else `column`.
        """
        names = {c.field: c.name for c in self.layout.columns if c.field} | {name: name for name in self._sheet.values}
        place: dict[str, str | int] = {"file": self.file}
        indexes = self._indexes
        for key, wanted in problem.place.items():
            if key in names:
                values = self._sheet.values[names[key]]
                indexes = [index for index in indexes if str(values[index]) == str(wanted)] or indexes
        if indexes:
            place["row"] = self._sheet.numbers[indexes[0]]
        if name := names.get(str(problem.place.get("field", "")), column):
            place["column"] = self._sheet.headings.get(name, name)
        return replace(problem, place={**place, **problem.place})

    @contextmanager
    def placing(self, column: str = "") -> Iterator[None]:
        """Give any refusal from the block its place among these rows, as `place` finds it."""
        try:
            yield
        except Refusal as refused:
            if all("file" in problem.place for problem in refused.problems[:MAX_PROBLEMS]):
                raise
            placed = [self.place(problem, column=column) for problem in refused.problems[:MAX_PROBLEMS]]
            raise type(refused)(*capped(placed, len(refused.problems))) from None

    def _grouped(self, keys: Iterable[object]) -> dict[Any, "Table"]:
        groups: dict[object, list[int]] = {}
        for key, index in zip(keys, self._indexes, strict=True):
            groups.setdefault(key, []).append(index)
        return {key: Table(self._sheet, indexes) for key, indexes in groups.items()}
