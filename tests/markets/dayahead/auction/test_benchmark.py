from benchmarks import order_books, plain_milp
from markets.dayahead import books
from markets.dayahead.rules.auction import Status, clear
from mms.core.tables import Source


def test_a_generated_book_depends_on_its_seed_alone_and_is_coherent():
    book = order_books.generate(7, scale=0.1, zones=3)
    lines = Source(books.write_limits(book), "lines.csv")

    read = books.read_book(Source(books.write_book(book), "book.csv"), floor_kurus=0, cap_kurus=200_000, lines=lines)

    assert read == book == order_books.generate(7, scale=0.1, zones=3) != order_books.generate(8, scale=0.1, zones=3)
    assert (len(book.hourly), book.zones) == (1_500, ("TR1", "TR2", "TR3"))


def test_both_solvers_finish_a_small_generated_book():
    book = order_books.generate(1, scale=0.03)

    assert clear(book).status is Status.OPTIMAL
    assert plain_milp.solve(book, 600) == "optimal"
