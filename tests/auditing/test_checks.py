"""Each check on the scene, damaged in one place."""

from datetime import date

import pytest

from markets.dayahead import operations as dayahead
from markets.intraday.models import Trade
from markets.intraday.rules.kinds import OBJECTION_KIND
from mms.auditing import examination, fingerprints, reports
from mms.auditing.checks import CHECKS
from mms.auditing.examination import Examination, Period
from mms.core import clock, objections
from mms.core.actors import TIMETABLE, Role
from mms.core.text import in_all_languages
from settlement.billing import operations as billing
from settlement.billing.models import Posting
from settlement.billing.rules.accounts import Account
from settlement.statements.rules.items import RunKind
from tests import world
from tests.auditing import scene
from tests.auditing.damages import AUCTION, BOOKS, DAMAGE
from tests.auditing.databases import damage
from tests.settlement.statements.leap_day import DAY, MONTH

pytestmark = pytest.mark.usefixtures("played")

JUNE = date(2024, 6, 1)
ALL_DAYS = Period()


def examined(name, period=ALL_DAYS):
    exam = Examination(next(check for check in CHECKS if check.name == name), period)
    exam.check.examine(exam)
    return exam


def found(name, period=ALL_DAYS):
    return [f"{finding.place}: {finding.cause}" for finding in examined(name, period).findings]


def test_a_sound_market_has_no_findings_and_every_check_has_looked_at_something():
    report = reports.examine(ALL_DAYS)
    assert [finding for exam in report.examinations for finding in exam.findings] == []
    assert all(exam.examined for exam in report.examinations)
    assert set(Posting.objects.values_list("account", flat=True)) == set(Account) - {
        Account.SYSTEM_OPERATOR,
        Account.INTEREST_PAID,
    }


@pytest.mark.parametrize(("check", "statement", "findings"), DAMAGE)
def test_damage_is_found_with_its_place_and_cause(check, statement, findings):
    damage(statement)
    assert found(check) == findings


def test_a_balance_that_was_carried_forward_is_checked_against_its_postings():
    billing.carry_forward(actor=TIMETABLE)
    assert found("ledger_balance") == []
    damage("UPDATE billing_carriedbalance SET debit_kurus = debit_kurus + 1 WHERE account = 'fee_income'")
    assert found("ledger_balance") == [
        f"{BOOKS}, {Account.FEE_INCOME.label}: "
        "The balance that was carried forward is not the sum of the postings before it."
    ]


def test_every_check_is_shown_to_fail():
    assert {each.values[0] for each in DAMAGE} == {check.name for check in CHECKS}


def test_a_changed_price_fails_the_auctions_own_checker_in_its_hour():
    damage("UPDATE dayahead_zoneresult SET prices_kurus[5] = 99000 WHERE auction_id = 1")
    assert found("auctions")[0].startswith(f"{AUCTION}, hour 4: ")


def test_a_trigger_that_was_dropped_or_emptied_is_found():
    dropped, emptied = (trigger.get_pgid(Posting) for trigger in Posting._meta.triggers)
    damage(f"DROP TRIGGER {dropped} ON billing_posting")
    damage(f"CREATE OR REPLACE FUNCTION {emptied}() RETURNS trigger AS 'BEGIN RETURN NULL; END' LANGUAGE plpgsql")
    assert found("protection") == [
        "Table billing_posting: The trigger append_only is missing.",
        "Table billing_posting: The trigger balanced has been changed.",
    ]


def test_a_day_that_fell_back_on_a_similar_one_must_copy_it():
    day = date(2024, 3, 2)
    with clock.frozen(world.at(date(2024, 3, 1), 13)):
        dayahead.fall_back(actor=world.actor(Role.MARKET_OPERATOR), day=day, similar_day=DAY, reason="An outage")
    assert found("auctions", Period(day, day)) == []
    damage(
        "UPDATE dayahead_zoneresult SET prices_kurus[1] = 1 WHERE auction_id = (SELECT max(id) FROM dayahead_auction)"
    )
    assert found("auctions", Period(day, day)) == [
        "Auction of 2024-03-02, run 1, TR1: Its prices are not those of the similar day that it copies (DUY 65(2))."
    ]


def test_a_trade_cancelled_after_it_was_billed_is_no_finding():
    trade = Trade.objects.get()
    with clock.frozen(trade.traded_at):
        filed = objections.file(
            actor=world.actor(trade.buyer), kind=OBJECTION_KIND, subject_id=trade.pk, grounds="Slip"
        )
    objections.decide(actor=world.actor(Role.MARKET_OPERATOR), objection_id=filed.pk, uphold=True, decision="It was.")
    assert found("intraday") == found("advances") == found("statements") == []


def test_a_cancelled_invoice_whose_draft_is_on_hold_is_no_finding():
    billing.cancel(actor=world.actor(Role.MARKET_OPERATOR), number="MMS2024000000002", reason="Paid, but wrong")
    assert found("invoices") == found("ledger_accounts") == found("payments") == []


@pytest.mark.parametrize("kind", [RunKind.PRELIMINARY, RunKind.FINAL])
def test_a_month_shares_out_exactly_what_was_passed_to_it(kind):
    april = Period.of_month(scene.settle_without_trade(scene.APRIL, kind).month)
    assert found("statements", april) == []
    damage("UPDATE statements_passthrough SET amount_kurus = amount_kurus + 1 WHERE recovers_id IS NOT NULL")
    assert found("statements", april) == [
        "Settlement run 2024-04/1: Share of receivables not paid on time: 0.00 TL is shared out, but 0.01 TL was to be."
    ]


def test_a_month_carries_exactly_the_corrections_of_earlier_ones():
    scene.settle_without_trade(JUNE)
    assert found("statements", Period.of_month(JUNE)) == []
    damage("UPDATE statements_statement SET total_kurus = 100 WHERE run_id = 2 AND participant_id = 3")
    assert found("statements", Period.of_month(JUNE)) == [
        "Settlement run 2024-06/1, SHOP: 0.00 TL is carried from earlier months, but their corrections come to "
        "1.00 TL (DUY 134)."
    ]


def test_a_period_takes_in_its_days_its_months_and_what_came_out_in_it():
    def counts(period):
        return [examined(name, period).examined for name in ("auctions", "statements", "invoices", "invoice_numbers")]

    numbers = examined("invoice_numbers").examined
    assert counts(Period.of_month(MONTH)) == [1, 6, 4, numbers]
    assert counts(Period(date(2024, 3, 11), date(2024, 3, 11))) == [0, 3, 0, numbers]
    assert counts(Period(date(2024, 3, 15), date(2024, 3, 15))) == [0, 3, 4, numbers]
    assert counts(Period.of_month(JUNE)) == [0, 0, 0, numbers]


def test_findings_beyond_the_limit_are_counted_but_not_kept(monkeypatch):
    monkeypatch.setattr(examination, "MOST_FINDINGS", 1)
    damage("DELETE FROM intraday_trade")
    exam = examined("intraday")
    assert (exam.finding_count, len(exam.findings)) == (2, 1)


def test_a_check_that_cannot_read_its_table_is_a_finding_and_the_others_go_on():
    damage("ALTER TABLE intraday_orderevent RENAME COLUMN step TO other")
    failed = {exam.check.name: exam.findings for exam in reports.examine(ALL_DAYS).examinations if exam.findings}
    assert list(failed) == ["intraday"]
    assert 'column "step" does not exist' in str(failed["intraday"][0].cause)


def test_a_finding_is_worded_in_turkish_with_turkish_figures():
    damage("UPDATE intraday_trade SET amount_kurus = 550001")
    cause = in_all_languages(examined("intraday").findings[0].cause)["tr"]
    assert cause == "Tutarı 5.500,01 TL, ancak fiyatı ile miktarının çarpımı 5.500,00 TL."


@pytest.mark.parametrize(
    ("statement", "changed"),
    [
        ("UPDATE statements_line SET amounts_kurus = set_byte(amounts_kurus, 1, 9) WHERE id = 1", {"statements"}),
        ("UPDATE statements_statement SET total_kurus = 1 WHERE participant_id = 3", {"statements"}),
        ("UPDATE billing_posting SET participant_id = 3 WHERE amount_kurus = 7500", {"ledger"}),
        ("UPDATE billing_ledgertransaction SET at = now()", set()),
        (
            "UPDATE billing_ledgertransaction SET reference = reference || '00' WHERE kind ~ 'payment|collateral'",
            set(),
        ),
        ("UPDATE billing_posting SET id = 1000 - id; UPDATE statements_line SET id = 1000 - id", set()),
    ],
)
def test_fingerprints_follow_the_money_but_not_times_or_row_numbers(statement, changed):
    before = fingerprints.take(ALL_DAYS)
    damage(statement)
    after = fingerprints.take(ALL_DAYS)
    assert {name for name in ("statements", "ledger") if getattr(before, name) != getattr(after, name)} == changed
