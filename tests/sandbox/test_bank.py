import pytest

from mms.core import clock
from mms.core.actors import Role
from mms.core.errors import Refusal
from mms.sandbox import bank, banking
from mms.sandbox.models import Habit
from settlement.payments.operations.payouts import list_payouts
from tests import world
from tests.pages import submit
from tests.settlement.payments.books import FRIDAY, MONDAY, THURSDAY, TUESDAY, item, outstanding


def work(day):
    clock.move_to(world.at(day, 14))
    list_payouts(actor=world.actor(Role.MARKET_OPERATOR))
    bank.work()
    return set(outstanding())


def test_the_bank_pays_on_time_unless_told_otherwise(market, client):
    for code, kurus in (("PROMPT", 100), ("LATE", 200), ("BROKE", 300), ("SELLER", -600)):
        item(world.participant(code), code, kurus, FRIDAY)
    client.force_login(world.user(Role.BANK))
    submit(client, "/sandbox/bank/", "Save", participant="LATE", habit="late", days_late="2")
    client.post("/api/v1/sandbox/bank/", {"participant": "BROKE", "habit": "never"}, content_type="application/json")
    assert [x["habit"] for x in client.get("/api/v1/sandbox/bank/").json()] == ["never", "late", "on_time", "on_time"]
    assert len(work(THURSDAY)) == 4
    assert work(FRIDAY) == work(MONDAY) == {"LATE", "BROKE"}
    assert work(TUESDAY) == {"BROKE"}
    bank.set_habit(actor=banking.BANK, participant="BROKE", habit=Habit.ON_TIME)
    assert work(TUESDAY) == set()


def test_a_participant_changes_only_its_own_habit(market):
    gas, _ = world.participant("GAS"), world.participant("SHOP")
    with pytest.raises(Refusal, match="No participant has the code SHOP"):
        bank.set_habit(actor=world.actor(gas), participant="SHOP", habit=Habit.NEVER)


def test_the_banks_day_takes_no_query_per_company(market, django_assert_max_num_queries):
    for n in range(40):
        item(world.participant(f"P{n}"), f"A-{n}", 100 if n % 2 else -100)
    with django_assert_max_num_queries(45):
        assert work(THURSDAY) == set()


def test_a_day_that_is_caught_up_brings_its_money_in_as_of_its_own_time(market):
    company = world.participant("PROMPT")
    debt, _ = item(company, "A-1", 100, FRIDAY), item(company, "A-2", 200, MONDAY)
    clock.move_to(world.at(TUESDAY, 9))
    bank.work(world.at(FRIDAY, 14))
    assert (debt.settlements.get().at, outstanding()) == (world.at(FRIDAY, 14), {"A-2": 200})
