"""In 2024 a surplus gets min(PTF, SMF) × 0.97 and a deficit pays max(PTF, SMF) × 1.03."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import clock
from tests import world
from tests.pages import submit
from tests.settlement.statements import leap_day

PAGE, API = "/imbalance-pricing/", "/api/v1/imbalance-pricing/"
PRICES = "Tarih;Saat;PTF (TL/MWh);SMF (TL/MWh)\n" + "".join(
    f"29.02.2024;{hour:02}:00;2.000,00;2.500,00\n" for hour in range(24) if hour != 2
)
OWN = "TARİH;SAAT;DENGESİZLİK (MWh)\n29.02.2024;0;2,5\n29.02.2024;1;-1,25\n29.02.2024;2;7\n"


def files(**texts):
    return {name: SimpleUploadedFile(f"{name}.csv", text.encode("cp1254")) for name, text in texts.items()}


@pytest.fixture
def trader(db, client):
    with clock.frozen(world.MORNING):
        world.open_market()
        client.force_login(world.user(world.participant("GAS")))
        yield client


def test_each_sign_has_its_price_and_a_missing_hour_is_named_not_zero(trader):
    found = trader.post(API, files(prices=PRICES, imbalances=OWN)).json()
    assert [(hour["price"], hour["amount"], hour["cost"]) for hour in found["hours"][:4]] == [
        ("1940.00", "4850.00", "150.00"),
        ("2575.00", "-3218.75", "718.75"),
        (None, None, None),
        (None, None, None),
    ]
    assert [found["totals"][key] for key in ("amount", "cost", "missing_hours")] == ["1631.25", "868.75", 22]
    assert found["gaps"] == [
        "No imbalance price follows from the price file for 2024-02-29 02:00.",
        "No imbalance is given for 2024-02-29 03:00 – 2024-02-29 23:00.",
    ]


def test_the_page_shows_the_totals_and_exports_the_hours(trader):
    shown = submit(trader, PAGE, "Price them", **files(prices=PRICES, imbalances=OWN)).text
    assert "1,631.25" in shown
    assert "2024-02-29 02:00" in shown
    export = submit(trader, PAGE, "Price them", _export="csv-tr", **files(prices=PRICES, imbalances=OWN))
    assert export.text.splitlines()[2].endswith(";2000,00;2500,00;2575,00;-3218,75;718,75")
    assert "Choose a price file." in submit(trader, PAGE, "Price them").text


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ({}, "either a file of imbalances or a settled month"),
        ({"imbalances": OWN + "29.02.2024;24;1\n"}, "has no hour 24"),
        ({"imbalances": OWN + "29.02.2024;1;1\n"}, "repeats row 3"),
        ({"imbalances": OWN + "01.01.2099;1;1\n"}, "spans more than"),
        ({"imbalances": OWN.replace("29.02", "28.02")}, "No hour can be priced"),
        ({"imbalances": "date;hour;imbalance\n29.02.2024;0;1.250\n"}, "Choose the decimal mark"),
        ({"imbalances": OWN, "prices": "Tarih;PTF\n29.02.2024 00:00;5\n"}, "needs PTF and SMF"),
    ],
)
def test_what_cannot_be_priced_is_refused_by_its_cause(trader, texts, cause):
    answer = trader.post(API, files(**{"prices": PRICES, **texts}))
    assert answer.status_code == 400
    assert cause in answer.text


def test_a_settled_month_gives_the_participants_own_imbalances(db, client):
    with clock.frozen(world.MORNING):
        market = leap_day.trade()
        leap_day.settle_finally()
        client.force_login(world.user(market.town))
        found = client.post(API, {**files(prices=PRICES), "month": "2024-02"}).json()
        other = client.post(API, {**files(prices=PRICES), "month": "2024-01"})
        page = submit(client, PAGE, "Price them", month="2024-02-01", **files(prices=PRICES))
    # TOWN bought 103 MWh for hour 10 and withdrew 107.6: 4.6 MWh at 2,575 TL.
    assert found["hours"][10]["amount"] == "-11845.00"
    assert "11,845.00" in page.text
    assert "no settled imbalances" in other.text
