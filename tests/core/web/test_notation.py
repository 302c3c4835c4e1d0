from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from mms.core.errors import Refusal
from mms.core.web import notation
from mms.core.web.axes import Axis


@pytest.mark.parametrize("language", ["en", "tr"])
@pytest.mark.parametrize("typed", ["1250.5", "1250,50", "1,250.50", "1.250,50", " 1 250,5 ", "+1250.500000"])
def test_both_number_styles_are_read_in_both_languages(language, typed):
    with translation.override(language):
        assert notation.read_units(typed, 2) == 125_050


@pytest.mark.parametrize(("language", "typed", "kurus"), [("en", "1,250", 125_000), ("tr", "1,250", 125)])
def test_the_language_decides_where_the_styles_differ(language, typed, kurus):
    with translation.override(language):
        assert notation.read_units(typed, 2) == kurus


def test_a_thousands_mark_that_could_be_a_decimal_mark_is_refused_for_energy():
    with translation.override("en"):
        assert notation.read_units("1.250", 6) == 1_250_000
        with pytest.raises(Refusal, match="two ways"):
            notation.read_units("1,250", 6)


@pytest.mark.parametrize("typed", ["", "-", "abc", "1e3", "NaN", "1.2.3", "12,34.5", "0.001", "9" * 13, "9" * 500, "²"])
def test_what_is_no_storable_amount_is_refused(typed):
    with pytest.raises(Refusal):
        notation.read_units(typed, 2)


@given(st.integers(-(10**12) + 1, 10**12 - 1), st.integers(0, 8), st.sampled_from(["en", "tr"]))
def test_what_an_input_shows_is_read_back_unchanged(units, places, language):
    with translation.override(language):
        assert notation.read_units(notation.write_units(units, places), places) == units


def test_an_input_shows_no_zeros_that_look_like_thousands():
    with translation.override("en"):
        assert [notation.write_units(300_000, places) for places in (0, 2, 3)] == ["300000", "3000.00", "300"]


@pytest.mark.parametrize("typed", ["2024-02-29", "29.02.2024", "29/2/2024"])
def test_dates_are_iso_or_day_first(typed):
    assert notation.read_day(typed) == date(2024, 2, 29)


@pytest.mark.parametrize("typed", ["2023-02-29", "9999-12-31", "0000-01-01", "1999-12-31", "tomorrow"])
def test_silly_dates_are_refused(typed):
    with pytest.raises(Refusal):
        notation.read_day(typed)


def test_an_axis_has_round_ticks_around_its_values():
    axis = Axis.over([Decimal(-80), Decimal(150)])
    assert [label for _, label in axis.ticks()] == ["-100", "-50", "0", "50", "100", "150"]


@given(st.lists(st.decimals(-(10**12), 10**12, places=3), min_size=1))
def test_an_axis_holds_every_value_with_few_ticks(values):
    axis = Axis.over(values)
    assert all(0 <= axis.percent(value) <= 100 for value in values)
    assert 2 <= len(axis.ticks()) <= 7
