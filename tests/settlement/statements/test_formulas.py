"""One day of a month, small enough for a pencil. Unless a test says otherwise, MCP is 1,000 TL and SMP 1,200 TL."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from markets.balancing.rules.kinds import Direction, SystemDirection
from mms.core import calendar
from mms.core.errors import Refusal
from mms.core.parameters import Rules
from settlement.metering.rules.series import missing
from settlement.metering.rules.volumes import Flows, Totals
from settlement.statements.rules.allocation import fee_shares
from settlement.statements.rules.inputs import (
    Acceptance,
    Contract,
    Day,
    DayAheadDay,
    Holding,
    IntradayTrade,
    MarketPrices,
    MonthInputs,
)
from settlement.statements.rules.items import Item
from settlement.statements.rules.month import MissingPrice, settle
from settlement.statements.rules.regulation import down_regulation_price, up_regulation_price

GAS, TOWN, SHOP = 1, 2, 3
WEST, EAST = 1, 2
DAY = date(2024, 2, 1)
MWH = 1_000_000
ALONE = {GAS: GAS, TOWN: TOWN, SHOP: SHOP}


def day(on=DAY, leaders=ALONE, day_ahead=(), balancing=()):
    return Day(on, leaders, frozenset(day_ahead), frozenset(balancing))


def month(*, days=None, supply=(), withdrawal=(), grid=(0, 0), system=1, at=(0,), fee_kurus=0, **more):
    """Each participant has one unit in WEST, with its own id. `supply` and `withdrawal` are its MWh in hours `at`."""
    days = days or [day()]
    first = calendar.month_of(days[0].day)
    hours, at = calendar.hours_in_month(first), list(at)
    metered = Totals(hours, {unit: Flows.none(hours) for unit in ALONE})
    for unit, mwh in dict(supply).items():
        metered.units[unit].supply_wh[at] = mwh * MWH
    for unit, mwh in dict(withdrawal).items():
        metered.units[unit].withdrawal_wh[at] = mwh * MWH
    metered.grid.supply_wh[at], metered.grid.withdrawal_wh[at] = grid
    prices = {
        zone: MarketPrices(np.full(hours, mcp), np.full(hours, smp), np.full(hours, system))
        for zone, mcp, smp in ((WEST, 100_000, 120_000), (EAST, 200_000, 200_000))
    }
    holdings = [Holding(unit, unit, WEST, 0, hours) for unit in ALONE]
    inputs = MonthInputs(first, Rules(first), days, fee_kurus, prices, metered, holdings, frozenset({GAS}))
    return replace(inputs, **more)


def lira(inputs, item):
    found = {}
    for (participant, its_item, _), line in settle(inputs).accounts.lines.items():
        if its_item is item and line.amount_kurus:
            found[participant] = found.get(participant, 0) + Decimal(line.amount_kurus) / 100
    return found


def first_hour(value):
    return [value] + [0] * 23


def confirmation(participant, lots, kurus, *, zone=WEST, shortfall=0, funding=0):
    bought, sold, none = first_hour(max(lots, 0)), first_hour(max(-lots, 0)), first_hour(0)
    sales, purchases = (none, first_hour(kurus)) if lots > 0 else (first_hour(kurus), none)
    return DayAheadDay(
        1, participant, zone, DAY, bought, sold, sales, purchases, first_hour(shortfall), none, funding, 0, 0
    )


def instruction(direction, mw, minutes, offer_kurus, *, unit=GAS, tag=0):
    return Acceptance(1, unit, unit, WEST, 0, direction, tag, offer_kurus, mw, minutes)


@pytest.mark.parametrize(
    ("system", "offer", "up", "down"),
    [
        (SystemDirection.DEFICIT, 90, 100, 90),
        (SystemDirection.DEFICIT, 110, 110, 110),
        (SystemDirection.SURPLUS, 90, 90, 90),
        (SystemDirection.SURPLUS, 110, 110, 100),
        (SystemDirection.BALANCED, 90, 90, 90),
        (SystemDirection.BALANCED, 110, 110, 110),
    ],
)
def test_regulation_gets_the_better_of_offer_and_smp_only_when_it_helps_the_system(system, offer, up, down):
    assert up_regulation_price(offer_kurus=offer, smp_kurus=100, system=system) == up
    assert down_regulation_price(offer_kurus=offer, smp_kurus=100, system=system) == down


def test_up_regulation_is_paid_for_its_minutes_after_losses():
    inputs = month(grid=(100, 98), acceptances=[instruction(Direction.UP, 60, 30, 110_000)])
    assert lira(inputs, Item.UP_REGULATION) == {GAS: 35_280}  # 60 × 30/60 × 0.98 × 1,200


def test_down_regulation_off_the_transmission_system_bears_no_losses():
    inputs = month(grid=(100, 98), system=-1, acceptances=[instruction(Direction.DOWN, 60, 30, 130_000, unit=SHOP)])
    assert lira(inputs, Item.DOWN_REGULATION) == {SHOP: -36_000}  # 30 × 1,200


def test_regulation_is_rounded_once_an_hour():
    inputs = month(system=0, acceptances=[instruction(Direction.UP, 1, 1, 20)] * 3)
    assert lira(inputs, Item.UP_REGULATION) == {GAS: Decimal("0.01")}  # Three thirds of a kuruş.


def test_a_fulfilled_instruction_leaves_no_imbalance():
    inputs = month(supply={GAS: 30}, grid=(100, 98), acceptances=[instruction(Direction.UP, 60, 30, 110_000)])
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == lira(inputs, Item.IMBALANCE_DEFICIT) == {}


def test_imbalance_adds_up_volumes_contracts_and_both_markets():
    inputs = month(
        supply={GAS: 100},
        withdrawal={TOWN: 97},
        grid=(100, 98),
        contracts=[Contract(GAS, TOWN, WEST, DAY, first_hour(500))],
        day_ahead=[confirmation(GAS, -400, 4_000_000), confirmation(TOWN, 400, -4_000_000)],
        intraday=[IntradayTrade(TOWN, GAS, WEST, WEST, 0, 50, 550_000)],
    )
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == {GAS: 2_910}  # (98 − 50 − 40 − 5) × 970
    assert lira(inputs, Item.IMBALANCE_DEFICIT) == {TOWN: -2_472}  # (−97 + 50 + 40 + 5) × 1,236
    assert (lira(inputs, Item.DAY_AHEAD_SALES), lira(inputs, Item.DAY_AHEAD_PURCHASES)) == (
        {GAS: 40_000},
        {TOWN: -40_000},
    )
    assert (lira(inputs, Item.INTRADAY_SALES), lira(inputs, Item.INTRADAY_PURCHASES)) == ({GAS: 5_500}, {TOWN: -5_500})


def test_a_shortfall_is_in_the_sales_and_its_funding_in_the_difference():
    day_ahead = [confirmation(GAS, -10, 100_700, shortfall=700), confirmation(TOWN, 10, -100_000, funding=-700)]
    assert lira(month(day_ahead=day_ahead), Item.DAY_AHEAD_SALES) == {GAS: 1_007}
    assert lira(month(day_ahead=day_ahead), Item.DAY_AHEAD_DIFFERENCE) == {TOWN: -7}


def test_imbalance_is_netted_in_the_group_as_it_stood_on_each_day():
    days = [day(), day(date(2024, 2, 2), ALONE | {SHOP: GAS})]
    inputs = month(days=days, supply={GAS: 10}, withdrawal={SHOP: 4}, at=(0, 24))
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == {GAS: (10 + 6) * 970}
    assert lira(inputs, Item.IMBALANCE_DEFICIT) == {SHOP: -4 * 1_236}


def test_imbalance_is_not_netted_across_zones():
    inputs = month(supply={GAS: 10}, contracts=[Contract(GAS, TOWN, EAST, DAY, first_hour(100))])
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == {GAS: 9_700, TOWN: 19_400}
    assert lira(inputs, Item.IMBALANCE_DEFICIT) == {GAS: -20_600}


def test_a_unit_that_changes_hands_is_each_owners_in_turn():
    holdings = [Holding(GAS, GAS, WEST, 0, 24), Holding(GAS, SHOP, WEST, 24, 696)]
    inputs = month(days=[day(), day(date(2024, 2, 2))], supply={GAS: 1}, at=(22, 23, 24), holdings=holdings)
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == {GAS: 2 * 970, SHOP: 970}


def test_a_day_of_25_hours_settles_them_all():
    long_day = date(2015, 11, 8)
    inputs = month(days=[day(long_day)], contracts=[Contract(GAS, TOWN, WEST, long_day, [10] * 25)])
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == {TOWN: 25 * 970}


def test_a_surplus_is_charged_at_a_negative_price():
    prices = {WEST: MarketPrices(np.full(672, 100_000), np.full(672, 0), np.full(672, -1))}
    inputs = month(days=[day(date(2026, 2, 1))], supply={GAS: 2}, prices=prices)
    assert lira(inputs, Item.IMBALANCE_SURPLUS) == {GAS: -212}


def test_a_positive_residual_is_paid_out_by_withdrawals_the_generators_included():
    inputs = month(supply={GAS: 11}, withdrawal={GAS: 1, TOWN: 9})
    # 9 × 1,236 came in and 10 × 970 went out: 1,424 is left.
    assert lira(inputs, Item.RESIDUAL) == {GAS: Decimal("142.4"), TOWN: Decimal("1281.6")}


def test_a_negative_residual_is_charged_to_the_group_leader():
    inputs = month(days=[day(leaders=ALONE | {SHOP: TOWN})], supply={GAS: 10}, withdrawal={SHOP: 1})
    assert lira(inputs, Item.RESIDUAL) == {TOWN: 1_236 - 9_700}


def test_without_withdrawals_the_residual_is_shared_equally():
    assert lira(month(supply={GAS: 3}), Item.RESIDUAL) == {GAS: -970, TOWN: -970, SHOP: -970}


def test_tag_2_is_paid_by_the_system_operator_and_stays_out_of_the_residual():
    inputs = month(supply={GAS: 10}, acceptances=[instruction(Direction.UP, 10, 60, 150_000, tag=2)])
    assert (settle(inputs).ancillary_kurus, lira(inputs, Item.RESIDUAL)) == (1_500_000, {})


def test_income_from_zone_prices_goes_to_the_system_operator():
    day_ahead = [confirmation(GAS, -10, 100_000), confirmation(TOWN, 10, -200_000, zone=EAST)]
    assert settle(month(day_ahead=day_ahead, congestion_kurus=100_000)).accounts.total_kurus(*Item) == -100_000


def test_a_month_that_is_off_by_a_kurus_is_refused():
    with pytest.raises(Refusal, match=r"add up to 0.01 TL, but must add up to 0.00 TL"):
        settle(month(day_ahead=[confirmation(GAS, -10, 100_001), confirmation(TOWN, 10, -100_000)]))


def test_a_quarter_of_the_fee_is_shared_equally_and_the_rest_by_volume():
    shares = fee_shares(1200, fixed_part=Decimal("0.25"), payers=ALONE, volumes_wh={GAS: 2, TOWN: 1})
    assert shares == {GAS: 100 + 600, TOWN: 100 + 300, SHOP: 100}


def test_each_activity_bears_a_third_of_the_fee_day_by_day():
    registered = {"day_ahead": ALONE, "balancing": (GAS, SHOP)}
    inputs = month(
        days=[day(**registered), day(date(2024, 2, 2), **registered)],
        fee_kurus=720_000,
        day_ahead=[confirmation(GAS, -100, 1_000_000), confirmation(TOWN, 100, -1_000_000)],
        acceptances=[instruction(Direction.UP, 10, 60, 1), instruction(Direction.DOWN, 20, 60, 1, unit=SHOP)],
    )
    # 1,200 TL an activity and day. The second day has no volume, so it is shared equally.
    assert lira(inputs, Item.FEE_DAY_AHEAD) == {GAS: -100 - 450 - 400, TOWN: -100 - 450 - 400, SHOP: -100 - 400}
    assert lira(inputs, Item.FEE_BALANCING) == {GAS: -150 - 300 - 600, SHOP: -150 - 600 - 600}
    # The imbalances are −20, 10 and 20 MWh.
    assert lira(inputs, Item.FEE_IMBALANCE) == {GAS: -100 - 360 - 400, TOWN: -100 - 180 - 400, SHOP: -100 - 360 - 400}


def test_everybody_bears_the_fee_of_an_activity_that_nobody_is_registered_for():
    assert lira(month(fee_kurus=900), Item.FEE_BALANCING) == {GAS: -1, TOWN: -1, SHOP: -1}


def test_a_price_is_required_only_where_there_is_something_to_price():
    unpublished = {WEST: MarketPrices(missing(696), missing(696), np.zeros(696, dtype=int))}
    assert settle(month(fee_kurus=900, prices=unpublished)).accounts.total_kurus(*Item) == -900
    with pytest.raises(MissingPrice) as lacking:
        settle(month(supply={GAS: 1}, at=(5,), prices=unpublished))
    assert (lacking.value.zone_id, lacking.value.hour) == (WEST, 5)


@settings(max_examples=25)
@given(
    st.integers(0, 10**9),
    st.lists(st.integers(0, 9_000), min_size=6, max_size=6),
    st.lists(st.tuples(st.sampled_from(Direction), st.integers(1, 500), st.integers(1, 60), st.integers(0, 270_000))),
)
def test_all_lines_add_up_to_minus_the_fee(fee_kurus, mwh, instructions):
    inputs = month(
        days=[day(leaders=ALONE | {SHOP: TOWN}), day(date(2024, 2, 2))],
        supply=zip(ALONE, mwh[:3], strict=True),
        withdrawal=zip(ALONE, mwh[3:], strict=True),
        grid=(1_000_003, 977_777),
        at=(0, 30),
        fee_kurus=fee_kurus,
        acceptances=[instruction(*values) for values in instructions],
    )
    assert settle(inputs).accounts.total_kurus(*Item) == -fee_kurus
