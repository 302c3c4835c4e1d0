"""Frequency control from qualification to the final obligations."""

from datetime import timedelta
from types import SimpleNamespace

import pytest

from markets.ancillary.operations import (
    additional_reserve,
    awarding,
    bidding,
    certificates,
    reserve,
    tenders,
    transfers,
)
from markets.ancillary.queries import obligations, qualification
from markets.ancillary.queries import reserve as queries
from markets.ancillary.queries.tenders import bids
from markets.ancillary.rules.qualification import Ground
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Step
from mms.core import calendar, clock, notices, timetable
from mms.core.actors import Role
from mms.core.errors import NotFound, Refusal
from mms.core.models import Run
from tests import pages, world
from tests.markets.ancillary.providers import oblige, qualify
from tests.markets.balancing import plants
from tests.markets.balancing.test_api import caller
from tests.world import DAY, EVE, at

PRIMARY, SECONDARY = Service.PRIMARY, Service.SECONDARY
SECOND = timedelta(seconds=1)


def noon(mw):
    return [mw * 1000 if hour == 12 else 0 for hour in range(24)]


def owed():
    """Holder, awardee, unit, MW and TL."""
    lines = [line for s in (PRIMARY, SECONDARY) for line in queries.lines(actor=operator(), service=s, day=DAY)]
    return [
        (x.participant, x.awardee, x.unit, x.obligation.reserve_kw // 1000, x.obligation.price_kurus // 100)
        for x in lines
    ]


def operator():
    return world.actor(Role.SYSTEM_OPERATOR)


@pytest.fixture
def cast(market):
    found = SimpleNamespace()
    for code in "ABC":
        company = world.participant(code)
        unit = world.unit(f"{code}1", company)
        found.certificate = [qualify(company, unit, service, mw=30) for service in (SECONDARY, PRIMARY)][-1]
        setattr(found, code.lower(), world.actor(company))
    return found


def bid(cast, service=PRIMARY):
    """25 MW are needed at noon: A's 20 MW at 100 TL and 5 of B's 10 MW at 200 TL win, and C at 300 TL does not."""
    tender = tenders.announce(
        actor=operator(), service=service, valid_from=DAY, closes_at=at(EVE, 10), need_kw=noon(25)
    )
    for actor, code, lira, mw in ((cast.a, "A1", 100, 20), (cast.b, "B1", 200, 10), (cast.c, "C1", 300, 10)):
        unit = code if service is SECONDARY else ""
        bidding.submit_bid(actor=actor, tender_id=tender.pk, unit=unit, steps=[Step(12, lira * 100, mw * 1000)])
    return tender


def award(cast, service=PRIMARY):
    tender = bid(cast, service)
    clock.move_to(timetable.due_at("ancillary.award", DAY))
    timetable.find_event("ancillary.award").run(Run(day=DAY))
    return tender


def offer(actor, mw, service=SECONDARY, **more):
    hour = {"service": service, "day": DAY, "first_hour": 12, "last_hour": 12}
    return transfers.offer(actor=actor, volume_kw=mw * 1000, **hour, **more)[0].pk


def call(mw, **more):
    return additional_reserve.call(actor=operator(), service=SECONDARY, day=DAY, hour=12, volume_kw=mw * 1000, **more)


def test_every_winner_gets_the_highest_accepted_price(cast):
    tender = award(cast, SECONDARY)
    assert owed() == [("A", "A", "A1", 20, 200), ("B", "B", "B1", 5, 200)]
    tender.refresh_from_db()
    assert tender.prices_kurus == [20_000 if hour == 12 else 0 for hour in range(24)]


def test_bids_are_sealed_until_the_tender_closes_and_then_refused(cast):
    tender = bid(cast)
    assert (bids(actor=operator(), tender_id=tender.pk), len(bids(actor=cast.a, tender_id=tender.pk))) == ([], 1)
    with pytest.raises(Refusal, match="taken until"):
        awarding.award(actor=operator(), tender_id=tender.pk)
    clock.move_to(tender.closes_at)
    assert len(bids(actor=operator(), tender_id=tender.pk)) == 3
    with pytest.raises(Refusal, match="closed"):
        bidding.submit_bid(actor=cast.a, tender_id=tender.pk, steps=[])


def test_one_capacity_cannot_be_bid_in_two_sections(cast):
    bid(cast)
    with pytest.raises(Refusal, match="other tenders"):
        bid(cast)


def test_a_bid_is_passed_over_only_for_a_named_constraint(cast):
    tender = bid(cast)
    clock.move_to(tender.closes_at)
    first = [bids(actor=cast.a, tender_id=tender.pk)[0].pk]
    with pytest.raises(Refusal, match="constraint"):
        awarding.award(actor=operator(), tender_id=tender.pk, excluded=first)
    awarding.award(actor=operator(), tender_id=tender.pk, excluded=first, reason="A line is out.")
    assert owed() == [("B", "B", None, 10, 300), ("C", "C", None, 10, 300)]


def test_a_unit_is_not_qualified_from_the_request_to_renew_until_the_renewal(cast):
    unit_id, today = cast.certificate.unit_id, clock.today()
    certificates.suspend(actor=operator(), certificate_id=cast.certificate.pk, ground=Ground.RENEWAL, reason="Slow")
    with pytest.raises(Refusal, match="certificate"):
        bid(cast)
    renewed = certificates.submit(
        actor=cast.c, unit="C1", service=PRIMARY, capacity_kw=8000, valid_from=today, valid_to=DAY, issuer="Örnek"
    )
    assert unit_id not in qualification.qualified(PRIMARY, today)
    certificates.decide(actor=operator(), certificate_id=renewed.pk, accept=True)
    assert qualification.qualified(PRIMARY, today)[unit_id].capacity_kw == 8000


def test_units_are_notified_until_an_hour_ahead_and_for_no_more_than_is_owed(cast):
    award(cast)
    whose = {"actor": cast.a, "service": PRIMARY, "day": DAY}
    clock.move_to(at(DAY, 11))
    with pytest.raises(Refusal, match="you owe 20 MW"):
        reserve.notify_units(reserves_kw={"A1": noon(21)}, **whose)
    reserve.notify_units(reserves_kw={"A1": noon(15)}, **whose)
    assert owed()[:2] == [("A", "A", "A1", 15, 200), ("A", "A", None, 5, 200)]
    clock.move_to(at(DAY, 11) + SECOND)
    with pytest.raises(Refusal, match="possible until"):
        reserve.notify_units(reserves_kw={"A1": noon(20)}, **whose)


def test_an_obligation_is_transferred_and_transferred_again_until_ninety_minutes_ahead(cast):
    award(cast, SECONDARY)
    clock.move_to(at(DAY, 10, 30))
    first = offer(cast.a, 8)
    transfers.take(actor=cast.c, offer_id=first, unit="C1", volume_kw=6000)
    transfers.take(actor=cast.b, offer_id=offer(cast.c, 2), unit="B1")
    assert owed() == [
        ("A", "A", "A1", 14, 200),
        ("B", "B", "B1", 5, 200),
        ("B", "A", "B1", 2, 200),
        ("C", "A", "C1", 4, 200),
    ]
    with pytest.raises(Refusal, match="12 MW left"):
        offer(cast.a, 13)
    clock.move_to(at(DAY, 10, 30) + SECOND)
    with pytest.raises(Refusal, match="closed"):
        transfers.take(actor=cast.c, offer_id=first, unit="C1")


def test_a_private_offer_is_its_recipients_alone_and_an_open_one_is_anonymous(cast):
    award(cast, SECONDARY)
    private, _ = offer(cast.a, 1, recipient="B"), offer(cast.a, 1)
    seen = [[row.giver for row in queries.listings(actor=who, service=SECONDARY, day=DAY)] for who in (cast.b, cast.c)]
    assert seen == [["A", None], [None]]
    with pytest.raises(NotFound):
        transfers.take(actor=cast.c, offer_id=private, unit="C1")


def test_additional_reserve_is_paid_as_bid_and_cannot_be_transferred(cast):
    award(cast, SECONDARY)
    assert call(17).short_kw == 2000
    assert owed()[2:] == [("B", "B", "B1", 5, 200), ("C", "C", "C1", 10, 300)]
    with pytest.raises(Refusal, match="0 MW left"):
        offer(cast.c, 1)


def test_an_unselected_bid_is_updated_until_two_hours_ahead(cast):
    update = {"actor": cast.c, "tender_id": award(cast, SECONDARY).pk, "unit": "C1"}
    clock.move_to(at(DAY, 10))
    with pytest.raises(Refusal, match="0 to 30 MW"):
        additional_reserve.update_bid(volumes_kw=noon(31), **update)
    assert additional_reserve.update_bid(volumes_kw=noon(30), **update).steps == [(12, 30_000, 30_000)]
    clock.move_to(at(DAY, 10) + SECOND)
    with pytest.raises(Refusal, match="possible until"):
        additional_reserve.update_bid(volumes_kw=noon(0), **update)


def test_a_called_bid_for_which_the_schedule_leaves_no_room_counts_as_not_provided(cast):
    award(cast, SECONDARY)
    clock.move_to(at(EVE, 15))
    plants.schedule(cast.c, "C1", 96, 100)
    clock.move_to(at(DAY, 11))
    assert call(10, passed_over=["B1"]) == additional_reserve.Called(4000, 6000, 6000)
    assert owed()[2:] == [("C", "C", "C1", 4, 300), ("C", "C", None, 6, 300)]


def test_the_system_operator_buys_on_the_platform_from_two_hours_ahead(cast):
    sought = {
        "actor": operator(),
        "service": PRIMARY,
        "day": DAY,
        "hour": 12,
        "volume_kw": 40_000,
        "price_kurus": 50_000,
    }
    clock.move_to(at(DAY, 10) - SECOND)
    with pytest.raises(Refusal, match="bought here from"):
        transfers.seek(**sought)
    clock.move_to(at(DAY, 10))
    taking = {"actor": cast.a, "offer_id": transfers.seek(**sought).pk, "unit": "A1"}
    with pytest.raises(Refusal, match="30 MW of qualified"):
        transfers.take(**taking)
    transfers.take(volume_kw=30_000, **taking)
    assert owed() == [("A", "A", "A1", 30, 500)]


def test_offering_reserved_capacity_in_balancing_is_warned_of_and_not_provided(market):
    gas = plants.register().gas
    row = qualification.own_unit(gas.participant_id, "GAS1", DAY)
    oblige(row.participant, row.unit, PRIMARY, DAY, {12: 10}, 100)
    plants.schedule(gas, "GAS1", 400, 500)
    for mw, is_offered in ((90, False), (91, True)):
        plants.offer(gas, "GAS1", up=[(mw, 210_000)])
        assert obligations.final(DAY, DAY + calendar.DAY)[0].offered_in_balancing is is_offered
        assert notices.inbox(actor=gas).filter(body__en__icontains="reserved for frequency").exists() is is_offered
    warnings = caller(gas).get(f"/api/v1/balancing/offers/{DAY}/GAS1/").json()["warnings"]
    assert "hours: 12:00–13:00." in warnings[0]


def test_a_tender_runs_through_the_api(cast):
    system, a, b = (caller(actor) for actor in (operator(), cast.a, cast.b))
    root, day, series = "/api/v1/ancillary/", {"service": "primary", "day": str(DAY)}, ["5"] * 24
    announced = {"service": "primary", "valid_from": str(DAY), "closes_at": f"{EVE}T10:00", "need_mw": series}
    tender = f"{root}tenders/{system.post(f'{root}tenders/', announced).json()['id']}/"
    steps = [{"period": hour, "price": "120.50", "mw": "8"} for hour in range(24)]
    assert a.post(f"{tender}bids/", {"steps": steps}).json()["steps"][1] == {**steps[1], "mw": "8.000"}
    clock.move_to(at(EVE, 10))
    assert system.post(f"{tender}awards/", {}).json()[0]["prices"] == ["120.50"] * 24
    assert a.post(f"{root}reserve/notifications/", {**day, "units": {"A1": series}}).json()[0]["unit"] == "A1"
    [offered] = a.post(f"{root}reserve/offers/", {**day, "first_hour": 3, "last_hour": 3, "mw": "2"}).json()
    assert b.post(f"{root}reserve/offers/{offered['id']}/take/", {"unit": "B1"}).json()["mw"] == "2.000"
    assert system.post(f"{root}reserve/calls/", {**day, "hour": 4, "mw": "4"}).json()["short_mw"] == "1.000"


def test_a_provider_cancels_an_unselected_hour_on_the_page(cast, client):
    award(cast)
    client.force_login(world.user(cast.certificate.participant))
    page = pages.submit(client, f"/ancillary/reserve/additional/?day={DAY}", "Update", **{"12-bid0": "0"})
    assert "No unselected bid stands" in page.text


def test_only_a_provider_is_given_the_platforms_forms(cast, client):
    for company, has_forms in ((cast.certificate.participant, True), (world.participant("TOWN"), False)):
        client.force_login(world.user(company))
        assert ("Offer your obligation" in client.get(f"/ancillary/reserve/transfers/?day={DAY}").text) is has_forms
