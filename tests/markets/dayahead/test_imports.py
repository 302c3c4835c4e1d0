import csv
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest

from markets.dayahead import books, imports, operations, queries
from markets.dayahead.models import Order
from markets.dayahead.queries import book
from mms.core import calendar, clock, tables
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Refusal
from mms.core.parameters import Rules
from tests import world

HEADER = "date,participant,order,type,hour,price,lots,parent,window_end\n"
GOOD = "2024-02-01,GAS,H1,hourly,0,0.00,45,,\n2024-02-01,GAS,H1,hourly,0,2700.00,-12,,\n"


def load(actor, text, **given):
    return imports.submit_rows(actor=actor, table=tables.read(text.encode(), "orders.csv", imports.LAYOUT), **given)


def test_a_file_holds_orders_of_every_kind_for_several_days(gas):
    said = load(gas, HEADER + GOOD + "2024-02-02,,F1,flexible,6,200.00,-50,,20\n")
    assert str(said) == "Hourly orders: 1. Block and flexible orders: 1. Delivery: 2024-02-01, 2024-02-02."
    hourly, flexible = Order.objects.order_by("id")
    assert hourly.curves == [[0, [[0, 45], [2700_00, -12]]]]
    assert (flexible.day, flexible.first_hour, flexible.window_end) == (date(2024, 2, 2), 6, 20)


def test_rows_without_a_date_are_for_the_day_given(gas):
    text = "order;type;hour;price;lots\nH1;saatlik;0;0;5\nH1;saatlik;0;2.700,00;5\n"
    with pytest.raises(Refusal, match="row 2, column date: Give the delivery day"):
        load(gas, text)
    load(gas, text, day=world.DAY)
    assert Order.objects.get().day == world.DAY


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["2024-02-01,TOWN,F,flexible,6,2,-50,,20"], "row 4, column participant: You can submit orders only for GAS"),
        (["2024-02-09,GAS,F,flexible,6,2,-50,,20"], "row 4: Orders for 2024-02-09 are taken from"),
        ([f"2024-02-02,,B,block,{h},2,{q},," for h, q in enumerate([5, 5, 16])], "row 6, column lots: Order B: hour 2"),
        ([f"2024-02-01,,H2,hourly,1,{p},5,," for p in (0, 2700, 2800)], "row 6, column price: Hour 1: 2,800.00"),
    ],
)
def test_a_refused_file_names_the_row_and_stores_nothing(gas, rows, words):
    with pytest.raises(Refusal, match=words):
        load(gas, HEADER + GOOD + "\n".join(rows))
    assert not Order.objects.exists()


def test_a_published_book_reaches_the_auction_unchanged(db, shared):
    day, source = date(2020, 7, 1), tables.Source.from_path(shared / "data/books/r1.csv")
    published = books.read_book(source, floor_kurus=0, cap_kurus=2000_00)
    with clock.frozen(world.at(day - calendar.DAY, 9)):
        world.open_market(day)
        ids = [world.participant(f"P{n}").pk for n in range(20)]
        operations.enter_book(actor=world.actor(Role.MARKET_OPERATOR), day=day, book=published, participant_ids=ids)
    read = book.assemble(book.in_force(day), day=day, floor_kurus=0, cap_kurus=2000_00).book

    def by_hour(orders):
        return [(order.hour, order.prices_kurus, order.lots) for order in sorted(orders, key=lambda order: order.hour)]

    assert by_hour(read.hourly) == by_hour(published.hourly)
    assert [order.lots for order in read.indivisible] == [order.lots for order in published.indivisible]


def test_a_month_of_orders_gives_the_prices_and_amounts_of_an_outside_calculation(market, shared):
    case = shared / "cases/month-2024-02"
    table = tables.read_path(case / "day_ahead_orders.csv", imports.LAYOUT)
    companies = {code: world.participant(code) for code in ("GAS", "DAM", "TOWN", "SHOP", "TRADE")}
    for day, of_day in table.group_by("date").items():
        clock.move_to(world.at(day - calendar.DAY, 9))
        for code, rows in of_day.group_by("participant").items():
            imports.submit_rows(actor=world.actor(companies[code]), table=rows)
        clock.move_to(world.at(day - calendar.DAY, 13, 30))
        for step in (operations.check_orders, operations.clear_auction, operations.publish):
            step(actor=TIMETABLE, day=day)
        clock.move_to(world.at(day - calendar.DAY, 14))
        operations.finalise(actor=TIMETABLE, day=day)

    month, codes, totals = (
        {"first": world.DAY, "end": date(2024, 3, 1)},
        {c.pk: c.code for c in companies.values()},
        Counter(),
    )
    for trades in queries.final_trades(**month):
        totals[codes[trades.participant_id], "day_ahead_sales"] += sum(trades.sales_kurus)
        totals[codes[trades.participant_id], "day_ahead_purchases"] += sum(trades.purchases_kurus)
        totals[codes[trades.participant_id], "day_ahead_difference"] += trades.difference_kurus
    lines = csv.DictReader((case / "expected/statements.csv").read_text().splitlines())
    expected = {
        (r["participant"], r["item"]): Decimal(r["amount"]) * 100 for r in lines if r["item"].startswith("day_")
    }
    # The outside calculation rounds only a month's total, so it allows each line 1 TL.
    assert {key for key in {*totals, *expected} if abs(totals[key] - expected.get(key, 0)) > 100} == set()
    assert totals.total() == 0
    hours = csv.DictReader((case / "expected/prices.csv").read_text().splitlines())
    prices = [kurus for _, series in sorted(queries.final_prices(**month).items()) for kurus in series]
    assert prices == [Decimal(row["mcp"]) * 100 for row in hours]


def test_a_file_with_only_a_header_is_refused(gas):
    with pytest.raises(Refusal, match="holds no orders"):
        load(gas, HEADER)


def test_an_uploaded_block_is_linked_to_a_parent_that_is_already_in_force(gas):
    child = HEADER + "".join(f"2024-02-01,,B2,block,{hour},900,-5,B1,\n" for hour in range(3))
    with pytest.raises(Refusal, match="row 2, column parent: Order B2: there is no block order B1"):
        load(gas, child)
    load(gas, HEADER + "".join(f"2024-02-01,,B1,block,{hour},900,-5,,\n" for hour in range(3)))
    load(gas, child)
    assert Order.objects.get(name="B2").parent == "B1"


@pytest.mark.parametrize("day", [date(2015, 1, 5), date(2021, 3, 1), date(2026, 5, 1)])
def test_a_days_template_is_accepted_on_that_day(db, day):
    with clock.frozen(world.at(day - calendar.DAY, 9)):
        world.open_market(day)
        load(world.actor(world.participant("GAS")), tables.template(imports.layout_on(Rules(day))).decode(), day=day)
    assert Order.objects.count() == 3


@pytest.mark.parametrize(("lots", "words"), [(-15, "multiples of 10 lots, and -15 is not"), (10, "may only sell")])
def test_before_june_2016_volumes_are_whole_mwh_and_flexible_orders_sell(db, lots, words):
    with clock.frozen(world.at(date(2016, 5, 30), 9)):
        world.open_market(date(2016, 5, 31))
        actor, row = world.actor(world.participant("GAS")), f",,F,flexible,6,200,{lots},,20\n"
        load(actor, HEADER + "2016-06-01" + row)
        with pytest.raises(Refusal, match=words):
            load(actor, HEADER + "2016-05-31" + row)
