"""The layout of an invoice's page.

A document does not follow its reader's language: it is always in Turkish and English, with Turkish numbers.
"""

from collections.abc import Sequence

from django.utils import translation
from stdnum import iban

from mms.core.pdf import BAND_COLOUR, GREY, INK, LATIN, MARGIN, WIDTH, Paper
from mms.core.quantities import WH_PER_KWH, divide, number, to_decimal
from mms.core.text import Message, msg, show
from settlement.billing.models import Invoice, Issuer
from settlement.billing.rules.invoices import Amounts, Side, rules_day
from settlement.billing.rules.words import in_words


def draw(invoice: Invoice) -> bytes:
    with translation.override("tr"):
        issuer = invoice.issuer or Issuer(name=_both(msg("Market operator")))
        page, amounts = _Page(invoice, issuer), invoice.amounts
        _head(page, invoice, issuer)
        if invoice.cancels:
            page.note(_both(msg("Cancels invoice {number}.", number=invoice.cancels.number)))
            page.note(_labelled(msg("Reason"), invoice.reason))
        _charged(page, invoice, amounts, issuer)
        if amounts.receivable.total_kurus or amounts.receivable.advances_kurus:
            _owed(page, invoice, amounts)
        return bytes(page.output())


class _Page(Paper):
    def __init__(self, invoice: Invoice, issuer: Issuer) -> None:
        names = (issuer.name, issuer.address, issuer.tax_office, invoice.recipient_name, invoice.recipient_address)
        typed = "".join((*names, invoice.participant.code, invoice.reason))
        super().__init__(
            title=invoice.number,
            language="tr",
            made_at=invoice.issued_at,
            small_print=_both(msg("An objection does not suspend payment (DUY 133(2))."), "\n"),
            latin_only=set(typed) <= LATIN,
        )

    def row(self, text: str, middle: str, amount: str, *, band: bool = False) -> None:
        """A table's line in plain cells, which are several times quicker than fpdf2's tables."""
        self.write_in(9, bold=band)
        self.set_fill_color(BAND_COLOUR)
        for width, cell, align in ((116, text, "L"), (28, middle, "R"), (34, amount, "R")):
            self.cell(width, 4.9, cell, border="B", align=align, fill=band)
        self.ln()

    def party(self, x: float, y: float, role: Message, name: str, details: Sequence[str]) -> float:
        """Draw a name and address, and return where they end."""
        self.set_xy(x, y)
        lines = [(_both(role), 8.0, False, GREY), (name, 11.0, True, INK)]
        lines += [(detail, 9.0, False, INK) for detail in details if detail]
        for text, size, bold, colour in lines:
            self.write_in(size, bold=bold, colour=colour)
            self.write_lines(WIDTH / 2 - 5, 4.8, text)
        return self.y


def _head(page: _Page, invoice: Invoice, issuer: Issuer) -> None:
    page.write_in(20, bold=True)
    page.write_lines(85, 8.5, _both(msg("CANCELLATION") if invoice.cancels else msg("INVOICE"), "\n"))
    page.set_y(MARGIN)
    for label, value in (
        (msg("Document no."), invoice.number),
        (msg("Issued at"), show(invoice.issued_at)),
        (msg("Period"), f"{show(invoice.month)} – {show(rules_day(invoice.month))}"),
        (msg("Settlement run"), str(invoice.run)),
    ):
        page.set_x(MARGIN + WIDTH / 2)
        page.write_in(9, colour=GREY)
        page.cell(45, 5, _both(label))
        page.write_in(9, bold=True)
        page.cell(0, 5, value, align="R", new_x="LMARGIN", new_y="NEXT")
    top, tax_number = page.y + 7, msg("Tax number")
    page.line(MARGIN, top - 3.5, MARGIN + WIDTH, top - 3.5)
    ours = [issuer.address, _labelled(msg("Tax office"), issuer.tax_office), _labelled(tax_number, issuer.tax_number)]
    theirs = [
        invoice.recipient_address,
        _labelled(tax_number, invoice.recipient_tax_number),
        _labelled(msg("Participant code"), invoice.participant.code),
    ]
    left = page.party(MARGIN, top, msg("Issued by"), issuer.name, ours)
    right = page.party(MARGIN + WIDTH / 2, top, msg("Issued to"), invoice.recipient_name, theirs)
    page.set_y(max(left, right) + 1)


def _charged(page: _Page, invoice: Invoice, amounts: Amounts, issuer: Issuer) -> None:
    page.heading(_both(msg("Charged to you")))
    _side(page, amounts, Side.PAYABLE, msg("Invoice total"))
    page.note(_labelled(msg("Invoice total in words"), f"Yalnız {in_words(amounts.payable.total_kurus)}."))
    if invoice.payment_due_on:
        terms = (
            _labelled(msg("To pay"), _lira(amounts.due_kurus[Side.PAYABLE])),
            _labelled(msg("Pay by"), show(invoice.payment_due_on)),
        )
        page.note("   ·   ".join(terms), bold=True)
        account = f"   ·   IBAN: {iban.format(issuer.iban)}" if issuer.iban else ""
        page.note(_labelled(msg("Payment reference"), invoice.number) + account)


def _owed(page: _Page, invoice: Invoice, amounts: Amounts) -> None:
    page.heading(_both(msg("Owed to you")))
    _side(page, amounts, Side.RECEIVABLE, msg("Total owed to you"))
    if invoice.cancels:
        return
    if amounts.receivable.total_kurus:
        advice = msg("Not part of the invoice total: invoice the market operator for this total (DUY 132/C(4)).")
        page.note(_both(advice, "\n"))
        if invoice.payout_due_on:
            page.note(_labelled(msg("If your invoice arrives today, paid by"), show(invoice.payout_due_on)), bold=True)
    net = msg("Net owed to you") if amounts.net_due_kurus > 0 else msg("Net owed by you")
    page.heading(_labelled(net, _lira(abs(amounts.net_due_kurus))))
    page.note(_both(msg("For information: each side is paid separately.")))


def _side(page: _Page, amounts: Amounts, side: Side, total_label: Message) -> None:
    totals = amounts.of(side)
    page.row(_both(msg("Description")), f"{_both(msg('Volume'))} (MWh)", _both(msg("Amount")), band=True)
    for line in amounts.lines:
        if line.side is side:
            volume = number(to_decimal(divide(line.volume_wh, WH_PER_KWH), 3)) if line.volume_wh else ""
            page.row(_both(line.item.label), volume, _lira(line.amount_kurus))
    page.row("", _both(msg("Before tax")), _lira(totals.before_tax_kurus))
    page.row("", _both(msg("VAT {percent}%", percent=number(amounts.vat_percent))), _lira(totals.vat_kurus))
    page.row("", _both(total_label), _lira(totals.total_kurus), band=True)
    if totals.advances_kurus:
        page.row("", _both(msg("Less advances")), _lira(-totals.advances_kurus))
        page.row("", _both(msg("Remaining")), _lira(totals.remaining_kurus), band=True)


def _both(text: Message, between: str = " / ") -> str:
    """The Turkish, in which all is drawn, and the English template with the same figures."""
    return f"{text}{between}{text.template.format_map(text.values)}"


def _labelled(label: Message, value: str) -> str:
    return f"{_both(label)}: {value}" if value else ""


def _lira(kurus: int) -> str:
    return f"{number(to_decimal(kurus, 2))} ₺"
