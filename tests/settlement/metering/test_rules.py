from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mms.core import calendar
from mms.core.quantities import divide
from settlement.metering.rules.readings import corresponding_hours, hour_span
from settlement.metering.rules.series import pack, scale, unpack
from settlement.metering.rules.volumes import Flows, Placement, Totals, loss_factor, settlement_supply


def flows(supply, withdrawal):
    return Flows(np.array(supply), np.array(withdrawal), np.zeros(len(supply), dtype=bool))


def test_losses_shrink_supply_and_swell_withdrawal():
    totals = Totals(1)
    totals.add([Placement(1, 7, 1, 2_000_000, 1_000_000, 0, 1)], {1: flows([1_000_000], [970_200])})
    assert totals.units[7].supply_wh.tolist() == [970_200]  # × 0.98 × 0.99
    assert totals.units[7].withdrawal_wh.tolist() == [1_000_000]


def test_a_meter_is_added_to_one_unit_and_subtracted_from_another_without_netting():
    totals = Totals(1)
    placements = [Placement(1, 7, 1, 0, 0, 0, 1), Placement(2, 7, -1, 0, 0, 0, 1), Placement(2, 8, 1, 0, 0, 0, 1)]
    totals.add(placements, {1: flows([0], [100]), 2: flows([5], [30])})
    assert (totals.units[7].supply_wh[0], totals.units[7].withdrawal_wh[0]) == (-5, 70)
    assert (totals.units[8].supply_wh[0], totals.units[8].withdrawal_wh[0]) == (5, 30)


def test_a_meter_counts_only_while_it_stands_in_the_configuration():
    totals = Totals(3)
    totals.add([Placement(1, 7, 1, 0, 0, 0, 1), Placement(1, 8, 1, 0, 0, 1, 3)], {1: flows([0, 0, 0], [1, 2, 3])})
    assert totals.units[7].withdrawal_wh.tolist() == [1, 0, 0]
    assert totals.units[8].withdrawal_wh.tolist() == [0, 2, 3]


def test_the_loss_factor_is_the_share_of_supply_that_is_not_withdrawn():
    grid = flows([1000, 3, 0, 100], [980, 2, 50, 101])
    assert loss_factor(grid).tolist() == [2_000_000, 33_333_333, 0, -1_000_000]


def test_the_loss_factor_of_a_national_hour_does_not_overflow():
    assert loss_factor(flows([6 * 10**12], [57 * 10**11])).tolist() == [5_000_000]


def test_only_generation_on_the_transmission_system_bears_the_losses():
    supply, losses = np.array([1000]), np.array([2_000_000])
    assert settlement_supply(supply, losses, bears_losses=True).tolist() == [980]
    assert settlement_supply(supply, losses, bears_losses=False).tolist() == [1000]


@given(st.integers(-(10**15), 10**15), st.integers(-(10**9), 10**9), st.integers(10**6, 10**12))
def test_scaling_rounds_like_the_market_at_any_size(value, numerator, denominator):
    assert scale(np.array([value]), numerator, denominator).tolist() == [divide(value * numerator, denominator)]


def test_halves_round_away_from_zero():
    assert scale(np.array([1, -1, 3, -3]), 1, 2).tolist() == [1, -1, 2, -2]


def test_a_result_beyond_64_bits_is_an_error_and_never_wraps():
    with pytest.raises(OverflowError):
        scale(np.array([10**18]), 100, 1)


@given(st.lists(st.integers(-(2**62), 2**62) | st.sampled_from([127, 128, -129, 2**15, 2**31])))
def test_a_series_survives_packing(values):
    assert unpack(pack(values)).tolist() == values


def corresponding(day, hour):
    month = calendar.month_of(day)
    index = corresponding_hours(month)[calendar.month_hour(day, hour)]
    return calendar.hours_of_month(calendar.add_months(month, -1))[index]


def test_the_corresponding_hour_is_on_the_same_day_of_the_previous_month_or_its_last():
    assert corresponding(date(2024, 3, 15), 7) == (date(2024, 2, 15), 7)
    assert corresponding(date(2024, 3, 31), 7) == (date(2024, 2, 29), 7)


def test_the_corresponding_hour_goes_by_the_wall_clock_over_a_clock_change():
    assert corresponding(date(2015, 11, 8), 24) == (date(2015, 10, 8), 23)  # 25 hours
    assert corresponding(date(2016, 4, 27), 23) == (date(2016, 3, 27), 22)  # 23 hours
    assert corresponding(date(2016, 4, 27), 3) == (date(2016, 3, 27), 2)  # 03:00 was skipped


def test_a_period_is_cut_to_the_month():
    february = date(2024, 2, 1)
    assert hour_span(february, date(2020, 1, 1), None) == (0, 696)
    assert hour_span(february, date(2024, 2, 2), date(2024, 2, 4)) == (24, 72)
    assert hour_span(february, date(2024, 3, 5), None) == (696, 696)
