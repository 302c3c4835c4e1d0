"""The leap day's trades, followed through advances, invoices and the bank, when the intraday one is cancelled late."""

from datetime import date

import pytest

from markets.intraday.models import Trade
from markets.intraday.rules.kinds import OBJECTION_KIND
from mms.core import clock, notices, objections
from mms.core.actors import TIMETABLE
from mms.core.models import Run
from mms.sandbox import banking
from registration.models import GridMeter, UnitMeter
from settlement.billing import operations as billing
from settlement.billing.models import ItemSettlement
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Means
from settlement.payments.operations.payouts import list_payouts
from settlement.statements import operations as statements
from settlement.statements.rules.items import Item, RunKind
from tests import world
from tests.settlement.billing.months import issue, publish
from tests.settlement.billing.test_doors import text_of
from tests.settlement.payments.books import balances, outstanding
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import MONTH, march

JUNE = date(2024, 6, 1)


@pytest.fixture
def cast(db):
    """TOWN has objected to its purchase of 5,500 TL, and all advances are paid before that is decided."""
    with clock.frozen(world.MORNING):
        cast = leap_day.trade()
        trade = Trade.objects.get()
        with clock.frozen(trade.traded_at):
            about = {"kind": OBJECTION_KIND, "subject_id": trade.pk, "grounds": "A slip."}
            cast.objection = objections.file(actor=world.actor(cast.town), **about)
        clock.move_to(march(1, 14, 30))
        billing.notify_advances(actor=TIMETABLE, day=date(2024, 3, 2))
        bank(march(4, 14))
        assert balances() == {}
        yield cast


def bank(at):
    clock.move_to(at)
    list_payouts(actor=TIMETABLE)
    banking.work()
    assert outstanding() == {}


def invoice_and_pay(cast, month):
    issued = issue(month)
    for each in issued:
        if each.receivable_kurus:
            amounts = {"before_tax_kurus": each.receivable_kurus, "vat_kurus": each.receivable_vat_kurus}
            billing.record_creditor_invoice(actor=cast.operator, invoice=each.number, number=each.number, **amounts)
    bank(world.at(clock.today().replace(day=26), 14))
    return issued


def uphold(cast):
    objections.decide(actor=cast.operator, objection_id=cast.objection.pk, uphold=True, decision="It was.")


def paid_kurus(company):
    paid = ItemSettlement.objects.filter(item__participant=company, means=Means.PAYMENT)
    return sum(x.amount_kurus if x.item.side == Side.PAYABLE else -x.amount_kurus for x in paid)


def assert_only_the_fee_is_kept():
    books = balances()
    vat = books.pop(Account.VAT_CHARGED) + books.pop(Account.VAT_DEDUCTIBLE)
    assert books == {Account.FEE_INCOME: -leap_day.FEE_KURUS, Account.BANK: leap_day.FEE_KURUS - vat}


def test_the_invoice_gives_back_the_advance_on_a_cancelled_trade(cast):
    uphold(cast)
    assert any("give the amount back" in x.body["en"] for x in notices.inbox(actor=world.actor(cast.town)))
    assert not Run.objects.filter(event="statements.correction").exists()
    leap_day.settle_finally()
    gas, town = invoice_and_pay(cast, MONTH)
    assert not {Item.INTRADAY_SALES, Item.INTRADAY_PURCHASES} & {x.item for x in gas.amounts.lines + town.amounts.lines}
    assert town.amounts.payable.advances_kurus == 2_304_960_00 + 5_500_00
    assert (paid_kurus(cast.gas), paid_kurus(cast.town)) == (-gas.amounts.net_kurus, -town.amounts.net_kurus)
    assert_only_the_fee_is_kept()


def test_an_advance_is_given_back_even_if_no_statement_is_left_to_invoice(cast, client):
    publish(MONTH, {})
    gas, town = issue()
    assert gas.amounts.due_kurus[Side.PAYABLE] == town.amounts.due_kurus[Side.RECEIVABLE] == 2_310_460_00
    client.force_login(world.user(cast.gas))
    assert "Advances beyond a side" in client.get(f"/invoices/{gas.number}/").text
    assert "To pay: 2.310.460,00 ₺" in text_of(gas)
    bank(march(26, 14))
    assert paid_kurus(cast.gas) == paid_kurus(cast.town) == 0


def test_a_trade_cancelled_after_the_invoice_is_paid_back_as_a_retrospective_item(cast):
    leap_day.settle_finally()
    invoice_and_pay(cast, MONTH)
    assert_only_the_fee_is_kept()
    before = paid_kurus(cast.town)

    uphold(cast)
    assert any("settled again" in x.body.get("en", "") for x in notices.inbox(actor=cast.operator))
    assert leap_day.work_off_reruns().carried_to == JUNE
    for configuration in (UnitMeter, GridMeter):
        configuration.objects.update(valid_to=date(2024, 3, 1))
    leap_day.enter_fee(JUNE, 0)
    statements.settle(actor=TIMETABLE, month=JUNE, kind=RunKind.FINAL)
    gas, town = invoice_and_pay(cast, JUNE)
    # GAS returns 5,500 TL, is 5 MWh longer at 950.60 TL, and its variable fee goes from 222.68 TL to 300 TL.
    assert [(x.item, x.amount_kurus) for x in gas.amounts.lines] == [(Item.RETROSPECTIVE_CORRECTION, 824_32)]
    assert town.amounts.net_kurus == before - paid_kurus(cast.town) == 989_18  # With VAT.
    assert_only_the_fee_is_kept()
