"""Cuts, proposals, answers, the forecast and instruction agreement (DUY 71/A, 77, 78; TAG 3)."""

from datetime import date

import pytest
from django.db import DatabaseError, transaction

from markets.balancing import operations, queries
from markets.balancing.models.desk import SkippedOffer
from markets.balancing.models.instructions import Instruction, InstructionDispute, SystemPrice
from markets.balancing.operations import agreement, answers
from markets.balancing.operations.cuts import cut_instructions
from markets.balancing.operations.instructions import record_instruction
from markets.balancing.operations.proposals import confirm_proposal
from markets.balancing.queries.proposals import Need, propose
from markets.balancing.rules.kinds import Reason, Step
from mms.core import clock, timetable
from mms.core.actors import TIMETABLE
from mms.core.errors import NotFound, Refusal
from registration.models import User
from tests.markets.balancing.plants import DOWN, UP, issue
from tests.pages import submit
from tests.world import DAY, at

NEXT, FROZEN = date(2024, 2, 2), at(date(2024, 2, 4), 0)
BALANCE = Reason.SUPPLY_DEMAND_BALANCE
API = "/api/v1/balancing"


@pytest.fixture
def as_(client):
    def signed_in(actor):
        client.force_login(User.objects.get(pk=actor.user_id))
        return client

    return signed_in


def post(client, path, **body):
    return client.post(f"{API}/{path}/", body, content_type="application/json")


def spans():
    return [(row.mw, row.starts_at, row.ends_at) for row in Instruction.objects.order_by("id")]


def publish(*hours):
    clock.move_to(at(DAY, max(hours) + 2))
    for hour in hours:
        operations.publish_price(actor=TIMETABLE, day=DAY, hour=hour)


def prices():
    return list(SystemPrice.objects.order_by("hour", "version").values_list("hour", "direction", "smp_kurus"))


def test_a_cut_is_shared_pro_rata_and_only_where_the_total_is_too_high(running):
    first = issue(running, "GAS1", UP, 60, end=(12, 0))
    issue(running, "GAS1", UP, 30, end=(11, 0))
    cut_instructions(
        actor=running.dispatcher, unit_id=first.unit_id, direction=UP, total_mw=60, starts_at=at(DAY, 10, 30)
    )
    ten, half, eleven = at(DAY, 10), at(DAY, 10, 30), at(DAY, 11)
    assert spans() == [
        (60, ten, half),
        (30, ten, half),
        (40, half, eleven),
        (60, eleven, at(DAY, 12)),
        (20, half, eleven),
    ]


def test_a_need_ends_opposite_instructions_before_it_takes_the_cheapest_offers(running):
    gas, dam = (issue(running, unit, DOWN, mw, end=(11, 0)).pk for unit, mw in (("GAS1", 80), ("DAM1", 30)))
    clock.move_to(at(DAY, 10, 20))
    small, large, vast = (propose(actor=running.dispatcher, need=Need(UP, mw)) for mw in (50, 210, 400))
    assert small.moves == [("DAM1", 30, 150_000, dam, 0), ("GAS1", 20, 190_000, gas, 60)]
    assert large.moves[2:] == [("GAS1", 60, 220_000, None, 0), ("DAM1", 40, 215_000, None, 0)]
    assert vast.short_mw == 400 - 110 - 200
    confirm_proposal(actor=running.dispatcher, need=Need(UP, 50), reason=BALANCE, token=small.token)
    ten, cut = at(DAY, 10), at(DAY, 10, 20)
    assert spans() == [(80, ten, cut), (30, ten, cut), (60, cut, at(DAY, 11))]


def test_a_proposal_is_refused_whole_if_its_megawatts_were_taken_meanwhile(running, as_):
    desk, need = as_(running.dispatcher), {"direction": "up", "mw": 90}
    token = post(desk, "proposals", **need).json()["token"]
    issue(running, "DAM1", UP, 10)
    assert "have changed" in post(desk, "proposals/confirm", token=token, reason=BALANCE, **need).text
    assert Instruction.objects.count() == 1


def test_a_skipped_unit_is_passed_over_and_its_ground_recorded(running, as_):
    desk = as_(running.dispatcher)
    submit(desk, "/balancing/desk/need/", "Propose", mw="50")
    address = f"/balancing/desk/need/?direction=up&mw=50&reason={BALANCE}&skip.GAS1=congestion+Line+7"
    submit(desk, address, "Confirm all")
    assert list(Instruction.objects.values_list("unit__code", "mw")) == [("DAM1", 50)]
    assert list(SkippedOffer.objects.values_list("unit__code", "ground", "note")) == [("GAS1", "congestion", "Line 7")]
    assert "Line 7" in desk.get("/balancing/desk/skipped/").text
    assert desk.get(f"{API}/skipped-offers/?day={DAY}").json()["results"][0]["unit"] == "GAS1"


def test_the_desk_sees_that_a_unit_cannot_comply_and_why(running, as_):
    number = issue(running, "GAS1", UP, 50).pk
    with pytest.raises(NotFound):
        answers.acknowledge(actor=running.dam, instruction_id=number)
    assert post(as_(running.gas), f"instructions/{number}/acknowledge").json()["answer"] == "acknowledged"
    submit(as_(running.gas), f"/balancing/instructions/{number}/", "Report", reason="Turbine trip")
    assert (
        f"cannot comply with instruction {number}: Turbine trip" in as_(running.dispatcher).get("/balancing/desk/").text
    )


def test_order_formation_is_only_for_want_of_offers(running):
    with pytest.raises(Refusal, match="ordinary instruction"):
        issue(running, "GAS1", UP, 100, is_formed=True)
    assert issue(running, "GAS1", UP, 101, is_formed=True).is_emergency
    assert not issue(running, "WIND1", DOWN, 20, is_formed=True).is_settled


def test_an_instruction_by_telephone_is_entered_afterwards_and_reprices_its_hour(running, as_):
    publish(10)
    terms = {"unit": "GAS1", "direction": UP, "mw": 70, "reason": BALANCE, "channel_record": "Line 2, 09:58"}
    period = {"start": at(DAY, 10).isoformat(), "end": at(DAY, 11).isoformat()}
    assert post(as_(running.dispatcher), "instructions/recorded", **terms, **period).json()["channel"] == "telephone"
    assert prices() == [(10, "balanced", 200_000), (10, "deficit", 215_000)]
    clock.move_to(FROZEN)
    with pytest.raises(Refusal, match="frozen"):
        record_instruction(actor=running.dispatcher, starts_at=at(DAY, 12), **terms)


def test_an_agreed_change_reprices_only_its_hours_and_is_what_settlement_reads(running, as_):
    number = issue(running, "GAS1", UP, 100, end=(12, 0)).pk
    publish(10, 11)
    page = f"/balancing/instructions/{number}/"
    submit(as_(running.gas), page, "Dispute", ends_at="2024-02-01T11:30", grounds="Ended by telephone")
    assert "Ended by telephone" in as_(running.dispatcher).get(f"/balancing/instructions/agreement/?day={DAY}").text
    submit(as_(running.dispatcher), page, "Decide", verdict="amended", finding="The recording agrees")
    # 100 MW for 30 minutes are 50 MWh, which the cheapest offer reaches.
    assert prices() == [(10, "deficit", 220_000), (11, "deficit", 220_000), (11, "deficit", 210_000)]
    assert [(s.hour, s.mw, s.minutes) for s in queries.accepted_slices(DAY, NEXT)] == [(10, 50, 60)] * 2 + [
        (11, 50, 30)
    ] * 2


def test_a_claim_must_fit_the_offer_and_a_rejected_one_changes_nothing(running, as_):
    number = issue(running, "GAS1", UP, 50, end=(11, 0)).pk
    publish(10)
    gas = as_(running.gas)
    answered = [
        post(gas, f"instructions/{number}/dispute", mw=mw, grounds="Log").status_code for mw in (101, 50, 0, 10)
    ]
    assert answered == [400, 400, 201, 400]
    decided = post(as_(running.dispatcher), f"instructions/{number}/decide", amend=False, finding="No such call")
    assert (decided.json()["verdict"], prices()) == ("rejected", [(10, "deficit", 210_000)])


def test_after_two_days_the_record_stands_and_is_frozen(running, as_):
    disputed = issue(running, "GAS1", UP, 50, end=(11, 0)).pk
    issue(running, "GAS1", UP, 10, end=(11, 0))
    issue(running, "DAM1", UP, 10, end=(11, 0))
    clock.move_to(at(date(2024, 2, 3), 23, 59))
    agreement.dispute(actor=running.gas, instruction_id=disputed, mw=40, grounds="Log")
    assert post(as_(running.gas), f"agreement/{DAY}").status_code == 204
    clock.move_to(timetable.due_at(Step.CLOSE_AGREEMENT, DAY))
    assert clock.now() == FROZEN
    with pytest.raises(Refusal, match="frozen"):
        agreement.decide(actor=running.dispatcher, instruction_id=disputed, amend=True, finding="Late")
    agreement.close_agreement(actor=TIMETABLE, day=DAY)
    assert [row.agreement for row in Instruction.objects.order_by("id")] == ["record_stands", "agreed", "uncontested"]
    assert InstructionDispute.objects.get().verdict == "lapsed"


def test_tag_1_volumes_are_public_from_the_end_of_the_fourth_hour(running, as_):
    issue(running, "GAS1", UP, 60, end=(10, 30), reason=Reason.VOLTAGE_STABILITY)
    issue(running, "DAM1", DOWN, 20)
    publish(10)
    address = f"{API}/congestion-volumes/?day={DAY}"
    clock.move_to(at(DAY, 14, 59))
    assert as_(running.dam).get(address).json() == []
    clock.move_to(at(DAY, 15))
    [hour] = as_(running.dam).get(address).json()
    assert (float(hour["up_mwh"]), float(hour["down_mwh"])) == (30, 0)


def test_the_forecast_is_shown_against_the_schedules(running, as_):
    desk = as_(running.dispatcher)
    submit(desk, "/balancing/desk/forecast/", "Submit", **{f"{hour}-demand_mwh": "700" for hour in range(24)})
    assert float(desk.get(f"{API}/forecast/?day={DAY}").json()[3]["deficit_mwh"]) == 700 - 630
    for hours, status in ((23, 400), (24, 200)):
        body = {"day": str(DAY), "demand_mwh": ["600"] * hours}
        assert desk.put(f"{API}/forecast/", body, content_type="application/json").status_code == status


@pytest.mark.parametrize(
    "query", ["mw=x", "mw=9&direction=up&reason=voltage_stability&start=9999-12-31T23:59&skip.%00=x"]
)
def test_a_mangled_need_shows_the_form_again(running, as_, query):
    answer = as_(running.dispatcher).get(f"/balancing/desk/need/?{query}")
    assert answer.status_code == 400 or "I need" in answer.text


def test_the_database_refuses_to_change_a_frozen_day(running):
    row = issue(running, "GAS1", UP, 60, end=(10, 30))
    clock.move_to(at(DAY, 11))
    agreement.dispute(actor=running.gas, instruction_id=row.pk, grounds="Less was asked", mw=50)
    clock.move_to(FROZEN)
    agreement.close_agreement(actor=TIMETABLE, day=DAY)
    row.pk = None
    for change in (
        row.save,
        lambda: Instruction.objects.update(agreed_mw=1),
        lambda: Instruction.objects.update(ends_at=at(DAY, 10, 5)),
        lambda: InstructionDispute.objects.update(verdict="amended"),
    ):
        with pytest.raises(DatabaseError, match="frozen"), transaction.atomic():
            change()
    assert agreement.close_agreement(actor=TIMETABLE, day=DAY) == 0


@pytest.mark.parametrize("reason", [" ", "x" * 1001, "Trip\0"], ids=["blank", "too long", "NUL"])
def test_a_reason_that_cannot_be_kept_is_refused(running, reason):
    with pytest.raises(Refusal, match="at most 1000 characters"):
        answers.report_inability(actor=running.gas, instruction_id=issue(running, "GAS1", UP, 50).pk, reason=reason)
