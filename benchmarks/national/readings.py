"""A month's readings of every meter. The first batch of each kind goes through the REST API and is timed."""

import json
from datetime import date

import numpy as np
from django.db import connection
from django.test import Client

from benchmarks.measuring import measure, say
from benchmarks.national import bulk, register
from benchmarks.national.cast import Cast
from mms.core import calendar, clock
from mms.core.actors import Role
from registration.models import Meter, Unit
from settlement.metering import operations as metering
from settlement.metering.models import MeterMonth, ProfiledTotal
from tests import world

BATCH_METERS, BATCH_TOTALS = 200, 50_000
_AREA_WH_PER_METER, _GENERATED_PERCENT = 300, 102
_COPIED_READINGS = """
    INSERT INTO metering_metermonth (meter_id, {columns}) SELECT meter.id, {columns}
    FROM (SELECT id, row_number() OVER (ORDER BY id) AS place FROM registration_meter WHERE code = ANY(%s)) AS meter
    JOIN (SELECT *, row_number() OVER (ORDER BY id) - 1 AS place FROM metering_metermonth ORDER BY id DESC LIMIT %s)
        AS sent ON sent.place %% %s = meter.place %% %s ORDER BY meter.id"""
_OTHER_TOTALS = """
    INSERT INTO metering_profiledtotal
        (meter_id, month, version, supply_wh, withdrawal_wh, timing, received_at, received_from)
    SELECT id, %s, 1, 0, 50000 + id * 7919 %% 300000, 'on_time', %s, 'reader' FROM registration_meter
    WHERE profile_group <> '' AND id > (SELECT max(meter_id) FROM metering_profiledtotal)"""


def _post(month: date, path: str, body: object, values: int) -> None:
    client = Client(headers={"host": "localhost"})
    client.force_login(world.user(Role.METER_READER))
    client.get("/api/v1/metering/uploads/")  # The first request loads the routes.
    text, address = json.dumps(body), f"/api/v1/metering/months/{month:%Y-%m}/{path}/"
    sent = measure(lambda: client.post(address, text, content_type="application/json"))
    if sent.value.status_code != 201:
        raise RuntimeError(sent.value.text[:300])
    say(f"API, {path}: {values:,} in {sent.seconds:.2f} s, {values / sent.seconds:,.0f} a second")


def _read_grid(cast: Cast, month: date, hours: int) -> None:
    nothing, area_wh = np.zeros(hours, dtype=np.int64), np.full(hours, cast.nation.meters * _AREA_WH_PER_METER)
    plant_wh = area_wh * register.REGIONS * _GENERATED_PERCENT // 100 // len(cast.meter_of_plant)
    series = dict.fromkeys(Meter.objects.filter(region=None).values_list("code", flat=True), (nothing, nothing))
    series |= dict.fromkeys(cast.meter_of_plant.values(), (plant_wh, nothing))
    for code in cast.nation.retailers:
        series[world.meter(f"{code}-IN", Unit.objects.get(code=f"{code}-U")).code] = (nothing, area_wh)
    metering.submit_month(actor=world.actor(Role.METER_READER), month=month, series_wh=series)


def _read_hourly(nation: register.Nation, month: date, hours: int) -> None:
    codes = [register.meter_code(n) for n in range(nation.hourly_every, nation.meters + 1, nation.hourly_every)]
    dice = np.random.default_rng(6)
    rows = [
        {"meter": code, "supply_wh": [0] * hours, "withdrawal_wh": dice.integers(200_000, size=hours).tolist()}
        for code in codes[:BATCH_METERS]
    ]
    _post(month, "readings", {"meters": rows}, len(rows) * hours)
    columns = [field.column for field in MeterMonth._meta.fields if field.name not in ("id", "meter")]
    with connection.cursor() as cursor:
        cursor.execute(_COPIED_READINGS.format(columns=", ".join(columns)), [codes[BATCH_METERS:], *[len(rows)] * 3])


def _read_profiled(nation: register.Nation, month: date) -> None:
    numbers = range(1, min(BATCH_TOTALS, nation.meters // 10) + 1)
    codes = [register.meter_code(n) for n in numbers if n % nation.hourly_every]
    body = {"meters": codes, "supply_wh": [0] * len(codes), "withdrawal_wh": [200_000] * len(codes)}
    _post(month, "totals", body, len(codes))
    with bulk.loading([ProfiledTotal._meta.db_table]) as cursor:
        cursor.execute(_OTHER_TOTALS, [month, clock.now()])


def store(cast: Cast, month: date) -> None:
    hours = calendar.hours_in_month(month)
    clock.move_to(world.at(calendar.add_months(month, 1) + calendar.DAY, 9))
    _read_grid(cast, month, hours)
    _read_hourly(cast.nation, month, hours)
    _read_profiled(cast.nation, month)
    weights = np.random.default_rng(7).integers(500_000, 1_500_000, hours).tolist()
    operator = world.actor(Role.MARKET_OPERATOR)
    metering.set_profile(actor=operator, group=register.PROFILE_GROUP, month=month, weights_e6=weights)
    bulk.tidy_up(MeterMonth._meta.db_table, ProfiledTotal._meta.db_table)
