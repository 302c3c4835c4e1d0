"""The one reader and the one writer of tables. Nothing here imports Django.

A file format is declared once, and serves the reader, the template and the upload page::

    LAYOUT = Layout("contracts", msg("Bilateral contracts"), (
        Column("seller", Code(), msg("Seller"), aliases=("Satıcı",), example="GAS"),
        Column("date", Day(), msg("Date"), example="2024-02-01"),
        Column("hour", Hour(), msg("Hour"), example="0"),
        Column("price", Number(2, minimum=0), msg("Price"), field="price_kurus", example="1250.50"),
        Column("zone", Code(), msg("Zone"), optional=True, default="TR1"),
    ))

    table = read(data, "contracts.csv", LAYOUT)
    for (seller, day), rows in table.group_by("seller", "date").items():
        with rows.placing():  # A refusal from the operation gets its file, row and column.
            notify(seller=seller, day=day, prices_kurus=dict(rows.tuples("hour", "price")))
"""

from mms.core.tables._cells import MAX_BYTES, MAX_ROWS
from mms.core.tables.kinds import BadValue, Cell, Choice, Code, Kind, Text, YesNo, fold
from mms.core.tables.layout import Column, Layout
from mms.core.tables.numbers import DecimalMark, Integer, Number
from mms.core.tables.reader import Source, read, read_path
from mms.core.tables.rows import Row, Table, capped
from mms.core.tables.times import Day, Hour, Instant, WallClock
from mms.core.tables.writer import Format, template, workbook, write

__all__ = [
    "MAX_BYTES",
    "MAX_ROWS",
    "BadValue",
    "Cell",
    "Choice",
    "Code",
    "Column",
    "Day",
    "DecimalMark",
    "Format",
    "Hour",
    "Instant",
    "Integer",
    "Kind",
    "Layout",
    "Number",
    "Row",
    "Source",
    "Table",
    "Text",
    "WallClock",
    "YesNo",
    "capped",
    "fold",
    "read",
    "read_path",
    "template",
    "workbook",
    "write",
]
