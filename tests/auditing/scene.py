"""The leap day with every kind of money in it, played through the real operations up to 5 April 2024."""

from datetime import date
from unittest.mock import patch

from markets.ancillary.queries import charges
from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from mms.sandbox import banking
from registration.models import GridMeter, Unit, UnitMeter
from settlement.billing import operations as billing
from settlement.billing.queries import outstanding
from settlement.billing.rules.invoices import Side
from settlement.payments.operations import payouts, receipts
from settlement.payments.rules.transfers import Incoming
from settlement.services.models import PaymentNotice
from settlement.services.operations import invoices as service_invoices
from settlement.services.operations import payments as service_payments
from settlement.services.operations import runs as service_runs
from settlement.statements import operations as statements
from settlement.statements.rules.items import RunKind
from tests import world
from tests.markets.dayahead import trading
from tests.settlement.billing.months import issue
from tests.settlement.defaults import debts
from tests.settlement.services.february import charge
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import DAY, MONTH, march

APRIL = date(2024, 4, 1)
END = world.at(date(2024, 4, 5), 9)


def play():
    """Invoice 1 is GAS's and 2 is TOWN's; 3 cancels 1, and 4 replaces it. A correction is carried to June."""
    cast = leap_day.trade(lambda seller, buyer: trading.submit(seller, trading.block(lots=(-50, -50, -50)), day=DAY))
    debts.enter_rate()
    debts.lodge(cast.town, 1_000_00)
    clock.move_to(march(1, 14, 30))
    billing.notify_advances(actor=TIMETABLE, day=date(2024, 3, 2))
    _bank(march(4, 14))
    leap_day.settle_finally()
    _serve(cast)
    first = issue()[0]
    billing.cancel(actor=cast.operator, number=first.number, reason="Wrong address")
    billing.release(actor=cast.operator, month=MONTH, participant=first.participant.code)
    leap_day.correct_hour_0()
    statements.request_rerun(actor=cast.operator, month=MONTH, reason="A late reading")
    leap_day.work_off_reruns()
    _default(cast)
    clock.move_to(END)


def settle_without_trade(month, kind=RunKind.FINAL):
    """A later month, which carries only what earlier ones left to it."""
    for configuration in (UnitMeter, GridMeter):
        configuration.objects.update(valid_to=date(2024, 3, 1))
    leap_day.enter_fee(month, 0)
    return statements.settle(actor=TIMETABLE, month=month, kind=kind)


def receive(bank_reference, kurus, reference):
    incoming = Incoming(bank_reference=bank_reference, amount_kurus=kurus, received_at=clock.now(), reference=reference)
    return receipts.report_receipts(actor=banking.BANK, receipts=[incoming]).new[0]


def _bank(at):
    clock.move_to(at)
    payouts.list_payouts(actor=TIMETABLE)
    banking.work()


def _serve(cast):
    """GAS earns 400 TL for an ancillary service, which is paid in part, and owes a fee of 62.50 TL."""
    plant, operator = Unit.objects.get(code="GAS1"), world.actor(Role.SYSTEM_OPERATOR)
    clock.move_to(march(14, 17))
    with patch.object(
        charges, "of_month", lambda _: [charge(plant, cast.gas, 400_00), charge(plant, cast.gas, -62_50)]
    ):
        service_runs.publish(actor=TIMETABLE, month=MONTH, kind=RunKind.FINAL)
    clock.move_to(march(15, 9))
    service_invoices.issue_fees(actor=TIMETABLE, month=MONTH)
    amounts = {"before_tax_kurus": 400_00, "vat_kurus": 80_00}
    own = service_invoices.send_invoice(
        actor=operator, notice_id=PaymentNotice.objects.get().pk, own_number="GAS-1", **amounts
    )
    service_payments.record_payment(
        actor=operator, number=own.number, amount_kurus=100_00, received_at=clock.now(), bank_reference="SERVICE-1"
    )


def _default(cast):
    """TOWN misses its invoice, loses its collateral, has its debt shared out, and at last pays too much."""
    debts.review(march(26, 18))
    debts.invoice_interest(date(2024, 3, 1))
    debts.review(world.at(date(2024, 4, 3), 9))
    owed = sum(item.outstanding_kurus for item in outstanding(participant_id=cast.town.pk, side=Side.PAYABLE))
    receive("LATE", owed + 500_00, "TOWN")
    receipts.request_refund(actor=world.actor(cast.town))
    receive("STRAY", 70_00, "rent")
    receipts.return_receipt(actor=cast.operator, receipt_id=receive("SENT-BACK", 30_00, "a gift").pk)
    debts.review(world.at(date(2024, 4, 4), 14))
    payouts.list_payouts(actor=TIMETABLE)
    banking.work(pays=lambda *_: False)
