"""The report to the Authority and the interest invoice as PDFs, in the reader's language."""

from mms.core.errors import not_found
from mms.core.quantities import lira
from mms.core.text import in_my_language, language, msg
from settlement.billing.months import month_name
from settlement.billing.queries import current_issuer
from settlement.defaults import queries
from settlement.defaults.models import Default, InterestInvoice


def report(case: Default) -> bytes:
    from mms.core.pdf import Paper  # Slow to import, and most processes draw nothing.

    if case.enforced_at is None:
        raise not_found(msg("Default {number} has not been reported to the Authority.", number=case.pk))
    title = str(msg("Notice of default {number} to the Energy Market Regulatory Authority", number=case.pk))
    page = Paper(title=title, language=language(), made_at=case.enforced_at)
    page.headline(title)
    for heading, text in case.report:
        page.heading(in_my_language(heading))
        page.note(in_my_language(text))
    return bytes(page.output())


def interest_invoice(invoice: InterestInvoice) -> bytes:
    from mms.core.pdf import Paper

    title, company = str(msg("Interest invoice {number}", number=invoice.number)), invoice.participant
    page = Paper(title=title, language=language(), made_at=invoice.issued_at)
    page.headline(title)
    issuer = current_issuer()
    sides = [issuer.name if issuer else msg("Market operator"), f"{company.name} {company.tax_number}".strip()]
    creditor, debtor = reversed(sides) if invoice.by_operator else sides
    page.note(str(msg("Creditor: {name}", name=creditor)))
    page.note(str(msg("Debtor: {name}", name=debtor)))
    page.note(str(msg("Issued {issued}, due {due}.", issued=invoice.issued_at, due=invoice.due_at)))
    page.heading(str(msg("Default interest for {month}", month=month_name(invoice.month))))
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
