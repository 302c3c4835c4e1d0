"""Demand-side reserve and instant demand control, checked with a pencil."""

from datetime import date

import pytest

from markets.ancillary.models.agreements import Certificate
from markets.ancillary.operations import certificates, demand
from markets.ancillary.queries import charges
from markets.ancillary.queries import demand as queries
from markets.ancillary.rules import demand as rules
from markets.ancillary.rules.qualification import Ground
from mms.core import clock, quantities
from mms.core.errors import NotFound, Refusal
from tests import world
from tests.markets.ancillary import facilities as f
from tests.markets.ancillary.facilities import INSTANT, RESERVE
from tests.world import DAY, at

MARCH, APRIL = date(2024, 3, 1), date(2024, 4, 1)
pytestmark = pytest.mark.usefixtures("market")


def accept(change):
    return demand.decide_change(actor=f.operator(), change_id=change.pk, accept=True)


def fail(cut):
    return f.deliver(cut, 0, 0, at_fault=True, reason="The relay was bridged.")


@pytest.mark.parametrize(
    ("service", "won"),
    [
        (RESERVE, {"A": (12_000, 15_000), "B": (8_000, 15_000)}),
        (INSTANT, {"A": (12_000, 10_000), "B": (12_000, 15_000)}),
    ],
)
def test_reserve_gets_the_highest_accepted_price_and_instant_control_its_bid(service, won):
    tender = f.announce(service)
    for code, lira in (("C", 200), ("B", 150), ("A", 100)):
        f.bid(tender, f.facility(code, service), code, 12, lira)
    assert {code: (row.reserve_kw, row.price_kurus) for code, row in f.award(tender).items()} == won


@pytest.mark.parametrize(("service", "least"), [(RESERVE, 10_000), (INSTANT, 5_000)])
def test_a_bidder_consumes_more_than_the_minimum(service, least):
    tender, owner = f.announce(service), f.facility("A", service)
    with pytest.raises(Refusal, match="consumes more than"):
        f.bid(tender, owner, "A", 5, 100, annual_mwh=least)
    assert f.bid(tender, owner, "A", 5, 100, annual_mwh=least + 1).version == 1


def test_a_bidder_is_on_the_transmission_system():
    with pytest.raises(Refusal, match="transmission"):
        f.bid(f.announce(RESERVE), f.facility("A", RESERVE, connection="distribution"), "A", 5, 100)


def test_instant_control_is_agreed_for_at_least_a_year():
    with pytest.raises(Refusal, match="at least 12 months"):
        f.announce(INSTANT, end=date(2025, 1, 31))
    assert f.announce(INSTANT, end=date(2025, 2, 1)).pk


def test_capacity_is_paid_for_each_hours_volume_while_the_certificate_holds():
    signed = f.contract("A", RESERVE, 100)
    accept(f.ask(signed, at(DAY, 10), hours=4, mw=5))
    clock.move_to(at(date(2024, 2, 3), 9))
    certificates.suspend(
        actor=f.operator(), certificate_id=Certificate.objects.get().pk, ground=Ground.RENEWAL, reason="Failed"
    )
    # 20 MW × 100 TL × 20 h and 5 × 100 × 4 on the 1st; 20 × 100 × 24 on the 2nd; nothing on the 3rd.
    assert f.amounts("reserve_capacity") == [4_000_000, 200_000, 4_800_000]
    assert sum(charge.amount_kurus for charge in charges.of_month(DAY)) == 9_000_000
    with pytest.raises(Refusal, match="no certificate"):
        f.instruct(signed, at(date(2024, 2, 3), 12))


@pytest.mark.parametrize(("mcp", "smp"), [(200_000, 240_000), (240_000, 200_000)])
def test_reserve_energy_is_paid_the_higher_of_mcp_and_smp(mcp, smp):
    paid = rules.reserve_energy_price(mcp_kurus=mcp, smp_kurus=smp)
    assert rules.amount(kw=10_000, price_kurus=paid, minutes=45) == 1_800_000  # 10 × 2,400 × 45 / 60


@pytest.mark.parametrize(("load", "change"), [(41_000, 0), (40_000, 0), (30_001, 9_999), (29_999, 10_000)])
def test_the_load_change_counts_from_zero_up_to_the_instruction(load, change):
    assert rules.load_change(baseline_kw=40_000, load_kw=load, called_kw=10_000) == change


def test_an_instruction_keeps_to_the_notice_the_volume_and_the_number():
    signed = f.contract("A", RESERVE, 100)
    clock.move_to(at(DAY, 9))
    for start, kw, cause in (
        (at(DAY, 9, 29), 20_000, "earliest"),
        (at(DAY, 9, 30), 20_001, "at most the reserve"),
        (at(DAY, 9, 30), 0, "above zero"),
    ):
        with pytest.raises(Refusal, match=cause):
            f.instruct(signed, start, kw=kw)
    f.instruct(signed, at(DAY, 9, 30), kw=20_000)
    with pytest.raises(Refusal, match="already instructed"):
        f.instruct(signed, at(DAY, 10, 29))
    second = f.instruct(signed, at(DAY, 10, 30))
    with pytest.raises(Refusal, match="used up"):
        f.instruct(signed, at(DAY, 15))
    demand.cancel(actor=f.operator(), cut_id=second.pk)
    third = f.instruct(signed, at(DAY, 15))
    with pytest.raises(Refusal, match="needs more"):
        accept(f.ask(signed, at(DAY, 15), hours=1, mw=9))
    clock.move_to(at(DAY, 15))
    with pytest.raises(Refusal, match="has not begun"):
        demand.cancel(actor=f.operator(), cut_id=third.pk)


@pytest.mark.parametrize(
    ("kw", "minutes", "fees"),
    [(9_000, 60, []), (8_999, 60, [-300_300]), (10_000, 45, [-750_000]), (0, 0, [-3_000_000])],
)
def test_a_shortfall_beyond_the_tolerance_costs_the_agreed_fee(kw, minutes, fees):
    """10 MW for an hour, 10% tolerated, 3,000 TL/MWh: 1.001 MW × 1 h, 10 MW × ¼ h, 10 MW × 1 h."""
    f.deliver(f.instruct(f.contract("A", RESERVE, 100), at(DAY, 10)), kw, minutes)
    assert f.amounts("reserve_shortfall") == fees


def test_an_instruction_over_a_months_end_is_split_and_a_correction_replaces_its_delivery():
    cut = f.instruct(f.contract("A", RESERVE, 100), at(date(2024, 2, 29), 23, 45))
    clock.move_to(cut.ends_at)
    assert (f.amounts("delivery_awaited"), queries.reductions(DAY, APRIL)) == ([0], [])
    f.deliver(cut, 10_000, 60)
    with pytest.raises(Refusal, match="reason"):
        f.deliver(cut, 8_000, 60)
    f.deliver(cut, 8_000, 60, reason="Meter read again")
    assert [row.energy_wh for row in queries.reductions(DAY, MARCH)] == [2_000_000]
    assert [row.energy_wh for row in queries.reductions(MARCH, APRIL)] == [6_000_000]
    assert (f.amounts("reserve_shortfall"), f.amounts("reserve_shortfall", MARCH)) == ([-150_000], [-450_000])


def test_a_trip_is_paid_at_the_bid_for_at_most_15_minutes_and_stays_imbalance():
    f.contract("A", INSTANT, 6_000)
    with pytest.raises(Refusal, match="No facility"):
        f.trip(at(DAY, 10, 50), 49_801)
    (cut,) = f.trip(at(DAY, 10, 50), 49_800)
    with pytest.raises(Refusal, match="0 to 15 minutes"):
        f.deliver(cut, 18_000, 16)
    f.deliver(cut, 18_000, 15)
    assert f.amounts("interruption") == [1_800_000, 900_000]  # 18 × 6,000 × 10 / 60, and × 5 / 60
    assert (
        f.amounts("interruption_withheld") == f.amounts("interruption", MARCH) == queries.reductions(DAY, MARCH) == []
    )


def test_the_first_failure_forfeits_the_companys_month_and_a_later_months_is_fined_too():
    first = f.contract("A", INSTANT, 6_000)
    f.contract("B", INSTANT, 3_000, owner=first.participant)
    for day in (DAY, date(2024, 2, 2), MARCH):
        failing, working = f.trip(at(day, 10))
        fail(failing)
        f.deliver(working, 20_000, 15)  # 20 × 3,000 × 15 / 60 = 15,000 TL
    [withheld] = charges.of_month(DAY)
    assert (withheld.item, withheld.amount_kurus, withheld.inputs[0][1]) == (
        "interruption_withheld",
        0,
        quantities.lira(3_000_000),
    )
    assert (f.amounts("interruption", MARCH), f.amounts("interruption_withheld", MARCH)) == ([], [0])
    assert f.amounts("interruption_fine", MARCH) == [-12_000_000]  # 20 MW × 6,000 TL × 1 h


def test_a_failure_is_excused_by_a_days_notice_that_is_accepted():
    signed = f.contract("A", INSTANT, 6_000)
    clock.move_to(at(world.EVE, 10))
    change = f.ask(signed, at(DAY, 10), hours=2, mw=0)
    clock.move_to(at(world.EVE, 10, 1))
    with pytest.raises(Refusal, match="24 hours ahead"):
        f.ask(signed, at(DAY, 10), hours=2, mw=0)
    fail(f.trip(at(DAY, 10))[0])
    assert f.amounts("interruption_withheld") == [0]
    accept(change)
    assert f.amounts("interruption_withheld") == []
    with pytest.raises(Refusal, match="No facility"):
        f.trip(at(DAY, 11, 59))
    assert f.trip(at(DAY, 12))[0].called_kw == 20_000


def test_only_instant_control_may_rise_above_its_award_and_only_to_its_certificate():
    reserve, instant = f.contract("A", RESERVE, 100), f.contract("B", INSTANT, 6_000)
    for signed, most in ((reserve, 20), (instant, 50)):
        with pytest.raises(Refusal, match=f"0 to {most} MW"):
            f.ask(signed, at(DAY, 10), hours=1, mw=most + 1)
        accept(f.ask(signed, at(DAY, 10), hours=1, mw=most))
    assert f.trip(at(DAY, 10))[0].called_kw == 50_000
    with pytest.raises(NotFound):
        queries.agreement(actor=world.actor(instant.participant), agreement_id=reserve.pk)
