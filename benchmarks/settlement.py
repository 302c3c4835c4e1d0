"""A national month, from PostgreSQL to stored statements: `python -m benchmarks.settlement`.

It starts its own PostgreSQL and Redis. The month has no trades or instructions, so all energy is imbalance, and the
markets' two price queries are answered with fixed prices. Everything else is the product's own `settle`.
"""

import argparse
import hashlib
import json
import os
import secrets
import sys
from datetime import date
from functools import partial
from pathlib import Path
from unittest.mock import patch

import django
import numpy as np

from benchmarks.measuring import Measured, in_own_process, measure, print_table
from mms import processes
from mms.sandbox import servers

MONTH, HOURS, READ_ON, SETTLED_ON = date(2024, 1, 1), 744, date(2024, 2, 2), date(2024, 2, 11)
METERS, HOURLY_EVERY, BATCH_METERS, BATCH_TOTALS = 5_050_000, 101, 200, 50_000
INPUTS = ("registration_meter", "registration_unitmeter", "metering_metermonth", "metering_profiledtotal")


def _say(*words: object) -> None:
    print(*words, file=sys.stderr, flush=True)


def _load(scale: float) -> None:
    """The first batch of each kind goes through the REST API and is timed."""
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client

    from benchmarks import national
    from mms.core import clock
    from mms.core.actors import Role
    from registration.models import Participant, Unit
    from settlement.metering import operations as metering
    from settlement.statements.operations import set_fee
    from tests import world

    def post(path: str, body: object, values: int) -> None:
        text, address = json.dumps(body), f"/api/v1/metering/months/{MONTH:%Y-%m}/{path}/"
        sent = measure(lambda: client.post(address, text, content_type="application/json"))
        if sent.value.status_code != 201:
            raise RuntimeError(sent.value.text[:300])
        _say(f"API, {path}: {values:,} in {sent.seconds:.2f} s, {values / sent.seconds:,.0f} a second")

    call_command("migrate", verbosity=0)
    with clock.frozen(world.at(READ_ON, 9)):
        world.open_market(MONTH)
        nation = national.load(scale, meters=METERS, hourly_every=HOURLY_EVERY)
        reader, operator = world.actor(Role.METER_READER), world.actor(Role.MARKET_OPERATOR)
        client, dice = Client(headers={"host": "localhost"}), np.random.default_rng(6)
        client.force_login(world.user(Role.METER_READER))
        client.get("/api/v1/metering/uploads/")  # The first request loads the routes.
        nothing, area_wh = np.zeros(HOURS, dtype=np.int64), np.full(HOURS, nation.meters * 300)
        for code in nation.retailers:
            world.meter(f"{code}-IN", Unit.objects.get(code=f"{code}-U"))
            world.meter(f"{code}-OUT", world.unit(f"{code}-G", Participant.objects.get(code=code), mw=2000))
            series = {f"{code}-IN": (nothing, area_wh), f"{code}-OUT": (area_wh * 102 // 100, nothing)}
            metering.submit_month(actor=reader, month=MONTH, series_wh=series)

        hourly = [national.meter_code(n) for n in range(HOURLY_EVERY, nation.meters + 1, HOURLY_EVERY)]
        for start in range(0, len(hourly), BATCH_METERS):
            series = {code: (nothing, dice.integers(200_000, size=HOURS)) for code in hourly[start:][:BATCH_METERS]}
            if start:
                metering.submit_month(actor=reader, month=MONTH, series_wh=series)
                continue
            rows = [{"meter": k, "supply_wh": a.tolist(), "withdrawal_wh": b.tolist()} for k, (a, b) in series.items()]
            post("readings", {"meters": rows}, len(rows) * HOURS)

        last = min(BATCH_TOTALS, nation.meters)
        codes = [national.meter_code(n) for n in range(1, last + 1) if n % HOURLY_EVERY]
        body = {"meters": codes, "supply_wh": [0] * len(codes), "withdrawal_wh": [200_000] * len(codes)}
        post("totals", body, len(codes))
        with connection.cursor() as cursor:
            cursor.execute(
                """INSERT INTO metering_profiledtotal
                       (meter_id, month, version, supply_wh, withdrawal_wh, timing, received_at, received_from)
                   SELECT n, %s, 1, 0, 50000 + n::bigint * 7919 %% 300000, 'on_time', %s, 'reader'
                   FROM generate_series(%s::integer, %s::integer) AS n WHERE n %% %s <> 0""",
                [MONTH, clock.now(), last + 1, nation.meters, HOURLY_EVERY],
            )
            cursor.execute("VACUUM ANALYZE metering_profiledtotal, metering_metermonth")
        weights = dice.integers(500_000, 1_500_000, HOURS).tolist()
        metering.set_profile(actor=operator, group=national.PROFILE_GROUP, month=MONTH, weights_e6=weights)
        set_fee(actor=operator, month=MONTH, amount_kurus=1_000_000_000)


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
    from markets.balancing.queries.published import HourPrice
    from markets.balancing.rules.kinds import SystemDirection
    from mms.core import calendar, clock
    from mms.core.actors import TIMETABLE
    from settlement.statements.models import Line
    from settlement.statements.operations import settle
    from settlement.statements.rules.items import RunKind
    from tests import world

    zone, now = world.zone().pk, world.at(SETTLED_ON, 9)
    mcp = {(zone, day): [200_000] * 24 for day in calendar.days_of_month(MONTH)}
    price = HourPrice(SystemDirection.DEFICIT, 60, 220_000, 200_000, 1, now)
    smp = {(zone, *hour): price for hour in calendar.hours_of_month(MONTH)}
    with (
        clock.frozen(now),
        patch("markets.dayahead.queries.final_prices", return_value=mcp),
        patch("markets.balancing.queries.system_prices", return_value=smp),
    ):
        run = measure(partial(settle, actor=TIMETABLE, month=MONTH, kind=RunKind.FINAL))
    lines = Line.objects.filter(statement__run=run.value).order_by("statement__participant_id", "item")
    digest = hashlib.sha256(b"".join(lines.values_list("amounts_kurus", flat=True))).hexdigest()
    return Measured(f"{lines.count():,} lines, {digest[:12]}", run.seconds, run.cpu_seconds, run.peak_mb)


def _compare(embedded: servers.Servers) -> None:
    from mms.celery import app
    from mms.core import clock
    from mms.core.actors import TIMETABLE
    from registration.models import Meter
    from settlement.metering.queries import meters, profiled
    from tests import world

    def row(name: str, took: Measured[object]) -> list[str]:
        peak, result = (f"{took.peak_mb:,.0f}", took.value) if isinstance(took.value, str) else ("", "")
        _say(name, f"{took.seconds:.1f} s", peak, result)
        return [name, f"{took.seconds:.2f}", f"{took.seconds / baseline.seconds:.2f}", peak, result]

    baseline, alone = measure(_copy_out), in_own_process(_settle)
    rows = [row("Baseline: COPY the inputs out", baseline), row("Settle, one process", alone)]
    embedded.supervisor.start("worker", processes.mms("worker", "--queue", "slow", "--processes", 1))
    embedded.supervisor.wait_until("Celery", lambda: bool(app.control.ping(timeout=0.5)))
    rows.append(row("Settle, with a second worker", helped := in_own_process(_settle)))
    with clock.frozen(world.at(SETTLED_ON, 9)):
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
    with servers.embedded() as embedded:
        data = options.keep or embedded.runtime / "data"
        is_loaded = data.exists()
        embedded.redis.start()
        embedded.postgres.start(data, durable=False)
        os.environ.update(embedded.urls, DJANGO_SETTINGS_MODULE="tests.settings", MMS_SECRET_KEY=secrets.token_hex(32))
        django.setup()
        if not is_loaded:
            _say(f"Loaded in {measure(partial(_load, options.scale)).seconds:.0f} s")
        _compare(embedded)


if __name__ == "__main__":
    main()
