"""The report to the Authority and the interest invoice as PDFs, in the reader's language."""

from mms.core import text
from mms.core.errors import not_found
from mms.core.quantities import lira
from mms.core.text import Message, in_my_language, language, msg
from settlement.defaults import queries
from settlement.defaults.models import Default, InterestInvoice


def report(case: Default) -> bytes:
    from mms.core.pdf import Paper  # Slow to import, and most processes draw nothing.

    if case.enforced_at is None:
        raise not_found(msg("Default {number} has not been reported to the Authority.", number=case.pk))
    title = str(msg("Notice of default {number} to the Energy Market Regulatory Authority", number=case.pk))
    page = Paper(title=title, language=language(), made_at=case.enforced_at)
    page.headline(title)
    for heading, paragraph in case.report:
        page.heading(in_my_language(heading))
        page.note(in_my_language(paragraph))
    return bytes(page.output())


def interest_invoice(invoice: InterestInvoice) -> bytes:
    from mms.core.pdf import Paper

    title = str(msg("Interest invoice {number}", number=invoice.number))
    page = Paper(title=title, language=language(), made_at=invoice.issued_at)
    page.headline(title)
    issuer = invoice.issuer
    sides = [
        _party(issuer.name, issuer.tax_number) if issuer else msg("Market operator"),
        _party(invoice.participant_name, invoice.participant_tax_number),
    ]
    creditor, debtor = reversed(sides) if invoice.by_operator else sides
    page.note(str(msg("Creditor: {name}", name=creditor)))
    page.note(str(msg("Debtor: {name}", name=debtor)))
    page.note(str(msg("Issued {issued}, due {due}.", issued=invoice.issued_at, due=invoice.due_at)))
    page.heading(str(msg("Default interest for {month}", month=text.month(invoice.month))))
    rows = [
        (x.item.reference, in_my_language(x.formula), lira(x.total_kurus - x.amount_kurus), lira(x.amount_kurus))
        for x in queries.interest_lines(invoice)
    ]
    page.figures(
        [(msg("Debt"), msg("Formula"), msg("Invoiced before"), msg("Amount")), *rows],
        total=(msg("Total"), "", "", lira(invoice.amount_kurus)),
        widths=(42, 80, 28, 28),
        words=2,
    )
    return bytes(page.output())


def _party(name: str, tax_number: str) -> Message | str:
    return msg("{name}, tax number {number}", name=name, number=tax_number) if tax_number else name
