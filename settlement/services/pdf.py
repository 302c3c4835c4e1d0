"""An ancillary service invoice as a PDF, in the reader's language."""

from markets.ancillary.rules.services import Service
from mms.core import text
from mms.core.quantities import lira
from mms.core.text import in_my_language, language, msg
from settlement.billing.rules.invoices import Side
from settlement.services.models import ServiceInvoice
from settlement.services.queries import notices
from settlement.services.rules.invoices import InvoiceKind


def render(invoice: ServiceInvoice) -> bytes:
    from mms.core.pdf import Paper  # Slow to import, and most processes draw nothing.

    title = str(msg("Ancillary service invoice {number}", number=invoice.number))
    page = Paper(title=title, language=language(), made_at=invoice.notified_at)
    page.headline(title)
    provider = " · ".join(filter(None, (invoice.provider_name, invoice.provider_address, invoice.provider_tax_number)))
    sides = [str(msg("System operator")), provider]
    creditor, debtor = sides if invoice.side == Side.PAYABLE else reversed(sides)
    page.note(str(msg("Creditor: {name}", name=creditor)))
    page.note(str(msg("Debtor: {name}", name=debtor)))
    if invoice.own_number:
        page.note(str(msg("This is the record of the provider's invoice {number}.", number=invoice.own_number)))
    if invoice.item is None or invoice.returned_at:
        page.note(str(msg("Returned: {reason}", reason=in_my_language(invoice.return_reason))), bold=True)
    else:
        page.note(str(msg("Issued {issued}, due {due}.", issued=invoice.notified_at, due=invoice.item.due_at)))
    page.heading(f"{InvoiceKind(invoice.kind).label}, {text.month(invoice.notice.run.month)}")
    page.figures(
        [
            (msg("Service"), msg("Item"), msg("Unit"), msg("Amount")),
            *_rows(invoice),
            (msg("Before tax"), "", "", lira(invoice.before_tax_kurus)),
            (msg("VAT"), "", "", lira(invoice.vat_kurus)),
        ],
        total=(msg("Total"), "", "", lira(invoice.total_kurus)),
        widths=(52, 68, 26, 32),
        words=3,
    )
    return bytes(page.output())


def _rows(invoice: ServiceInvoice) -> list[tuple[object, ...]]:
    if invoice.interest_on:
        return [(invoice.interest_on.number, in_my_language(invoice.formula), "", lira(invoice.before_tax_kurus))]
    sign = -1 if invoice.side == Side.PAYABLE else 1
    return [
        (Service(x.service).label, in_my_language(x.title), x.unit.code if x.unit else "", lira(abs(x.amount_kurus)))
        for x in notices.lines(invoice.notice)
        if invoice.item and x.amount_kurus * sign > 0
    ]
