from datetime import date

import pytest

from mms.core import clock, objections
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from registration.models import GridMeter, UnitMeter
from settlement.statements import operations, queries
from settlement.statements.queries import explanations, results
from settlement.statements.rules.items import Item, RunKind
from tests import world
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import MONTH, march

JUNE = date(2024, 6, 1)


def file_objection(settled, at, *, by=None):
    clock.move_to(at)
    statement = settled.run.statements.get(participant=settled.town)
    actor = world.actor(by or settled.town)
    return objections.file(actor=actor, kind="statement", subject_id=statement.pk, grounds="Hour 0 is misread.")


def uphold(settled, objection, at):
    clock.move_to(at)
    objections.decide(actor=settled.operator, objection_id=objection.pk, uphold=True, decision="It is.")
    return leap_day.work_off_reruns()


def test_an_objection_by_the_12th_is_decided_by_the_14th_and_a_later_one_in_20_working_days(settled):
    assert file_objection(settled, march(12, 15, 59)).decide_by == march(14, 16)
    # 13 March to 9 April, the half day before the feast included.
    assert file_objection(settled, march(12, 16)).decide_by == world.at(date(2024, 4, 10), 0)


def test_objections_end_after_60_days(settled):
    file_objection(settled, world.at(date(2024, 5, 10), 23, 59))
    with pytest.raises(Refusal, match=r"DUY 133\(1\)"):
        file_objection(settled, world.at(date(2024, 5, 11), 0))


def test_a_statement_that_is_published_late_has_its_whole_60_days(traded):
    leap_day.read_meters()
    leap_day.enter_fee()
    clock.move_to(march(20, 9))
    traded.run = operations.settle(actor=TIMETABLE, month=MONTH, kind=RunKind.PRELIMINARY)
    file_objection(traded, world.at(date(2024, 5, 19), 23, 59))
    with pytest.raises(Refusal, match=r"DUY 133\(1\)"):
        file_objection(traded, world.at(date(2024, 5, 20), 0))


def test_nobody_objects_to_anothers_statement(settled):
    with pytest.raises(NotFound):
        file_objection(settled, march(12), by=settled.shop)


def test_an_objection_still_open_on_the_14th_gets_the_longer_period(settled):
    objection = file_objection(settled, march(12, 10))
    operations.close_decisions(actor=TIMETABLE, month=MONTH)
    objection.refresh_from_db()
    assert objection.decide_by == world.at(date(2024, 4, 10), 0)


def test_an_objection_upheld_by_the_14th_replaces_the_final_statements_using_late_readings(settled):
    objection = file_objection(settled, march(12, 10))
    leap_day.correct_hour_0()
    rerun = uphold(settled, objection, march(14, 15, 59))
    assert (rerun.number, rerun.kind, rerun.carried_to) == (2, RunKind.FINAL, None)
    assert queries.final_run(MONTH) == rerun
    assert queries.lines(rerun)[settled.town.pk][Item.IMBALANCE_SURPLUS] == 95_060  # 1 MWh × 980 × 0.97
    assert Item.IMBALANCE_SURPLUS not in queries.lines(settled.run)[settled.town.pk]


def test_a_later_correction_leaves_the_invoice_and_goes_into_the_third_period_after(settled):
    objection = file_objection(settled, march(12, 10))
    leap_day.correct_hour_0()
    correction = uphold(settled, objection, march(14, 16))
    assert (correction.kind, correction.carried_to) == (RunKind.CORRECTION, JUNE)
    assert queries.final_run(MONTH) == settled.run
    # GAS is short by 1 MWh at 1,009.40 TL, and its fee goes from 372.68 TL to 150 + 900 × 5.8 / 21.4 = 393.93 TL.
    carried = {settled.gas.pk: -100_940 - 2_125, settled.town.pk: 100_940 + 2_125}
    assert results.differences(settled.run, correction) == carried

    operations.request_rerun(actor=settled.operator, month=MONTH, reason="Nothing new.")
    assert results.differences(correction, leap_day.work_off_reruns()) == {}

    for configuration in (UnitMeter, GridMeter):
        configuration.objects.update(valid_to=date(2024, 3, 1))
    leap_day.enter_fee(JUNE, 0)
    june = operations.settle(actor=TIMETABLE, month=JUNE, kind=RunKind.FINAL)
    assert queries.lines(june) == {key: {Item.RETROSPECTIVE_CORRECTION: kurus} for key, kurus in carried.items()}
    (step,) = explanations.explain(june.statements.get(participant=settled.gas).lines.get()).steps
    assert (str(step.term), str(step.value)) == ("February 2024, run 2", "-1,030.65 TL")


def test_a_rerun_before_the_final_statements_is_still_preliminary(traded):
    leap_day.read_meters()
    leap_day.enter_fee()
    operations.settle(actor=TIMETABLE, month=MONTH, kind=RunKind.PRELIMINARY)
    operations.request_rerun(actor=traded.operator, month=MONTH, reason="A reading was mended.")
    assert (leap_day.work_off_reruns().number, queries.final_run(MONTH)) == (2, None)


def test_a_rerun_needs_the_market_operator_a_reason_and_a_settled_month(settled):
    with pytest.raises(Forbidden):
        operations.request_rerun(actor=world.actor(Role.METER_READER), month=MONTH, reason="Why not")
    with pytest.raises(Refusal, match="Give the reason"):
        operations.request_rerun(actor=settled.operator, month=MONTH, reason=" ")
    with pytest.raises(Refusal, match="no statements yet"):
        operations.request_rerun(actor=settled.operator, month=JUNE, reason="Why not")
