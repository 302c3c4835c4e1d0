"""Notifying, answering, changing and cancelling (DUY 87–89)."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction

from markets.bilateral import gate, operations
from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.queries import contracts
from markets.bilateral.rules import notifications
from mms.core import clock, notices, timetable
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal
from registration.models import Participant, Restriction
from tests import world
from tests.markets.bilateral.conftest import in_force, notify
from tests.world import DAY, EVE, at

NEXT = DAY + timedelta(1)


def statuses():
    return list(ContractVersion.objects.order_by("day", "version").values_list("status", flat=True))


def subjects(actor):
    return [notice.subject["en"] for notice in notices.inbox(actor=actor).reverse()]


def test_a_contract_counts_only_when_both_sides_have_notified_it(sides):
    gas, town, _ = sides
    number = notify(gas, 200, last_day=NEXT)
    assert in_force() == {}
    with pytest.raises(Forbidden, match="Only the other side"):
        operations.confirm(actor=gas, notification_id=number)
    assert operations.confirm(actor=town, notification_id=number) == 2
    assert in_force() == {DAY: 200, NEXT: 200}
    name = "GAS sells to TOWN from 2024-02-01 to 2024-02-02"
    assert subjects(town) == [f"A contract awaits your confirmation: {name}"]
    assert subjects(gas) == [f"Contract confirmed: {name}"]
    assert contracts.position(actor=town, day=DAY) == ([0] * 24, [200] * 24)


def test_the_same_volumes_from_the_other_side_confirm_but_from_the_same_side_change_nothing(sides):
    gas, town, _ = sides
    notify(gas, 200)
    assert notify(gas, 200) is None
    assert statuses() == ["pending"]
    assert notify(town, 200) is None
    assert notify(gas, 200) is None
    assert statuses() == ["confirmed"]


def test_the_confirmed_version_stands_until_a_change_is_confirmed(sides):
    gas, town, _ = sides
    notify(gas, 200), notify(town, 200)
    operations.decline(actor=gas, notification_id=notify(town, 150), reason="We agreed on 180.")
    change = notify(town, 180)
    assert in_force() == {DAY: 200}
    operations.confirm(actor=gas, notification_id=change)
    assert in_force() == {DAY: 180}
    assert statuses() == ["superseded", "declined", "confirmed"]
    with pytest.raises(DatabaseError), transaction.atomic():
        ContractVersion.objects.update(volumes_lots=[1] * 24)


def test_a_confirmation_never_binds_to_volumes_that_were_not_seen(sides):
    gas, town, _ = sides
    seen = notify(gas, 200)
    notify(gas, 900)
    with pytest.raises(Refusal, match="no longer open"):
        operations.confirm(actor=town, notification_id=seen)
    assert operations.confirm_all(actor=town, up_to_id=seen) == 0
    assert statuses() == ["replaced", "pending"]


def test_a_cancellation_needs_both_sides(sides):
    gas, town, _ = sides
    operations.confirm(actor=town, notification_id=notify(gas, 200, last_day=NEXT))
    operations.cancel(actor=town, seller="GAS", buyer="TOWN", first_day=NEXT, last_day=NEXT + timedelta(5))
    assert in_force() == {DAY: 200, NEXT: 200}
    assert operations.confirm_all(actor=town) == 0
    assert operations.confirm_all(actor=gas) == 1
    assert in_force() == {DAY: 200}
    with pytest.raises(Refusal, match="no confirmed sale"):
        operations.cancel(actor=town, seller="GAS", buyer="TOWN", first_day=NEXT)


def test_only_the_notifier_withdraws(sides):
    gas, town, _ = sides
    number = notify(gas, 200)
    with pytest.raises(Forbidden):
        operations.withdraw(actor=town, notification_id=number)
    operations.withdraw(actor=gas, notification_id=number)
    assert statuses() == ["withdrawn"]


def test_what_is_unconfirmed_at_the_gate_lapses_and_later_days_stay_open(sides):
    gas, town, _ = sides
    notify(gas, 100), notify(town, 100)
    number = notify(gas, 200, last_day=NEXT)
    clock.move_to(at(EVE, 17))
    assert operations.confirm(actor=town, notification_id=number) == 1
    [run] = [run for run in timetable.ready_runs() if run.event == gate.GATE]
    assert timetable.execute(run.pk, strict=True)
    assert statuses() == ["confirmed", "lapsed", "confirmed"]
    assert in_force() == {DAY: 100, NEXT: 200}
    assert all("2024-02-01 has lapsed" in subjects(side)[-1] for side in (gas, town))


@pytest.mark.parametrize(("day", "hour"), [(DAY, 17), (date(2016, 10, 30), 17), (date(2016, 10, 29), 16)])
def test_the_gate_is_shut_at_its_closing_instant_on_the_day_before(sides, day, hour):
    closes_at = at(day - timedelta(1), hour)
    clock.move_to(closes_at - timedelta(microseconds=1))
    notify(sides[0], 1, first_day=day)
    clock.move_to(closes_at)
    with pytest.raises(Refusal, match=rf"closed at .* {hour}:00 \(DUY 88\(1\)\)"):
        notify(sides[0], 2, first_day=day)
    assert statuses() == ["pending"]


def test_under_planning_the_seller_has_until_1030_and_the_buyer_until_1130(sides):
    gas, town, _ = sides
    day, eve = date(2011, 11, 30), date(2011, 11, 29)
    Participant.objects.update(valid_from=eve)
    clock.move_to(at(eve, 10) + timedelta(minutes=29))
    number = notify(gas, 1, first_day=day)
    clock.move_to(at(eve, 10) + timedelta(minutes=30))
    with pytest.raises(Refusal, match=r"closed at .* 10:30 \(DUY provisional 5\(2\)\)"):
        notify(gas, 2, first_day=day)
    assert operations.confirm(actor=town, notification_id=number) == 1
    change = notify(town, 3, first_day=day)
    with pytest.raises(Refusal, match="no longer open"):
        operations.confirm(actor=gas, notification_id=change)
    clock.move_to(at(eve, 11) + timedelta(minutes=30))
    with pytest.raises(Refusal, match=r"closed at .* 11:30"):
        notify(town, 4, first_day=day)
    assert in_force() == {day: 1}


def test_a_contract_is_notified_at_most_60_days_ahead(sides):
    with pytest.raises(Refusal, match="up to 2024-03-31") as refused:
        notify(sides[0], 1, last_day=date(2024, 4, 5))
    assert len(refused.value.problems) == 1
    assert statuses() == []
    notify(sides[0], 1, last_day=date(2024, 3, 31))
    assert len(statuses()) == 60


def test_a_profile_follows_the_wall_clock_when_the_clocks_change():
    profile = list(range(24))
    assert notifications.profile_on(date(2016, 3, 27), profile) == [0, 1, 2, *range(4, 24)]
    assert notifications.profile_on(date(2015, 11, 8), profile) == [0, 1, 2, 3, *range(3, 24)]


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"buyer": "GAS"}, "two different participants"),
        ({"buyer": "NOBODY"}, "No participant has the code NOBODY"),
        ({"seller": "WIND"}, "only contracts in which you are"),
        ({"zone": "TR9"}, "no trade zone TR9"),
        ({"last_day": EVE}, "before the first"),
        ({"last_day": date(2099, 1, 1)}, "At most 366 days"),
        ({"volumes_lots": [1] * 23}, "has 24 hours, but 23"),
        ({"volumes_lots": [0] * 24}, "at least one hour"),
        ({"volumes_lots": [1] * 23 + [-1]}, "Hour 23"),
        ({"volumes_lots": [10**30] + [1] * 23}, "Hour 0"),
    ],
)
def test_a_faulty_notification_is_refused_and_stores_nothing(sides, terms, cause):
    with pytest.raises(Refusal, match=cause):
        notify(sides[0], 1, **terms)
    assert not Notification.objects.exists()


def test_both_sides_must_be_registered_on_each_day(sides):
    Participant.objects.filter(code="TOWN").update(valid_to=NEXT)
    with pytest.raises(Refusal, match="TOWN is not registered on 2024-02-02"):
        notify(sides[0], 1, last_day=NEXT)


def test_a_suspension_stops_a_contract_and_its_reason_stays_private(sides):
    gas, town, _ = sides
    number = notify(gas, 1)
    Restriction.objects.create(
        participant_id=gas.participant_id,
        activity="bilateral",
        cause="default",
        reason={"en": "An invoice is unpaid."},
        starts_at=clock.now(),
    )
    with pytest.raises(Refusal, match="An invoice is unpaid"):
        notify(gas, 2)
    with pytest.raises(Refusal, match=r"^GAS cannot enter into contracts at present \(DUY 87\(1\)\)\.$"):
        operations.confirm(actor=town, notification_id=number)


def test_only_the_traders_of_the_two_sides_can_answer(sides):
    gas, town, wind = sides
    number = notify(gas, 1)
    for answer in (operations.confirm, operations.decline, operations.withdraw):
        with pytest.raises(NotFound):
            answer(actor=wind, notification_id=number)
        for actor in (replace(town, duties=frozenset()), world.actor(Role.MARKET_OPERATOR)):
            with pytest.raises(Forbidden):
                answer(actor=actor, notification_id=number)
    assert operations.confirm_all(actor=wind) == 0
    assert statuses() == ["pending"]


def test_sixty_days_take_as_few_queries_as_one(sides, django_assert_max_num_queries):
    gas, town, _ = sides
    with django_assert_max_num_queries(16):
        notify(gas, 1, last_day=date(2024, 3, 31))
    with django_assert_max_num_queries(14):
        assert operations.confirm_all(actor=town) == 60
