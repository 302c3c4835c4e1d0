"""From recordings and faults to verdicts and charges."""

from collections import Counter
from decimal import Decimal
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.ancillary.models.monitoring import Recording
from markets.ancillary.operations import monitoring as operations
from markets.ancillary.queries import charges, frequency_payments, monitoring
from markets.ancillary.rules.monitoring import Outcome
from markets.ancillary.rules.recordings import Channel
from markets.ancillary.rules.services import Service
from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.doubts import doubts
from mms.core import calendar, clock
from mms.core.actors import Role
from mms.core.errors import NotFound, Refusal
from mms.sandbox.demo.ancillary import monitoring as demo
from mms.sandbox.demo.turns import Turn
from registration.models import UnitRegistration
from tests import world
from tests.markets.ancillary.providers import oblige
from tests.world import DAY, at

API = "/api/v1/ancillary/monitoring/"


@pytest.fixture
def cast(market):
    gas, dam = world.participant("GAS"), world.participant("DAM")
    clock.move_to(at(DAY, 23))
    units = {"gas1": world.unit("GAS1", gas), "dam1": world.unit("DAM1", dam)}
    return SimpleNamespace(gas=gas, dam=dam, owner=world.actor(gas), **units)


def record(unit, hour, output_mw=400, set_point_mw=400, by=Role.SYSTEM_OPERATOR):
    levels = (50, set_point_mw, output_mw, 450, 350)
    values = {channel: [level * 1000] * 900 for channel, level in zip(Channel, levels, strict=True)}
    return operations.record_series(
        actor=world.actor(by), unit=unit, day=DAY, values=values, first_hour=hour, interval_seconds=4
    )


def amounts(company):
    found = [x for x in charges.of_month(DAY) if x.participant_id == company.pk and x.amount_kurus]
    return sorted((x.hour, x.item, x.amount_kurus / 100) for x in found)


def outcomes():
    return [verdict.outcome for verdict in monitoring.judged(DAY, DAY + calendar.DAY)]


def notify(cast, occurred_at, **other):
    fault = {"unit": "GAS1", "occurred_at": occurred_at, "phoned_at": occurred_at, "cause": "Governor"}
    return operations.notify_fault(actor=cast.owner, **fault | other)


def test_primary_control_is_paid_when_provided_and_fined_a_quarter_when_not(cast):
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, {1: 20, 2: 20, 3: 20, 23: 20}, 10_000)
    oblige(cast.gas, None, Service.PRIMARY, DAY, {1: 4}, 10_000)
    record("GAS1", 1, 402)
    record("GAS1", 2, 403)
    assert outcomes() == [Outcome.NO_UNIT, Outcome.PROVIDED, Outcome.OUTSIDE_BAND, Outcome.NO_DATA]
    assert amounts(cast.gas) == [
        (1, "capacity", 2000),
        (1, "non_fulfilment", -100),
        (2, "non_fulfilment", -500),
        (3, "non_fulfilment", -500),
    ]


def test_after_a_transfer_the_winner_is_paid_and_the_holder_is_fined(cast):
    oblige(cast.dam, cast.dam1, Service.PRIMARY, DAY, {1: 20, 2: 20}, 10_000, awardee=cast.gas)
    record("DAM1", 1)
    assert (amounts(cast.gas), amounts(cast.dam)) == ([(1, "capacity", 2000)], [(2, "non_fulfilment", -500)])
    assert {x.unit_id for x in charges.of_month(DAY) if x.participant_id == cast.gas.pk} == {None}


def test_failed_secondary_control_bears_its_replacement_and_no_other_fee(cast):
    oblige(cast.gas, cast.gas1, Service.SECONDARY, DAY, {1: 20, 2: 20}, 10_000)
    oblige(cast.dam, cast.dam1, Service.SECONDARY, DAY, {1: 30}, 15_000, additional=True)
    record("DAM1", 1)
    assert amounts(cast.gas) == [(1, "replacement", -3000)]
    assert amounts(cast.dam) == [(1, "additional_capacity", 4500)]


@pytest.mark.parametrize(("up_mw", "outcome"), [(80, Outcome.PROVIDED), (81, Outcome.OFFERED)])
def test_reserve_that_is_also_offered_for_balancing_is_not_provided(cast, up_mw, outcome):
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, {1: 20}, 10_000)
    whose = {"unit": cast.gas1, "participant": cast.gas, "day": DAY, "version": 1, "submitted_at": world.MORNING}
    Schedule.objects.create(fdgs_wh=[400_000_000] * 24, available_kw=[500_000] * 24, **whose)
    none = [[0]] * 24
    Offer.objects.create(up_mw=[[up_mw]] * 24, up_price_kurus=none, down_mw=none, down_price_kurus=none, **whose)
    record("GAS1", 1)
    assert outcomes() == [outcome]


def test_an_emergency_down_instruction_waives_the_primary_fee(cast):
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, {1: 20, 2: 20}, 10_000)
    times = {"issued_at": at(DAY, 1), "starts_at": at(DAY, 1, 30), "ends_at": at(DAY, 2), "planned_end": at(DAY, 2)}
    terms = {"direction": "down", "mw": 400, "reason": "transmission_failure", "tag": 1, "is_emergency": True}
    Instruction.objects.create(unit=cast.gas1, participant=cast.gas, day=DAY, **times, **terms)
    assert amounts(cast.gas) == [(2, "non_fulfilment", -500)]


@pytest.mark.parametrize(("back_at", "fined"), [(None, [8, 14]), ((11, 0), [8, 11, 13, 14]), ((11, 1), [8, 13, 14])])
def test_a_notified_fault_frees_five_hours_or_until_the_unit_is_back(cast, back_at, fined):
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, dict.fromkeys((8, 9, 11, 13, 14), 20), 10_000)
    clock.move_to(at(DAY, 10, 30))
    fault = notify(cast, at(DAY, 9, 30))
    if back_at:
        clock.move_to(at(DAY, *back_at))
        operations.end_fault(actor=cast.owner, fault_id=fault.pk)
    clock.move_to(at(DAY, 23))
    record("GAS1", 9)
    assert amounts(cast.gas) == [(hour, "non_fulfilment", -500) for hour in fined]


def test_a_fault_that_is_late_unphoned_or_recurring_has_no_allowance(cast):
    with pytest.raises(Refusal, match="had to be notified by"):
        notify(cast, at(DAY, 21, 59))
    with pytest.raises(Refusal, match="by phone"):
        notify(cast, at(DAY, 22), phoned_at=at(DAY, 23, 1))
    notify(cast, at(DAY, 22))
    clock.move_to(at(DAY + calendar.DAY, 22))
    with pytest.raises(Refusal, match="recurrence"):
        notify(cast, clock.now() - calendar.MINUTE)
    assert notify(cast, clock.now()).restored_at is None


def test_scada_outweighs_the_units_recorder_and_a_new_version_replaces_only_its_hours(cast):
    record("GAS1", 1)
    record("GAS1", 2)
    assert record("GAS1", 2, 300).version == 3
    record("GAS1", 2, by=cast.gas)
    record("GAS1", 3, by=cast.gas)
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, {1: 20, 2: 20, 3: 20}, 10_000)
    assert outcomes() == [Outcome.PROVIDED, Outcome.OUTSIDE_BAND, Outcome.PROVIDED]


def test_data_is_taken_for_own_units_after_the_hour_and_until_the_fourth(cast):
    with pytest.raises(Refusal, match="no unit DAM1"):
        record("DAM1", 1, by=cast.gas)
    with pytest.raises(Refusal, match="has not ended"):
        record("GAS1", 23)
    clock.move_to(at(DAY.replace(month=3, day=4), 23, 59))
    record("GAS1", 1, by=cast.gas)
    clock.move_to(clock.now() + calendar.MINUTE)
    with pytest.raises(Refusal, match="were taken until"):
        record("GAS1", 1, by=cast.gas)
    assert record("GAS1", 1).version == 1


def test_only_a_balancing_unit_that_provided_the_service_is_refunded(cast):
    for company, unit in ((cast.gas, cast.gas1), (cast.dam, cast.dam1)):
        oblige(company, unit, Service.SECONDARY, DAY, {1: 50, 2: 50}, 10_000)
        record(unit.code, 1, 388, 388)
        record(unit.code, 2, 380, 388)
    UnitRegistration.objects.filter(unit=cast.dam1).update(is_balancing=False)
    facts = frequency_payments.RefundFacts(-10_000_000, 200_000, 250_000, Decimal("0.03"), Decimal("0.03"))
    [refund] = frequency_payments.refund_charges(DAY, lambda basis: facts)
    assert (refund.participant_id, refund.hour, refund.amount_kurus) == (cast.gas.pk, 1, 575_000)


def test_the_api_takes_series_and_shows_them_to_their_owner_alone(cast, client):
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, {0: 20}, 10_000)
    client.force_login(world.user(cast.gas))
    series = {"frequency": ["49.9"] * 900, "set_point": ["400"] * 900, "output": [None, *["411.5"] * 899]}
    body = {"unit": "GAS1", "day": str(DAY), "interval_seconds": 4, **series}
    sent = [client.post(f"{API}recordings/series/", body | x, "application/json") for x in ({"maxc": ["1"]}, {})]
    assert [answer.status_code for answer in sent] == [400, 201]
    hour = client.get(f"{API}hour/?unit=GAS1&day={DAY}&hour=0").json()
    assert (hour["expected"][3:5], hour["output"][4], hour["tolerance_mw"]) == ([None, "410.000"], "411.500", "2.000")
    assert (hour["verdicts"][0]["outcome"], hour["verdicts"][0]["outside_seconds"]) == ("provided", 4)
    with pytest.raises(NotFound):
        monitoring.comparison(actor=world.actor(cast.dam), unit="GAS1", day=DAY, hour=0)


def test_an_hour_without_data_still_has_its_page_and_its_verdict(cast, client):
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, {0: 20}, 10_000)
    client.force_login(world.user(cast.gas))
    assert "No data" in client.get(f"/ancillary/monitoring/GAS1/{DAY}/0/").text
    assert client.get(f"{API}verdicts/?day={DAY}").json()[0]["outside_seconds"] is None


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("Zaman;Frekans;AGC;Pgen\r\n1:00:00;49,985;400;401,5\r\n", "1 samples"),
        ("time,frequency,set_point,output\n01:00:00,50.012,400.000,401.500\n", "1 samples"),
        ("time,set_point,output\n01:00:60,400,400\n", "not a time"),
        ("time,set_point,output\n24:00:00,400,400\n", "run past"),
        ("time,set_point,output\n01:00:00,400,400\n01:00:00,400,400\n", "repeats row 2"),
        ("time,set_point,output\n01:00:00,400,99999999\n", "above the most"),
        ("time,output\n01:00:00,400\n", "needs a set point"),
    ],
)
def test_a_file_is_stored_whole_or_refused_with_its_cause(cast, client, text, answer):
    client.force_login(world.user(cast.gas))
    file = SimpleUploadedFile("recording.csv", text.encode())
    assert answer in client.post(f"{API}recordings/file/?unit=GAS1&day={DAY}", {"file": file}).text
    assert Recording.objects.count() == ("samples" in answer)


def test_the_demos_day_fails_one_hour_of_one_unit(cast):
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, dict.fromkeys(range(24), 20), 10_000)
    oblige(cast.dam, cast.dam1, Service.SECONDARY, DAY, dict.fromkeys(range(24), 50), 10_000)
    clock.move_to(calendar.at(DAY + calendar.DAY, demo.AT))
    demo.example(Turn(is_busy=True))
    assert Counter(outcomes()) == {Outcome.PROVIDED: 47, Outcome.OUTSIDE_BAND: 1}


def test_a_fault_is_notified_listed_and_ended_through_the_api_and_shown_on_its_page(cast, client):
    client.force_login(world.user(cast.gas))
    assert "Notify a fault" in client.get("/ancillary/monitoring/faults/").text
    times = dict.fromkeys(("occurred_at", "phoned_at"), at(DAY, 22, 30).isoformat())
    sent = client.post(f"{API}faults/", {"unit": "GAS1", "cause": "Governor", **times}, "application/json")
    assert (sent.status_code, sent.json()["restored_at"]) == (201, None)
    assert "The unit is back" in client.get("/ancillary/monitoring/faults/").text
    ending = f"{API}faults/{sent.json()['id']}/end/"
    for who, sees, status in ((cast.dam, False, 404), (Role.SYSTEM_OPERATOR, True, 403), (cast.gas, True, 200)):
        client.force_login(world.user(who))
        for address in (f"{API}faults/", "/ancillary/monitoring/faults/"):
            assert ("Governor" in client.get(address).text) is sees
        assert client.post(ending, {}, "application/json").status_code == status
    assert "has been back" in client.post(ending, {}, "application/json").text


@pytest.mark.parametrize(("reserve_mw", "is_doubtful"), [(90, True), (91, False)])
def test_room_that_is_held_as_reserve_is_not_missed_in_the_balancing_offers(cast, reserve_mw, is_doubtful):
    """There is 100 MW of room, and the least offer is 10 MW."""
    oblige(cast.gas, cast.gas1, Service.PRIMARY, DAY, dict.fromkeys(range(24), 20), 10_000)
    oblige(cast.gas, cast.gas1, Service.SECONDARY, DAY, dict.fromkeys(range(24), reserve_mw - 20), 10_000)
    whose = {"unit": cast.gas1, "participant": cast.gas, "day": DAY, "version": 1, "submitted_at": world.MORNING}
    Schedule.objects.create(fdgs_wh=[400_000_000] * 24, available_kw=[500_000] * 24, **whose)
    none = [[0]] * 24
    Offer.objects.create(up_mw=none, up_price_kurus=none, down_mw=[[300]] * 24, down_price_kurus=none, **whose)
    assert [x.kind for x in doubts(actor=cast.owner, day=DAY)] == ["capacity_not_offered"] * is_doubtful
