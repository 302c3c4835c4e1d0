"""Payment notices, objections and corrections (ASR 60, 63)."""

from datetime import date

import pytest
from django.db import DatabaseError, transaction

from mms.core import objections, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import NotFound, Refusal
from mms.core.notices import inbox
from settlement.services.models import NoticeLine
from settlement.services.operations import runs
from settlement.services.queries import notices
from settlement.statements.rules.items import RunKind
from tests import world
from tests.settlement.services.february import MARCH, MONTH, charge, go, latest, publish

PRELIMINARY, FINAL = RunKind.PRELIMINARY, RunKind.FINAL


def object_to(scene, kind="fee_notice"):
    return objections.file(actor=scene.provider, kind=kind, subject_id=latest(scene.gas).pk, grounds="Hour 10")


def test_the_calendar_is_the_7th_12th_14th_and_15th(market):
    due = [timetable.due_at(f"services.{step}", MONTH) for step in ("preliminary", "decisions", "final", "invoices")]
    assert due == [world.at(date(2024, 3, day), hour) for day, hour in ((7, 17), (12, 17), (14, 17), (15, 9))]


def test_a_month_without_services_gets_no_run(market):
    assert publish(PRELIMINARY) is None
    assert publish(FINAL) is None


def test_a_notice_states_each_service_and_its_fees_separately(scene):
    publish(PRELIMINARY)
    notice = latest(scene.gas)
    assert [(x.service, x.amount_kurus) for x in notice.lines.all()] == [
        ("primary", 75_003),
        ("primary", -6_250),
        ("secondary", 25_000),
    ]
    # 1,000.03 × 20% = 200.006, and 62.50 × 20% = 12.50.
    assert (notice.receivable.vat_kurus, notice.payable.vat_kurus) == (20_001, 1_250)
    assert [(x.hour, x.amount_kurus) for x in notices.workings(notice.lines.first())] == [(8, 35_000), (9, 40_003)]


def test_a_notice_never_changes_and_is_private(scene):
    publish(PRELIMINARY)
    with pytest.raises(DatabaseError), transaction.atomic():
        NoticeLine.objects.update(amount_kurus=1)
    with pytest.raises(NotFound):
        notices.notice(actor=scene.provider, notice_id=latest(scene.hydro).pk)


def test_a_provider_whose_charges_vanish_is_told(scene):
    publish(PRELIMINARY)
    scene.given.pop()
    assert publish(FINAL).number == 2
    assert (latest(scene.hydro).run.kind, latest(scene.hydro).receivable_kurus) == (FINAL, 0)


@pytest.mark.parametrize(("day", "decide_on"), [(9, date(2024, 3, 12)), (10, date(2024, 4, 5))])
def test_only_an_objection_within_two_days_is_decided_by_the_12th(scene, day, decide_on):
    publish(PRELIMINARY)
    go(3, day, 23)
    assert object_to(scene).decide_by == world.at(decide_on, 17)


def test_an_undecided_objection_is_reported_on_the_12th(scene):
    publish(PRELIMINARY)
    object_to(scene)
    go(3, 12, 17)
    runs.close_decisions(actor=TIMETABLE, month=MONTH)
    assert "overdue: 1" in inbox(actor=scene.operator).latest("id").subject["en"]


def test_objections_close_six_months_after_the_period(scene):
    publish(FINAL)
    go(8, 31, 23, 59)
    assert object_to(scene).day == MONTH
    go(9, 1, 0)
    with pytest.raises(Refusal, match="closed"):
        object_to(scene)


def test_an_objection_upheld_before_the_final_notice_gives_a_new_preliminary_one(scene):
    publish(PRELIMINARY)
    objection = object_to(scene)
    del scene.given[2]
    objections.decide(actor=scene.operator, objection_id=objection.pk, uphold=True, decision="The data arrived.")
    notice = latest(scene.gas)
    assert (notice.run.number, notice.run.kind, notice.payable_kurus) == (2, PRELIMINARY, 0)


def test_corrections_are_carried_once_by_the_next_final_notice(scene):
    publish(FINAL)
    assert runs.recalculate(actor=scene.operator, month=MONTH, reason="A check") is None
    scene.given[2] = charge(scene.plant, scene.gas, 25_000, 10)
    assert runs.recalculate(actor=scene.operator, month=MONTH, reason="Hour 10 was provided").notices.count() == 1
    publish(PRELIMINARY, MARCH)
    del scene.given[3]
    runs.recalculate(actor=scene.operator, month=MONTH, reason="No secondary control")
    publish(FINAL, MARCH)
    # The fee of 62.50 comes back, hour 10 earns 250.00, and secondary control's 250.00 is paid back.
    assert sorted(x.amount_kurus for x in latest(scene.gas).lines.all()) == [-25_000, 6_250, 25_000]
    assert runs.recalculate(actor=scene.operator, month=MARCH, reason="Carried lines are no charges") is None
    assert publish(FINAL, date(2024, 4, 1)) is None


def test_a_month_is_not_calculated_again_before_its_first_notices(scene):
    with pytest.raises(Refusal, match="not been published"):
        runs.recalculate(actor=scene.operator, month=MONTH, reason="Too early")


@pytest.mark.parametrize(
    ("kind", "decider", "other"),
    [
        ("payment_notice", Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR),
        ("fee_notice", Role.SYSTEM_OPERATOR, Role.MARKET_OPERATOR),
    ],
)
def test_the_market_operator_decides_on_payments_and_the_system_operator_on_fees(scene, kind, decider, other):
    publish(PRELIMINARY)
    decision = {"objection_id": object_to(scene, kind).pk, "uphold": True, "decision": "The data arrived."}
    go(3, 12, 17)
    runs.close_decisions(actor=TIMETABLE, month=MONTH)
    told = [
        inbox(actor=world.actor(role)).filter(subject__en__icontains="overdue").count() for role in (decider, other)
    ]
    assert told == [1, 0]
    with pytest.raises(NotFound):
        objections.decide(actor=world.actor(other), **decision)
    objections.decide(actor=world.actor(decider), **decision)
    number = decision["objection_id"]
    assert latest(scene.gas).run.reason == {"en": f"Objection {number}", "tr": f"İtiraz {number}"}


def test_a_notice_without_fees_takes_no_objection_to_fees(scene):
    del scene.given[2]
    publish(PRELIMINARY)
    with pytest.raises(Refusal, match="no fees"):
        object_to(scene)


def test_the_operators_read_why_a_month_was_calculated_again(scene, client):
    publish(PRELIMINARY)
    runs.recalculate(actor=scene.operator, month=MONTH, reason="Late data")
    client.force_login(world.user(Role.MARKET_OPERATOR))
    assert "Late data" in client.get("/ancillary/notices/").text
    assert [run["reason"] for run in client.get("/api/v1/ancillary/runs/").json()["results"]] == ["Late data", ""]
