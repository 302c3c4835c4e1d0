"""TOWN withdrew 1 MWh less in hour 0, so GAS loses 1 MWh more: see `leap_day`."""

from datetime import date

import pytest

from mms.core import clock, notices
from mms.core.actors import TIMETABLE, Role
from registration.models import DayAheadParticipation, GridMeter, Participant, UnitMeter, UnitRegistration
from settlement.statements import operations, queries
from settlement.statements.rules.items import Item, RunKind
from tests import world
from tests.settlement.signing_in import signed_in
from tests.settlement.statements import leap_day

JUNE = date(2024, 6, 1)


def correct(settled):
    operations.request_rerun(actor=settled.operator, month=leap_day.MONTH, reason="An input was wrong.")
    return leap_day.work_off_reruns()


@pytest.fixture
def correction(settled):
    clock.move_to(leap_day.march(20))
    leap_day.correct_hour_0()
    return correct(settled)


def test_runs_are_compared_by_line_hour_and_input_and_a_participant_gets_only_its_own(settled, correction):
    page = f"/settlement/runs/{correction.pk}/comparison/"
    operator, gas = signed_in(world.user(Role.MARKET_OPERATOR)), signed_in(world.user(settled.gas))

    def rows(client, path, *keys):
        return [tuple(row[key] for key in keys) for row in client.get(f"/api/v1{page}{path}").json()]

    own = [("GAS", "imbalance_deficit", "-1009.40"), ("GAS", "fee_imbalance", "-21.25")]
    assert rows(gas, "lines/", "participant", "item", "difference") == own
    assert ("TOWN", "imbalance_surplus", "950.60") in rows(operator, "lines/", "participant", "item", "difference")
    hours = rows(gas, "hours/?item=imbalance_deficit&zone=TR1", "hour", "old_amount", "new_price", "difference")
    assert hours == [(0, "0.00", "1009.40", "-1009.40")]
    assert rows(operator, "inputs/", "input", "subject", "hours") == [
        ("readings", "M2", None),
        ("loss_factor", "", 1),
        ("withdrawal", "TOWN · CITY", 1),
    ]
    assert rows(gas, "inputs/", "input") == [("loss_factor",)]

    assert "-1,030.65" in operator.get(page).text
    assert "TOWN" not in gas.get(page).text
    assert "1,009.40" in gas.get(f"{page}?participant=GAS&item=imbalance_deficit&zone=TR1").text
    for query in ("participant=TOWN", "against=0", "item=nothing", "item=residual&zone=XX"):
        assert gas.get(f"{page}?{query}").status_code == 404
    assert gas.get(f"/api/v1{page}lines/?participant=TOWN").status_code == 404
    assert signed_in(world.user(Role.SYSTEM_OPERATOR)).get(page).status_code == 403


def test_two_corrections_are_notified_and_both_reach_a_participant_that_has_left(settled, correction):
    notice = notices.inbox(actor=world.actor(settled.gas)).first()
    assert "-1,030.65 TL" in notice.body["en"]
    assert "June 2024" in notice.body["en"]
    assert notice.link == f"/settlement/runs/{correction.pk}/comparison/"

    # 3 TL more fee: 1 TL for each activity, of which GAS bears 50%, 100% and 12.5% + 75% × 5.8 / 21.4.
    leap_day.enter_fee(amount_kurus=leap_day.FEE_KURUS + 300)
    assert correct(settled).corrects == correction
    for rows in (UnitMeter, GridMeter, UnitRegistration, DayAheadParticipation):
        rows.objects.update(valid_to=date(2024, 4, 1))
    Participant.objects.filter(pk=settled.gas.pk).update(valid_to=date(2024, 4, 1))
    leap_day.enter_fee(JUNE, 0)
    assert queries.lines(operations.settle(actor=TIMETABLE, month=JUNE, kind=RunKind.FINAL)) == {
        settled.gas.pk: {Item.RETROSPECTIVE_CORRECTION: -103_065 - 182},
        settled.town.pk: {Item.RETROSPECTIVE_CORRECTION: 103_065 - 118},
    }
