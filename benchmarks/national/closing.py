"""What follows a month: both settlement runs, objections, invoices and the ancillary payment notices."""

from datetime import date

from benchmarks.national.cast import Cast
from mms.core import calendar, clock, objections, timetable
from mms.core.actors import TIMETABLE, Role
from settlement.billing import operations as billing
from settlement.billing.models import Invoice
from settlement.billing.operations.creditors import record_creditor_invoice
from settlement.metering import operations as metering
from settlement.metering.rules.readings import Reading
from settlement.services.operations import invoices as service_invoices
from settlement.services.operations import runs as service_runs
from settlement.services.rules import deadlines as service_deadlines
from settlement.statements import operations
from settlement.statements.rules import deadlines
from settlement.statements.rules.items import RunKind
from tests import world

FEE_KURUS, OBJECTIONS = 1_000_000_000, 100


def set_fee(month: date) -> None:
    operations.set_fee(actor=world.actor(Role.MARKET_OPERATOR), month=month, amount_kurus=FEE_KURUS)


def settle(cast: Cast, month: date) -> None:
    """One reading is corrected between the runs, so that there is something to compare."""
    clock.move_to(timetable.due_at(deadlines.PRELIMINARY, month))
    operations.settle(actor=TIMETABLE, month=month, kind=RunKind.PRELIMINARY)
    corrected = Reading(cast.meter_of_plant[cast.plants[0][0]], month, 10, 1_000_000, 0)
    metering.submit_readings(actor=world.actor(Role.METER_READER), readings=[corrected])
    clock.move_to(timetable.due_at(deadlines.FINAL, month))
    run = operations.settle(actor=TIMETABLE, month=month, kind=RunKind.FINAL)
    assert run is not None
    clock.move_to(clock.now() + calendar.HOUR)
    statements = dict(run.statements.values_list("participant__code", "pk"))
    for code in cast.nation.suppliers[: cast.nation.scaled(OBJECTIONS)]:
        grounds = "Our own meters show less in some hours."
        objections.file(
            actor=cast.actors[code], kind=deadlines.OBJECTION_KIND, subject_id=statements[code], grounds=grounds
        )


def invoice(month: date) -> None:
    """Whoever has something to receive sends its own invoice."""
    billing.issue_month(actor=TIMETABLE, month=month)
    operator = world.actor(Role.MARKET_OPERATOR)
    for issued in Invoice.objects.filter(month=month, receivable_kurus__gt=0):
        record_creditor_invoice(
            actor=operator,
            invoice=issued.number,
            number=f"ORN{issued.pk}",
            before_tax_kurus=issued.receivable_kurus,
            vat_kurus=issued.receivable_vat_kurus,
        )


def pay_for_services(month: date) -> None:
    for event, kind in ((service_deadlines.PRELIMINARY, RunKind.PRELIMINARY), (service_deadlines.FINAL, RunKind.FINAL)):
        clock.move_to(timetable.due_at(event, month))
        service_runs.publish(actor=TIMETABLE, month=month, kind=kind)
    service_invoices.issue_fees(actor=TIMETABLE, month=month)
