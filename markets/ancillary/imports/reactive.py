"""`reactive_records.csv`, a row a minute, and `compensator_withdrawals.csv`, a row an hour."""

from collections import defaultdict
from datetime import date

from django.db import transaction

from markets.ancillary.operations import reactive
from mms.core import calendar, tables, web
from mms.core.actors import Actor
from mms.core.tables import Code, Column, Day, Hour, Instant, Layout, Number
from mms.core.text import Message, msg

_UNIT = Column("unit", Code(), msg("Unit"), example="DAM1")


@transaction.atomic
def import_records(*, actor: Actor, table: tables.Table) -> Message:
    count = 0
    for unit, rows in table.group_by("unit").items():
        days: dict[date, list[reactive.Sample]] = defaultdict(list)
        for at, volts, kvar in rows.tuples("time", "voltage_kv", "reactive_mvar"):
            days[calendar.day_of(at)].append(reactive.Sample(at, volts, kvar))
        with rows.placing():
            for day, samples in days.items():
                reactive.record_day(actor=actor, unit=unit, day=day, samples=samples)
        count += len(days)
    return msg("Daily records stored: {count}.", count=count)


@transaction.atomic
def import_withdrawals(*, actor: Actor, table: tables.Table) -> Message:
    table.refuse_repeats("unit", "date", "hour")
    for unit, rows in table.group_by("unit").items():
        months: dict[date, dict[tuple[date, int], int]] = defaultdict(dict)
        for row in rows:
            hours = months[calendar.month_of(row["date"])]
            hours[row["date"], row["hour"]] = row["withdrawn_mwh"]
        with rows.placing():
            for month, hours in months.items():
                reactive.record_compensation(actor=actor, unit=unit, month=month, withdrawn_wh=hours)
    return msg("Hours stored: {count}.", count=len(table))


RECORDS = web.Importer(
    Layout(
        "reactive_records",
        msg("Reactive power records"),
        (
            _UNIT,
            Column("time", Instant(), msg("Time"), example="2024-02-01 10:00"),
            Column("voltage_kv", Number(3, minimum=0), msg("Voltage (kV)"), optional=True, example="154.2"),
            Column("reactive_mvar", Number(3), msg("Reactive power (MVAr)"), optional=True, example="40.5"),
        ),
    ),
    import_records,
)
WITHDRAWALS = web.Importer(
    Layout(
        "compensator_withdrawals",
        msg("Compensators' withdrawals"),
        (
            _UNIT,
            Column("date", Day(), msg("Date"), example="2024-02-01"),
            Column("hour", Hour(), msg("Hour"), example="10"),
            Column("withdrawn_mwh", Number(6, minimum=0), msg("Withdrawn (MWh)"), field="withdrawn_wh", example="2.5"),
        ),
    ),
    import_withdrawals,
)
