from django.utils import translation
from rest_framework.test import APIClient

from mms.core.actors import Role
from mms.core.models import Objection
from mms.core.pdf import LATIN
from settlement.billing import operations, pdf
from settlement.billing.models import Invoice
from settlement.statements.rules.items import Item
from tests import pages, pdfs, world
from tests.settlement.billing.months import FEBRUARY, issue, publish

DRAFT = "/invoice-drafts/2024-02/GAS/"
FIRST = "/invoices/MMS2024000000001/"


def api_of(who):
    client = APIClient()
    client.force_authenticate(world.user(who))
    return client


def text_of(invoice):
    return pdfs.text_of(pdf.render(invoice))


def test_the_operator_holds_releases_and_cancels_on_the_pages(companies, client):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(client, "/invoice-issuer/", "Save", name="Örnek Piyasa A.Ş.")
    pages.submit(client, DRAFT, "Hold", reason="Checking.")
    assert "947.96" in client.get("/invoice-drafts/?month=2024-02").text
    assert len(issue()) == 1
    assert "The invoice of GAS for February 2024 is on hold" in client.get("/").text
    pages.submit(client, DRAFT, "Release and issue now")
    pages.submit(client, FIRST, "Cancel the invoice", reason="Wrong address.")
    assert list(Invoice.objects.order_by("id").values_list("kind", flat=True)) == ["invoice", "invoice", "cancellation"]
    assert "Wrong address." in client.get("/invoices/MMS2024000000003/").text
    assert "MMS2024000000003" in client.get("/ledger/").text


def test_a_participant_reads_downloads_and_objects_to_its_own_invoice_only(companies, client):
    issue()
    client.force_login(world.user(companies[0]))
    assert "252.04" in client.get("/").text
    assert "MMS2024000000002" not in client.get("/invoices/").text
    assert client.get(f"{FIRST}pdf/").content.startswith(b"%PDF")
    pages.submit(client, FIRST, "Object", grounds="The fee is too high.")
    assert Objection.objects.get().link == FIRST
    assert "The fee is too high." in client.get(FIRST).text
    assert client.get("/invoices/MMS2024000000002/pdf/").status_code == 404
    assert client.get(DRAFT).status_code == 403


def test_the_api_reviews_holds_releases_and_cancels(companies):
    api = api_of(Role.MARKET_OPERATOR)
    assert api.put("/api/v1/invoice-issuer/", {"name": "Örnek"}, format="json").json()["name"] == "Örnek"
    held = api.post(f"/api/v1{DRAFT}hold/", {"reason": "Checking."}, format="json").json()
    assert (held["status"], held["hold_reason"], held["previous_month"]) == ("held", "Checking.", None)
    issue()
    assert api.post(f"/api/v1{DRAFT}release/").json()["invoice"] == "MMS2024000000002"
    cancellation = api.post(f"/api/v1{FIRST}cancel/", {"reason": "Wrong."}, format="json").json()
    assert cancellation["cancels"] == "MMS2024000000001"
    assert [draft["status"] for draft in api.get("/api/v1/invoice-drafts/2024-02/").json()] == ["issued", "held"]
    fee = {"account": "fee_income", "debit": "5.00", "credit": "15.00", "balance": "-10.00"}
    assert fee in api.get("/api/v1/ledger/trial-balance/").json()
    assert len(api.get("/api/v1/ledger/postings/").json()["results"]) == 18


def test_the_api_gives_a_participant_its_invoice_in_lira(companies):
    issue()
    api = api_of(companies[0])
    (invoice,) = api.get("/api/v1/invoices/?month=2024-02").json()["results"]
    assert invoice["amounts"]["payable"] == {
        "before_tax": "210.03",
        "vat": "42.01",
        "total": "252.04",
        "advances": "0.00",
        "remaining": "252.04",
    }
    assert (invoice["amounts"]["vat_percent"], invoice["amounts"]["net"]) == ("20", "947.96")
    assert api.get(f"/api/v1{FIRST}pdf/")["Content-Type"] == "application/pdf"
    assert api.get("/api/v1/invoices/MMS2024000000002/").status_code == 404


def test_the_pdf_has_the_amounts_and_turkish_letters(companies, operator):
    operations.set_issuer(actor=operator, name="Örnek Işığı **İşletme** {nb} A.Ş.")
    text = text_of(issue()[0])
    for expected in ("Örnek Işığı **İşletme** {nb} A.Ş.", "MMS2024000000001", "KDV %20", "252,04 ₺", "25.03.2024"):
        assert expected in text
    assert "iki yüz elli iki Türk lirası dört kuruş" in text


def test_an_invoice_with_every_item_fits_one_page_and_is_the_same_each_time(market):
    publish(FEBRUARY, {world.participant("ALL"): {item: (-1) ** n * 10**11 for n, item in enumerate(Item)}})
    (invoice,) = issue()
    assert pdf.render(invoice) == pdf.render(invoice)
    assert text_of(invoice).count("\f") == 1


def test_a_cancellations_pdf_names_the_invoice_and_asks_for_no_payment(companies, operator):
    text = text_of(operations.cancel(actor=operator, number=issue()[0].number, reason="Yanlış unvan."))
    for expected in ("İPTAL BELGESİ", "Cancels invoice MMS2024000000001", "Yanlış unvan.", "-252,04 ₺"):
        assert expected in text
    assert "Pay by" not in text


def test_the_pdf_names_each_item_in_both_languages_whoever_reads_it(companies):
    (invoice, _) = issue()
    assert "Gün öncesi piyasası satışı / Day-ahead sales" in text_of(invoice)
    english = pdf.render(invoice)
    with translation.override("tr"):
        assert pdf.render(invoice) == english


def test_every_items_name_is_in_the_cut_down_font():
    with translation.override("tr"):
        assert {letter for item in Item for letter in f"{item.label}{item.label.template}"} <= LATIN
