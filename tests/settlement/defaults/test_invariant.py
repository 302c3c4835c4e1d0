"""February is traded and settled by the real operations. Later months' statements are made up, with its real pots."""

from random import Random

from django.db import transaction
from django.db.models import Sum

from mms.core import calendar, clock
from mms.core.quantities import share
from settlement.billing.models import Invoice, OpenItem
from settlement.billing.operations import invoices
from settlement.billing.queries import outstanding
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.defaults.models import Arrear, InterestInvoice
from settlement.statements.models import PassThrough
from settlement.statements.rules.items import Item
from tests import world
from tests.settlement.billing.months import issue, publish
from tests.settlement.defaults import debts
from tests.settlement.defaults.debts import balance, invoice_interest, lodge, pay, review
from tests.settlement.statements import leap_day

FEE_KURUS = 1_001


def settle(month, companies, random):
    amounts = {company: {Item.FEE_IMBALANCE: -FEE_KURUS} for company in companies}
    for plus, minus in ((Item.IMBALANCE_SURPLUS, Item.IMBALANCE_DEFICIT), (Item.RETROSPECTIVE_CORRECTION,) * 2):
        (gainer, loser), kurus = random.sample(companies, 2), random.randint(1, 9_000_000)
        amounts[gainer][plus], amounts[loser][minus] = kurus, -kurus
    for pot in PassThrough.objects.filter(month=month):
        others = [company for company in companies if company.pk != pot.debtor_id]
        for company, kurus in zip(others, share(pot.amount_kurus, [2, 1]), strict=True):
            amounts[company][Item(pot.item)] = amounts[company].get(pot.item, 0) + kurus
    publish(month, amounts)


def pay_everything():
    for item in outstanding():
        pay(item, item.outstanding_kurus)


def audit():
    assert balance(*Account) == 0
    for side, due in ((Side.PAYABLE, Account.DUE_FROM_PARTICIPANTS), (Side.RECEIVABLE, Account.DUE_TO_PARTICIPANTS)):
        assert sum(item.outstanding_kurus for item in outstanding(side=side)) == abs(balance(due))
    assert -balance(Account.LOSSES_TO_SHARE) == sum(x.item.outstanding_kurus for x in Arrear.objects.exclude(loss=None))


def behave(days, scene, companies, random):
    """Pay in part or not at all, lodge collateral, and have an invoice cancelled and issued again."""
    for day in days:
        clock.move_to(world.at(day, 14))
        for item in outstanding():
            item.refresh_from_db()
            if item.outstanding_kurus and random.random() < 0.25:
                pay(item, random.choice([item.outstanding_kurus, random.randint(1, item.outstanding_kurus)]))
        if random.random() < 0.3:
            lodge(random.choice(companies), random.randint(1, 5_000_000))
        standing = [x for x in Invoice.objects.order_by("id") if x.is_in_force]
        shared = Arrear.objects.filter(loss__isnull=False, item__outstanding_kurus__gt=0)
        standing = [x for x in standing if not shared.filter(item__document=x.number).exists()]
        if standing and random.random() < 0.2:
            wrong = random.choice(standing)
            invoices.cancel(actor=scene.operator, number=wrong.number, reason="Wrong address")
            invoices.release(actor=scene.operator, month=wrong.month, participant=wrong.participant.code)
        review(world.at(day, 15, 5))
        audit()


def play(scene, random):
    companies = [scene.gas, scene.town, scene.shop]
    for index in range(5):
        month = calendar.add_months(leap_day.MONTH, index)
        if index:
            settle(month, companies, random)
        issue(month)
        following = calendar.add_months(month, 1)
        if index < 2:
            behave([following.replace(day=day) for day in (16, 19, 22, 26, 28, 30)], scene, companies, random)
        else:
            pay_everything()
        review(clock.now())
        invoice_interest(following)
        if index >= 2:
            pay_everything()
    audit()


def assert_only_the_fee_is_kept():
    assert not OpenItem.objects.filter(outstanding_kurus__gt=0).exists()
    fee = leap_day.FEE_KURUS + 4 * 3 * FEE_KURUS
    own_fault = InterestInvoice.objects.filter(by_operator=True).aggregate(sum=Sum("amount_kurus", default=0))["sum"]
    assert balance(Account.FEE_INCOME) == -fee
    assert balance(Account.BANK, Account.VAT_CHARGED, Account.VAT_DEDUCTIBLE) == fee - own_fault
    for account in (Account.CLEARING, Account.ADVANCES, Account.INTEREST_CHARGED, Account.LOSSES_TO_SHARE):
        assert balance(account) == 0, account


def test_the_ledger_balances_and_the_operator_keeps_its_fee_and_nothing_else(db):
    passed_on = set()
    with clock.frozen(world.MORNING):
        scene = leap_day.trade()
        debts.enter_rate()
        leap_day.settle_finally()
    for seed in range(3):
        with clock.frozen(leap_day.march(11, 9)), transaction.atomic():
            play(scene, Random(seed))
            assert_only_the_fee_is_kept()
            passed_on |= {(pot.item, pot.recovers_id is not None) for pot in PassThrough.objects.all()}
            transaction.set_rollback(True)
    loss, recovery = (Item.UNPAID_RECEIVABLES, False), (Item.UNPAID_RECEIVABLES, True)
    assert passed_on == {loss, recovery, (Item.DEFAULT_INTEREST, False)}
