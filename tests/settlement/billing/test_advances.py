from datetime import date

import pytest

from mms.core import clock, notices, rulebook
from mms.core.actors import TIMETABLE, Role
from settlement.billing import operations, queries
from settlement.billing.models import AdvanceNotice
from settlement.billing.rules import advances
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Amounts, Side, Totals
from tests import world
from tests.settlement.billing.test_doors import api_of, text_of
from tests.settlement.statements import leap_day


# In 2024 the Ramadan feast ran from Wednesday 10 to Friday 12 April; Tuesday the 9th was a half day.
@pytest.mark.parametrize(
    ("notified", "due"), [(4, 5), (5, 8), (6, 9), (7, 9), (8, 9), (9, 15), (10, 16), (12, 16), (14, 16), (15, 16)]
)
def test_advances_fall_due_across_a_weekend_and_a_religious_holiday(db, notified, due):
    day = date(2024, 4, notified)
    times = [advances.due_time(notified_on=day, side=side, rules=rulebook.on(day)) for side in Side]
    assert times == [world.at(date(2024, 4, due), 15), world.at(date(2024, 4, due), 17)]


def test_advances_beyond_a_sides_total_are_owed_back():
    amounts = Amounts((), 20, payable=Totals(100, 20, 150), receivable=Totals(1_000, 200, 1_000))
    assert amounts.due_kurus == {Side.PAYABLE: 0, Side.RECEIVABLE: 230}


@pytest.fixture
def cast(db):
    with clock.frozen(world.at(leap_day.EVE, 9)):
        yield leap_day.trade()


def test_each_trade_is_advanced_once_and_deducted_from_its_months_invoice(cast, client):
    """24 h × 98 MWh × 980 TL = 2,304,960 TL day-ahead, and 5 MWh × 1,100 TL = 5,500 TL intraday."""
    first = AdvanceNotice.objects.get(participant=cast.town)
    assert (first.net_kurus, first.notified_at) == (-230_496_000, world.at(leap_day.EVE, 14, 30))
    assert first.item.due_at == world.at(leap_day.DAY, 15)
    assert operations.notify_advances(actor=TIMETABLE, day=leap_day.DAY) == []
    assert any("advance" in notice.subject["en"] for notice in notices.inbox(actor=world.actor(Role.BANK)))

    clock.move_to(leap_day.march(1, 14, 30))
    sale, purchase = operations.notify_advances(actor=TIMETABLE, day=date(2024, 3, 2))
    assert (sale.net_kurus, purchase.net_kurus, sale.item.due_at) == (550_000, -550_000, leap_day.march(4, 17))

    address = f"/advances/{purchase.number}/"
    hour = {"market": "intraday", "day": "2024-02-29", "hour": 10, "sold_lots": 0, "sales": "0.00"}
    assert api_of(cast.town).get(f"/api/v1{address}hours/").json() == [
        hour | {"bought_lots": 50, "purchases": "-5500.00"}
    ]
    assert api_of(cast.gas).get(f"/api/v1{address}").status_code == 404
    assert api_of(Role.BANK).get(f"/api/v1{address}hours/").status_code == 403
    assert len(api_of(Role.BANK).get("/api/v1/advances/?day=2024-03-02").json()["results"]) == 2
    for who, sees_hours in ((cast.town, True), (Role.BANK, False)):
        client.force_login(world.user(who))
        assert "5,500.00" in client.get("/advances/").text
        assert ("By hour" in client.get(address).text) is sees_hours

    leap_day.settle_finally()
    clock.move_to(leap_day.march(15, 9))
    gas, town = operations.issue_month(actor=TIMETABLE, month=leap_day.MONTH)
    assert gas.amounts.receivable.advances_kurus == town.amounts.payable.advances_kurus == 231_046_000
    item = queries.outstanding().get(reference=town.number)
    assert (item.amount_kurus, item.due_at) == (town.amounts.payable.total_kurus - 231_046_000, leap_day.march(25, 17))
    assert "-2.310.460,00 ₺" in text_of(town)
    advanced = queries.postings(actor=cast.operator).filter(account=Account.ADVANCES, participant=cast.town)
    assert sorted(row.amount_kurus for row in advanced) == [-230_496_000, -550_000, 231_046_000]
