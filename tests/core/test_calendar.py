from datetime import UTC, date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mms.core import calendar


@pytest.mark.parametrize(
    ("day", "hours"),
    [(date(2015, 3, 29), 23), (date(2015, 11, 8), 25), (date(2015, 10, 25), 24), (date(2016, 10, 30), 24)],
)
def test_clock_changes_made_days_of_23_and_25_hours_until_2016(day, hours):
    assert calendar.hours_in_day(day) == hours


def test_the_repeated_hour_is_starred_and_the_skipped_one_is_absent():
    assert [calendar.hour_label(date(2015, 11, 8), hour) for hour in (3, 4, 5)] == ["03:00", "03:00*", "04:00"]
    assert [calendar.hour_label(date(2015, 3, 29), hour) for hour in (2, 3)] == ["02:00", "04:00"]


def test_a_market_day_begins_at_midnight_in_istanbul():
    assert calendar.hour_of(datetime(2024, 1, 31, 21, tzinfo=UTC)) == (date(2024, 2, 1), 0)
    assert calendar.hour_of(datetime(2024, 1, 31, 20, 59, tzinfo=UTC)) == (date(2024, 1, 31), 23)


@given(st.dates(date(2009, 1, 1), date(2030, 1, 1)))
def test_every_hour_has_its_own_place_in_the_month(day):
    hours = calendar.hours_of_month(day)
    assert [calendar.month_hour(*hour) for hour in hours] == list(range(calendar.hours_in_month(day)))


def test_months_are_added_across_years():
    assert calendar.add_months(date(2024, 1, 31), -1) == date(2023, 12, 1)
    assert calendar.add_months(date(2024, 11, 1), 14) == date(2026, 1, 1)


def test_working_days_skip_the_ramadan_feast_but_count_its_eve():
    eve, monday = date(2024, 4, 9), date(2024, 4, 15)  # The feast was from Wednesday 10 to Friday 12 April.
    assert calendar.is_half_day(eve)
    assert calendar.add_working_days(eve, 1) == monday
    assert calendar.add_working_days(monday, -1) == eve
