"""Selection in order of price, and the other pure rules of buying reserve."""

from datetime import date

import pytest

from markets.ancillary.rules import frequency, qualification
from markets.ancillary.rules.qualification import Ground
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Pricing, Step, select, step_problems
from mms.core.parameters import Rules

STEPS = [Step(0, 300, 10), Step(0, 100, 10), Step(0, 200, 10), Step(0, 200, 10)]


@pytest.mark.parametrize(
    ("need", "how", "taken"),
    [
        (25, {"pricing": Pricing.UNIFORM}, [(0, 0), (10, 200), (10, 200), (5, 200)]),
        (30, {"pricing": Pricing.UNIFORM}, [(0, 0), (10, 200), (10, 200), (10, 200)]),
        (31, {"pricing": Pricing.UNIFORM}, [(1, 300), (10, 300), (10, 300), (10, 300)]),
        (15, {"pricing": Pricing.AS_BID}, [(0, 0), (10, 100), (5, 200), (0, 0)]),
        (15, {"pricing": Pricing.AS_BID, "divisible": False}, [(0, 0), (10, 100), (10, 200), (0, 0)]),
        (10, {"pricing": Pricing.AS_BID, "ranks": [1, 2, 3, 4]}, [(10, 300), (0, 0), (0, 0), (0, 0)]),
    ],
)
def test_the_cheapest_and_then_the_earliest_are_selected(need, how, taken):
    assert select(STEPS, [need], **how) == taken


@pytest.mark.parametrize(
    ("step", "faults"),
    [
        ((0, 500, 5000), 0),
        ((0, 501, 5000), 1),
        ((0, -1, 5000), 1),
        ((0, 0, 6000), 1),
        ((0, 0, 1500), 1),
        ((24, 0, 1000), 1),
    ],
)
def test_a_bid_keeps_to_the_ceiling_the_certificate_and_whole_megawatts(step, faults):
    found = step_problems([Step(*step)], periods=24, capacity_kw=5000, ceiling_kurus=500, article="")
    assert len(list(found)) == faults


@pytest.mark.parametrize(("total", "volumes"), [(25, [15, 10]), (12, [10, 2]), (4, [4, 0]), (0, [0, 0])])
def test_more_goes_on_the_lowest_price_and_less_comes_off_the_highest(total, volumes):
    assert [step.volume_kw for step in frequency.resized(STEPS[:2], total)] == volumes


@pytest.mark.parametrize(("up", "down", "offered"), [(30, 50, False), (31, 0, True), (0, 51, True), (0, 0, False)])
def test_an_offer_must_leave_the_reserve_free_on_both_sides(up, down, offered):
    # 60 MWh of 100 MW, with 10 MW reserved: 30 MW are free upwards and 50 MW downwards.
    unit = {"reserve_kw": 10_000, "fdgs_wh": 60_000_000, "available_kw": 100_000}
    assert frequency.offers_reserve(up_mw=up, down_mw=down, **unit) is offered


@pytest.mark.parametrize(
    ("service", "kind", "connection", "kw", "qualifies"),
    [
        (Service.PRIMARY, "generation", "transmission", 30_001, True),
        (Service.PRIMARY, "generation", "transmission", 30_000, False),
        (Service.PRIMARY, "generation", "distribution", 50_000, False),
        (Service.PRIMARY, "storage", "distribution", 1_000, True),
        (Service.PRIMARY, "consumption", "transmission", 50_000, False),
        (Service.DEMAND_RESERVE, "consumption", "transmission", 5_000, True),
    ],
)
def test_which_units_may_provide_a_service(service, kind, connection, kw, qualifies):
    unit = {"kind": kind, "connection": connection, "capacity_kw": kw, "is_balancing": True}
    assert (not list(qualification.unit_problems(service, rules=Rules(date(2024, 2, 1)), **unit))) is qualifies


def test_the_regulation_applies_from_february_2018():
    assert list(qualification.force_problems(Rules(date(2018, 1, 31))))
    assert not list(qualification.force_problems(Rules(date(2018, 2, 1))))


def test_renewal_takes_two_months_and_the_report_fifteen_working_days():
    assert qualification.follow_up_day(Ground.RENEWAL, Rules(date(2023, 12, 31))) == date(2024, 2, 29)
    assert qualification.follow_up_day(Ground.MISLEADING, Rules(date(2024, 2, 1))) == date(2024, 2, 22)
