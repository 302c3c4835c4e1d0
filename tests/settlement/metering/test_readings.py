from datetime import date

import numpy as np
import pytest
from django.db import InternalError, ProgrammingError, transaction

from mms.core import clock, rulebook, tables
from mms.core.actors import TIMETABLE, Actor, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Notice
from registration.models import Meter, Region, UnitMeter
from settlement.metering import imports, operations
from settlement.metering.models import MeterMonth
from settlement.metering.queries import meters as queries
from settlement.metering.queries import month_volumes, volumes
from settlement.metering.rules.readings import Reading
from tests import world

JANUARY, FEBRUARY, MARCH = date(2024, 1, 1), date(2024, 2, 1), date(2024, 3, 1)
READER = Actor(Role.METER_READER, "reader")


@pytest.fixture
def unit(market):
    plant = world.unit("U1", world.participant("GAS"))
    world.meter("M1", plant)
    clock.move_to(world.at(MARCH, 9))
    return plant


def submit(*rows, actor=READER):
    return operations.submit_readings(actor=actor, readings=[Reading(*row) for row in rows])


def submit_month(month, supply, meter="M1"):
    supply = np.array(supply)
    return operations.submit_month(actor=READER, month=month, series_wh={meter: (supply, np.minimum(supply, 0))})


def stored(version=None):
    rows = queries.readings(actor=READER, code="M1", month=FEBRUARY, version=version)
    return [(row.day.day, row.hour, row.supply_wh) for row in rows]


def metered(*, with_late=False):
    return month_volumes(FEBRUARY, rulebook.on(FEBRUARY), with_late=with_late)


def test_a_partial_upload_is_merged_into_a_new_version_and_the_old_one_stays(unit):
    submit(("M1", FEBRUARY, 0, 10, 0), ("M1", FEBRUARY, 1, 11, 0))
    submit(("M1", FEBRUARY, 1, 99, 0), ("M1", FEBRUARY, 2, 12, 0))
    assert stored() == [(1, 0, 10), (1, 1, 99), (1, 2, 12)]
    assert stored(version=1) == [(1, 0, 10), (1, 1, 11)]


def test_sending_the_same_readings_again_makes_no_version(unit):
    submit(("M1", FEBRUARY, 0, 10, 0))
    assert submit(("M1", FEBRUARY, 0, 10, 0)).versions == 0


def test_stored_readings_cannot_be_changed(unit):
    submit(("M1", FEBRUARY, 0, 10, 0))
    with pytest.raises((InternalError, ProgrammingError), match="pgtrigger"), transaction.atomic():
        MeterMonth.objects.update(version=5)


@pytest.mark.parametrize(
    ("row", "field", "words"),
    [
        (("M9", FEBRUARY, 1, 1, 0), "meter", "no meter M9"),
        (("M\0", FEBRUARY, 1, 1, 0), "meter", "no meter"),
        (("M1", FEBRUARY, 0, 1, 0), "hour", "twice"),
        (("M1", FEBRUARY, 1, -1, 0), "supply_kwh", "negative"),
        (("M1", FEBRUARY, 1, 0, 10**30), "withdrawal_kwh", "at most"),
        (("M1", FEBRUARY, 24, 1, 0), "hour", "no hour 24"),
        (("M1", MARCH, 9, 1, 0), "hour", "not over yet"),
        (("M1", date(2008, 1, 1), 0, 1, 0), "date", "not registered"),
        (("M1", date(9999, 12, 31), 0, 1, 0), "date", "not a market day"),
    ],
)
def test_one_bad_reading_refuses_them_all(unit, row, field, words):
    with pytest.raises(Refusal, match=words) as refused:
        submit(("M1", FEBRUARY, 0, 10, 0), row)
    assert [problem.place["field"] for problem in refused.value.problems] == [field]
    assert not MeterMonth.objects.exists()


def test_an_hour_can_be_read_as_soon_as_it_is_over(unit):
    assert submit(("M1", MARCH, 8, 1, 0)).readings == 1


@pytest.mark.parametrize(
    ("month", "meter", "supply", "words"),
    [
        (FEBRUARY, "M1", [1] * 695, "696 whole numbers"),
        (FEBRUARY, "M1", [1.5] * 696, "696 whole numbers"),
        (FEBRUARY, "M1", [1] * 695 + [-2], "negative"),
        (FEBRUARY, "M9", [1] * 696, "no meter M9"),
        (MARCH, "M1", [1] * 744, "Hour 9 of 2024-03-01 is not over"),
    ],
)
def test_whole_months_are_checked_by_the_same_rules(unit, month, meter, supply, words):
    with pytest.raises(Refusal, match=words):
        submit_month(month, supply, meter)


def test_a_typed_hour_needs_both_values(unit):
    with pytest.raises(Refusal) as refused:
        operations.submit_day(actor=READER, meter="M1", day=FEBRUARY, values=[{}, {"supply_wh": 5}])
    assert refused.value.problems[0].place == {"hour": 1, "field": "withdrawal_kwh"}


def test_only_a_meter_reader_submits(unit):
    with pytest.raises(Forbidden):
        submit(("M1", FEBRUARY, 0, 10, 0), actor=world.actor(Role.MARKET_OPERATOR))


def test_a_regional_reader_has_only_its_own_meters(unit):
    region = Region.objects.create(code="EGE", name="Ege")
    world.meter("M2", unit, region=region)
    regional = Actor(Role.METER_READER, "ege", region_id=region.pk)
    assert [row.meter for row in queries.month_list(actor=regional, month=FEBRUARY)] == ["M2"]
    assert submit(("M2", FEBRUARY, 0, 10, 0), actor=regional).versions == 1
    with pytest.raises(Refusal, match="no meter M1"):
        submit(("M1", FEBRUARY, 0, 10, 0), actor=regional)
    with pytest.raises(NotFound):
        queries.readings(actor=regional, code="M1", month=FEBRUARY)


def test_the_list_counts_the_hours_that_are_over_and_unread(unit):
    submit(("M1", MARCH, 0, 10, 3), ("M1", MARCH, 2, 10, 0))
    (row,) = queries.month_list(actor=READER, month=MARCH)
    assert (row.due_hours, row.missing_hours, row.first_missing_day, row.first_missing_hour) == (9, 7, MARCH, 1)
    assert (row.progress, row.supply_wh, row.withdrawal_wh) == ("partial", 20, 3)


def test_the_deadlines_are_the_ends_of_the_4th_and_the_10th(unit):
    for supply, (day, hour, minute) in enumerate([(4, 23, 59), (5, 0, 0), (10, 23, 59), (11, 0, 0)]):
        clock.move_to(world.at(date(2024, 3, day), hour, minute))
        submit(("M1", FEBRUARY, 0, supply, 0))
    timings = MeterMonth.objects.order_by("version").values_list("timing", flat=True)
    assert list(timings) == ["on_time", "correction", "correction", "late"]


def test_missing_readings_are_reported_at_the_deadline(unit):
    assert "Hours missing: 696" in str(operations.report_missing(actor=TIMETABLE, month=FEBRUARY))
    assert set(Notice.objects.values_list("role", flat=True)) == {"meter_reader", "market_operator"}


def test_a_missing_hour_takes_the_previous_months_and_is_marked(unit):
    submit_month(JANUARY, range(744))
    submit_month(FEBRUARY, [5000] * 30 + [-1] + [5000] * 665)
    found = metered()
    assert found.totals.units[unit.pk].supply_wh[29:32].tolist() == [5000, 30, 5000]
    assert np.flatnonzero(found.totals.units[unit.pk].substituted).tolist() == [30]
    assert (found.substituted_values, found.gaps) == (1, {})
    assert sorted(found.meter_month_ids) == sorted(MeterMonth.objects.values_list("pk", flat=True))


def test_a_value_that_stood_in_last_month_stands_in_again(unit):
    submit_month(date(2023, 12, 1), range(744))
    assert metered().totals.units[unit.pk].supply_wh.tolist() == list(range(696))


def test_an_hour_with_nothing_to_stand_in_is_a_gap_and_not_zero(unit):
    submit_month(FEBRUARY, [5000] * 694 + [-1, -1])
    assert metered().gaps == {Meter.objects.get().pk: 2}


def test_a_late_correction_counts_only_when_asked_for(unit):
    submit_month(FEBRUARY, [5000] * 696)
    clock.move_to(world.at(date(2024, 3, 11), 0))
    assert submit(("M1", FEBRUARY, 0, 7000, 0)).late_versions == 1
    assert metered().totals.grid.supply_wh[0] == 5000
    assert metered(with_late=True).totals.grid.supply_wh[0] == 7000


def test_a_late_reading_fills_a_gap_that_nothing_else_can(unit):
    clock.move_to(world.at(date(2024, 3, 11), 0))
    submit_month(FEBRUARY, [5000] * 696)
    assert metered().totals.grid.supply_wh.tolist() == [5000] * 696


def test_a_switch_moves_the_meter_on_its_day_whatever_the_shards(unit, monkeypatch):
    other, switch = world.unit("U2", world.participant("SHOP")), date(2024, 2, 11)
    UnitMeter.objects.update(valid_to=switch)
    UnitMeter.objects.create(meter=Meter.objects.get(), unit=other, sign=1, valid_from=switch)
    world.meter("M2", other)
    submit_month(FEBRUARY, [10] * 696)
    submit_month(FEBRUARY, [1] * 696, "M2")
    for size in (1, 2):
        monkeypatch.setattr(volumes, "SHARD_IDS", size)
        units = metered().totals.units
        assert (units[unit.pk].supply_wh.sum(), units[other.pk].supply_wh.sum()) == (240 * 10, 456 * 10 + 696)


def load(text):
    return imports.import_readings(actor=READER, table=tables.read(text.encode(), "readings.csv", imports.LAYOUT))


def test_a_turkish_file_is_read_in_kwh(unit):
    load("Sayaç;Tarih;Saat;Veriş;Çekiş\nM1;01.02.2024;3;1.234,5;0\n")
    assert stored() == [(1, 3, 1_234_500)]


def test_a_refused_file_names_the_row_and_column(unit):
    with pytest.raises(Refusal, match=r"readings.csv, row 3, column hour: Meter M1 has hour 0 of 2024-02-01 twice"):
        load("meter,date,hour,supply_kwh,withdrawal_kwh\nM1,2024-02-01,0,1,0\nM1,2024-02-01,0,2,0\n")
