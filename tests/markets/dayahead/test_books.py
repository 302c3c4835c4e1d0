import io
import json
import subprocess
import sys
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from markets.dayahead import books
from markets.dayahead.rules.auction import Book, HourlyOrder, clear
from mms.core import tables
from mms.core.errors import Refusal
from mms.core.tables import Format, Source
from tests.markets.dayahead.auction.exhaustive import random_book

HEADER = "order,type,hour,price,lots,parent,window_end\n"
HOURLY = "D,hourly,1,0,400,,\nD,hourly,1,2000,400,,\nS,hourly,1,0,0,,\nS,hourly,1,2000,-2000,,\n"


def read(rows, lines=None):
    limits = Source(f"from,to,hour,lots\n{lines}".encode(), "lines.csv") if lines else None
    return books.read_book(Source((HEADER + rows).encode(), "book.csv"), floor_kurus=0, cap_kurus=200_000, lines=limits)


@pytest.mark.parametrize(
    ("rows", "row", "column", "words"),
    [
        ("D,hourly,0,500,400,,", 6, "hour", "name of its own"),
        ("D,block,1,500,400,,", 6, "type", "name of its own"),
        ("D,hourly,1,0,400,,", 6, "price", "two volumes at 0.00"),
        ("D,hourly,1,500,401,,", 6, "lots", "as the price rises"),
        ("D,hourly,1,2000.01,400,,", 6, "price", "to the cap"),
        ("E,hourly,1,0,5,,\nE,hourly,1,1999,5,,", 7, "price", "to the cap"),
        ("E,hourly,1,0,5,D,", 6, "parent", "Only a block"),
        ("B,block,0,5,-1,,\nB,block,1,6,-1,,", 7, "price", "another value"),
        ("B,block,0,5,-1,,\nB,block,0,5,-1,,", 7, "hour", "one row for each"),
        ("B,block,0,5,-1,,\nB,block,2,5,-1,,", 7, "hour", "none left out"),
        ("B,block,0,5,-1,,\nB,block,1,5,1,,", 7, "lots", "both buys and sells"),
        ("B,block,1,5,-1,,\nB,block,2,5,-1,,", 7, "hour", "end with hour 1"),
        ("B,block,0,5,0,,", 6, "lots", "no volume"),
        ("B,block,0,-5,1,,", 6, "price", "must be between"),
        ("B,block,0,5,99999999999,,", 6, "lots", "most allowed"),
        ("B,block,0,5,1,X,", 6, "parent", "not a block order"),
        ("B,block,0,5,1,D,", 6, "parent", "not a block order"),
        ("B,block,0,5,1,B,", 6, "parent", "own ancestor"),
        ("A,block,0,5,1,B,\nB,block,0,5,1,C,\nC,block,0,5,1,B,", 7, "parent", "own ancestor"),
        ("B,block,0,5,1,,1", 6, "window_end", "no other order"),
        ("F,flexible,0,5,1,,", 6, "window_end", "needs the last hour"),
        ("F,flexible,1,5,1,,0", 6, "window_end", "ends before"),
        ("F,flexible,0,5,1,,2", 6, "window_end", "end with hour 1"),
    ],
)
def test_an_incoherent_book_is_refused_at_its_row_and_column(rows, row, column, words):
    with pytest.raises(Refusal, match=words) as refused:
        read(HOURLY + rows)
    assert str(refused.value).startswith(f"book.csv, row {row}, column {column}: ")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("A,A,0,5", "two different"),
        ("A,B,2,5", "ends with hour 1"),
        ("A,B,0,-5", "least"),
        ("A,B,0,5\nA,B,0,6", "repeats"),
    ],
)
def test_incoherent_trade_limits_are_refused(lines, words):
    with pytest.raises(Refusal, match=f"lines.csv, row .*{words}"):
        read(HOURLY, lines)


def test_a_book_without_hourly_orders_is_refused():
    with pytest.raises(Refusal, match=r"book\.csv: The book has no hourly orders"):
        read("")


def test_a_book_with_too_many_zones_is_refused():
    with pytest.raises(Refusal, match="at most 16 zones"):
        read(HOURLY, "\n".join(f"TR1,Z{n},0,1" for n in range(16)))


@pytest.mark.parametrize("hours", [23, 25])
def test_the_day_has_as_many_hours_as_the_hourly_orders_cover(hours):
    prices = clear(read(HOURLY.replace("hourly,1", f"hourly,{hours - 1}"))).prices_kurus["TR1"]
    assert prices == (100_000,) * (hours - 1) + (40_000,)


def test_an_orders_rows_may_come_in_any_order_and_a_child_before_its_parent():
    book = read("C,block,1,5,-2,P,\nC,block,0,5,-1,P,\nP,block,0,5,-1,,\n" + "".join(HOURLY.splitlines(True)[::-1]))
    assert [(order.name, order.lots) for order in book.hourly] == [("S", (0, -2000)), ("D", (400, 400))]
    assert [(o.name, o.first_hour, o.lots) for o in book.indivisible] == [("C", 0, (-1, -2)), ("P", 0, (-1,))]


@pytest.mark.parametrize("form", Format)
def test_a_written_book_reads_back_the_same(form):
    for seed in range(5):
        book = random_book(seed, zones=2)
        source, lines = Source(books.write_book(book, form), "book"), Source(books.write_limits(book, form), "lines")
        assert books.read_book(source, floor_kurus=book.floor_kurus, cap_kurus=book.cap_kurus, lines=lines) == book


def test_a_written_book_keeps_an_empty_last_hour_and_reaches_a_raised_cap():
    book = replace(Book(24, 0, 300_000), hourly=(HourlyOrder("A", 3, (0, 200_000), (10, -30)),))
    back = books.read_book(Source(books.write_book(book), "book.csv"), floor_kurus=0, cap_kurus=300_000)
    assert clear(back).prices_kurus == clear(book).prices_kurus


def test_the_template_holds_one_order_of_each_kind():
    hourly, indivisible = books.orders_from_rows(tables.read(tables.template(books.ORDER_BOOK), "t", books.ORDER_BOOK))
    assert (len(hourly), [order.is_flexible for order in indivisible]) == (1, [False, True])


def test_the_command_prints_the_result_as_json(tmp_path):
    path, out = tmp_path / "book.csv", io.StringIO()
    path.write_text(HEADER + HOURLY + "B,block,1,390.00,-100,,\n")
    call_command("clear", str(path), stdout=out)
    result = json.loads(out.getvalue())
    # 40 MWh worth 2,000 TL, less 30 MWh at 150 TL on average and 10 MWh at 390 TL.
    assert (result["status"], result["surplus"], result["bound"]) == ("optimal", "71600.00", "71600.00")
    assert result["prices"] == {"TR1": ["1000.00", "300.00"]}
    assert (result["accepted"], result["lots"]) == ({"B": 1}, {"D": 400, "S": -300})


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--time-limit", "nan"], "not a number of seconds"),
        (["--time-limit=-1"], "not a number of seconds"),
        (["--cap", "1e99"], "too large"),
        (["--floor", "2000"], "must be below"),
        (["--lines", "absent.csv"], "absent.csv: The file cannot be opened"),
        (["--out", "absent/result.json"], "cannot be written"),
    ],
)
def test_the_command_refuses_bad_options(tmp_path, options, words):
    (tmp_path / "book.csv").write_text(HEADER + HOURLY)
    with pytest.raises((Refusal, CommandError), match=words):
        call_command("clear", str(tmp_path / "book.csv"), *options)


@pytest.mark.parametrize(("name", "best"), [("r1", "506971570.40"), ("r3", "503081189.27"), ("veri4", "466409896.64")])
def test_a_full_size_book_clears_to_its_known_optimum_with_no_fault(shared, tmp_path, name, best):
    book, out = shared / "data" / "books" / f"{name}.csv", tmp_path / "result.json"
    call_command("clear", str(book), "--out", str(out))
    verdict = subprocess.run(
        [sys.executable, shared / "tools" / "referee.py", book, out], capture_output=True, text=True
    )
    assert verdict.stdout == f"0 faults, surplus {best} TL\n"
    assert json.loads(out.read_text())["surplus"] == best


def test_a_parent_may_be_outside_the_rows_only_if_links_go_unchecked():
    rows = Source(f"{HEADER}C,block,1,100,-10,P,".encode(), "book.csv").read(books.ORDER_BOOK)

    _, (child,) = books.orders_from_rows(rows, check_links=False)

    assert child.parent == "P"
    with pytest.raises(Refusal, match="is not a block order here"):
        books.orders_from_rows(rows)


@pytest.mark.parametrize(("options", "accepted"), [([], {"P": 0, "C": 0}), (["--in-turn"], {})])
def test_in_turn_a_cheap_child_does_not_bring_in_its_parent(tmp_path, options, accepted):
    """Alone, the curves cross at 400 TL, and the parent asks 401."""
    (tmp_path / "book.csv").write_text(
        "order,type,hour,price,lots,parent\nD,hourly,0,0,400,\nD,hourly,0,2000,400,\nS,hourly,0,0,0,\n"
        "S,hourly,0,2000,-2000,\nP,block,0,401,-10,\nC,block,0,0,-100,P\n"
    )
    call_command("clear", str(tmp_path / "book.csv"), *options, "--out", str(tmp_path / "result.json"))
    assert json.loads((tmp_path / "result.json").read_text())["accepted"] == accepted
