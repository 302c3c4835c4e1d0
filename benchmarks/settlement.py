"""A national month, from PostgreSQL to stored statements: `python -m benchmarks.settlement`.

It starts its own PostgreSQL and Redis. The month is that of `benchmarks.national`, with its trades and instructions.
"""

import argparse
import hashlib
from functools import partial
from pathlib import Path

import django

from benchmarks import database
from benchmarks.measuring import Measured, in_own_process, measure, print_table, say, stage
from mms import processes
from mms.sandbox import servers

INPUTS = ("registration_meter", "registration_unitmeter", "metering_metermonth", "metering_profiledtotal")


def _load(scale: float) -> None:
    from benchmarks.national import bulk, month
    from mms.core import clock
    from tests import world

    with clock.frozen(world.MORNING):
        world.open_market(month.MONTH)
        month.trade_and_read(scale)
    bulk.tidy_up()


def _copy_out() -> None:
    from django.db import connection

    with connection.cursor() as cursor:
        for table in INPUTS:
            with cursor.copy(f"COPY {table} TO STDOUT (FORMAT BINARY)") as copy:
                for _ in copy:
                    pass


def _settle() -> Measured[str]:
    """Gives a digest of every line's hourly amounts."""
    django.setup()
    from benchmarks.national.month import MONTH, NOW
    from mms.core import clock
    from mms.core.actors import TIMETABLE
    from settlement.statements.models import Line
    from settlement.statements.operations import settle
    from settlement.statements.rules.items import RunKind

    with clock.frozen(NOW):
        run = measure(partial(settle, actor=TIMETABLE, month=MONTH, kind=RunKind.FINAL))
    lines = Line.objects.filter(statement__run=run.value).order_by("statement__participant_id", "item")
    digest = hashlib.sha256(b"".join(lines.values_list("amounts_kurus", flat=True))).hexdigest()
    return Measured(f"{lines.count():,} lines, {digest[:12]}", run.seconds, run.cpu_seconds, run.peak_mb)


def _compare(embedded: servers.Servers) -> None:
    from benchmarks.national.month import MONTH, NOW
    from mms.celery import app
    from mms.core import clock
    from mms.core.actors import TIMETABLE
    from registration.models import Meter
    from settlement.metering.queries import meters, profiled

    def row(name: str, took: Measured[object]) -> list[str]:
        peak, result = (f"{took.peak_mb:,.0f}", took.value) if isinstance(took.value, str) else ("", "")
        say(name, f"{took.seconds:.1f} s", peak, result)
        return [name, f"{took.seconds:.2f}", f"{took.seconds / baseline.seconds:.2f}", peak, result]

    baseline, alone = measure(_copy_out), in_own_process(_settle)
    rows = [row("Baseline: COPY the inputs out", baseline), row("Settle, one process", alone)]
    embedded.supervisor.start("worker", processes.mms("worker", "--queue", "slow", "--processes", 1))
    embedded.supervisor.wait_until("Celery", lambda: bool(app.control.ping(timeout=0.5)))
    rows.append(row("Settle, with a second worker", helped := in_own_process(_settle)))
    with clock.frozen(NOW):
        rows.append(row("List all hourly meters", measure(partial(meters.month_list, actor=TIMETABLE, month=MONTH))))
        rows.append(row("List 500 profiled ones", measure(partial(profiled.month_list, actor=TIMETABLE, month=MONTH))))
    print_table([f"{Meter.objects.count():,} meters", "Seconds", "× baseline", "Peak MB", "Result"], rows)
    if alone.value != helped.value:
        raise RuntimeError("Two workers did not give the same result as one.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of the nation")
    parser.add_argument("--keep", type=Path, help="a folder for the database; one that exists is used as it is")
    options = parser.parse_args()
    is_loaded = bool(options.keep and options.keep.exists())
    with database.throwaway(options.keep) as embedded:
        if not is_loaded:
            with stage("Loading in all"):
                _load(options.scale)
        _compare(embedded)


if __name__ == "__main__":
    main()
