import json
import re
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.dayahead.models import Order
from mms.core.actors import Role
from tests.markets.dayahead.trading import play_to

ROOT = "/api/v1/day-ahead/"
DAY = {"day": "2024-02-01"}
MANUAL = (Path(__file__).parents[3] / "docs/day-ahead.md").read_text(encoding="utf-8")
EXAMPLE = json.loads(re.search(r"```json\n(.*?)```", MANUAL, re.S)[1])


def test_the_manuals_example_is_entered_read_back_and_withdrawn(caller):
    gas = caller("GAS")
    answer = gas.post(ROOT + "orders/", EXAMPLE, format="json")
    assert answer.status_code == 201
    hourly, _, child, flexible = answer.json()
    assert hourly["curves"] == EXAMPLE["hourly"]
    assert (child["linked_to"], child["price"], flexible["window_end"]) == ("B1", "900.00", 20)
    assert gas.delete(f"{ROOT}orders/{child['entry']}/").json()["state"] == "withdrawal"
    assert gas.get(ROOT + "orders/", DAY).json()["count"] == 3
    assert gas.get(ROOT + "orders/", {**DAY, "history": "true"}).json()["count"] == 5


def test_the_manuals_file_is_previewed_and_then_stored(caller):
    text = re.search(r"```\n(date,participant.*?)```", MANUAL, re.S)[1].encode()
    for preview, count in ((True, 0), (False, 3)):
        sent = {"file": SimpleUploadedFile("orders.csv", text), "preview": preview}
        assert caller("GAS").post(ROOT + "orders/file/", sent, format="multipart").status_code == 200
        assert Order.objects.count() == count


@pytest.mark.parametrize(
    "change",
    [
        {"day": "9999-12-31"},
        {"zone": "a\0"},
        {"hourly": [{"hour": -1, "points": []}]},
        {"hourly": [{"hour": 2**31 - 1, "points": [{"price": "9" * 30, "lots": 1}]}]},
        {"hourly": [None]},
        {"blocks": [{"name": "B", "price": "1.001", "first_hour": 0, "lots": [1, 1, 1]}]},
        {"blocks": [{"name": "B" * 999, "price": "1", "first_hour": -5, "lots": [], "linked_to": "B" * 999}]},
        {"flexible": [{"name": "F", "price": "1", "first_hour": 0, "window_end": 2**31 - 1, "lots": [1]}]},
        {"hourly": [], "blocks": [], "flexible": []},
    ],
)
def test_bad_input_is_refused_and_nothing_is_stored(caller, change):
    assert caller("GAS").post(ROOT + "orders/", EXAMPLE | change, format="json").status_code == 400
    assert not Order.objects.exists()


def test_a_day_is_followed_from_its_gate_to_its_confirmation(caller, pencil_day):
    dam = caller("DAM")
    day = dam.get(ROOT + "days/2024-02-01/").json()
    assert (day["price_cap"], day["gate_closes_at"], day["gate_is_open"]) == (
        "2700.00",
        "2024-01-31T12:30:00+03:00",
        True,
    )
    assert day["steps"][0]["status"] is None
    play_to(13, 29)
    assert dam.get(ROOT + "prices/", DAY).json() == []
    assert dam.get(ROOT + "curves/", {**DAY, "hour": 8}).status_code == 404
    play_to(13, 30)
    (prices,) = dam.get(ROOT + "prices/", DAY).json()
    assert (prices["final"], prices["prices"][8]) == (False, "800.00")
    curves = dam.get(ROOT + "curves/", {**DAY, "hour": 8}).json()
    assert curves == {"prices": ["0.00", "2700.00"], "demand_lots": [1000, 1000], "supply_lots": [200, 2900]}
    (own,) = dam.get(ROOT + "confirmations/", DAY).json()["results"]
    assert (own["participant"], own["net"], own["sales_shortfall"][8]) == ("DAM", "54000.00", "2000.00")
    (fate,) = dam.get(f"{ROOT}confirmations/{own['id']}/").json()["orders"]
    assert (fate["accepted_from_hour"], fate["condition_price"], fate["shortfall"]) == (8, "800.00", "6000.00")
    (run,) = caller(Role.MARKET_OPERATOR).get(ROOT + "days/2024-02-01/runs/").json()
    assert (run["run"], run["optimal"], run["published"], run["final"]) == (1, True, True, False)


def test_nobody_reaches_another_participants_orders_or_money(caller, pencil_day):
    entry = f"{ROOT}orders/{pencil_day[2].pk}/"
    assert [caller(who).delete(entry).status_code for who in ("GAS", Role.MARKET_OPERATOR)] == [404, 403]
    play_to(14)
    confirmation = caller("DAM").get(ROOT + "confirmations/", DAY).json()["results"][0]["id"]
    for url in (entry, f"{ROOT}confirmations/{confirmation}/"):
        statuses = [caller(who).get(url).status_code for who in ("DAM", "GAS", Role.SYSTEM_OPERATOR)]
        assert statuses == [200, 404, 403]
    for listing in ("orders/", "confirmations/"):
        rows = caller("GAS").get(ROOT + listing, {**DAY, "history": "true"}).json()["results"]
        assert [row["participant"] for row in rows] == ["GAS"]
    for url in ("days/2024-02-01/runs/", "days/2024-02-01/runs/1/book/"):
        assert [caller(who).get(ROOT + url).status_code for who in ("GAS", Role.MARKET_OPERATOR)] == [403, 200]
