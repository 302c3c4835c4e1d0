from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mms.core import quantities


@pytest.mark.parametrize(
    ("a", "b", "whole"), [(5, 2, 3), (-5, 2, -3), (5, -2, -3), (-5, -2, 3), (149, 100, 1), (0, 7, 0)]
)
def test_halves_round_away_from_zero(a, b, whole):
    assert quantities.divide(a, b) == quantities.rounded(Fraction(a, b)) == whole


def test_the_largest_remainder_gets_the_odd_kurus_and_a_tie_goes_to_the_earlier():
    assert quantities.share(10, [1, 2, 4]) == [1, 3, 6]  # 1.43, 2.86, 5.71
    assert quantities.share(-100, [1, 1, 1]) == [-34, -33, -33]


@given(st.integers(-(10**15), 10**15), st.lists(st.integers(0, 10**12), min_size=1).filter(any))
def test_shares_add_up_to_the_pot_and_each_is_within_a_kurus(pot, weights):
    shares = quantities.share(pot, weights)
    assert sum(shares) == pot
    assert all(abs(share - Fraction(pot * w, sum(weights))) < 1 for share, w in zip(shares, weights, strict=True))


def test_a_pot_cannot_be_shared_among_nobody():
    with pytest.raises(ValueError, match="nothing"):
        quantities.share(1, [0, 0])


def test_a_value_finer_than_its_unit_is_never_rounded_silently():
    assert quantities.to_units(Decimal("123.450"), 2) == 12_345
    with pytest.raises(ValueError, match="decimal places"):
        quantities.to_units(Decimal("123.451"), 2)


def test_energy_shows_watt_hours_only_where_there_are_any():
    assert (str(quantities.energy(1_500_000)), str(quantities.energy(-1))) == ("1.500 MWh", "-0.000001 MWh")
