from mms.core.actors import TIMETABLE
from settlement.billing.models import AdvanceNotice, Invoice
from settlement.billing.operations import invoices, issuer
from tests.isolation.expecting import BANK, MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import INVOICED


def invoice(scene):
    issuer.set_issuer(actor=scene.market, name="Örnek Piyasa İşletmecisi A.Ş.")
    invoices.issue_month(actor=TIMETABLE, month=scene.first_day)
    scene.invoice = scene.secret(
        Invoice.objects.filter(participant=scene.gas).latest("pk").number, OWNER | MARKET | BANK
    )
    notice = AdvanceNotice.objects.filter(participant=scene.gas).earliest("pk")
    scene.advance = scene.secret(notice.number, OWNER | MARKET | BANK)


STEPS = [(INVOICED, invoice)]
EXPECTED = [
    *pages(PARTICIPANTS | MARKET | BANK, "/advances/ /advances/?month={month}"),
    *pages(OWNER | MARKET | BANK, "/advances/{advance}/"),
    *pages(PARTICIPANTS | MARKET, "/invoices/creditors/"),
    *reads(PARTICIPANTS | MARKET | BANK, "advances/"),
    *reads(OWNER | MARKET | BANK, "advances/{advance}/"),
    *reads(OWNER | MARKET, "advances/{advance}/hours/"),
    *reads(PARTICIPANTS | MARKET, "creditor-invoices/"),
    *writes(OWNER | MARKET, "invoices/{invoice}/creditor-invoice/", number="A1", before_tax="1.00", vat="0.20"),
    *writes(MARKET, "invoices/{invoice}/creditor-invoice/return/"),
    *pages(PARTICIPANTS | MARKET, "/invoices/?month={month}"),
    *pages(OWNER | MARKET, "/invoices/{invoice}/ /invoices/{invoice}/pdf/"),
    *pages(MARKET, "/invoice-drafts/?month={month} /invoice-drafts/{month}/GAS/ /invoice-issuer/"),
    *pages(MARKET, "/ledger/ /ledger/?month={month}"),
    *reads(PARTICIPANTS | MARKET, "invoices/"),
    *reads(OWNER | MARKET, "invoices/{invoice}/ invoices/{invoice}/pdf/"),
    *reads(MARKET, "invoice-drafts/{month}/ invoice-issuer/ ledger/postings/ ledger/trial-balance/"),
    *writes(MARKET, "invoices/{invoice}/cancel/ invoice-drafts/{month}/GAS/hold/ invoice-drafts/{month}/GAS/release/"),
]
