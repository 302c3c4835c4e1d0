"""What the switching operations share: gates, checks of a batch, bulk writes and summary notices."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime

from django.db import connection, transaction
from django.db.models import Model, QuerySet

from mms.core import calendar, clock, notices, timetable
from mms.core.actors import Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import Message, msg
from registration.models import Switch
from registration.rules.switching import MAX_BATCH, problem

_ANALYSED_FROM_ROWS = 5000


def pass_gate(event: str) -> tuple[date, datetime]:
    """The current month and the time of the write, unless this deadline of the month has passed."""
    month = calendar.month_of(clock.today())
    now, due = timetable.hold_gate(event, month), timetable.due_at(event, month)
    if now >= due:
        raise refusal(msg("This month's deadline passed at {time}.", time=due), "DUY 30/A")
    return month, now


def check_size(meters: Sequence[str]) -> None:
    if not 0 < len(meters) <= MAX_BATCH:
        raise refusal(msg("Name from 1 to {limit} meters at a time.", limit=MAX_BATCH))
    repeated = (meter for meter, count in Counter(meters).items() if count > 1)
    refuse_any(problem(meter, "meter", msg("{meter} is named twice.", meter=meter), "") for meter in repeated)


def require_among(rows: QuerySet[Switch], meters: Sequence[str]) -> QuerySet[Switch]:
    """These meters' rows, locked. A meter that has none is refused."""
    check_size(meters)
    named = rows.filter(meter__in=meters)
    found = set(named.select_for_update().order_by("id").values_list("meter", flat=True))
    refuse_any(
        problem(meter, "meter", msg("{meter} has no application for which you can do this now.", meter=meter))
        for meter in meters
        if meter not in found
    )
    return named


def copy(table: type[Model], columns: str, rows: Sequence[Sequence[object]]) -> None:
    with connection.cursor() as cursor, cursor.copy(f"COPY {table._meta.db_table} ({columns}) FROM STDIN") as stream:
        for row in rows:
            stream.write_row(row)
    if len(rows) >= _ANALYSED_FROM_ROWS:
        transaction.on_commit(lambda: _analyse(table), robust=True)


def _analyse(table: type[Model]) -> None:
    """Until then the planner takes a new month for empty, and joins and sorts all of it to show one page."""
    with connection.cursor() as cursor:
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {table._meta.db_table}")


def link(month: date) -> str:
    return f"/register/switching/?month={month:%Y-%m}"


def tell(rows: QuerySet[Switch], month: date, subject: Message, *sides: str) -> None:
    """One notice to each participant on these sides of the switches, however many they are."""
    told = {each for side in sides for each in rows.order_by().values_list(side, flat=True).distinct()}
    notices.to_participants(sorted(told), subject, link=link(month))


def tell_readers(month: date, subject: Message) -> None:
    notices.to_role(Role.METER_READER, subject, link=link(month))
