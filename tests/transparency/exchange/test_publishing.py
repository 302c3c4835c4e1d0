import pytest

from mms.transparency.exchange.reports import REPORTS
from tests import world
from tests.markets.dayahead import trading
from tests.transparency.exchange.calling import Software, post_json

MCP = "/electricity-service/v1/markets/dam/data/mcp"
DAY = {"startDate": "2024-02-01T00:00:00+03:00", "endDate": "2024-02-01T00:00:00+03:00"}


@pytest.fixture
def gas(market):
    return world.actor(world.participant("GAS"))


@pytest.fixture
def ask(gas):
    ticket = Software(gas, scopes=()).tgt
    return lambda address=MCP, **body: post_json(address, DAY | body, TGT=ticket)


def test_prices_come_when_final_in_pages_with_statistics_of_the_whole_range(gas, ask):
    """A block brings three hours from 1,000 TL down to 800 TL: (21 x 1,000 + 3 x 800) / 24 = 975."""
    trading.submit(gas, *trading.a_lot_per_lira(), trading.block())
    trading.submit(world.actor(world.participant("TOWN")), *trading.flat(1000))
    trading.play_to(13, 35)
    assert ask().json()["items"] == []
    trading.play_to(14, 5)
    assert ask(page={"number": 3, "size": 5}).json() == {
        "items": [
            {"date": f"2024-02-01T{n}:00:00+03:00", "hour": f"{n}:00", "price": tl, "priceUsd": None, "priceEur": None}
            for n, tl in enumerate([800, 1000, 1000, 1000, 1000], 10)
        ],
        "page": {"number": 3, "size": 5, "total": 24},
        "statistics": {"priceAvg": 975},
    }
    assert ask(page={"number": 6, "size": 5}).json()["items"] == []
    assert len(ask(startDate="2024-01-31T21:00:00Z", endDate="2024-01-31T21:00:00Z").json()["items"]) == 24


def test_every_report_needs_a_ticket_and_is_empty_before_publication(ask):
    for report in REPORTS.values():
        assert post_json(f"/{report.path}", DAY).status_code == 401
        assert ask(f"/{report.path}", date=DAY["startDate"]).json()["items"] == []


def test_bad_input_names_its_field(ask):
    for body, field in [
        ({"startDate": "yesterday"}, "startDate"),
        ({"endDate": "9999-12-31T00:00:00+03:00"}, "endDate"),
        ({"endDate": "2024-01-01T00:00:00+03:00"}, "endDate"),
        ({"endDate": "2026-01-01T00:00:00+03:00"}, "endDate"),
        ({"page": {"number": 0, "size": 5}}, "page.number"),
        ({"organizationId": 7}, "organizationId"),
    ]:
        answer = ask(**body)
        assert answer.status_code == 400
        assert answer.json()["errors"][0]["errorMessage"].startswith(f"{field}: ")
