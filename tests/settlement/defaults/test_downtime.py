"""The timetable stands still for days, and then catches up."""

from datetime import date

import pytest

from mms.core import calendar, clock, notices, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from settlement.billing import operations as billing
from settlement.billing.queries import outstanding
from settlement.billing.rules.invoices import Side
from settlement.defaults import queries
from settlement.defaults.models import Default
from settlement.defaults.rules.stages import Stage
from settlement.statements.rules.items import Item
from tests import world
from tests.settlement.billing.months import publish
from tests.settlement.defaults import debts
from tests.settlement.defaults.debts import FEBRUARY, feb, owe, review
from tests.settlement.payments.books import receive
from tests.settlement.statements import leap_day


@pytest.fixture
def gas(market):
    world.require_collateral()
    debts.enter_rate()
    return world.participant("GAS")


def run_reviews(now, *due_times):
    clock.move_to(now)
    for due_at in due_times:
        event = "defaults.morning" if due_at.astimezone(calendar.ISTANBUL).hour < 12 else "defaults.afternoon"
        step = Run.objects.create(event=event, day=calendar.day_of(due_at), due_at=due_at)
        assert timetable.execute(step.pk, strict=True)


def test_an_advance_notified_days_late_is_due_from_when_it_could_be_seen(db):
    with clock.frozen(world.MORNING):
        town = leap_day.trade().town
        clock.move_to(leap_day.march(5, 16))  # Its time was Friday the 1st.
        _, purchase = billing.notify_advances(actor=TIMETABLE, day=date(2024, 3, 2))
        assert (purchase.participant, purchase.item.due_at) == (town, leap_day.march(6, 15))


def test_an_invoice_issued_after_its_usual_due_date_is_neither_in_default_nor_bears_interest(gas):
    publish(FEBRUARY, {gas: {Item.RESIDUAL: -1_000_000}})
    clock.move_to(leap_day.march(27, 10))  # Issued on the 15th, it would have been due on the 25th.
    billing.issue_month(actor=TIMETABLE, month=FEBRUARY)
    assert outstanding(side=Side.PAYABLE).get().due_at == world.at(date(2024, 4, 4), 17)
    assert review(leap_day.march(27, 15, 5)) == 0
    assert queries.accruing(actor=world.actor(gas)) == []


def test_a_payment_that_the_bank_could_not_report_leads_to_no_default_and_no_interest(gas):
    paid, town = owe(gas, 10_000_000), world.participant("TOWN")
    owe(town, 10_000_000)
    run_reviews(feb(5, 10, 50), feb(1, 15, 5), feb(2, 11, 5), feb(2, 15, 5))
    run_reviews(feb(5, 11, 5), feb(5, 11, 5))
    assert not Default.objects.exists()
    told = notices.inbox(actor=world.actor(Role.MARKET_OPERATOR))
    assert ["stood still" in notice.subject["en"] for notice in told] == [True]

    receive("B-1", 10_000_000, paid.reference, at=feb(1, 14))
    run_reviews(feb(5, 15, 5), feb(5, 15, 5))
    assert Default.objects.get().participant == town
    assert queries.accruing(actor=world.actor(gas)) == []


def test_nobody_is_suspended_for_a_deadline_that_passed_while_the_timetable_stood_still(gas):
    owe(gas, 10_000_000)
    run_reviews(feb(1, 15, 5), feb(1, 15, 5))
    run_reviews(feb(2, 14), feb(2, 11, 5))
    assert Default.objects.get().stage is Stage.CALLED


def stood_still_notices():
    return notices.inbox(actor=world.actor(Role.MARKET_OPERATOR)).filter(subject__en__icontains="stood still").count()


def test_the_operator_is_told_of_a_punctual_review_that_is_put_off(gas):
    owe(gas, 10_000_000)  # Due at 15:00.
    run_reviews(feb(1, 14, 10), feb(1, 11, 5))
    assert stood_still_notices() == 0
    run_reviews(feb(1, 15, 5), feb(1, 15, 5))
    assert (Default.objects.exists(), stood_still_notices()) == (False, 1)


def test_a_stop_between_two_reviews_puts_off_the_second(gas):
    owe(gas, 10_000_000)
    gate = {"event": "intraday.gate", "day": date(2024, 2, 1), "hour": 13, "status": Run.Status.DONE}
    Run.objects.create(**gate, due_at=feb(1, 11, 30), finished_at=feb(1, 16))
    run_reviews(feb(1, 16), feb(1, 15, 5))
    assert (Default.objects.exists(), stood_still_notices()) == (False, 1)
