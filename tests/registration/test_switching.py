"""DUY 30/A, in February 2024: the deadlines fall on the 5th, 9th, 19th and 22nd."""

from datetime import date
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from mms.core import clock, timetable
from mms.core.actors import TIMETABLE, Actor, Role
from mms.core.errors import Forbidden, Refusal
from mms.core.models import Notice, Run
from mms.core.parameters import Rules
from mms.sandbox.demo import cast
from mms.sandbox.demo.switching import apply_for_examples
from registration.models import Meter, Region, Switch, SwitchIndex, UnitMeter
from registration.operations.switching import _batches, answers, applications, steps
from registration.queries import switching as queries
from registration.rules import switching as rules
from registration.rules.switching import Answer, Claim
from tests import pages, world

FEBRUARY, MARCH, SIGNED, NUMBER = date(2024, 2, 1), date(2024, 3, 1), date(2024, 1, 20), "1234567890"
API = "/api/v1/register/switching/"


@pytest.fixture
def scene(market):
    """OLD supplies M1, which is subtracted from the region's unit."""
    clock.move_to(world.at(FEBRUARY, 9))
    region, found = Region.objects.create(code="R", name="Örnek"), SimpleNamespace()
    units = {}
    for code in ("AREA", "OLD", "NEW", "RIVAL"):
        company = world.participant(code, licence="retail")
        units[code] = world.unit(f"{code}-U", company, kind="consumption", balancing=False)
        setattr(found, code.lower(), world.actor(company))
    found.operator, found.reader = world.actor(Role.MARKET_OPERATOR), Actor(Role.METER_READER, "r", region_id=region.pk)
    answers.set_region_unit(actor=found.operator, unit="AREA-U", region="R", valid_from=world.SINCE)
    for code, sign in (("OLD", 1), ("AREA", -1)):
        world.meter("M1", units[code], sign=sign, grid=False, region=region, line_loss_e8=500)
    Meter.objects.update(consumer_number=NUMBER, consumer_name="Örnek Çarşı")
    return found


def claim(actor, meter="M1", signed_on=SIGNED, **changes):
    entry = Claim(meter, f"{actor.name.upper()}-U", NUMBER, signed_on, "Örnek Fırın", "AREA-U", line_loss_e8=7)
    applications.claim_consumers(actor=actor, claims=[entry._replace(**changes)])


def play(*events):
    for name in events or (rules.APPLY, rules.PROCESS, rules.ANNOUNCE, rules.ANSWER, rules.EFFECT):
        clock.move_to(timetable.due_at(name, FEBRUARY))
        timetable.find_event(name).run(Run(day=FEBRUARY))


def places(day, meter="M1"):
    return set(UnitMeter.objects.on(day).filter(meter__code=meter).values_list("unit__code", "sign", "line_loss_e8"))


def states():
    return list(Switch.objects.order_by("id").values_list("state", flat=True))


@pytest.mark.parametrize(
    ("event", "month", "day"),
    [
        (rules.APPLY, FEBRUARY, date(2024, 2, 5)),
        (rules.PROCESS, MARCH, date(2024, 3, 8)),  # The 9th is a Saturday.
        (rules.ANNOUNCE, date(2024, 6, 1), date(2024, 6, 14)),  # The feast lasts from the 16th to the 19th.
        (rules.ANSWER, FEBRUARY, date(2024, 2, 22)),
    ],
)
def test_deadlines_fall_at_17_on_the_last_business_day_before(event, month, day):
    assert rules.deadline(event, month, Rules(month)) == world.at(day, 17)


def test_silence_approves_and_the_meter_moves_on_the_first_with_its_losses(scene):
    claim(scene.new)
    play()
    assert places(date(2024, 2, 29)) == {("OLD-U", 1, 500), ("AREA-U", -1, 500)}
    assert places(MARCH) == {("NEW-U", 1, 500), ("AREA-U", -1, 500)}
    assert Switch.objects.values_list("state", "supplier_verdict").get() == ("effective", "silent")


def test_a_new_consumer_is_registered_and_subtracted_from_its_region(scene):
    claim(scene.new, "M2")
    claim(scene.new, "M3")
    answers.answer(actor=scene.area, answers=[Answer("M2", True), Answer("M3", True)])
    answers.answer(actor=scene.reader, answers=[Answer("M3", False, "No seal")])
    play()
    assert places(MARCH, "M2") == {("NEW-U", 1, 7), ("AREA-U", -1, 7)}
    assert not Meter.objects.filter(code="M3").exists()


def test_a_removed_consumer_falls_back_to_its_region(scene):
    applications.remove_consumers(actor=scene.old, meters=["M1"])
    play()
    assert places(MARCH) == set()
    assert len(places(date(2024, 2, 29))) == 2


def test_a_consumer_both_removed_and_claimed_goes_to_the_claimant(scene):
    applications.remove_consumers(actor=scene.old, meters=["M1"])
    claim(scene.new)
    play()
    assert places(MARCH) == {("NEW-U", 1, 500), ("AREA-U", -1, 500)}


@pytest.mark.parametrize(("rival_day", "expected"), [(19, ["lost", "effective"]), (20, ["effective", "lost"])])
def test_the_earlier_form_prevails_and_then_the_first_entered(scene, rival_day, expected):
    claim(scene.new)
    claim(scene.rival, signed_on=date(2024, 1, rival_day))
    play()
    assert states() == expected
    assert Switch.objects.filter(is_contested=True).count() == 2


def test_withdrawal_lets_the_rival_through_and_is_told_to_the_old_supplier(scene):
    claim(scene.new)
    claim(scene.rival)
    applications.withdraw(actor=scene.new, meters=["M1"], form="F-1")
    assert Notice.objects.filter(participant_id=scene.old.participant_id, subject__icontains="withdrawn").count() == 1
    play()
    assert states() == ["withdrawn", "effective"]


def test_a_rejection_needs_a_reason_and_holds_for_all_claims(scene):
    claim(scene.new)
    claim(scene.rival)
    with pytest.raises(Refusal, match="filled in"):
        answers.answer(actor=scene.old, answers=[Answer("M1", False)])
    for stranger in (scene.new, scene.area, scene.reader):
        with pytest.raises(Refusal, match="no application"):
            answers.answer(actor=stranger, answers=[Answer("M1", False, "Unpaid")])
    answers.answer(actor=scene.old, answers=[Answer("M1", False, "Unpaid")])
    play()
    assert states() == ["rejected", "rejected"]
    assert ("OLD-U", 1, 500) in places(MARCH)


def test_each_gate_closes_at_its_deadline(scene):
    claim(scene.new)
    for event, late in (
        (rules.APPLY, lambda: claim(scene.rival)),
        (rules.PROCESS, lambda: answers.strike_out(actor=scene.operator, applicant="NEW", meters=["M1"], reason="x")),
        (rules.ANSWER, lambda: answers.answer(actor=scene.old, answers=[Answer("M1", True)])),
        (rules.ANSWER, lambda: applications.withdraw(actor=scene.new, meters=["M1"], form="F")),
    ):
        clock.move_to(timetable.due_at(event, FEBRUARY))
        with pytest.raises(Refusal, match="deadline passed"):
            late()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"consumer_number": "1111111114"}, "with this number"),
        ({"unit": "OLD-U"}, "not a unit of yours"),
        ({"signed_on": MARCH}, "future"),
        ({"meter": "M2", "region_unit": ""}, "unit of its region"),
        ({"meter": "M2", "consumer_number": "12"}, "check digits"),
    ],
)
def test_a_wrong_claim_is_refused(scene, changes, cause):
    with pytest.raises(Refusal, match=cause):
        claim(scene.new, **changes)


def test_a_switch_lapses_if_the_meter_has_ended(scene):
    claim(scene.new)
    Meter.objects.update(valid_to=MARCH)
    play()
    assert states() == ["lapsed"]


def test_a_defaulter_loses_its_consumers_and_its_claims_but_others_claims_go_on(scene):
    claim(scene.new)
    claim(scene.old, "M2")
    default = {"participant_id": scene.old.participant_id, "valid_from": date(2024, 2, 2)}
    with pytest.raises(Forbidden):
        steps.remove_portfolio(actor=scene.new, **default)
    assert steps.remove_portfolio(actor=TIMETABLE, **default) == 1
    play()
    assert states() == ["effective", "lapsed", "effective"]
    assert places(date(2024, 2, 2)) == set()
    assert places(MARCH) == {("NEW-U", 1, 500), ("AREA-U", -1, 500)}


def test_the_latest_first_index_holds_for_both_suppliers(scene):
    claim(scene.new)
    with pytest.raises(Refusal, match="is read on"):
        answers.enter_indexes(actor=scene.reader, month=FEBRUARY, indexes=[("M1", 1)])
    play()
    for index_wh in (5000, 6000):
        answers.enter_indexes(actor=scene.reader, month=FEBRUARY, indexes=[("M1", index_wh)])
    assert [queries.switches(actor=who, month=FEBRUARY).get().index_wh for who in (scene.old, scene.new)] == [6000] * 2


def sign_in(client, actor):
    client.force_login(world.User.objects.get(pk=actor.user_id))


def test_no_supplier_learns_who_the_other_is(scene, client):
    claim(scene.new)
    claim(scene.rival)
    play()
    answers.enter_indexes(actor=scene.reader, month=FEBRUARY, indexes=[("M1", 1500)])
    for actor, hidden in ((scene.old, ("NEW", "RIVAL")), (scene.new, ("OLD", "RIVAL"))):
        sign_in(client, actor)
        for path in (API, "/register/switching/"):
            text = client.get(f"{path}?month=2024-02").text
            assert "M1" in text
            assert not any(code in text for code in hidden)
    assert not queries.switches(actor=Actor(Role.METER_READER, "other", region_id=10**6), month=FEBRUARY)
    assert not queries.switches(actor=Actor(Role.METER_READER, "without a region"), month=FEBRUARY)


def test_a_file_is_stored_whole_or_not_at_all_with_one_notice(scene, client):
    def send(*rows):
        text = "\n".join(["meter,unit,consumer_number,signed_on,consumer_name,region_unit", *rows])
        return client.post(f"{API}claims/file/", {"file": SimpleUploadedFile("claims.csv", text.encode())})

    sign_in(client, scene.new)
    good = [f"N{n},NEW-U,{NUMBER},2024-01-20,Örnek,AREA-U" for n in range(3)]
    assert '"row":5' in send(*good, f"M1,OLD-U,{NUMBER},2024-01-20,,").text
    assert states() == []
    assert send(*good).status_code == 200
    assert states() == ["entered"] * 3
    assert Notice.objects.filter(participant_id=scene.area.participant_id).count() == 1
    assert "already applied" in send(*good).text


def test_the_pages_apply_answer_withdraw_and_reject(scene, client):
    def fill(actor, page, button, **typed):
        sign_in(client, actor)
        pages.submit(client, f"/register/switching/{page}/", button, **typed)

    for actor in (scene.new, scene.rival):
        fill(actor, "apply", "Apply to supply", meter="M1", consumer_number=NUMBER, signed_on="2024-01-20")
    fill(scene.old, "apply", "Apply for removal", meter="M1")
    fill(scene.old, "answers", "Approve")
    fill(scene.new, "withdraw", "Withdraw", meter="M1", form="F-1")
    fill(scene.operator, "processing", "Reject", meter="M1", applicant="RIVAL", reason="No form")
    assert states() == ["withdrawn", "rejected", "entered"]
    assert Switch.objects.filter(supplier_verdict="approved").count() == 2


def test_the_demo_leaves_open_only_a_meter_that_it_reads(market):
    clock.move_to(world.at(FEBRUARY, 0))
    Region.objects.create(code="R", name="Örnek")
    world.User.objects.create(username=cast.MARKET_OPERATOR, role=Role.MARKET_OPERATOR)
    for company in cast.COMPANIES:
        owner = world.participant(company.code)
        world.user(owner)
        for site in (site for site in company.sites if not site.fuel):
            world.meter(site.meter, world.unit(site.code, owner, kind="consumption"), grid=False)
    apply_for_examples("R")
    assert states() == ["entered", "rejected", "withdrawn"]
    play()
    assert {site.meter for site in cast.SITES} >= set(Meter.objects.values_list("code", flat=True))


def test_the_planner_learns_of_a_large_batch_at_once(market, django_capture_on_commit_callbacks):
    rows = [(world.DAY, f"M{number}", 0, world.MORNING, "reader") for number in range(5000)]
    with django_capture_on_commit_callbacks(execute=True):
        _batches.copy(SwitchIndex, "month, meter, index_wh, entered_at, entered_by", rows)
    with connection.cursor() as cursor:
        cursor.execute("SELECT reltuples FROM pg_class WHERE relname = 'registration_switchindex'")
        assert cursor.fetchone() == (5000,)
