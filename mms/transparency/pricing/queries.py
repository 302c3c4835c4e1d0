"""Reading the two files, or a price file and a statement, into priced hours."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from django.core.files.uploadedfile import UploadedFile

from mms.core import calendar, tables, text
from mms.core.actors import Actor, Role
from mms.core.errors import refusal, refuse_any
from mms.core.parameters import ALWAYS, Rules
from mms.core.tables import Column
from mms.core.text import Message, msg
from mms.transparency import price_files
from mms.transparency.rules import own_imbalances
from settlement.statements.queries import statements, volumes

MAX_DAYS = 5 * 366

LAYOUT = tables.Layout(
    "imbalances",
    msg("Hourly imbalances"),
    (
        Column("date", tables.Day(), msg("Date"), example="2024-02-01"),
        Column("hour", tables.Hour(), msg("Hour"), example=("0", "1")),
        Column(
            "imbalance_mwh",
            tables.Number(6),
            msg("Imbalance"),
            aliases=("Dengesizlik", "Dengesizlik miktarı", "Enerji dengesizlik miktarı", "EDM"),
            example=("2.5", "-1.25"),
        ),
    ),
)


@dataclass(frozen=True)
class Pricing:
    hours: list[own_imbalances.ImbalanceHour]
    totals: own_imbalances.Totals
    gaps: list[Message]


def settled_months(*, actor: Actor) -> list[date]:
    return list(dict.fromkeys(statements.statements(actor=actor).values_list("run__month", flat=True)))


def price_imbalances(
    *,
    actor: Actor,
    prices: UploadedFile,
    imbalances: UploadedFile | None = None,
    month: date | None = None,
    decimal_mark: str | None = None,
) -> Pricing:
    """By the built-in rulebook, since the prices are the real market's."""
    actor.require(Role.PARTICIPANT)
    if imbalances is not None and month is None:
        imbalances_wh = _from_file(_source(imbalances, decimal_mark))
    elif month is not None and imbalances is None:
        imbalances_wh = _settled(actor, month)
    else:
        raise refusal(msg("Give either a file of imbalances or a settled month."))
    published, _ = price_files.read(_source(prices, decimal_mark), Rules(ALWAYS))
    if all(hour.long_kurus is None for hour in published):
        cause = msg("No imbalance price follows from this file. It needs PTF and SMF, and from 2026 the direction.")
        raise refusal(cause, file=prices.name or "")
    hours = own_imbalances.price(imbalances_wh, published)
    totals = own_imbalances.totals(hours)
    if not totals.priced_hours:
        raise refusal(
            msg(
                "No hour can be priced: the imbalances are of {first} to {last}, and the prices of {start} to {end}.",
                first=hours[0].day,
                last=hours[-1].day,
                start=calendar.day_of(published[0].start),
                end=calendar.day_of(published[-1].start),
            )
        )
    return Pricing(hours, totals, own_imbalances.gaps(hours))


def _source(file: UploadedFile, decimal_mark: str | None) -> tables.Source:
    return tables.Source(file.read(tables.MAX_BYTES + 1), file.name or "", decimal_mark)


def _from_file(source: tables.Source) -> dict[tuple[date, int], int]:
    table = source.read(LAYOUT)
    if not (days := table.column("date")):
        raise refusal(msg("The file has a header but no rows."), file=table.file)
    if (max(days) - min(days)).days >= MAX_DAYS:
        raise refusal(msg("The file spans more than {limit} days. Split it.", limit=MAX_DAYS), file=table.file)
    table.refuse_repeats("date", "hour")
    beyond = [
        row.problem(msg("{day} has no hour {hour}: the first is 0.", day=row["date"], hour=row["hour"]), column="hour")
        for row in table
        if row["hour"] >= calendar.hours_in_day(row["date"])
    ]
    refuse_any(tables.capped(beyond))
    return {(day, hour): wh for day, hour, wh in table.tuples("date", "hour", "imbalance_mwh")}


def _settled(actor: Actor, month: date) -> dict[tuple[date, int], int]:
    """The participant's own imbalance on its latest statement, netted over the zones."""
    found: Counter[tuple[date, int]] = Counter()
    if statement := statements.statements(actor=actor, month=month).first():
        for zone in volumes.zones_of(statement):
            for row in volumes.position_hours(statement, zone):
                found[row.day, row.hour] += row.own_imbalance_wh
    if not found:
        raise refusal(msg("You have no settled imbalances for {month}.", month=text.month(month)), field="month")
    return dict(found)
