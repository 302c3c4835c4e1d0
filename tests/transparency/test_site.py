"""The expected figures are worked by hand from the day that `leap_day` describes."""

import io
import re
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from markets.ancillary.models.tenders import Tender
from markets.balancing import operations as balancing
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from markets.bilateral.models import ContractVersion, Notification
from markets.intraday.rules.contracts import Contract
from mms.core import calendar, clock, timetable
from mms.core.actors import Role
from mms.sandbox.demo import cast, reservoirs
from mms.sandbox.demo.turns import Turn
from mms.transparency.datasets import CATALOGUE
from tests import pages, world
from tests.markets.dayahead import trading
from tests.markets.intraday.conftest import place
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import DAY, EVE, MWH

RANGE = {"first": DAY, "last": DAY}
API = "/api/v1/transparency/data/"


def public():
    return {key for key, data_set in CATALOGUE.items() if data_set.rows(DAY, DAY)}


def figures(client, key, hour=10):
    answer = client.get(f"{API}{key}/", RANGE | {"hour": hour})
    assert answer.status_code == 200, answer.text
    return [list(row.values())[2:] for row in answer.json()["rows"]]


def test_a_settled_day_is_published_as_sums_that_name_nobody(market_to_open, every_fuel_named, client):
    leap_day.trade()
    assert not public() & {"generation", "consumption", "cross-border", "imbalance-volumes", "imbalance-amounts"}
    leap_day.settle_finally()
    expected = {
        "day-ahead-prices": ["980.00"],
        "interim-prices": ["980.00"],
        "day-ahead-volumes": ["98.0", "98.0", "96040.00"],
        "intraday-prices": ["1100.00", "1100.00", "1100.00", "5.0"],
        "system-prices": ["1200.00"],
        "system-direction": ["deficit", "10.000000"],
        "up-instructions": ["10.000000", "0.000000", "0.000000", "10.000000", "10.000000"],
        "imbalance-prices": ["980.00", "1200.00", "950.60", "1236.00", "deficit"],
        "consumption": ["117.600000"],
        # GAS: 117.6 - 98 - 5 - 9.8. TOWN's group: 98 + 5 - 117.6.
        "imbalance-volumes": ["4.800000", "-14.600000"],
        "imbalance-amounts": ["4562.88", "-18045.60"],
    }
    assert {key: figures(client, key)[0] for key in expected} == expected
    for key, total in (("schedules", "100.000000"), ("availability", "200.000"), ("generation", "117.600000")):
        assert figures(client, key)[0][:2] == [total, total]
    assert {demand for _, _, demand in figures(client, "curves")} == {"98.0"}
    whole_day = CATALOGUE["curves"].rows(DAY, DAY)
    assert [row for row in whole_day if row["hour"] == 10] == CATALOGUE["curves"].rows(DAY, DAY, hour=10)
    assert figures(client, "curves", 24) == []
    addresses = [f"{root}{key}/" for key in CATALOGUE for root in (API, "/transparency/data/")]
    for address in ["/transparency/", *addresses, *(f"{API}{key}/file/" for key in CATALOGUE)]:
        answer = client.get(address, RANGE if address != "/transparency/" else {"day": DAY})
        assert answer.status_code == 200, address
        assert not re.search(r"\b(GAS1?|TOWN|SHOP|CITY|MALL|Örnek)\b", answer.text), address


@pytest.fixture
def market_to_open(db):
    with clock.frozen(world.at(EVE, 9)):
        yield


def test_nothing_appears_before_its_publication_time(market_to_open, client):
    world.open_market(DAY)
    gas, town = world.participant("GAS"), world.participant("TOWN", licence="retail")
    world.unit("GAS1", gas, mw=200)
    seller, sides = world.actor(gas), {"seller": gas, "buyer": town, "zone": world.zone()}
    notified = Notification.objects.create(**sides, notifier=gas, first_day=DAY, last_day=DAY, notified_at=clock.now())
    ContractVersion.objects.create(
        **sides, notification=notified, day=DAY, version=1, volumes_lots=[30] * 24, total_lots=720, status="confirmed"
    )
    trading.submit(seller, *trading.a_lot_per_lira(), day=DAY)
    trading.submit(world.actor(town), *trading.flat(980), day=DAY)

    def appears(at, *keys):
        timetable.play_until(at - calendar.MINUTE)
        assert not public() & set(keys)
        timetable.play_until(at)
        assert public() >= set(keys)

    assert public() == set()
    appears(timetable.due_at("dayahead.publish", DAY), "interim-prices")
    appears(
        timetable.due_at("dayahead.finalise", DAY),
        "day-ahead-prices",
        "day-ahead-volumes",
        "curves",
        "difference-amounts",
    )
    timetable.play_until(world.at(EVE, 15))
    balancing.submit_schedules(
        actor=seller, day=DAY, schedules=[UnitSchedule("GAS1", [100 * MWH] * 24, [200_000] * 24)]
    )
    offers = UnitOffers("GAS1", {(0, Direction.UP): [Level(20, 120_000)]})
    balancing.submit_offers(actor=seller, day=DAY, offers=[offers])
    assert timetable.due_at("bilateral.gate", DAY) == timetable.due_at("balancing.confirm_submissions", DAY)
    appears(timetable.due_at("bilateral.gate", DAY), "bilateral-volumes", "schedules", "availability")
    assert figures(client, "bilateral-volumes") == [["3.0"]]
    timetable.play_until(world.at(DAY, 0))
    balancing.issue_instruction(
        actor=world.actor(Role.SYSTEM_OPERATOR),
        unit="GAS1",
        direction=Direction.UP,
        mw=10,
        reason=Reason.TRANSMISSION_OVERLOAD,
        ends_at=world.at(DAY, 1),
    )
    appears(timetable.due_at("balancing.publish_price", DAY), "system-prices", "system-direction", "imbalance-prices")
    appears(world.at(DAY, 5), "up-instructions", "down-instructions", "constraints")
    assert figures(client, "constraints", 0) == [["transmission_overload", "up", "10.000000"]]


def test_reserve_is_public_once_awarded_and_has_no_price_where_none_was_bought(market, client):
    tender = Tender.objects.create(
        service="primary",
        valid_from=DAY,
        valid_to=date(2024, 3, 1),
        announced_at=clock.now(),
        closes_at=clock.now(),
        need_kw=[5000] * 24,
        least_kw=[0] * 24,
        awarded_kw=[0] + [5000] * 23,
        prices_kurus=[0] + [45_050] * 23,
    )
    assert figures(client, "primary-reserve") == [[None, None]]
    Tender.objects.filter(pk=tender.pk).update(status="awarded")
    assert figures(client, "primary-reserve") == [["450.50", "5.000"]]
    assert figures(client, "primary-reserve", 0) == [[None, "0.000"]]


def test_a_missing_hour_is_missing_and_not_zero_in_every_form(market_to_open, client):
    leap_day.trade()
    assert figures(client, "intraday-prices", 9) == [[None] * 4]
    lines = client.get(f"{API}intraday-prices/file/", RANGE).text.splitlines()
    assert lines[10:12] == ["2024-02-29,9,,,,", "2024-02-29,10,1100.00,1100.00,1100.00,5.0"]
    page = "/transparency/data/intraday-prices/"
    assert "Missing rows: 23 of 24." in client.get(page, RANGE).text
    workbook = client.get(page, RANGE | {"_block": "intraday-prices-table", "_format": "xlsx"}).content
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
    assert [sheet[10][2], sheet[11][2]] == ["", 1100]


@pytest.mark.parametrize(
    ("first", "last", "name"),
    [
        ("2011-11-29", "2011-11-30", "SGÖF"),
        ("2011-11-30", "2011-12-01", "SGÖF, then PTF"),
        ("2011-12-01", "2011-12-01", "PTF"),
    ],
)
def test_the_day_ahead_price_has_the_name_that_it_had_on_those_days(market, client, first, last, name):
    days = {"first": first, "last": last}
    for key in ("day-ahead-prices", "imbalance-prices"):
        assert client.get(f"{API}{key}/", days).json()["data_set"]["columns"][0]["name"] == name
        assert f"{name} (TL/MWh)" in client.get(f"/transparency/data/{key}/", days).text


def test_the_front_page_of_a_planning_day_names_no_market_that_came_later(market, client):
    page = client.get("/transparency/", {"day": "2010-06-01"}).text
    assert ("Average SGÖF" in page, "PTF" in page, "Intraday volume" in page) == (True, False, False)


def test_the_page_of_trades_is_paged_and_sorted_by_the_database(market, client):
    clock.move_to(world.at(world.EVE, 19))
    gas, town = (world.actor(world.participant(code)) for code in ("GAS", "TOWN"))
    for hour, price_kurus in ((9, 150_000), (3, 120_000), (9, 90_000)):
        place(gas, -7, price_kurus, Contract(world.DAY, hour)), place(town, 7, price_kurus, Contract(world.DAY, hour))
    asked = {"first": world.DAY, "_block": "intraday-trades-table", "_format": "csv"}

    def listed(**more):
        lines = client.get("/transparency/data/intraday-trades/", asked | more).text.splitlines()[1:]
        return [(cells[1], cells[4], cells[2]) for cells in (line.split(",") for line in lines)]

    early, dear, cheap = (
        ("03:00", "PH24020103", "1200.00"),
        ("09:00", "PH24020109", "1500.00"),
        ("09:00", "PH24020109", "900.00"),
    )
    assert listed() == [early, dear, cheap]
    assert listed(**{"intraday-trades-table.sort": "2"}) == [cheap, early, dear]
    assert listed(**{"intraday-trades-table.q": "ph24020103"}) == [early]


def test_a_clock_change_day_has_its_own_number_of_hours(market, client):
    assert client.get(f"{API}day-ahead-prices/", {"first": "2015-11-08", "last": "2015-11-08"}).json()["count"] == 25


@pytest.mark.parametrize("root", [API, "/transparency/data/"])
def test_a_wrong_range_is_refused_with_its_cause(market, client, root):
    for last, cause in (("2024-02-28", "before the first"), ("2025-03-01", "366"), ("9999-01-01", "between")):
        answer = client.get(f"{root}day-ahead-prices/", {"first": DAY, "last": last})
        assert (answer.status_code, cause in answer.text) == (400, True)
    assert client.get(f"{root}orders/", RANGE).status_code == 404
    assert client.get(f"{root}day-ahead-prices/", RANGE | {"zone": "\0"}).status_code in (400, 404)


def test_the_system_operator_publishes_and_corrects_reservoir_levels(market, client):
    today, address = clock.today(), "/api/v1/reservoir-levels/"
    body = {"zone": "TR1", "day": str(today), "reservoir": "Örnek Baraj", "level": "825.10", "fullness": "61.50"}
    client.force_login(world.user(Role.MARKET_OPERATOR))
    assert client.post(address, body, "application/json").status_code == 403
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    for wrong in ({"fullness": "100.01"}, {"level": "-1"}, {"day": "2099-01-01"}, {"zone": "XX"}):
        assert client.post(address, body | wrong, "application/json").status_code == 400
    assert client.post(address, body, "application/json").json() == body
    pages.submit(client, "/reservoir-levels/", "Publish", reservoir="Örnek Baraj", level_cm="825,20", fullness_bp="62")
    client.logout()
    assert client.get(f"{API}reservoirs/", {"first": today, "last": today}).json()["rows"] == [
        {"day": str(today), "reservoir": "Örnek Baraj", "level": "825.20", "fullness": "62.00"}
    ]
    assert "Örnek Baraj" in client.get("/transparency/data/reservoirs/").text


def test_the_demo_enters_its_reservoirs(market):
    turn = Turn(is_busy=True)
    turn.actors = {cast.SYSTEM_OPERATOR: world.actor(Role.SYSTEM_OPERATOR)}
    reservoirs.enter(turn, clock.today())
    rows = CATALOGUE["reservoirs"].rows(clock.today(), clock.today())
    assert [row["reservoir"] for row in rows] == ["Örnek Baraj", "Örnek Vadi"]
