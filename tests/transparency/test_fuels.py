"""DUY 136(2): no figure by fuel is one participant's, nor can be worked out to be."""

import pytest

from markets.balancing import operations as balancing
from markets.balancing.rules.submissions import UnitSchedule
from mms.core import clock, timetable
from mms.core.parameters import Rules, Since
from mms.transparency.datasets import CATALOGUE
from mms.transparency.rules.confidentiality import Output, published_by_fuel, withheld_fuels
from mms.transparency.rules.parameters import FEWEST_PRODUCERS
from registration.rules.kinds import Fuel
from tests import world
from tests.markets.dayahead import trading
from tests.settlement.statements import leap_day
from tests.world import DAY, EVE

MWH = 1_000_000


def published(**fuels):
    """Each fuel is given as its sum and its producers. The answer leaves out the fuels that show 0."""
    outputs = {Fuel(fuel): Output([wh], set(producers)) for fuel, (wh, producers) in fuels.items()}
    columns = published_by_fuel(outputs, 1, Rules(DAY))
    return {str(name): value for name, (value,) in zip(["total", *Fuel], columns, strict=True) if value != 0}


@pytest.mark.parametrize(
    ("fuels", "expected"),
    [
        ({"gas": (50, "abc"), "wind": (7, "def")}, {"total": 57, "gas": 50, "wind": 7}),
        (
            {"gas": (50, "abc"), "wind": (7, "de"), "solar": (2, "f")},
            {"total": 59, "gas": 50, "wind": None, "solar": None, "other": 9},
        ),
        # "Other" would be solar alone, so the rarer of the named fuels joins it.
        (
            {"gas": (50, "abcd"), "wind": (7, "efg"), "solar": (2, "h")},
            {"total": 59, "gas": 50, "wind": None, "solar": None, "other": 9},
        ),
        # Three fuels of one participant hide nothing.
        (
            {"gas": (50, "abc"), "wind": (7, "d"), "solar": (2, "d"), "other": (1, "d")},
            {"total": 60, "gas": None, "wind": None, "solar": None, "other": 60},
        ),
    ],
)
def test_a_fuel_with_fewer_than_three_producers_counts_under_other(fuels, expected):
    assert published(**fuels) == expected


def test_a_rulebook_that_asks_for_one_producer_withholds_nothing():
    rules = Rules(DAY, {FEWEST_PRODUCERS.key: [Since(DAY, 1, "A test")]})
    assert withheld_fuels({Fuel.GAS: Output([50], {1}), Fuel.NAPHTHA: Output([0], set())}, rules) == set()


def test_schedules_count_companies_that_produce_and_not_their_units(market, client):
    """Wind has four units, but two are one company's and one stands still."""
    fleets = {"A": [("gas", 10)], "B": [("gas", 20)], "C": [("gas", 30), ("wind", 0)], "D": [("wind", 1), ("wind", 2)]}
    fleets |= {"E": [("wind", 4)], "F": [("solar", 8)]}
    schedules = {}
    for code, fleet in fleets.items():
        company = world.participant(code)
        units = [
            (world.unit(f"{code}{n}", company, fuel=fuel, balancing=False), mwh) for n, (fuel, mwh) in enumerate(fleet)
        ]
        schedules[world.actor(company)] = [UnitSchedule(u.code, [mwh * MWH] * 24, [50_000] * 24) for u, mwh in units]
    first, second = list(schedules)[:2]
    trading.submit(first, *trading.a_lot_per_lira())
    trading.submit(second, *trading.flat(1000))
    timetable.play_until(world.at(EVE, 15))
    balancing.submit_schedules(actor=first, day=DAY, schedules=[UnitSchedule("A0", [45 * MWH] * 24, [50_000] * 24)])
    for actor, own in schedules.items():
        balancing.submit_schedules(actor=actor, day=DAY, schedules=own)
    timetable.play_until(world.at(EVE, 17))
    row = CATALOGUE["schedules"].rows(DAY, DAY)[5]
    figures = [row[key] for key in ("total", "gas", "wind", "solar", "other", "lignite")]
    assert figures == [75 * MWH, 60 * MWH, None, None, 15 * MWH, 0]
    page = client.get("/transparency/data/schedules/", {"first": DAY}).text
    assert ("Natural gas" in page, "Wind" in page, "counted under “Other”" in page) == (True, False, True)


def test_a_lone_producer_s_generation_is_not_published_under_its_fuel(db, client):
    with clock.frozen(world.at(leap_day.EVE, 9)):
        leap_day.trade()
        leap_day.settle_finally()
        [row] = CATALOGUE["generation"].rows(leap_day.DAY, leap_day.DAY, hour=10)
        assert (row["total"], row["gas"], row["other"]) == (117_600_000, None, 117_600_000)
        page = client.get("/transparency/data/generation/").text
    assert ('value="2024-02-29"' in page, "Missing rows" in page) == (True, False), "It opens on what is settled."
