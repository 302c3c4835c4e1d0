"""Each formula against a pencil."""

from datetime import date

import pytest

from mms.core.parameters import Rules
from mms.core.quantities import FACTOR_ONE
from registration.rules.kinds import Licence
from settlement.collateral.rules import deadlines, requirements, workings
from settlement.collateral.rules.assets import Asset, Rate
from settlement.collateral.rules.cover import Cover
from settlement.collateral.rules.parameters import IN_FORCE
from settlement.collateral.rules.requirements import ImbalanceMonth, Minimum, Purchase, Requirement
from tests import world
from tests.world import DAY

RULES = Rules(DAY)
MWH = 1_000_000
RATES = {Rate.USD: 30 * FACTOR_ONE, Rate.CASH_USD_COEFFICIENT: 90_000_000, Rate.BOND: 80_000_000}


def required(bought=0, months=(), **terms):
    history = tuple(ImbalanceMonth(DAY, mwh * MWH, smp) for mwh, smp in months)
    return Requirement(
        DAY, purchases=(Purchase(DAY, bought),), months=history, **requirements.shares_e8(RULES), **terms
    )


def cover(bought=1000_00, **holdings):
    return Cover(required(bought), {Asset(asset): cents for asset, cents in holdings.items()}, RATES)


def test_collateral_came_with_the_day_ahead_market():
    assert [Rules(day)[IN_FORCE] for day in (date(2011, 11, 30), date(2011, 12, 1))] == [False, True]


@pytest.mark.parametrize(
    ("licence", "kw", "trades", "member", "lira"),
    [
        ("retail", 0, True, False, 200_000),
        ("wholesale", 0, False, False, 200_000),
        ("generation", 1_500_000, True, False, 200_000),
        ("generation", 300_500, True, True, 60_100),
        ("autoproducer", 49_000, True, False, 10_000),
        ("generation", 300_000, False, True, 0),
    ],
)
def test_the_minimum_goes_by_licence_and_capacity(licence, kw, trades, member, lira):
    found = requirements.minimum(
        licence=Licence(licence), capacity_kw=kw, in_day_ahead=trades, is_member=member, rules=RULES
    )
    assert found.amount_kurus == lira * 100


def test_the_risk_period_is_a_long_holiday_and_two_days():
    # The Ramadan feast of 2024 ran from Wednesday 10 to Friday 12 April: five days with its weekend.
    days = [requirements.risk_days(date(2024, 4, day), RULES) for day in range(6, 18)]
    assert days == [4, 4, 4, 7, 7, 7, 7, 7, 7, 7, 4, 4]
    assert requirements.risk_period(date(2024, 2, 8), RULES) == [date(2024, 2, day) for day in (5, 6, 7, 8)]


def test_a_call_before_a_religious_holiday_is_due_on_the_first_working_day_after_it():
    monday = date(2024, 4, 15)
    assert deadlines.call_due(date(2024, 4, 9), RULES) == (world.at(monday, 10, 30), world.at(monday, 11))


@pytest.mark.parametrize(
    ("months", "lira"),
    [
        ([], 0),
        ([(10, 100_00)], 3_000),  # 2 × 10 × 100 × 1.5
        ([(50, 100_00), (-20, 200_00), (25, 150_00), (15, 120_00)], 12_000),  # (25 + 15) × 200 × 1.5
        ([(5, 100_00), (-20, 100_00)], 0),
    ],
)
def test_imbalance_collateral_is_the_worst_two_months_at_the_highest_price(months, lira):
    assert required(months=months).imbalance_kurus == lira * 100


def test_the_smp_is_weighted_by_the_size_of_the_imbalances():
    assert requirements.weighted_smp([3, 1, 0], [100_00, 200_00, 900_00]) == 125_00


def test_a_month_counts_once_the_sixth_working_day_after_its_invoices_is_over():
    before, after = (deadlines.risk_months(date(2024, 3, day), RULES) for day in (25, 26))
    assert (before[-1], after[0], after[-1]) == (date(2024, 1, 1), date(2023, 9, 1), date(2024, 2, 1))


@pytest.mark.parametrize(("minimum", "total"), [(3_500_00, 4_800_00), (5_000_00, 6_000_00)])
def test_the_total_is_the_sum_or_the_minimum_times_the_increase_rate(minimum, total):
    own = required(1000_00, [(10, 100_00)], minimum=Minimum(minimum), increase_e8=120_000_000)
    assert own.total_kurus == total
    assert "max(1,000.00 TL + 3,000.00 TL;" in str(workings.steps(own)[3].formula)


def test_an_asset_counts_at_price_times_coefficient_and_not_at_all_without_them():
    assert cover(cash_usd=10_00, bond_try=500_00, cash_eur=7_00).value_kurus == 270_00


def test_half_of_the_day_ahead_collateral_is_lira_cash():
    held = cover(cash_try=400_00, cash_usd=100_00)
    assert (held.counted_kurus, held.shortfall_kurus, held.free_cents(Asset.CASH_USD)) == (3100_00, 100_00, 0)


def test_letters_count_for_a_quarter_of_the_requirement():
    held = cover(cash_try=700_00, letter_try=900_00)
    assert (held.counted_kurus, held.shortfall_kurus) == (950_00, 50_00)


def test_what_is_free_leaves_the_total_and_the_cash_floor_met():
    held = cover(cash_try=600_00, cash_usd=20_00, letter_try=300_00)  # 600 + 540 + 250 counts: 390 too many.
    assert [held.free_cents(asset) for asset in held.holdings] == [100_00, 14_44, 300_00]


def test_a_debt_takes_cash_first_and_currency_at_its_price():
    held = cover(letter_try=900_00, cash_usd=10_00, cash_try=100_00)
    assert held.taking(450_00) == ({"cash_try": 100_00, "cash_usd": 10_00, "letter_try": 50_00}, 450_00)
    assert held.taking(9999_00)[1] == 1300_00
