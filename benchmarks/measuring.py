"""Time, peak memory and a table to print them in."""

import multiprocessing
import os
import platform
import resource
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class Measured(Generic[T_co]):
    """`cpu_seconds` and `peak_mb` are those of this process alone, the peak since it began."""

    value: T_co
    seconds: float
    cpu_seconds: float
    peak_mb: float


def measure(work: Callable[[], T]) -> Measured[T]:
    began, cpu_began = time.perf_counter(), time.process_time()
    value = work()
    return Measured(value, time.perf_counter() - began, time.process_time() - cpu_began, peak_mb())


def say(*words: object) -> None:
    """Progress, apart from the results."""
    print(*words, file=sys.stderr, flush=True)


@contextmanager
def stage(name: str) -> Iterator[None]:
    began, cpu_began = time.perf_counter(), time.process_time()
    yield
    say(f"{name}: {time.perf_counter() - began:.0f} s, {time.process_time() - cpu_began:.0f} of them Python's CPU")


def peak_mb() -> float:
    unit_bytes = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit_bytes / 1e6


def in_own_process(work: Callable[[], T]) -> T:
    """Run picklable work in a fresh process, so that its peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work).result()


def machine() -> str:
    return (
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, load {os.getloadavg()[0]:.1f}"
    )


def print_table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print the rows as Markdown, then the machine and its load."""
    cells = [[str(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    for row in cells:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |")
    print(f"\n{machine()}")
