from datetime import date

import pytest
from django.db import InternalError, ProgrammingError, transaction

from mms.core import clock, tables, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Forbidden, Refusal
from mms.core.models import Run
from settlement.statements import imports, operations, queries
from settlement.statements.models import Line, SettlementRun
from settlement.statements.rules import allocation
from settlement.statements.rules.items import RunKind
from tests import world
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import DAY, MONTH, march


def test_a_month_from_orders_to_statements(settled):
    lines = queries.lines(settled.run)
    # In hour 10, GAS is long by 117.6 − 98 − 5 − 9.8 = 4.8 MWh, and TOWN's group short by 117.6 − 98 − 5 = 14.6 MWh.
    assert lines[settled.gas.pk] == {
        "day_ahead_sales": 24 * 98 * 98_000,
        "intraday_sales": 5 * 110_000,
        "up_regulation": 1_176_000,  # 9.8 × 1,200
        "imbalance_surplus": 456_288,  # 4.8 × 980 × 0.97
        "fee_day_ahead": -60_000,
        "fee_balancing": -120_000,
        "fee_imbalance": -37_268,  # 150 + 900 × 4.8 / 19.4
    }
    assert lines[settled.town.pk] == {
        "day_ahead_purchases": -24 * 98 * 98_000,
        "intraday_purchases": -5 * 110_000,
        "imbalance_deficit": -1_804_560,  # 14.6 × 1,200 × 1.03
        "residual": 1_804_560 - 456_288 - 1_176_000,
        "fee_day_ahead": -60_000,
        "fee_imbalance": -82_732,
    }
    assert settled.run.statements.get(participant=settled.shop).total_kurus == 0

    hours = queries.hourly_prices(settled.run)
    assert [(row.day, row.hour) for row in hours] == [(DAY, hour) for hour in range(24)]
    assert hours[10] == queries.HourlyPrices("TR1", DAY, 10, 98_000, 120_000, "deficit", 95_060, 123_600, 2_000_000)
    with pytest.raises((InternalError, ProgrammingError), match="pgtrigger"), transaction.atomic():
        Line.objects.update(amount_kurus=0)


def test_statements_come_on_the_6th_and_11th_and_a_waiting_run_says_what_it_lacks(traded):
    def waits_for():
        timetable.play_until(clock.now() + timetable.runs.WAITING_RETRY)
        return Run.objects.get(event="statements.preliminary").outcome["en"]

    timetable.play_until(march(6, 9))
    assert "fee for February 2024 is not entered" in waits_for()
    leap_day.enter_fee()
    assert "Hours: 72. Meters: 3 (M1, M2, M3)" in waits_for()
    assert not SettlementRun.objects.exists()
    leap_day.read_meters()
    assert "Run 1 was published" in waits_for()

    leap_day.correct_hour_0()
    timetable.play_until(march(11, 8, 59))
    assert queries.final_run(MONTH) is None
    timetable.play_until(march(11, 9))
    final = queries.final_run(MONTH)
    assert (final.number, final.first_day, final.published_at) == (2, DAY, march(11, 9))
    assert queries.hourly_prices(final)[0].loss_factor_e8 == 3_000_000


def test_a_run_that_does_not_balance_leaves_nothing_behind(traded, monkeypatch):
    monkeypatch.setattr(allocation, "book_residual", lambda *args, **kwargs: None)
    with pytest.raises(Refusal, match=r"DUY 113"):
        leap_day.settle_finally()
    assert not SettlementRun.objects.exists()


def settle_february():
    clock.move_to(march(11, 9))
    return operations.settle(actor=TIMETABLE, month=MONTH, kind=RunKind.FINAL)


def test_a_month_with_nothing_but_participants_settles_the_fee(market):
    companies = [world.participant(code) for code in ("A", "B")]
    leap_day.enter_fee(amount_kurus=3 * 29 * 200)
    lines = queries.lines(settle_february())
    assert [sum(lines[company.pk].values()) for company in companies] == [-3 * 29 * 100] * 2


def test_a_month_without_participants_needs_no_fee_and_has_no_run(market):
    assert settle_february() is None


def test_an_imbalance_without_a_price_waits_for_it(market):
    world.meter("M1", world.unit("U1", world.participant("A")), grid=False)
    leap_day.enter_fee()
    clock.move_to(march(1))
    leap_day.metering.submit_month(
        actor=world.actor(Role.METER_READER), month=MONTH, series_wh={"M1": ([0] * 695 + [1], [0] * 696)}
    )
    with pytest.raises(timetable.NotReady, match="not published") as waiting:
        settle_february()
    assert "TR1 for hour 23 of 2024-02-29" in str(waiting.value.reason)


def test_only_the_market_operator_enters_a_fee_and_never_a_negative_one(market):
    with pytest.raises(Forbidden):
        operations.set_fee(actor=world.actor(Role.SYSTEM_OPERATOR), month=MONTH, amount_kurus=1)
    for month, amount_kurus in ((MONTH, -1), (MONTH, 10**30), (date(2024, 2, 2), 1), (date(9999, 1, 1), 1)):
        with pytest.raises(Refusal):
            leap_day.enter_fee(month, amount_kurus)
    assert queries.fee(MONTH) is None


def test_the_fee_comes_from_a_settings_file(market):
    def load(value):
        table = tables.read(f"name,value\nmarket_operation_fee,{value}\n".encode(), "settings.csv", imports.LAYOUT)
        imports.import_settings(actor=world.actor(Role.MARKET_OPERATOR), table=table, month=MONTH)

    load("1181782.05")
    with pytest.raises(Refusal, match=r"settings.csv, row 2, column value"):
        load("-1")
    assert queries.fee(MONTH).amount_kurus == 118_178_205
