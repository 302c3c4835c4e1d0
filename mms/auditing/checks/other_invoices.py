"""Ancillary services' payment notices and invoices, and invoices for default interest."""

from django.db.models import Q, Sum

from mms.auditing.examination import Examination
from mms.core.text import msg
from settlement.billing.rules.invoices import Side
from settlement.defaults.models import InterestInvoice
from settlement.services.models import PaymentNotice, ServiceInvoice
from settlement.services.rules.invoices import InvoiceKind


def examine(exam: Examination) -> None:
    _examine_notices(exam)
    _examine_service_invoices(exam)
    _examine_interest(exam)


def _examine_notices(exam: Examination) -> None:
    notices = PaymentNotice.objects.filter(exam.period.documents("run__month", "run__published_at"))
    summed = notices.select_related("run").annotate(net=Sum("lines__amount_kurus", default=0))
    for notice in summed.order_by("id").iterator():
        exam.examined += 1
        run = f"{notice.run.month:%Y-%m}/{notice.run.number}"
        place = msg("Payment notice {run}, {code}", run=run, code=exam.code(notice.participant_id))
        cause = msg("The total is {found}, but its lines add up to {expected}.")
        exam.compare(place, notice.receivable_kurus - notice.payable_kurus, notice.net, cause)


def _examine_service_invoices(exam: Examination) -> None:
    """One that was returned binds nobody, and may differ from its notice (ASR 61(1))."""
    standing = Q(returned_at=None) & exam.period.documents("notice__run__month", "notified_at")
    for invoice in ServiceInvoice.objects.filter(standing).select_related("notice", "item").order_by("id").iterator():
        exam.examined += 1
        place = msg("Invoice {number}", number=invoice.number)
        if invoice.kind != InvoiceKind.INTEREST:
            due = invoice.notice.payable if invoice.side == Side.PAYABLE else invoice.notice.receivable
            cause = msg("{found} is invoiced before tax, but the payment notice says {expected}.")
            exam.compare(place, invoice.before_tax_kurus, due.before_tax_kurus, cause)
            cause = msg("The VAT is {found}, but its rate gives {expected}.")
            exam.compare(place, invoice.vat_kurus, due.vat_kurus, cause)
        cause = msg("Its open item is for {found}, but it leaves {expected}.")
        exam.compare(place, invoice.item.amount_kurus if invoice.item else 0, invoice.total_kurus, cause)


def _examine_interest(exam: Examination) -> None:
    invoices = InterestInvoice.objects.filter(exam.period.documents("month", "issued_at"))
    for invoice in invoices.annotate(net=Sum("lines__amount_kurus", default=0)).order_by("id").iterator():
        exam.examined += 1
        cause = msg("The total is {found}, but its lines add up to {expected}.")
        exam.compare(msg("Invoice {number}", number=invoice.number), invoice.amount_kurus, invoice.net, cause)
