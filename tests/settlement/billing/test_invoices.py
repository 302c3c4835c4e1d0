from datetime import date

import pytest
from django.db import DatabaseError, connection, transaction

from mms.core import clock, notices, objections
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Run
from settlement.billing import operations, queries
from settlement.billing.models import Invoice, InvoiceLine, Posting
from settlement.billing.operations import ledger
from settlement.billing.rules.accounts import MARKET_OPERATOR_ACCOUNTS, Account
from settlement.billing.rules.invoices import Totals
from settlement.statements.rules.items import Item
from tests import world
from tests.settlement.billing.months import FEBRUARY, issue, publish


def balances(operator):
    return {row.account: row.balance_kurus for row in queries.trial_balance(actor=operator)}


def test_each_participant_gets_one_numbered_invoice_on_the_15th(companies):
    gas, shop = issue()
    assert (gas.number, shop.number) == ("MMS2024000000001", "MMS2024000000002")
    assert gas.issued_at == world.at(date(2024, 3, 15), 9)
    assert (gas.amounts.payable, gas.amounts.receivable) == (Totals(21_003, 4_201), Totals(100_000, 20_000))
    assert (gas.payment_due_on, gas.payout_due_on) == (date(2024, 3, 25), date(2024, 3, 26))
    subject = notices.inbox(actor=world.actor(companies[0]))[0].subject
    assert ("February 2024" in subject["en"], "Şubat 2024" in subject["tr"]) == (True, True)
    assert operations.issue_month(actor=TIMETABLE, month=FEBRUARY) == []


def test_invoices_follow_the_latest_final_statements(companies):
    publish(FEBRUARY, {companies[0]: {Item.RESIDUAL: -700}})
    assert [invoice.payable_kurus for invoice in issue()] == [700]


def test_preliminary_statements_are_not_invoiced(market):
    publish(FEBRUARY, {world.participant("GAS"): {Item.RESIDUAL: -700}}, kind="preliminary")
    assert issue() == []


def test_numbers_begin_again_each_year(companies):
    publish(date(2024, 12, 1), {companies[0]: {Item.RESIDUAL: -700}})
    issue()
    assert issue(date(2024, 12, 1))[0].number == "MMS2025000000001"


def test_the_operator_keeps_its_fee_and_nothing_else(companies, operator):
    issue()
    assert balances(operator) == dict.fromkeys(MARKET_OPERATOR_ACCOUNTS, 0) | {
        Account.DUE_FROM_PARTICIPANTS: 25_204 + 120_600,
        Account.DUE_TO_PARTICIPANTS: -120_000 - 24_004,
        Account.CLEARING: 0,
        Account.FEE_INCOME: -1_500,
        Account.VAT_CHARGED: -4_201 - 20_100,
        Account.VAT_DEDUCTIBLE: 20_000 + 4_001,
    }


def test_the_database_refuses_a_transaction_that_does_not_balance(companies):
    ledger.post([ledger.Entry("invoice", "X", companies[0].pk, {Account.CLEARING: 5, Account.FEE_INCOME: -4})])
    with pytest.raises(DatabaseError, match="does not balance"), transaction.atomic():
        connection.check_constraints()
    transaction.set_rollback(True)


@pytest.mark.parametrize(
    ("model", "field"), [(Invoice, "payable_kurus"), (InvoiceLine, "amount_kurus"), (Posting, "amount_kurus")]
)
def test_what_is_issued_cannot_be_changed(companies, model, field):
    issue()
    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        model.objects.update(**{field: 1})


def test_an_invoice_keeps_the_names_that_it_was_issued_with(companies, operator):
    operations.set_issuer(actor=operator, name="Örnek Piyasa A.Ş.")
    number = issue()[0].number
    operations.set_issuer(actor=operator, name="Another")
    companies[0].name = "Renamed"
    companies[0].save()
    invoice = queries.invoice(actor=operator, number=number)
    assert (invoice.issuer.name, invoice.recipient_name) == ("Örnek Piyasa A.Ş.", "Örnek GAS A.Ş.")


def test_the_issuers_tax_number_and_iban_are_checked(operator):
    with pytest.raises(Refusal) as caught:
        operations.set_issuer(actor=operator, name=" ", tax_number="123", iban="TR00")
    assert [problem.place["field"] for problem in caught.value.problems] == ["name", "tax_number", "iban"]


def test_a_draft_stands_beside_the_previous_month(companies, operator):
    publish(date(2024, 1, 1), {companies[0]: {Item.DAY_AHEAD_SALES: 50_000}})
    gas, shop = queries.reviews(actor=operator, month=FEBRUARY)
    assert (gas.previous.net_kurus, gas.change_kurus, shop.previous) == (60_000, 94_796 - 60_000, None)


def test_a_held_draft_takes_no_number_until_it_is_released(companies, operator):
    operations.hold(actor=operator, month=FEBRUARY, participant="GAS", reason="The address is in doubt.")
    assert [(i.participant.code, i.sequence) for i in issue()] == [("SHOP", 1)]
    clock.move_to(world.at(date(2024, 3, 18), 10))
    late = operations.release(actor=operator, month=FEBRUARY, participant="GAS")
    assert (late.sequence, late.payment_due_on) == (2, date(2024, 3, 26))


def test_a_draft_released_in_time_waits_for_the_timetable(companies, operator):
    operations.hold(actor=operator, month=FEBRUARY, participant="GAS", reason="Checking.")
    assert operations.release(actor=operator, month=FEBRUARY, participant="GAS") is None
    assert len(issue()) == 2


@pytest.mark.parametrize("reason", [" ", "a\0", "a" * 501])
def test_a_hold_needs_a_reason_in_plain_text(companies, operator, reason):
    with pytest.raises(Refusal, match="Give"):
        operations.hold(actor=operator, month=FEBRUARY, participant="GAS", reason=reason)


def test_an_issued_invoice_cannot_be_held(companies, operator):
    issue()
    with pytest.raises(Refusal, match="already issued"):
        operations.hold(actor=operator, month=FEBRUARY, participant="GAS", reason="Too late.")


def test_a_wrong_invoice_is_cancelled_by_a_new_document_and_replaced(companies, operator):
    wrong = issue()[0]
    before = balances(operator)
    cancellation = operations.cancel(actor=operator, number=wrong.number, reason="Wrong name.")
    assert (cancellation.sequence, cancellation.amounts.net_kurus) == (3, -94_796)
    assert balances(operator)[Account.FEE_INCOME] == -500
    for document in (wrong, cancellation):
        with pytest.raises(Refusal, match="already cancelled"):
            operations.cancel(actor=operator, number=document.number, reason="Again.")

    companies[0].name = "Örnek Doğru A.Ş."
    companies[0].save()
    replacement = operations.release(actor=operator, month=FEBRUARY, participant="GAS")
    assert (replacement.sequence, replacement.recipient_name) == (4, "Örnek Doğru A.Ş.")
    assert balances(operator) == before


def test_a_participant_sees_only_its_own_invoices_and_the_system_operator_none(companies):
    mine, theirs = issue()
    gas = world.actor(companies[0])
    assert list(queries.invoices(actor=gas)) == [mine]
    with pytest.raises(NotFound):
        queries.invoice(actor=gas, number=theirs.number)
    with pytest.raises(NotFound):
        objections.file(actor=gas, kind="invoice", subject_id=theirs.pk, grounds="Not mine.")
    with pytest.raises(Forbidden):
        operations.cancel(actor=gas, number=mine.number, reason="I would rather not pay.")
    with pytest.raises(Forbidden):
        queries.invoices(actor=world.actor(Role.SYSTEM_OPERATOR))


def test_objections_close_60_days_after_the_invoice(companies):
    invoice, gas = issue()[0], world.actor(companies[0])
    clock.move_to(world.at(date(2024, 5, 14), 23, 59))
    objection = objections.file(actor=gas, kind="invoice", subject_id=invoice.pk, grounds="A meter was misread.")
    assert objection.decide_by == world.at(date(2024, 6, 11), 23, 59)
    clock.move_to(world.at(date(2024, 5, 15), 0))
    with pytest.raises(Refusal, match=r"DUY 133\(1\)"):
        objections.file(actor=gas, kind="invoice", subject_id=invoice.pk, grounds="Late.")


def test_an_upheld_objection_has_the_month_settled_again_and_leaves_the_invoice_standing(companies, operator):
    invoice = issue()[0]
    filed = objections.file(actor=world.actor(companies[0]), kind="invoice", subject_id=invoice.pk, grounds="Misread.")
    objections.decide(actor=operator, objection_id=filed.pk, uphold=True, decision="The meter was misread.")
    assert Run.objects.filter(event="statements.correction", day=FEBRUARY).exists()
    assert queries.invoice(actor=operator, number=invoice.number).is_in_force


def test_the_months_list_has_the_totals_of_held_issued_and_cancelled_drafts(companies, operator):
    def listed():
        return [
            (x.participant, x.status, x.payable_kurus, x.receivable_kurus, x.change_kurus)
            for x in queries.draft_summaries(actor=operator, month=FEBRUARY)
        ]

    publish(date(2024, 1, 1), {companies[0]: {Item.DAY_AHEAD_SALES: 50_000}})
    operations.hold(actor=operator, month=FEBRUARY, participant="GAS", reason="Checking.")
    gas = ("GAS", "held", 25_204, 120_000, 34_796)
    assert listed() == [gas, ("SHOP", "draft", 120_600, 24_004, None)]
    (shop,) = issue()
    publish(FEBRUARY, {companies[0]: {Item.RESIDUAL: -700}})
    gas = ("GAS", "held", 840, 0, -60_840)
    assert listed() == [gas, ("SHOP", "issued", 120_600, 24_004, None)]
    operations.cancel(actor=operator, number=shop.number, reason="Wrong.")
    assert listed() == [gas, ("SHOP", "held", 0, 0, None)]
