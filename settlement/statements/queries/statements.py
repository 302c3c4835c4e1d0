"""Runs and statements, scoped: a participant has its own, the market operator all, and nobody else any."""

from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet

from mms.core import calendar, clock
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.models import Run
from mms.core.text import msg
from settlement.metering.queries import first_settled_day
from settlement.metering.rules.series import unpack
from settlement.statements.models import Line, SettlementRun, Statement
from settlement.statements.rules import deadlines
from settlement.statements.rules.inputs import day_hours
from settlement.statements.rules.items import Item, Period


@dataclass(frozen=True)
class Entry:
    """A line's part in one day, or in one hour of it."""

    day: date
    hour: int | None
    volume_wh: int
    amount_kurus: int


def runs(*, actor: Actor, month: date | None = None) -> QuerySet[SettlementRun]:
    actor.require(Role.MARKET_OPERATOR)
    found = SettlementRun.objects.select_related("fee").order_by("-month", "-number")
    return found if month is None else found.filter(month=month)


def run(*, actor: Actor, run_id: int) -> SettlementRun:
    if found := runs(actor=actor).filter(pk=run_id).first():
        return found
    raise not_found(msg("There is no settlement run {number}.", number=run_id))


def pending_steps(*, actor: Actor, month: date | None = None) -> QuerySet[Run]:
    """Settlement's steps that are due and not done, each with what it waits for as its `outcome`."""
    actor.require(Role.MARKET_OPERATOR)
    events = (deadlines.PRELIMINARY, deadlines.FINAL, deadlines.CORRECTION)
    found = Run.objects.filter(event__in=events, status__in=(Run.Status.DUE, Run.Status.FAILED)).order_by("due_at")
    return found if month is None else found.filter(day=month)


def month_to_settle() -> date:
    """Last month, unless the market has only just opened."""
    this_month = calendar.month_of(clock.today())
    last_month = calendar.add_months(this_month, -1)
    return last_month if first_settled_day(last_month) < this_month else this_month


def statements(*, actor: Actor, month: date | None = None) -> QuerySet[Statement]:
    """The newest month and run first."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    found = Statement.objects.select_related("run", "participant")
    if actor.role is Role.PARTICIPANT:
        found = found.filter(participant_id=actor.require_participant())
    if month is not None:
        found = found.filter(run__month=month)
    return found.order_by("-run__month", "-run__number", "participant__code")


def statement(*, actor: Actor, statement_id: int) -> Statement:
    if found := statements(actor=actor).filter(pk=statement_id).first():
        return found
    raise not_found(msg("There is no statement {number}.", number=statement_id))


def lines_of(statement: Statement, *, with_series: bool = False) -> list[Line]:
    """In the order of `Item`. Ask for the series to go on to `days_of` or `hours_of`."""
    order = {item.value: position for position, item in enumerate(Item)}
    found = statement.lines.select_related("zone").defer("workings")
    if not with_series:
        found = found.defer("amounts_kurus", "volumes_wh")
    return sorted(found, key=lambda line: (order[line.item], line.zone_id or 0))


def line(*, actor: Actor, line_id: int) -> Line:
    own = Line.objects.filter(statement__in=statements(actor=actor).values("pk"))
    if found := own.select_related("statement__run", "statement__participant", "zone").filter(pk=line_id).first():
        return found
    raise not_found(msg("There is no statement line {number}.", number=line_id))


def settled_days(run: SettlementRun) -> list[date]:
    return calendar.days(run.first_day, calendar.add_months(run.month, 1))


def days_of(line: Line) -> list[Entry]:
    """A monthly item has none."""
    period, amounts, volumes = Item(line.item).period, unpack(line.amounts_kurus), unpack(line.volumes_wh)
    entries = []
    for day in settled_days(line.statement.run) if period is not Period.MONTH else ():
        span = day_hours(day) if period is Period.HOUR else slice(day.day - 1, day.day)
        entries.append(Entry(day, None, int(volumes[span].sum()), int(amounts[span].sum())))
    return entries


def hours_of(line: Line) -> list[Entry]:
    """Only an hourly item has any."""
    if Item(line.item).period is not Period.HOUR:
        return []
    run = line.statement.run
    series = zip(unpack(line.volumes_wh).tolist(), unpack(line.amounts_kurus).tolist(), strict=True)
    return [
        Entry(day, hour, volume, amount)
        for (day, hour), (volume, amount) in zip(calendar.hours_of_month(run.month), series, strict=True)
        if day >= run.first_day
    ]


def index_of(line: Line, day: date | None, hour: int | None) -> int:
    """Where an hour, a day or the month is in a line's series. Each item has amounts for just one of the three."""
    period, days = Item(line.item).period, settled_days(line.statement.run)
    if period is Period.MONTH and day is None and hour is None:
        return 0
    if day is not None and day in days:
        if period is Period.DAY and hour is None:
            return day.day - 1
        if period is Period.HOUR and hour is not None and 0 <= hour < calendar.hours_in_day(day):
            return calendar.month_hour(day, hour)
    raise not_found(
        {
            Period.HOUR: msg("This line has its amounts by hour. Name a settled day and one of its hours."),
            Period.DAY: msg("This line has its amounts by day. Name a settled day and no hour."),
            Period.MONTH: msg("This line has one amount for the month. Name no day or hour."),
        }[period]
    )
