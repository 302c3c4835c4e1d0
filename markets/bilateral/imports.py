"""The file door to bilateral contracts: `contracts.csv`."""

from collections.abc import Iterator

from markets.bilateral import operations
from mms.core import calendar, tables, web
from mms.core.actors import Actor
from mms.core.errors import Problem, Refusal, refuse_any
from mms.core.tables import Column
from mms.core.text import Message, msg
from registration.rules.kinds import DEFAULT_ZONE

LAYOUT = tables.Layout(
    "contracts",
    msg("Bilateral contracts"),
    (
        Column("seller", tables.Code(), msg("Seller"), aliases=("Satıcı",), example="GAS"),
        Column("buyer", tables.Code(), msg("Buyer"), aliases=("Alıcı",), example="TOWN"),
        Column("date", tables.Day(), msg("Date"), example="2024-02-01", field="day"),
        Column("hour", tables.Hour(), msg("Hour"), example=("0", "1")),
        Column("lots", tables.Integer(), msg("Lots"), aliases=("Lot",), example=("2000", "1850")),
        Column("zone", tables.Code(), msg("Zone"), optional=True, default=DEFAULT_ZONE, example=DEFAULT_ZONE),
    ),
)


def notify_rows(*, actor: Actor, table: tables.Table) -> Message:
    """Notify each day that the rows mention, as its seller or its buyer. An hour without a row has no volume."""
    table.refuse_repeats("seller", "buyer", "zone", "date", "hour")
    refuse_any(tables.capped(list(_hours_beyond_the_day(table))))
    groups = table.group_by("seller", "buyer", "zone")
    proposals = [
        operations.Proposal(seller, buyer, {day: _day_lots(one) for day, one in group.group_by("date").items()}, zone)
        for (seller, buyer, zone), group in groups.items()
    ]
    try:
        return operations.notify_many(actor=actor, proposals=proposals).summary
    except Refusal as refused:
        by_index = dict(enumerate(groups.values()))
        placed = [
            by_index.get(int(problem.place.get("proposal", -1)), table[:0]).place(problem)
            for problem in refused.problems[: tables.rows.MAX_PROBLEMS]
        ]
        raise type(refused)(*tables.capped(placed, len(refused.problems))) from None


def _hours_beyond_the_day(rows: tables.Table) -> Iterator[Problem]:
    for day, of_day in rows.group_by("date").items():
        hours = calendar.hours_in_day(day)
        for row in of_day:
            if row["hour"] >= hours:
                yield row.problem(msg("{day} has the hours 0 to {last}.", day=day, last=hours - 1), column="hour")


def _day_lots(rows: tables.Table) -> list[int]:
    given = dict(rows.tuples("hour", "lots"))
    return [given.get(hour, 0) for hour in range(calendar.hours_in_day(rows[0]["date"]))]


CONTRACTS = web.Importer(LAYOUT, notify_rows)
