from datetime import date
from decimal import Decimal

import pytest

from mms.core.parameters import ALWAYS, Rules, Since
from settlement.defaults.rules import stages
from settlement.defaults.rules.interest import Part, interest
from settlement.defaults.rules.parameters import MONTHLY_PERCENT
from tests import world
from tests.settlement.defaults.debts import FEBRUARY, feb

RATES = [Since(ALWAYS, Decimal(3), ""), Since(date(2024, 2, 20), Decimal("4.5"), "")]
RULES = Rules(FEBRUARY, {MONTHLY_PERCENT.key: RATES})


def on(*parts, is_advance=True, by_operator=False, rules=RULES):
    parts = [Part(*part) for part in parts]
    return interest(parts=parts, due_at=feb(1), is_advance=is_advance, by_operator=by_operator, rules=rules)


@pytest.mark.parametrize(
    ("paid_at", "kurus"),
    [
        (feb(1), 0),
        (feb(1, 15, 1), 5_000),
        (feb(1, 17), 5_000),
        (feb(1, 17, 1), 10_000),
        (feb(2), 10_000),
        (feb(6), 50_000),
    ],
)
def test_an_advance_bears_half_the_rate_until_five_and_the_full_rate_after(paid_at, kurus):
    assert on((10_000_000, paid_at)).amount_kurus == kurus  # 100,000 TL at 0.1% is 100 TL a day.


def test_an_invoice_and_the_operator_never_get_the_half_rate():
    assert on((10_000_000, feb(1, 16)), is_advance=False).amount_kurus == 10_000
    assert on((10_000_000, feb(1, 16)), by_operator=True).amount_kurus == 10_000


def test_each_part_payment_and_each_rate_has_its_own_term():
    found = on((500_000, feb(1, 9)), (4_000_000, feb(1, 16)), (6_000_000, feb(22)))
    assert str(found.formula) == (  # 20 + 1,140 + 180
        "40,000.00 TL × 1.5% × 1/30 + 60,000.00 TL × 3% × 19/30 + 60,000.00 TL × 4.5% × 2/30 = 1,340.00 TL"
    )
    assert found.amount_kurus == 134_000


def test_under_fifty_lira_bears_nothing_and_interest_is_at_least_five_lira():
    assert on((4_999, feb(6))).amount_kurus == 0
    assert on((5_000, feb(6))).amount_kurus == 500
    assert on((4_900, feb(6)), by_operator=True).amount_kurus == 25  # 24.5, rounded up.


def test_without_a_rate_not_even_the_minimum_is_charged():
    assert on((10_000_000, feb(6)), rules=Rules(FEBRUARY)).amount_kurus == 0


def test_the_five_working_days_skip_the_ramadan_feast():
    # 10 to 12 April 2024 are holidays, so after Friday the 5th come 8, 9, 15, 16 and 17.
    assert stages.remedy_deadline(due_on=date(2024, 4, 5), rules=RULES) == world.at(date(2024, 4, 17), 23, 59)
    assert stages.suspension_time(found_on=date(2024, 4, 9), rules=RULES) == world.at(date(2024, 4, 15), 11, 5)
