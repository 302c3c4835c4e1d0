"""An invoice as a PDF, drawn from its snapshot alone."""

from settlement.billing.models import Invoice


def file_name(invoice: Invoice) -> str:
    return f"{invoice.number}.pdf"


def render(invoice: Invoice) -> bytes:
    from settlement.billing.pdf._drawing import draw  # fpdf2 is slow to import, and most processes draw nothing.

    return draw(invoice)
