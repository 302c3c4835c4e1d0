"""The layout of an invoice's page.

A document does not follow its reader's language: it is always in Turkish and English, with Turkish numbers.
"""

from collections.abc import Sequence
from decimal import Decimal

from mms.core import calendar
from mms.core.pdf import BAND_COLOUR, GREY, INK, LATIN, MARGIN, WIDTH, Paper
from mms.core.quantities import WH_PER_KWH, divide, to_decimal
from settlement.billing.models import Invoice, Issuer
from settlement.billing.rules.invoices import Amounts, Side, rules_day
from settlement.billing.rules.words import in_words
from settlement.statements.rules.items import Item

_TURKISH_ITEMS = {
    Item.DAY_AHEAD_SALES: "Gün öncesi piyasası satışı",
    Item.DAY_AHEAD_PURCHASES: "Gün öncesi piyasası alışı",
    Item.DAY_AHEAD_DIFFERENCE: "Gün öncesi fark tutarı",
    Item.PLANNING_SALES: "Gün öncesi planlama satışı",
    Item.PLANNING_PURCHASES: "Gün öncesi planlama alışı",
    Item.FORESEEN_SURPLUS: "Öngörülen enerji fazlası",
    Item.FORESEEN_DEFICIT: "Öngörülen enerji açığı",
    Item.INTRADAY_SALES: "Gün içi piyasası satışı",
    Item.INTRADAY_PURCHASES: "Gün içi piyasası alışı",
    Item.UP_REGULATION: "Yük alma",
    Item.DOWN_REGULATION: "Yük atma",
    Item.IMBALANCE_SURPLUS: "Enerji fazlası",
    Item.IMBALANCE_DEFICIT: "Enerji açığı",
    Item.RESIDUAL: "Sıfır bakiye düzeltme kalemi",
    Item.FEE_DAY_AHEAD: "Piyasa işletim ücreti: gün öncesi",
    Item.FEE_BALANCING: "Piyasa işletim ücreti: dengeleme",
    Item.FEE_IMBALANCE: "Piyasa işletim ücreti: dengesizlik",
    Item.RETROSPECTIVE_CORRECTION: "Geçmişe dönük düzeltme kalemi",
    Item.UNPAID_RECEIVABLES: "Zamanında ödenmeyen alacaklar payı",
    Item.DEFAULT_INTEREST: "Temerrüt faizi payı",
}
_TURKISH_MARKS = str.maketrans(",.", ".,")


def draw(invoice: Invoice) -> bytes:
    issuer = invoice.issuer or Issuer(name="Piyasa İşletmecisi / Market Operator")
    page, amounts = _Page(invoice, issuer), invoice.amounts
    _head(page, invoice, issuer)
    if invoice.cancels:
        page.note(f"{invoice.cancels.number} numaralı faturayı iptal eder. / Cancels invoice {invoice.cancels.number}.")
        page.note(f"Gerekçe / Reason: {invoice.reason}")

    page.heading("Faturalanan kalemler / Charged to you")
    _side(page, amounts, Side.PAYABLE, "Fatura toplamı / Invoice total")
    page.note(f"Yalnız {in_words(amounts.payable.total_kurus)}.")
    if invoice.payment_due_on:
        account = f"   ·   IBAN: {_in_fours(issuer.iban)}" if issuer.iban else ""
        page.note(f"Son ödeme tarihi / Pay by: {invoice.payment_due_on:%d.%m.%Y}{account}", bold=True)
        page.note(f"Ödeme açıklaması / Payment reference: {invoice.number}")

    if amounts.receivable.total_kurus:
        page.heading("Alacak bildirimi / Owed to you")
        _side(page, amounts, Side.RECEIVABLE, "Alacak toplamı / Total owed to you")
        if invoice.payout_due_on:
            page.note(
                "Fatura toplamına dahil değildir; bu tutar için Piyasa İşletmecisine fatura düzenleyiniz.\n"
                "Not part of the invoice total: send the Market Operator your invoice for this amount (DUY 132/C(4))."
            )
            label = "Faturanız bugün ulaşırsa ödeme tarihi / If your invoice arrives today, paid by"
            page.note(f"{label}: {invoice.payout_due_on:%d.%m.%Y}", bold=True)
        left_kurus = amounts.receivable.remaining_kurus - amounts.payable.remaining_kurus
        net = "Net alacağınız / Net owed to you" if left_kurus > 0 else "Net borcunuz / Net owed by you"
        if not invoice.cancels:
            page.heading(f"{net}: {_lira(abs(left_kurus))}")
    return bytes(page.output())


class _Page(Paper):
    def __init__(self, invoice: Invoice, issuer: Issuer) -> None:
        small_print = "İtiraz, ödeme yükümlülüğünü kaldırmaz.\nAn objection does not suspend payment (DUY 133(2))."
        names = (issuer.name, issuer.address, issuer.tax_office, invoice.recipient_name, invoice.recipient_address)
        typed = "".join((*names, invoice.participant.code, invoice.reason, str(invoice.run)))
        super().__init__(
            title=invoice.number,
            language="tr",
            made_at=invoice.issued_at,
            small_print=small_print,
            latin_only=set(typed) <= LATIN,
        )

    def row(self, text: str, middle: str, amount: str, *, band: bool = False) -> None:
        """A table's line in plain cells, which are several times quicker than fpdf2's tables."""
        self.write_in(9, bold=band)
        self.set_fill_color(BAND_COLOUR)
        for width, cell, align in ((106, text, "L"), (36, middle, "R"), (36, amount, "R")):
            self.cell(width, 4.9, cell, border="B", align=align, fill=band)
        self.ln()

    def party(self, x: float, y: float, role: str, name: str, details: Sequence[tuple[str, str]]) -> float:
        """Draw a name and address, and return where they end."""
        self.set_xy(x, y)
        lines = [(role, 8.0, False, GREY), (name, 11.0, True, INK)]
        lines += [(f"{label}{value}", 9.0, False, INK) for label, value in details if value]
        for text, size, bold, colour in lines:
            self.write_in(size, bold=bold, colour=colour)
            self.multi_cell(WIDTH / 2 - 5, 4.8, text, align="L", new_x="LEFT", new_y="NEXT")
        return self.y


def _head(page: _Page, invoice: Invoice, issuer: Issuer) -> None:
    page.write_in(20, bold=True)
    page.multi_cell(85, 8.5, "İPTAL BELGESİ\nCancellation" if invoice.cancels else "FATURA\nInvoice", align="L")
    page.set_y(MARGIN)
    for label, value in (
        ("Belge no / Number", invoice.number),
        ("Düzenleme tarihi / Issued", f"{invoice.issued_at.astimezone(calendar.ISTANBUL):%d.%m.%Y %H:%M}"),
        ("Fatura dönemi / Period", f"{invoice.month:%d.%m.%Y} – {rules_day(invoice.month):%d.%m.%Y}"),
        ("Uzlaştırma / Settlement run", str(invoice.run)),
    ):
        page.set_x(MARGIN + WIDTH / 2)
        page.write_in(9, colour=GREY)
        page.cell(45, 5, label)
        page.write_in(9, bold=True)
        page.cell(0, 5, value, align="R", new_x="LMARGIN", new_y="NEXT")
    top, tax_number = page.y + 7, "VKN / Tax number: "
    page.line(MARGIN, top - 3.5, MARGIN + WIDTH, top - 3.5)
    ours = [("", issuer.address), ("Vergi dairesi / Tax office: ", issuer.tax_office), (tax_number, issuer.tax_number)]
    theirs = [
        ("", invoice.recipient_address),
        (tax_number, invoice.recipient_tax_number),
        ("Katılımcı kodu / Participant code: ", invoice.participant.code),
    ]
    left = page.party(MARGIN, top, "Düzenleyen / From", issuer.name, ours)
    right = page.party(MARGIN + WIDTH / 2, top, "Sayın / To", invoice.recipient_name, theirs)
    page.set_y(max(left, right) + 1)


def _side(page: _Page, amounts: Amounts, side: Side, total_label: str) -> None:
    totals = amounts.payable if side is Side.PAYABLE else amounts.receivable
    percent = _number(amounts.vat_percent)
    page.row("Açıklama / Description", "Miktar / Volume (MWh)", "Tutar / Amount", band=True)
    for line in amounts.lines:
        if line.side is side:
            volume = _number(to_decimal(divide(line.volume_wh, WH_PER_KWH), 3)) if line.volume_wh else ""
            page.row(f"{_TURKISH_ITEMS[line.item]} / {line.item.label.template}", volume, _lira(line.amount_kurus))
    page.row("", "Matrah / Before tax", _lira(totals.before_tax_kurus))
    page.row("", f"KDV %{percent} / VAT", _lira(totals.vat_kurus))
    page.row("", total_label, _lira(totals.total_kurus), band=True)
    if totals.advances_kurus:
        page.row("", "Avans mahsubu / Less advances", _lira(-totals.advances_kurus))
        page.row("", "Kalan tutar / Remaining", _lira(totals.remaining_kurus), band=True)


def _number(value: Decimal) -> str:
    return f"{value:,f}".translate(_TURKISH_MARKS)


def _lira(kurus: int) -> str:
    return f"{_number(to_decimal(kurus, 2))} ₺"


def _in_fours(iban: str) -> str:
    return " ".join(iban[start : start + 4] for start in range(0, len(iban), 4))
