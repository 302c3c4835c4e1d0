import pytest

from markets.dayahead import books
from markets.dayahead.models import Auction, Confirmation, Order
from markets.dayahead.queries import book, results
from markets.dayahead.rules import auction as solver
from markets.dayahead.rules.auction import hour_curves
from mms.core import clock, tables, timetable
from mms.core.actors import Role
from mms.core.models import Objection, Run
from tests import pages, world
from tests.markets.dayahead.trading import CAP, block, curve, flat, play_to, submit

HOURLY, BLOCKS, FLEXIBLE = (f"/day-ahead/orders/{page}/?day=2024-02-01" for page in ("hourly", "blocks", "flexible"))
CONFIRMATIONS = "/day-ahead/confirmations/?day=2024-02-01"
HOUR_3 = {"3-price1": "0", "3-lots1": "50", "3-price3": "2.700,00", "3-lots3": "-20"}


@pytest.fixture
def signed_in(client, companies):
    def sign_in(who):
        client.force_login(world.user(companies.get(who, who)))
        return client

    return sign_in


def test_the_grid_submits_replaces_and_withdraws_hourly_orders(signed_in):
    client = signed_in("GAS")
    assert "version 1, is in force" in pages.submit(client, HOURLY, "Submit", **HOUR_3).text
    pages.submit(client, HOURLY, "Submit", **{"3-lots1": "60"})
    assert book.in_force(world.DAY).get().curves == [[3, [[0, 60], [2700_00, -20]]]]
    emptied = {f"3-{field}{point}": "" for field in ("price", "lots") for point in (1, 2)}
    assert "Withdrawn" in pages.submit(client, HOURLY, "Submit", **emptied).text
    assert not book.in_force(world.DAY)


def test_a_refused_grid_marks_the_cell_and_keeps_what_was_typed(signed_in):
    page = pages.submit(signed_in("GAS"), HOURLY, "Submit", **{**HOUR_3, "3-lots3": "51"}).text
    (marked,) = [cell for cell in page.split("<input ") if 'aria-invalid="true"' in cell]
    assert marked.startswith('name="3-lots3"')
    assert 'value="51"' in marked
    assert "DAP 5(4)" in marked
    assert not Order.objects.exists()


def test_a_price_without_a_volume_is_refused(signed_in):
    page = pages.submit(signed_in("GAS"), HOURLY, "Submit", **HOUR_3, **{"3-price2": "9"})
    assert "Hour 3, point 2: give both" in page.text


def test_copying_a_day_widens_the_grid_to_all_its_points(signed_in, gas):
    (original,) = submit(gas, curve(3, *((tl, -tl) for tl in [*range(9), CAP])))
    pages.submit(signed_in("GAS"), "/day-ahead/orders/hourly/?day=2024-02-02&points=4&copy=2024-02-01", "Submit")
    assert Order.objects.get(day="2024-02-02").curves == original.curves


def test_a_grid_sent_just_after_the_gate_is_refused_with_the_reason(signed_in):
    client = signed_in("GAS")
    clock.move_to(world.at(world.EVE, 12, 30))
    assert "The gate for 2024-02-01 closed" in client.post(HOURLY, {"_block": "hourly", **HOUR_3}).text


def test_blocks_are_entered_linked_edited_and_withdrawn(signed_in):
    client, lots = signed_in("GAS"), {f"{hour}-lots": "-200" for hour in (8, 9, 10)}
    pages.submit(client, BLOCKS, "Submit", price_kurus="900", **lots)
    assert "└ B2" in pages.submit(client, BLOCKS, "Submit", price_kurus="800", parent="B1", **lots).text
    assert "First withdraw the blocks linked to B1" in pages.submit(client, BLOCKS, "Withdraw").text
    pages.submit(client, BLOCKS + "&order=B2", "Submit", price_kurus="700")
    assert [book.indivisible_of(order) for order in book.in_force(world.DAY)] == [
        block(),
        block("B2", tl=700, parent="B1"),
    ]


def test_a_flexible_order_is_entered_with_its_window(signed_in):
    typed = {"price_kurus": "900", "first_hour": "6", "window_end": "20", "0-lots": "-50", "1-lots": "-40"}
    pages.submit(signed_in("GAS"), FLEXIBLE, "Submit", **typed)
    assert book.indivisible_of(Order.objects.get()) == solver.IndivisibleOrder("F1", 6, 900_00, (-50, -40), None, 20)


@pytest.mark.parametrize("url", [HOURLY, BLOCKS, FLEXIBLE])
def test_an_empty_grid_is_refused(signed_in, url):
    assert pages.submit(signed_in("GAS"), url, "Submit", price_kurus="1").status_code == 400


def test_a_share_in_the_shortfalls_shows_its_calculation(signed_in, pencil_day):
    play_to(13, 30)
    assert "-6,000.00 TL × 2,400.0 MWh of 2,400.0 MWh" in signed_in("TOWN").get(CONFIRMATIONS).text


def test_a_participant_reads_its_confirmation_and_objects(signed_in, pencil_day):
    client = signed_in("DAM")
    assert "They are due at 2024-01-31 13:30" in client.get(CONFIRMATIONS).text
    play_to(13, 30)
    assert "Check your day-ahead confirmation" in client.get("/").text
    page = pages.submit(client, CONFIRMATIONS, "Object", grounds="Hour 8 is wrong.").text
    assert all(words in page for words in ("54,000.00", "Accepted at a loss", "Hour 8 is wrong."))
    assert "54,000.00" in signed_in(Role.MARKET_OPERATOR).get(Objection.objects.get().link).text


@pytest.mark.parametrize("who", ["GAS", Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR, Role.METER_READER])
def test_everybody_sees_prices_but_only_traders_the_curves(signed_in, pencil_day, who):
    play_to(14)
    page = signed_in(who).get("/day-ahead/results/?hour=8").text
    assert "975.00" in page  # 21 hours at 1,000 TL and 3 at 800
    assert ("Supply and demand at 08:00" in page) == (who in ("GAS", Role.MARKET_OPERATOR))
    assert "Day-ahead prices (PTF)" in signed_in(who).get("/").text


def test_another_participants_pages_are_not_found_and_the_system_operator_is_kept_out(signed_in, pencil_day):
    play_to(14)
    confirmation = Confirmation.objects.get(participant__code="DAM")
    for url in (f"/day-ahead/orders/{pencil_day[2].pk}/", f"/day-ahead/confirmations/{confirmation.pk}/"):
        statuses = [signed_in(who).get(url).status_code for who in ("DAM", "GAS", Role.SYSTEM_OPERATOR)]
        assert statuses == [200, 404, 403]
    for url in ("/day-ahead/console/", "/day-ahead/days/2024-02-01/runs/1/book/"):
        assert signed_in("GAS").get(url).status_code == 403


def test_the_console_shows_the_search_while_it_runs(signed_in, gas):
    submit(gas, *flat(1))
    run = Run.objects.create(event="dayahead.clear", day=world.DAY, due_at=clock.now())
    timetable.report_progress(run, surplus_kurus=100_00, bound_kurus=120_00, seconds=7.5, nodes=3)
    page = signed_in(Role.MARKET_OPERATOR).get("/day-ahead/console/").text
    assert "Best surplus 100.00 TL; bound 120.00 TL; 7 of at most 300 seconds." in page


def test_a_runs_exported_book_clears_to_the_same_prices(signed_in, pencil_day):
    play_to(14)
    data = signed_in(Role.MARKET_OPERATOR).get("/day-ahead/days/2024-02-01/runs/1/book/").content
    exported = books.read_book(tables.Source(data, "book.csv"), floor_kurus=0, cap_kurus=CAP * 100)
    assert solver.clear(exported).prices_kurus["TR1"][7:9] == (1000_00, 800_00)


def test_an_hours_chart_reads_that_hour_alone_and_shows_the_same_curves(pencil_day, gas):
    play_to(13, 30)
    auction = Auction.objects.get()
    assert [curve.hour for curve in book.hour_of(auction, zone="TR1", hour=9).hourly] == [9, 9]
    whole = hour_curves(book.book_of(auction).book, 9, zone="TR1", result=book.result_of(auction))
    assert results.curves(actor=gas, day=world.DAY, zone="TR1", hour=9) == whole


def test_the_database_sums_a_confirmation_as_the_confirmation_does(pencil_day, operator):
    play_to(13, 30)
    rows = results.with_totals(results.confirmations(actor=operator, day=world.DAY))
    assert len(rows) == 3
    assert [(r.day_bought_lots, r.day_sold_lots, r.day_difference_kurus, r.day_net_kurus) for r in rows] == [
        (sum(r.bought_lots), sum(r.sold_lots), r.difference_kurus, r.net_kurus) for r in rows
    ]
