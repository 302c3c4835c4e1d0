"""Each formula and threshold of ASR 42-58, worked with a pencil."""

from datetime import date
from decimal import Decimal

import pytest

from markets.ancillary.rules import black_start, leasing, reactive
from markets.ancillary.rules.leasing import Plant
from markets.ancillary.rules.parameters.grid import COMPENSATION_COEFFICIENT
from markets.ancillary.rules.reactive import Band, Mode
from mms.core.parameters import ALWAYS, Rules, Since

RULES = Rules(date(2024, 2, 1))


@pytest.mark.parametrize(("kvar", "owed"), [(61_974, True), (61_975, False), (-32_868, True), (-32_869, False)])
def test_a_100_mw_unit_owes_reactive_power_to_factors_of_085_and_095(kvar, owed):
    # tan(acos 0.85) = 0.619744 and tan(acos 0.95) = 0.328684.
    assert reactive.is_within_owed_range(reactive_kvar=kvar, capacity_kw=100_000, rules=RULES) is owed


@pytest.mark.parametrize(
    ("minutes", "kvars", "provided"),
    [
        (60, [42_000] * 30 + [38_000] * 30, True),
        (60, [42_001] * 12 + [40_000] * 48, True),
        (60, [37_999] * 13 + [40_000] * 47, False),
        (60, [None] * 6 + [0] * 7 + [40_000] * 47, False),
        (5, [], False),
    ],
)
def test_an_hour_is_lost_beyond_a_fifth_outside_the_band_or_without_data(minutes, kvars, provided):
    (tally,) = reactive.tallies([Band(Mode.GENERATOR, 0, minutes, 40_000, 2_000)], volts=[], kvars=kvars)
    assert tally.is_provided(RULES) is provided


def test_a_regulator_is_judged_by_its_voltage():
    (tally,) = reactive.tallies([Band(Mode.REGULATOR, 0, 2, 154_000, 1_000)], volts=[155_000, 155_001], kvars=[0, 0])
    assert tally.outside == 1


@pytest.mark.parametrize(
    ("month", "repeats"), [((2024, 3), False), ((2024, 4), True), ((2025, 3), True), ((2025, 4), False)]
)
def test_a_repetition_is_a_month_that_begins_within_a_year_of_the_warning(month, repeats):
    assert reactive.is_repetition(warned_on=date(2024, 3, 5), month=date(*month, 1), rules=RULES) is repeats


@pytest.mark.parametrize(("mcp", "smp"), [(200_000, 150_000), (150_000, 200_000)])
def test_a_compensator_gets_the_higher_price_and_k_and_then_h_and_its_usage_fee(mcp, smp):
    cost = reactive.energy_cost(mcp_kurus=mcp, smp_kurus=smp, k=Decimal("0.03"), withdrawn_wh=2_500_000)
    assert cost == 515_000  # 2,000 × 1.03 × 2.5
    rules = Rules(RULES.day, {COMPENSATION_COEFFICIENT.key: [Since(ALWAYS, Decimal("0.1"), "")]})
    assert reactive.service_fee(cost_kurus=cost, usage_fee_kurus=30_000, rules=rules) == 81_500


def test_stored_electricity_is_paid_at_the_unrounded_mean_price():
    assert black_start.electricity_cost(energy_wh=48_000_000, mcp_kurus=[100_000] * 23 + [100_001]) == 4_800_002


@pytest.mark.parametrize(("probability", "needed"), [(2_000_000, False), (2_000_001, True)])
def test_capacity_is_needed_only_above_the_target(probability, needed):
    assert leasing.has_need(probability_e8=probability, target_e8=2_000_000) is needed


def test_a_lease_lasts_two_years_or_eight_for_a_new_or_moved_plant():
    ends = [leasing.latest_end(plant, first_day=date(2024, 2, 10), rules=RULES) for plant in Plant]
    assert ends == [date(2026, 2, 10)] * 3 + [date(2032, 2, 10)] * 2


@pytest.mark.parametrize(("mcp", "ceiling"), [(249_999, 250_000), (250_001, 250_001)])
def test_the_offer_ceiling_gives_way_to_a_higher_day_ahead_price(mcp, ceiling):
    assert leasing.offer_ceiling(energy_kurus=250_000, mcp_kurus=mcp) == ceiling
