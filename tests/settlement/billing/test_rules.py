from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mms.core.parameters import Rules, Since
from settlement.billing.rules import accounts, invoices, parameters
from settlement.billing.rules.invoices import Totals
from settlement.billing.rules.words import in_words
from settlement.statements.rules.items import Item
from tests import world

RULES = Rules(date(2024, 2, 29))


def amounts(items, rules=RULES):
    return invoices.amounts(items_kurus=items, volumes_wh={}, rules=rules)


def test_vat_is_charged_on_payables_and_receivables_separately():
    found = amounts({Item.DAY_AHEAD_SALES: 1_002, Item.IMBALANCE_DEFICIT: -501, Item.FEE_IMBALANCE: -2})
    # 20% of 5.03 is 1.006, and of 10.02 is 2.004.
    assert (found.payable, found.receivable, found.net_kurus) == (Totals(503, 101), Totals(1_002, 200), 598)


def test_half_a_kurus_of_vat_is_rounded_up():
    # 18% of 0.25 is 0.045.
    assert amounts({Item.RESIDUAL: -25}, Rules(date(2020, 6, 30))).payable.vat_kurus == 5


@pytest.mark.parametrize(("month", "percent"), [(date(2023, 6, 1), 18), (date(2023, 7, 1), 20)])
def test_the_vat_rate_is_that_of_the_months_last_day(month, percent):
    assert amounts({Item.RESIDUAL: -100}, Rules(invoices.rules_day(month))).payable.vat_kurus == percent


def test_payment_days_pass_over_weekends_and_a_religious_holiday():
    # Saturday 15 June 2024; the Feast of Sacrifice lasts to Wednesday the 19th. Working days: 20, 21, 24 to 28.
    assert invoices.payment_day(issued_on=date(2024, 6, 15), rules=RULES) == date(2024, 6, 27)
    assert invoices.payout_day(issued_on=date(2024, 6, 15), rules=RULES) == date(2024, 6, 28)


def test_invoices_never_come_before_the_decisions_on_objections():
    early = Rules(RULES.day, {parameters.INVOICE_DAY.key: [Since(date(2024, 1, 1), 12, "Board decision")]})
    assert invoices.issue_time(month=date(2024, 2, 1), rules=early) == world.at(date(2024, 3, 14), 16)


@given(st.dictionaries(st.sampled_from(Item), st.integers(-(10**13), 10**13)))
def test_every_invoice_balances_and_its_cancellation_undoes_it(items):
    posted = accounts.postings(amounts(items))
    assert sum(posted.values()) == 0
    assert accounts.cancellation_postings(amounts(items).reversed()) == {
        account: -kurus for account, kurus in posted.items()
    }


@pytest.mark.parametrize(
    ("kurus", "words"),
    [
        (5, "sıfır Türk lirası beş kuruş"),
        (110_000, "bin yüz Türk lirası"),
        (-10_100_000, "eksi yüz bir bin Türk lirası"),
        (100_123_456, "bir milyon bin iki yüz otuz dört Türk lirası elli altı kuruş"),
    ],
)
def test_a_total_is_written_out_in_turkish(kurus, words):
    assert in_words(kurus) == words
