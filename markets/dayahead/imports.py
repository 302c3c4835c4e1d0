"""The file door to day-ahead orders: `day_ahead_orders.csv`, which is an order book with a date and a participant."""

from datetime import date

from django.db import transaction

from markets.dayahead import books, operations
from mms.core import tables, web
from mms.core.actors import Actor, Duty
from mms.core.errors import refusal
from mms.core.tables import Column
from mms.core.text import Message, msg
from registration.models import Participant

LAYOUT = tables.Layout(
    "day_ahead_orders",
    msg("Day-ahead orders"),
    (
        Column("date", tables.Day(), msg("Date"), optional=True, field="day"),
        Column("participant", tables.Code(), msg("Participant"), optional=True),
        *books.ORDER_COLUMNS,
    ),
)


@transaction.atomic
def submit_rows(*, actor: Actor, table: tables.Table, day: date | None = None) -> Message:
    """Submit the actor's own orders, for any number of days. `day` is that of rows without a date."""
    own = Participant.objects.get(pk=actor.require_participant(Duty.TRADE)).code
    if not table:
        raise refusal(msg("The file holds no orders."), file=table.file)
    for code, rows in table.group_by("participant").items():
        if code not in (None, own):
            raise rows[0].refusal(msg("You can submit orders only for {own}.", own=own), column="participant")
    curves = wholes = 0
    days = table.group_with(lambda row: row["date"] or day)
    for delivery_day, rows in days.items():
        if delivery_day is None:
            raise rows[0].refusal(msg("Give the delivery day."), "DUY 53(3)", column="date")
        hourly, indivisible = books.orders_from_rows(rows)
        with rows.placing():
            operations.submit_orders(actor=actor, day=delivery_day, hourly=hourly, indivisible=indivisible)
        curves, wholes = curves + len(hourly), wholes + len(indivisible)
    return msg(
        "Hourly orders: {hourly}. Block and flexible orders: {others}. Delivery: {days}.",
        hourly=curves,
        others=wholes,
        days=", ".join(map(str, sorted(days))),
    )


ORDERS = web.Importer(LAYOUT, submit_rows)
