"""Direction and SMP (TAG 5), and how instructions fill levels."""

import csv
from collections import Counter, defaultdict
from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from markets.balancing.rules.dispatch import Call, Taken, fill, peak_mw
from markets.balancing.rules.kinds import Direction, Reason, SystemDirection
from markets.balancing.rules.pricing import outcome
from markets.balancing.rules.submissions import Level
from mms.core import calendar

MCP = 200_000
# The merit order of TAG 4.1.1 and 4.1.2, as megawatts and lira from the MCP.
UP = [(200, 50), (100, 45), (10, 35), (50, 30), (150, 20), (400, 15), (200, 10)]
DOWN = [(150, -10), (240, -15), (60, -20), (150, -25), (450, -25), (250, -40), (300, -55)]
OFFERS = {
    Direction.UP: [Level(mw, MCP + 100 * lira) for mw, lira in UP],
    Direction.DOWN: [Level(mw, MCP + 100 * lira) for mw, lira in DOWN],
}
LEVELS = [Level(20, 210_000), Level(30, 220_000)]


@pytest.mark.parametrize(
    ("net_mw_minutes", "direction", "lira"),
    [
        pytest.param(800 * 60, "deficit", 30, id="TAG 4.1.1"),
        pytest.param(-600 * 60, "surplus", -25, id="TAG 4.1.2"),
        pytest.param(800 * 60 + 1, "deficit", 35, id="one MW for a minute more reaches the next level"),
        pytest.param(1, "deficit", 10, id="every minute counts"),
        pytest.param(0, "balanced", 0, id="in balance it is the MCP"),
        pytest.param(-5000 * 60, "surplus", -55, id="beyond all offers it is the last price"),
    ],
)
def test_smp_is_where_the_merit_order_reaches_the_net_volume(net_mw_minutes, direction, lira):
    result = outcome(net_mw_minutes=net_mw_minutes, offers=OFFERS, mcp_kurus=MCP)
    assert (result.direction, result.smp_kurus) == (direction, MCP + 100 * lira)


def test_without_offers_the_smp_is_the_mcp_and_the_direction_stands():
    assert outcome(net_mw_minutes=600, offers={}, mcp_kurus=MCP) == (SystemDirection.DEFICIT, 600, MCP)


def test_three_reasons_give_tag_0_nine_tag_1_and_one_tag_2():
    assert Counter(reason.tag for reason in Reason) == {0: 3, 1: 9, 2: 1}
    assert {reason for reason in Reason if reason.tag == 0} == {
        "supply_demand_balance",
        "schedule_synchronisation",
        "national_supply_security",
    }


def test_an_instruction_fills_levels_in_order():
    assert fill(LEVELS, [Call(1, 25, 10, 40)], mcp_kurus=MCP) == [
        Taken(1, 1, 210_000, 20, 30),
        Taken(1, 2, 220_000, 5, 30),
    ]


def test_a_second_instruction_takes_the_next_levels_while_the_first_is_in_force():
    assert fill(LEVELS, [Call(1, 20, 0, 40), Call(2, 10, 15, 60)], mcp_kurus=MCP) == [
        Taken(1, 1, 210_000, 20, 40),
        Taken(2, 2, 220_000, 10, 25),
        Taken(2, 1, 210_000, 10, 20),
    ]


def test_power_beyond_the_offer_counts_as_offered_at_the_mcp():
    assert fill(LEVELS, [Call(1, 57, 0, 60)], mcp_kurus=MCP)[-1] == Taken(1, None, MCP, 7, 60)


@given(
    st.lists(st.integers(1, 50), max_size=4),
    st.lists(st.tuples(st.integers(1, 80), st.integers(0, 59), st.integers(1, 60)), max_size=5),
)
def test_slices_hold_each_instructions_energy_and_no_level_is_overdrawn(sizes, spans):
    levels = [Level(mw, MCP + n) for n, mw in enumerate(sizes)]
    calls = [Call(n, mw, first, min(60, first + length)) for n, (mw, first, length) in enumerate(spans)]
    slices = fill(levels, calls, mcp_kurus=MCP)
    for call in calls:
        own = sum(part.mw * part.minutes for part in slices if part.instruction_id == call.instruction_id)
        assert own == call.mw * (call.end_minute - call.first_minute)
    asked = [sum(call.mw for call in calls if call.first_minute <= m < call.end_minute) for m in range(60)]
    for index, mw in enumerate(sizes):
        used = sum(min(mw, max(0, total - sum(sizes[:index]))) for total in asked)
        assert sum(part.mw * part.minutes for part in slices if part.level == index + 1) == used
    assert peak_mw(calls, 20, 40) == max(asked[20:40])


def test_every_hour_of_february_2024_has_the_expected_direction_and_smp(shared):
    def rows(name):
        with (shared / "cases/month-2024-02" / name).open() as file:
            return list(csv.DictReader(file))

    def kurus(text):
        return int(Decimal(text) * 100)

    offers, net = defaultdict(lambda: defaultdict(list)), Counter()
    for row in rows("balancing_offers.csv"):
        level = Level(int(row["mw"]), kurus(row["price"]))
        offers[date.fromisoformat(row["date"]), int(row["hour"])][Direction(row["direction"])].append(level)
    for row in rows("instructions.csv"):
        minute, end = datetime.fromisoformat(row["start"]), datetime.fromisoformat(row["end"])
        while minute < end:
            net[calendar.hour_of(minute)] += Direction(row["direction"]).sign * int(row["mw"])
            minute += calendar.MINUTE
    expected = rows("expected/prices.csv")
    assert len(expected) == 696
    for row in expected:
        key = date.fromisoformat(row["date"]), int(row["hour"])
        result = outcome(net_mw_minutes=net[key], offers=offers[key], mcp_kurus=kurus(row["mcp"]))
        assert (key, result.direction, result.smp_kurus) == (key, row["direction"], kurus(row["smp"]))
