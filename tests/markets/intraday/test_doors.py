"""The intraday market's pages and endpoints, and who sees what through them."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.intraday.models import Order, Trade
from markets.intraday.rules.contracts import Contract
from mms.core import clock
from mms.core.actors import Role
from registration.models import User
from tests import pages, world
from tests.markets.intraday.conftest import place

API = "/api/v1/intraday/"
SCREEN = "/intraday/contracts/PH24020112/"
TICKET = {"contract": "PH24020112", "side": "buy", "price": "1950.00", "lots": 100}


def sign_in(client, actor):
    client.force_login(User.objects.get(pk=actor.user_id))


def send(method, path, body=None):
    return method(API + path, body or {}, content_type="application/json")


def test_a_trader_places_changes_and_cancels_on_the_pages(traders, client):
    gas, town, _ = traders
    place(gas, -57, 190_773)
    sign_in(client, town)
    assert client.get("/intraday/").url == "/intraday/contracts/PH24013121/"
    page = pages.submit(client, SCREEN, "Place order", side="buy", price_kurus="1.950,00", volume_lots="100")
    assert "57 lots are filled and 43 are in the book" in page.text
    order = Order.objects.get(status="open")
    page = pages.submit(client, f"/intraday/orders/{order.pk}/", "Change", volume_lots="60")
    assert "57 lots are filled and 3 are in the book" in page.text
    assert "is cancelled, with 57 lots filled" in pages.submit(client, SCREEN, "Cancel").text
    assert "1,907.73 TL/MWh × 5.7 MWh = 10,874.06 TL" in client.get(f"/intraday/trades/{Trade.objects.get().pk}/").text


def test_a_ticket_sent_after_the_gate_is_refused_with_its_rule(traders, client):
    sign_in(client, traders[0])
    clock.move_to(world.at(world.DAY, 10, 30))
    typed = {"_block": "new-order-form", "side": "buy", "price_kurus": "100", "volume_lots": "77"}
    page = client.post(SCREEN, {**typed, "execution": "rest"})
    assert "PH24020112 closed at 2024-02-01 10:30 (Market overview 3.4.3)." in page.text
    assert 'value="77"' in page.text
    assert "Place order" not in client.get(SCREEN).text


def test_a_robot_trades_through_the_api(traders, client):
    gas, town, _ = traders
    place(gas, -57, 190_773)
    sign_in(client, town)
    order = send(client.post, "orders/", TICKET).json()
    assert (order["contract"], order["filled_lots"], order["status"]) == ("PH24020112", 57, "open")
    [trade] = client.get(API + "trades/?contract=PH24020112").json()["results"]
    assert (trade["side"], trade["order"], trade["price"], trade["amount"]) == (
        "buy",
        order["id"],
        "1907.73",
        "10874.06",
    )
    assert send(client.patch, f"orders/{order['id']}/", {"price": "1900"}).json()["price"] == "1900.00"
    bid = {"price": "1900.00", "lots": 43, "orders": 1, "own_lots": 43}
    assert client.get(API + "contracts/PH24020112/depth/").json() == {"bids": [bid], "offers": []}
    line = client.get(API + "contracts/?day=2024-02-01").json()[12]
    assert (line["best_bid"], line["best_offer"], line["last_price"], line["net_lots"]) == (
        "1900.00",
        None,
        "1907.73",
        57,
    )
    assert send(client.post, f"orders/{order['id']}/cancel/").json()["status"] == "cancelled"
    history = client.get(f"{API}orders/{order['id']}/history/").json()["results"]
    assert [event["step"] for event in history] == ["placed", "traded", "changed", "cancelled"]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("price", "2781.01"),
        ("price", "1.005"),
        ("price", "9" * 25),
        ("lots", -5),
        ("lots", 10**30),
        ("contract", "PH99123123"),
        ("zone", "TR9"),
        ("reference", "a\0b"),
        ("reference", "a" * 65),
    ],
)
def test_a_bad_order_is_refused_at_its_field(traders, client, field, value):
    sign_in(client, traders[0])
    answer = send(client.post, "orders/", {**TICKET, field: value})
    assert answer.status_code == 400
    assert answer.json()["problems"][0]["place"]["field"] == field
    assert not Order.objects.exists()


def test_a_preview_of_a_file_trades_nothing(traders, client):
    gas, town, _ = traders
    place(gas, -5, 100)
    sign_in(client, town)
    for preview in (True, False):
        file = SimpleUploadedFile("orders.csv", b"contract,price,lots\nPH24020112,1.00,5\n")
        answer = client.post(API + "orders/file/", {"file": file, "preview": preview})
        assert answer.json()["summary"] == "Orders placed: 1. Lots traded at once: 5."
        assert Trade.objects.count() == (0 if preview else 1)


def test_each_role_sees_only_what_is_its_own(traders, client):
    gas, town, wind = traders
    offer, bid = place(gas, -60, 190_773), place(town, 57, 190_773)
    trade = Trade.objects.get()
    lists = [f"{root}{name}/?day=2024-02-01" for root in ("/intraday/", API) for name in ("orders", "trades")]
    lists += [SCREEN, "/intraday/prices/?day=2024-02-01", API + "contracts/", API + "contracts/PH24020112/depth/"]
    of_gas = [f"/intraday/orders/{offer.pk}/", f"{API}orders/{offer.pk}/", f"{API}orders/{offer.pk}/history/"]
    of_town = [f"/intraday/orders/{bid.pk}/", f"/intraday/trades/{trade.pk}/", f"{API}trades/{trade.pk}/"]

    sign_in(client, town)
    for url in lists + of_town:
        answer = client.get(url)
        assert (url, answer.status_code, ">GAS<" in answer.text or '"GAS"' in answer.text) == (url, 200, False)
    assert {client.get(url).status_code for url in of_gas} == {404}
    assert send(client.patch, f"orders/{offer.pk}/", {"lots": 99}).status_code == 404
    assert client.get(API + "market-trades/").status_code == 403

    sign_in(client, wind)
    assert {client.get(url).status_code for url in of_gas + of_town} == {404}
    assert [client.get(API + name).json()["count"] for name in ("orders/", "trades/")] == [0, 0]

    sign_in(client, world.actor(Role.MARKET_OPERATOR))
    assert all(">GAS<" in client.get(url).text for url in (SCREEN, *lists[:2], of_town[1]))
    [both] = client.get(API + "market-trades/").json()["results"]
    assert (both["buyer"], both["seller"]) == ("TOWN", "GAS")
    assert send(client.post, "orders/", TICKET).status_code == 403

    for role in (Role.SYSTEM_OPERATOR, Role.METER_READER):
        sign_in(client, world.actor(role))
        assert {client.get(url).status_code for url in lists + of_gas + of_town} == {403}


def test_orders_sort_by_delivery_and_link_to_their_own_zone(traders, client):
    gas, _, _ = traders
    world.zone("TR2")
    place(gas, 1, 100, Contract(world.EVE, 23), zone="TR2"), place(gas, 1, 100, Contract(world.DAY, 2))
    sign_in(client, gas)
    name = "my-orders-in-the-book-table"
    table = client.get(SCREEN, {"_block": name, f"{name}.sort": "1"}).text
    assert table.index("PH24013123/?zone=TR2") < table.index("PH24020102/?zone=TR1")
