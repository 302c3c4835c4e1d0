"""A month's folder, read and checked as far as that can be done without a market."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from markets.balancing import files as balancing
from markets.bilateral import imports as bilateral
from markets.dayahead import imports as dayahead
from markets.intraday.rules import contracts
from markets.planning import imports as planning
from mms.core import calendar, clock, tables, text
from mms.core.errors import Problem, Refusal, refusal, refuse_any
from mms.core.tables import Layout, Row, Table
from mms.core.text import Message, msg
from registration import imports as register
from settlement.collateral import imports as collateral
from settlement.export import layouts
from settlement.metering import imports as metering
from settlement.statements import imports as statements

_REQUIRED = (statements.LAYOUT, register.PARTICIPANTS)
_BY_DATE = (
    *(planning.SCHEDULES.layout, planning.FORECASTS.layout, planning.OFFERS.layout),
    *(dayahead.LINES, layouts.DAY_AHEAD_ORDERS, bilateral.LAYOUT, balancing.SCHEDULES, balancing.OFFERS),
    *(metering.LAYOUT, layouts.CORRECTED_READINGS),
)
_LAYOUTS = (
    *_REQUIRED,
    *(layouts.OPENING, layouts.ZONES, layouts.RULES, layouts.MEMBERSHIPS, layouts.DAY_AHEAD_PERIODS),
    *(register.UNITS, layouts.UNIT_CHANGES, layouts.METERS, layouts.GRID_METERS, collateral.LAYOUT),
    *(layouts.SHARES, layouts.METER_PERIODS, metering.TOTALS_LAYOUT, metering.PROFILES_LAYOUT),
    *_BY_DATE,
    *(layouts.INTRADAY_ORDERS, layouts.INSTRUCTIONS),
)
_SUFFIXES = (".csv", ".xlsx", ".xls")

# An upload takes these from the page and its user. A replay has only the file.
_NEEDED_COLUMNS = {
    planning.FORECASTS.layout.name: ("participant",),
    dayahead.LAYOUT.name: ("date", "participant"),
    dayahead.LINES.name: ("date",),
    layouts.INTRADAY_ORDERS.name: ("time", "participant"),
}


@dataclass(frozen=True)
class Case:
    first_day: date
    files: Mapping[str, Table]
    warnings: list[Message]

    @property
    def month(self) -> date:
        return calendar.month_of(self.first_day)

    @property
    def end(self) -> date:
        return calendar.add_months(self.month, 1)

    def table(self, layout: Layout) -> Table | None:
        return self.files.get(layout.name)

    def meter_hours(self) -> Iterator[tuple[str, date, int]]:
        """Each meter with each hour of the month for which it owes a reading."""
        placed = defaultdict[str, set[date]](set)
        for layout in (layouts.METERS, layouts.GRID_METERS):
            for row in self.table(layout) or ():
                first, end = row["valid_from"] or self.first_day, row["valid_to"] or self.end
                placed[row["meter"]].update(calendar.days(max(first, self.first_day), min(end, self.end)))
        for layout in (layouts.METERS, layouts.METER_PERIODS):
            for row in self.table(layout) or ():
                if row["profile_group"]:
                    placed.pop(row["meter"], None)
        for meter, days in placed.items():
            yield from ((meter, day, hour) for day in sorted(days) for hour in range(calendar.hours_in_day(day)))


def read_case(folder: Path, *, decimal_mark: str | None = None) -> Case:
    """Read every file, and refuse with the problems of all of them."""
    if not folder.is_dir():
        raise refusal(msg("There is no such folder."), file=str(folder))
    paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES)
    files, problems = {}, list[Problem]()
    for layout in _LAYOUTS:
        try:
            if (path := _path_of(layout, folder, paths)) is not None:
                files[layout.name] = table = tables.read_path(path, layout, decimal_mark=decimal_mark)
                refuse_any(tables.capped(list(_blanks(table))))
        except Refusal as refused:
            problems += refused.problems
    refuse_any(problems)
    warnings = list(_unused(paths, files))
    if (folder / layouts.LIMITATIONS).is_file():
        warnings.append(msg("{file} names what this export could not express.", file=folder / layouts.LIMITATIONS))
    if (month := _month(files)) is None:
        month = calendar.add_months(calendar.day_of(clock.real_now()), -1)
        warnings.append(msg("No file has a date, so last month is played."))
    for layout, column in ((metering.TOTALS_LAYOUT, "month"), (metering.PROFILES_LAYOUT, "date")):
        _require_month(month, ((row[column], row, column) for row in files.get(layout.name, ())))
    case = Case(_first_day(month, files), files, warnings)
    refuse_any(tables.capped(list(_unread_hours(case))))
    if not case.table(metering.LAYOUT) and any(case.meter_hours()):
        warnings.append(msg("There are no readings, so every meter is taken to read zero."))
    return case


def _path_of(layout: Layout, folder: Path, paths: list[Path]) -> Path | None:
    found = [path for path in paths if path.stem.lower() == layout.name]
    if len(found) > 1:
        raise refusal(msg("{other} is the same table. Keep one of the two.", other=found[1].name), file=str(found[0]))
    if not found and layout in _REQUIRED:
        raise refusal(msg("A month needs this file."), file=str(folder / f"{layout.name}.csv"))
    return found[0] if found else None


def _blanks(table: Table) -> Iterator[Problem]:
    for column in _NEEDED_COLUMNS.get(table.layout.name, ()):
        for row in table:
            if row[column] is None:
                yield row.problem(msg("A replay needs a value here."), column=column)


def _unread_hours(case: Case) -> Iterator[Problem]:
    """A live market fills a gap from an earlier month (DUY 81). A replay has none."""
    if readings := case.table(metering.LAYOUT):
        given = set(readings.tuples("meter", "date", "hour"))
        for meter, day, hour in case.meter_hours():
            if (meter, day, hour) not in given:
                message = msg("Meter {meter} has no reading for {day}, hour {hour}.", meter=meter, day=day, hour=hour)
                yield Problem(message, "DUY 81", {"file": readings.file})


def _unused(paths: list[Path], files: Mapping[str, Table]) -> Iterator[Message]:
    for path in paths:
        if path.stem.lower() not in files:
            yield msg("{file} is not one of a month's files, and is not read.", file=path)
    for table in files.values():
        if table.ignored_columns:
            names = ", ".join(table.ignored_columns)
            yield msg("{file}: these columns are not read: {names}.", file=table.file, names=names)


def _month(files: Mapping[str, Table]) -> date | None:
    """The month that most rows are about. The rest are taken for mistakes."""
    days = list(_delivery_days(files))
    if not days:
        return None
    ((month, _),) = Counter(calendar.month_of(day) for day, _, _ in days).most_common(1)
    _require_month(month, days)
    return month


def _require_month(month: date, days: Iterable[tuple[date, Row, str]]) -> None:
    strays = [
        row.problem(
            msg("{day} is not in {month}, the month of this replay.", day=day, month=text.month(month)), column=column
        )
        for day, row, column in days
        if calendar.month_of(day) != month
    ]
    refuse_any(tables.capped(strays))


def _first_day(month: date, files: Mapping[str, Table]) -> date:
    if not (opening := files.get(layouts.OPENING.name)):
        return month
    if len(opening) > 1:
        raise opening[1].refusal(msg("A market opens once. Keep one row."), column="first_day")
    first_day: date = opening[0]["first_day"]
    early = [
        row.problem(msg("{day} is before the market's first day, {first}.", day=day, first=first_day), column=column)
        for day, row, column in _delivery_days(files)
        if day < first_day
    ]
    refuse_any(tables.capped(early))
    return first_day


def _delivery_days(files: Mapping[str, Table]) -> Iterator[tuple[date, Row, str]]:
    for row in files.get(layouts.OPENING.name, ()):
        yield row["first_day"], row, "first_day"
    for layout in _BY_DATE:
        for row in files.get(layout.name, ()):
            yield row["date"], row, "date"
    for row in files.get(balancing.INSTRUCTIONS.name, ()):
        yield calendar.day_of(row["start"]), row, "start"
    for row in files.get(layouts.INTRADAY_ORDERS.name, ()):
        with row.placing("contract"):
            day = contracts.parse(row["contract"]).day
        yield day, row, "contract"
