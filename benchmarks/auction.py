"""Clear day-ahead books, beside the plain surplus MILP on HiGHS."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks import order_books, plain_milp
from benchmarks.measuring import Measured, in_own_process, measure, print_table
from markets.dayahead import books
from markets.dayahead.rules.auction import Book, Result, clear
from mms.core.errors import Refusal
from mms.core.quantities import to_decimal
from mms.core.tables import Source

_HEADINGS = ("Book", "Status", "Surplus, TL", "Gap", "Nodes", "s", "CPU s", "MB", "Baseline", "s", "CPU s", "MB")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.auction", description=__doc__)
    parser.add_argument("--books", type=Path, metavar="DIR", help="clear the CSV books here, not generated ones")
    parser.add_argument("--scale", type=float, default=1, help="1 is 15,000 hourly orders and 150 blocks (default)")
    parser.add_argument("--zones", type=int, default=1, choices=range(1, books.MAX_ZONES + 1), metavar="N")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5], help="one generated book for each")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS", help="for each solver (default 60)")
    parser.add_argument("--baseline-limit", type=float, metavar="SECONDS", help="another limit for the baseline")
    options = parser.parse_args()
    if not (0 < options.scale <= 100 and options.time_limit > 0 and (options.baseline_limit or 0) >= 0):
        parser.error("the scale must be above 0 and at most 100, and the time limits above 0")
    loaders: dict[str, Callable[[], Book]] = {
        f"seed {seed}": partial(order_books.generate, seed, scale=options.scale, zones=options.zones)
        for seed in options.seeds
    }
    if options.books:
        loaders = {path.stem: partial(_read, path) for path in sorted(options.books.glob("*.csv"))}

    rows, ours, theirs = [], [], []
    for name, load in loaders.items():
        cleared = in_own_process(partial(_clear, load, options.time_limit))
        if isinstance(cleared, str):
            print(f"Skipped: {cleared}\n")
            continue
        baseline = in_own_process(partial(_baseline, load, options.baseline_limit or options.time_limit))
        rows.append((name, *_outcome(cleared.value), *_costs(cleared), baseline.value, *_costs(baseline)))
        ours.append(cleared.cpu_seconds)
        theirs.append(baseline.cpu_seconds)
    if not rows:
        parser.error(f"{options.books} holds no order book")
    print_table(_HEADINGS, rows)
    print(f"Median CPU seconds: {median(ours):.2f}, and {median(theirs):.2f} for the baseline")


def _read(path: Path) -> Book:
    return books.read_book(Source.from_path(path), floor_kurus=order_books.FLOOR_KURUS, cap_kurus=order_books.CAP_KURUS)


def _clear(load: Callable[[], Book], time_limit: float) -> Measured[Result] | str:
    """The result, which has passed the checker, or why the file is no book."""
    try:
        book = load()
    except Refusal as refused:
        return str(refused).splitlines()[0]
    return measure(partial(clear, book, time_limit=time_limit))


def _baseline(load: Callable[[], Book], time_limit: float) -> Measured[str]:
    return measure(partial(plain_milp.solve, load(), time_limit))


def _outcome(result: Result) -> tuple[object, ...]:
    gap = (result.bound_kurus - result.surplus_kurus) / max(abs(result.bound_kurus), 1)
    return result.status, f"{to_decimal(result.surplus_kurus, 2):,}", f"{gap:.5%}", result.nodes


def _costs(measured: Measured[object]) -> tuple[str, str, str]:
    return f"{measured.seconds:.2f}", f"{measured.cpu_seconds:.2f}", f"{measured.peak_mb:.0f}"


if __name__ == "__main__":
    main()
