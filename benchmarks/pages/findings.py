"""What was measured of a page, and the report that sets the two sizes side by side."""

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from benchmarks.measuring import print_table

TARGET_MS = 300
BASELINE_ROUTE = "core:sign-in"
_REPEATS_SHOWN = 10
_SQL_SHOWN = 400


@dataclass(frozen=True)
class Query:
    sql: str
    rows: int
    ms: float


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
    def key(self) -> tuple[str, str]:
        return self.template, self.user

    @property
    def has_failed(self) -> bool:
        return self.status >= 400

    def percentile_ms(self, percent: int) -> float:
        times = self.times_ms or [self.first_ms]
        return statistics.quantiles(times, n=100, method="inclusive")[percent - 1] if times[1:] else times[0]

    @property
    def commonest_query(self) -> tuple[str, int]:
        return next(iter(Counter(query.sql for query in self.queries).most_common(1)), ("", 0))


def _row(found: Finding, small: Finding) -> list[str]:
    figures = (
        sum(query.rows for query in found.queries),
        len(found.queries),
        len(small.queries),
        found.first_ms,
        found.cpu_ms,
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


def report(national: Sequence[Finding], small: Sequence[Finding]) -> bool:
    """Print all, and say whether every page met the target."""
    base = {found.key: found for found in small}
    headings = ["Rows read", "Queries", "Small: queries", "First ms", "CPU ms", "p50 ms", "p95 ms", "Small: p50 ms"]
    print_table(["Route", "Address", "User", *headings], [_row(found, base[found.key]) for found in national])
    pages = [found for found in national if not found.is_file]
    faults = {
        "Failed": [found for found in (*national, *small) if found.has_failed],
        f"Over {TARGET_MS} ms": [found for found in pages if found.percentile_ms(95) > TARGET_MS],
        "More queries than when small": [x for x in pages if len(x.queries) > len(base[x.key].queries)],
    }
    # A query for each row of a table that is full at both sizes would not show above.
    hints = {f"One query {_REPEATS_SHOWN} times or more": [x for x in pages if x.commonest_query[1] >= _REPEATS_SHOWN]}
    for title, some in (faults | hints).items():
        print(f"\n{title}: {len(some)}")
        for x in some:
            figures = f"{x.percentile_ms(95):,.0f} ms, {len(base[x.key].queries)} → {len(x.queries)} queries"
            print(f"- {x.route} {x.address} as {x.user}: status {x.status}, {figures}{_cause(x)}")
    if files := sorted({found.route for found in national if found.is_file}):
        print(f"\nDownloads, opened once and not held to the target: {', '.join(files)}")
    for found in (x for x in national if x.route == BASELINE_ROUTE):
        print(
            f"\nBaseline, the sign-in page: p50 {found.percentile_ms(50):.0f} ms, p95 {found.percentile_ms(95):.0f} ms"
        )
    if times := sorted(found.percentile_ms(95) for found in pages):
        counts = f"{len({found.route for found in pages})} routes, {len(pages)} pairs of address and user"
        print(f"{counts}. Their p95: median {statistics.median(times):.0f} ms, worst {times[-1]:,.0f} ms.")
    return not any(faults.values())
