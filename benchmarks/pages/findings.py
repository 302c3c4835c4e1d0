"""What was measured of a page, and the report that sets the two sizes side by side."""

import math
import re
import statistics
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from benchmarks.measuring import print_table

TARGET_MS = 300
BASELINE_ROUTE = "core:sign-in"
_REPEATS_SHOWN = 10
_SQL_SHOWN = 400
_HEADINGS = (
    *("Route", "Address", "User", "Rows read", "Queries", "Small: queries", "First ms", "CPU ms"),
    *("Requests", "p50 ms", "p95 ms", "Small: p50 ms"),
)

_Key = tuple[str, str]


@dataclass(frozen=True)
class Query:
    sql: str
    rows: int
    ms: float

    @property
    def shape(self) -> str:
        """Without its values, or the length of their lists."""
        return re.sub(r"%s, |\b\d+\b|'[^']*'", "", self.sql)


@dataclass
class Finding:
    """`queries`, `first_ms` and `cpu_ms` are of one request in this process, with Redis empty."""

    route: str
    template: str
    address: str
    user: str
    status: int = 0
    is_file: bool = False
    queries: list[Query] = field(default_factory=list)
    first_ms: float = 0
    cpu_ms: float = 0
    times_ms: list[float] = field(default_factory=list)

    @property
    def key(self) -> _Key:
        return self.template, self.user

    @property
    def has_failed(self) -> bool:
        return self.status >= 400

    def percentile_ms(self, percent: int) -> float:
        """By nearest rank, so it is a time that was measured: for p95 of 20, the second longest."""
        times = sorted(self.times_ms or [self.first_ms])
        return times[math.ceil(len(times) * percent / 100) - 1]

    @property
    def commonest_query(self) -> tuple[str, int]:
        return next(iter(Counter(query.sql for query in self.queries).most_common(1)), ("", 0))

    def has_grown_from(self, small: "Finding") -> bool:
        """A query that is made just once is no growth: a table that is empty when small does not fetch its rows."""
        now, before = (Counter(query.shape for query in found.queries) for found in (self, small))
        return now.total() > before.total() and any(count > max(1, before[shape]) for shape, count in now.items())


def _row(found: Finding, small: Finding) -> list[str]:
    figures = (
        sum(query.rows for query in found.queries),
        len(found.queries),
        len(small.queries),
        found.first_ms,
        found.cpu_ms,
        len(found.times_ms),
        found.percentile_ms(50),
        found.percentile_ms(95),
        small.percentile_ms(50),
    )
    return [found.route, found.address, found.user, *(f"{figure:,.0f}" for figure in figures)]


def _brief(sql: str) -> str:
    """From its first table on, since the list of columns says little."""
    words = " ".join(sql.replace('"', "").replace("%s, ", "").split())
    return words[max(0, words.find(" FROM ")) :][:_SQL_SHOWN].strip()


def _cause(found: Finding) -> str:
    lines = []
    if slowest := max(found.queries, key=lambda query: query.ms, default=None):
        lines.append(f"slowest query, {slowest.ms:,.0f} ms and {slowest.rows:,} rows: {_brief(slowest.sql)}")
    sql, count = found.commonest_query
    if count >= _REPEATS_SHOWN:
        lines.append(f"{count} times: {_brief(sql)}")
    return "".join(f"\n    {line}" for line in lines)


def _print_listed(title: str, listed: Sequence[Finding], base: Mapping[_Key, Finding]) -> None:
    if listed:
        print(f"\n{title}:")
    for x in listed:
        figures = f"{x.percentile_ms(95):,.0f} ms, {len(base[x.key].queries)} → {len(x.queries)} queries"
        print(f"- {x.route} {x.address} as {x.user}: status {x.status}, {figures}{_cause(x)}")


def _print_summary(pages: Sequence[Finding], faults: Mapping[str, Sequence[Finding]]) -> None:
    print(f"\nMeasured: {len(pages)} pairs of address and user, on {len({found.route for found in pages})} routes")
    for found in (x for x in pages if x.route == BASELINE_ROUTE):
        print(f"Baseline, the sign-in page: p50 {found.percentile_ms(50):.0f} ms, p95 {found.percentile_ms(95):.0f} ms")
    if worst := max(pages, key=lambda found: found.percentile_ms(95), default=None):
        print(f"Median p95: {statistics.median(found.percentile_ms(95) for found in pages):,.0f} ms")
        print(f"Worst p95: {worst.percentile_ms(95):,.0f} ms, {worst.address} as {worst.user}")
    for title, some in faults.items():
        print(f"{title}: {len(some)}")


def report(national: Sequence[Finding], small: Sequence[Finding]) -> bool:
    """Print all, then the pages to look into, then a summary. Say whether every page met the target."""
    base = {found.key: found for found in small}
    print_table(_HEADINGS, [_row(found, base[found.key]) for found in national])
    if files := sorted({found.route for found in national if found.is_file}):
        print(f"\nDownloads, not held to the target: {', '.join(files)}")
    pages = [found for found in national if not found.is_file]
    faults = {
        "Failed": [found for found in (*national, *small) if found.has_failed],
        f"Over {TARGET_MS} ms": [found for found in pages if found.percentile_ms(95) > TARGET_MS],
        "Queries that grow": [found for found in pages if found.has_grown_from(base[found.key])],
    }
    # A query for each row of a table that is full at both sizes would not show above.
    repeating = [found for found in pages if found.commonest_query[1] >= _REPEATS_SHOWN]
    _print_listed(f"One query {_REPEATS_SHOWN} times or more", repeating, base)
    for title, some in faults.items():
        _print_listed(title, some, base)
    _print_summary(pages, faults)
    return not any(faults.values())
