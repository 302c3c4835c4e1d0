from mms.core.actors import TIMETABLE
from settlement.billing.models import Invoice
from settlement.billing.operations import invoices, issuer
from tests.isolation.expecting import MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import INVOICED


def invoice(scene):
    issuer.set_issuer(actor=scene.market, name="Örnek Piyasa İşletmecisi A.Ş.")
    invoices.issue_month(actor=TIMETABLE, month=scene.first_day)
    scene.invoice = scene.secret(Invoice.objects.filter(participant=scene.gas).latest("pk").number, OWNER | MARKET)


STEPS = [(INVOICED, invoice)]
EXPECTED = [
    *pages(PARTICIPANTS | MARKET, "/invoices/?month={month}"),
    *pages(OWNER | MARKET, "/invoices/{invoice}/ /invoices/{invoice}/pdf/"),
    *pages(MARKET, "/invoice-drafts/?month={month} /invoice-drafts/{month}/GAS/ /invoice-issuer/ /ledger/"),
    *reads(PARTICIPANTS | MARKET, "invoices/"),
    *reads(OWNER | MARKET, "invoices/{invoice}/ invoices/{invoice}/pdf/"),
    *reads(MARKET, "invoice-drafts/{month}/ invoice-issuer/ ledger/postings/ ledger/trial-balance/"),
    *writes(MARKET, "invoices/{invoice}/cancel/ invoice-drafts/{month}/GAS/hold/ invoice-drafts/{month}/GAS/release/"),
]
