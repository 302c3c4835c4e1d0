"""What differs between two runs. A participant compares its own statements; the market operator everybody's."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from django.db.models import QuerySet

from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.quantities import WH_PER_MWH, divide
from mms.core.text import msg
from settlement.metering.rules.series import Series, unpack, zeros
from settlement.statements.models import Line, SettlementRun, Statement
from settlement.statements.queries import _differing, statements
from settlement.statements.rules.items import PLANNED, Item, Period

_PRICE_OF = {
    Item.DAY_AHEAD_SALES: "mcp_kurus",
    Item.DAY_AHEAD_PURCHASES: "mcp_kurus",
    **dict.fromkeys(PLANNED, "mcp_kurus"),
    Item.IMBALANCE_SURPLUS: "long_kurus",
    Item.IMBALANCE_DEFICIT: "short_kurus",
}


@dataclass(frozen=True)
class Pair:
    """Two runs, and the statements in them that are compared. `whole_market` is for the market operator alone."""

    old: SettlementRun
    new: SettlementRun
    scope: QuerySet[Statement]
    whole_market: bool

    def statements_in(self, run: SettlementRun) -> QuerySet[Statement]:
        return self.scope.filter(run=run)

    def require_one_month(self) -> None:
        if self.old.month != self.new.month:
            raise refusal(msg("Hours and inputs can be compared only between runs of one month."), field="against")


@dataclass(frozen=True)
class _Change:
    old_wh: int
    new_wh: int
    old_kurus: int
    new_kurus: int

    @property
    def difference_wh(self) -> int:
        return self.new_wh - self.old_wh

    @property
    def difference_kurus(self) -> int:
        return self.new_kurus - self.old_kurus


@dataclass(frozen=True)
class LineChange(_Change):
    participant: str
    item: Item
    zone: str | None


@dataclass(frozen=True)
class PeriodChange(_Change):
    """An hour, or a daily item's day, or a monthly item's first day. A price is None where there is none."""

    day: date
    hour: int | None
    old_price_kurus: int | None
    new_price_kurus: int | None


def comparable_runs(*, actor: Actor) -> QuerySet[SettlementRun]:
    """Newest first. A participant has those in which it has a statement."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    runs = SettlementRun.objects.select_related("fee").order_by("-month", "-number")
    return (
        runs.filter(statements__participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else runs
    )


def comparable_run(*, actor: Actor, run_id: int) -> SettlementRun:
    if found := comparable_runs(actor=actor).filter(pk=run_id).first():
        return found
    raise not_found(msg("There is no settlement run {number}.", number=run_id))


def others(*, actor: Actor, run: SettlementRun) -> list[SettlementRun]:
    """What a run can be compared against: first the month's earlier runs, then its later ones, then other months'."""
    runs = comparable_runs(actor=actor).exclude(pk=run.pk)
    earlier = SettlementRun.objects.select_related("fee").filter(month=run.month, number=run.number - 1)
    # A participant that a correction brought into the month has no statement in the run before.
    found = {other.pk: other for other in (*earlier, *runs)}.values()
    return sorted(found, key=lambda other: (other.month != run.month, other.pk > run.pk, -other.pk))


def pair(*, actor: Actor, run_id: int, against: int | None = None, participant: str | None = None) -> Pair:
    """`against` is the old run's id: by default, the run before."""
    new = comparable_run(actor=actor, run_id=run_id)
    old = next((run for run in others(actor=actor, run=new) if against in (None, run.pk)), None)
    if old is None:
        raise not_found(msg("There is no such run to compare this one with."))
    scope = statements.statements(actor=actor).filter(run__in=[old, new]).order_by()
    if participant and not (scope := scope.filter(participant__code=participant)).exists():
        raise not_found(msg("Neither run has a statement of “{code}”.", code=participant[:50]))
    return Pair(old, new, scope, whole_market=actor.role is Role.MARKET_OPERATOR and not participant)


def line_changes(runs: Pair) -> list[LineChange]:
    """By participant, item and zone: the lines that differ in any hour, even where their totals agree."""
    differing = _differing.rows(
        *(Line.objects.filter(statement__in=runs.statements_in(run)) for run in (runs.old, runs.new)),
        key=("statement__participant__code", "item", "zone__code"),
        values=("volume_wh", "amount_kurus"),
        also=("volumes_wh", "amounts_kurus"),
    )
    order, changes = list(Item), []
    for (participant, item, zone), (old_wh, old_kurus), (new_wh, new_kurus) in differing:
        changes.append(
            LineChange(old_wh or 0, new_wh or 0, old_kurus or 0, new_kurus or 0, participant, Item(item), zone)
        )
    return sorted(changes, key=lambda change: (change.participant, order.index(change.item), change.zone or ""))


def period_changes(runs: Pair, *, item: Item, zone: str | None) -> list[PeriodChange]:
    """The hours or days in which one participant's line differs."""
    runs.require_one_month()
    if runs.whole_market:
        raise refusal(msg("Name the participant whose hours are to be compared."), field="participant")
    own = Line.objects.filter(statement__in=runs.scope, item=item).select_related("statement", "zone")
    lines = {line.statement.run_id: line for line in own if (line.zone.code if line.zone else None) == (zone or None)}
    if not lines:
        raise not_found(msg("Neither run has this line."))
    month = runs.new.month
    periods: list[tuple[date, int | None]] = [*calendar.hours_of_month(month)]
    if item.period is not Period.HOUR:
        periods = [(day, None) for day in (calendar.days_of_month(month) if item.period is Period.DAY else [month])]
    old, new = (_volumes_and_amounts(lines.get(run.pk), len(periods)) for run in (runs.old, runs.new))
    old_prices, new_prices = _prices(runs.old, item, zone, old), _prices(runs.new, item, zone, new)
    return [
        PeriodChange(
            old_wh=int(old[0, index]),
            new_wh=int(new[0, index]),
            old_kurus=int(old[1, index]),
            new_kurus=int(new[1, index]),
            day=periods[index][0],
            hour=periods[index][1],
            old_price_kurus=old_prices[index],
            new_price_kurus=new_prices[index],
        )
        for index in np.flatnonzero((old != new).any(axis=0)).tolist()
    ]


def _volumes_and_amounts(line: Line | None, length: int) -> Series:
    return np.stack([unpack(line.volumes_wh), unpack(line.amounts_kurus)]) if line else zeros(2, length)


def _prices(run: SettlementRun, item: Item, zone: str | None, line: Series) -> list[int | None]:
    """The zone's price where the item has one; for intraday trades and regulation, the hour's average."""
    volumes, amounts = line.tolist()
    if item in _PRICE_OF and (row := run.prices.filter(zone__code=zone).first()):
        prices = unpack(getattr(row, _PRICE_OF[item])).tolist()
        return [price if wh else None for price, wh in zip(prices, volumes, strict=True)]
    return [
        divide(abs(kurus) * WH_PER_MWH, wh) if wh and item.period is Period.HOUR else None
        for wh, kurus in zip(volumes, amounts, strict=True)
    ]
