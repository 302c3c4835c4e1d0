"""The file door to the intraday market: `intraday_orders.csv`."""

from datetime import datetime

from markets.intraday import operations
from markets.intraday.rules import contracts
from markets.intraday.rules.kinds import Execution, Side
from mms.core import clock, tables, web
from mms.core.actors import Actor, Duty
from mms.core.errors import Problem, Refusal, refuse_any
from mms.core.tables import Column
from mms.core.text import Message, msg
from registration.models import Participant
from registration.rules.kinds import DEFAULT_ZONE

LAYOUT = tables.Layout(
    "intraday_orders",
    msg("Intraday orders"),
    (
        Column("order", tables.Code(), msg("Order"), optional=True, default="", field="reference", example=("A", "B")),
        Column("time", tables.Instant(), msg("Time"), aliases=("Zaman",), optional=True),
        Column("participant", tables.Code(), msg("Participant"), optional=True),
        Column("contract", tables.Code(), msg("Contract"), aliases=("Kontrat",), example=("PH24020114", "PH24020115")),
        Column("price", tables.Number(2), msg("Price"), field="price_kurus", example=("1907.73", "2050.00")),
        Column("lots", tables.Integer(), msg("Lots"), aliases=("Lot",), field="volume_lots", example=("117", "-57")),
        Column("zone", tables.Code(), msg("Zone"), optional=True, default=DEFAULT_ZONE, example=DEFAULT_ZONE),
        Column("block_hours", tables.Integer(), msg("Block hours"), optional=True, default=0),
        Column("execution", tables.Choice(Execution), msg("Execution"), optional=True, default=Execution.REST),
        Column("peak_lots", tables.Integer(), msg("Shown lots"), optional=True),
        Column("expires_at", tables.Instant(), msg("Expiry"), optional=True),
    ),
)


def place_rows(*, actor: Actor, table: tables.Table) -> Message:
    """Place the rows now, in the file's order. Positive lots buy, negative lots sell."""
    own_code = Participant.objects.get(pk=actor.require_participant(Duty.TRADE)).code
    now, tickets, problems = clock.now(), [], list[Problem]()
    for row in table:
        try:
            with row.placing():
                tickets.append(_ticket(row, own_code, now))
        except Refusal as refused:
            problems += refused.problems
    refuse_any(tables.capped(problems))
    try:
        orders = operations.place_many(actor=actor, tickets=tickets)
    except Refusal as refused:
        placed = [_rows_of(problem, table).place(problem) for problem in refused.problems]
        raise type(refused)(*tables.capped(placed)) from None
    return msg(
        "Orders placed: {count}. Lots traded at once: {lots}.",
        count=len(orders),
        lots=sum(order.filled_lots for order in orders),
    )


def _ticket(row: tables.Row, own_code: str, now: datetime) -> operations.Ticket:
    if row["participant"] not in (None, own_code):
        raise row.refusal(msg("You can place orders only for {code}.", code=own_code), column="participant")
    if row["time"] and row["time"] > now:
        raise row.refusal(msg("Orders are placed at once, and {time} has not come.", time=row["time"]), column="time")
    side = Side.BUY if row["lots"] > 0 else Side.SELL
    contract = contracts.parse(row["contract"])
    terms = {name: row[name] for name in ("block_hours", "execution", "peak_lots", "expires_at")}
    return operations.Ticket(contract, side, row["price"], abs(row["lots"]), row["zone"], row["order"], **terms)


def _rows_of(problem: Problem, rows: tables.Table) -> tables.Table:
    """The row that a problem is about, or none where it is about them all."""
    if "ticket" in problem.place:
        return rows[int(problem.place["ticket"]) :][:1]
    return rows if len(rows) == 1 else rows[:0]


ORDERS = web.Importer(LAYOUT, place_rows)
