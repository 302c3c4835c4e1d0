from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from mms.core import clock
from mms.core.actors import Role
from settlement.payments.models import Receipt
from tests import world
from tests.pages import submit
from tests.settlement.payments.books import FRIDAY, IBAN, THURSDAY, balances, item, outstanding, receive

API = "/api/v1/payments/"


def post(client, path, **body):
    return client.post(API + path, body, content_type="application/json")


def upload(client, text):
    return client.post(API + "receipts/import/", {"file": SimpleUploadedFile("bank.csv", text.encode())})


def test_the_api_and_the_statement_ignore_each_others_repeats(client, shop):
    item(shop, "A-1", 200_000)
    client.force_login(world.user(Role.BANK))
    receipt = {"bank_reference": "B-1", "amount": "1250.50", "received_at": "2024-02-01T09:30", "reference": "A-1"}
    assert post(client, "receipts/", receipts=[receipt]).json()["new"][0]["participant"] == "SHOP"
    file = "Dekont no;İşlem zamanı;Tutar;Açıklama\nB-2;01.02.2024 09:40;0,50;?\nB-1;01.02.2024 09:30;1.250,50;A-1\n"
    assert upload(client, file).json()["summary"] == "New receipts: 1, of which unidentified: 1. Repeats ignored: 1."
    refused = upload(client, file.replace("1.250,50", "1.250,51"))
    assert (refused.status_code, "row 3" in refused.text or '"row":3' in refused.text) == (400, True)
    assert outstanding() == {"A-1": 74_950}
    assert [x["participant"] for x in client.get(API + "receipts/").json()["results"]] == [None, "SHOP"]


def test_the_bank_fetches_the_list_and_confirms_it(client, gas):
    item(gas, "G-1", -12_345)
    client.force_login(world.user(Role.MARKET_OPERATOR))
    post(client, "payouts/to-pay/")
    client.force_login(world.user(Role.BANK))
    [payout] = client.get(API + "payouts/to-pay/").json()
    made = {"id": payout["id"], "bank_reference": "OUT-1", "paid_at": "2024-02-01T10:00"}
    assert post(client, "payouts/confirm/", payouts=[made, made | {"id": 0}]).status_code == 400
    assert post(client, "payouts/confirm/", payouts=[made]).json()[0]["status"] == "paid"
    assert (payout["amount"], outstanding()) == ("123.45", {})


def test_a_participant_reads_its_own_position_and_statement_only(client, gas, shop):
    item(shop, "A-1", 10_000), item(shop, "A-2", 5_000, FRIDAY), item(shop, "A-3", -700, FRIDAY), item(gas, "G-1", 1)
    receive("B-1", 4_000, "A-1")
    clock.move_to(world.at(THURSDAY, 16))
    client.force_login(world.user(shop))
    position = client.get(API + "position/").json()
    assert position["payable"] == {"total": "110.00", "overdue": "60.00", "first_due_at": "2024-02-01T15:00:00+03:00"}
    assert (position["receivable"]["total"], position["uncovered"]) == ("7.00", "110.00")
    movements = client.get(API + "statements/2024-02/SHOP/").json()["movements"]
    assert [(x["reference"], x["balance"]) for x in movements] == [
        ("A-1", "-100.00"),
        ("A-2", "-150.00"),
        ("A-3", "-143.00"),
        ("A-1", "-103.00"),
    ]
    assert client.get(API + "statements/2024-03/SHOP/").json()["opening"] == "-103.00"
    assert client.get(API + "statements/2024-02/GAS/").status_code == 404
    page = client.get("/payments/").text
    assert ("60.00 TL is overdue" in page.replace("\xa0", " "), "G-1" in page) == (True, False)


def test_money_goes_round_through_the_pages(client, gas, shop):
    item(shop, "A-1", 10_000), item(gas, "G-1", -10_000)
    client.force_login(world.user(Role.BANK))
    submit(client, "/payments/receipts/", "Report", bank_reference="B-1", amount_kurus="150")
    client.force_login(world.user(Role.MARKET_OPERATOR))
    submit(client, "/payments/receipts/", "Assign", receipt=Receipt.objects.get().pk, participant="SHOP")
    submit(client, "/payments/payouts/", "Bring today's list up to date")
    client.force_login(world.user(shop))
    submit(client, "/payments/", "Notify", iban=IBAN)
    submit(client, "/payments/", "Have it paid back")
    assert IBAN in client.get("/payments/").text
    client.force_login(world.user(Role.BANK))
    [payout] = client.get(API + "payouts/to-pay/").json()
    submit(client, "/payments/payouts/", "Confirm", numbers=payout["id"], bank_reference="OUT-1")
    assert balances() == {"bank": 5_000, "due_to_participants": -5_000}


def test_the_amounts_due_take_no_query_per_row_on_a_running_clock(client, gas, settings, monkeypatch):
    def queries():
        with CaptureQueriesContext(connection) as asked:
            assert client.get("/payments/due/").status_code == 200
        return len(asked)

    settings.SANDBOX = True
    with monkeypatch.context() as patch:  # Undone here, before the market's own fixture lets the clock go.
        patch.setattr(clock, "_frozen_at", None)
        clock.move_to(world.at(THURSDAY, 10))
        client.force_login(world.user(Role.BANK))
        item(gas, "G-0", 100)
        queries()
        few = queries()
        for n in range(1, 10):
            item(gas, f"G-{n}", 100)
        assert queries() == few
