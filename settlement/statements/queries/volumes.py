"""The volumes behind a statement that was already found for the asker (DUY 82(1), 132/A)."""

from dataclasses import dataclass
from datetime import date

from mms.core import calendar
from mms.core.quantities import WH_PER_MWH
from registration.models import Zone
from settlement.metering.rules.series import scale, unpack, zeros
from settlement.statements.models import Position, Statement, UnitVolume
from settlement.statements.rules.accounts import TERMS
from settlement.statements.rules.items import Item


@dataclass(frozen=True)
class UnitHour:
    unit: str
    day: date
    hour: int
    metered_supply_wh: int
    loss_factor_e8: int
    supply_wh: int
    withdrawal_wh: int
    substituted: bool


@dataclass(frozen=True)
class UnitTotal:
    unit: str
    zone: str
    metered_supply_wh: int
    supply_wh: int
    withdrawal_wh: int
    substituted_hours: int


@dataclass(frozen=True)
class PositionHour:
    """The participant's own terms of DUY 111, and what it was settled for as a balance responsible party.

    `cost_kurus` is how much worse that was than trading the same volume at the MCP.
    `line_id` is the line that has the amount, or 0 in an hour without one.
    """

    zone: str
    day: date
    hour: int
    supply_wh: int
    withdrawal_wh: int
    contracts_wh: int
    day_ahead_wh: int
    intraday_wh: int
    regulation_wh: int
    demand_reserve_wh: int
    own_imbalance_wh: int
    group_imbalance_wh: int
    amount_kurus: int
    cost_kurus: int
    line_id: int


def unit_totals(statement: Statement) -> list[UnitTotal]:
    return [
        UnitTotal(row.unit.code, row.unit.zone.code, *(int(unpack(packed).sum()) for packed in _series(row)))
        for row in statement.unit_volumes.select_related("unit__zone").order_by("unit__code")
    ]


def unit_hours(statement: Statement, unit: str | None = None) -> list[UnitHour]:
    """Of one unit, or of all."""
    run, rows = statement.run, statement.unit_volumes.select_related("unit").order_by("unit__code")
    hours, losses = calendar.hours_of_month(run.month), unpack(run.loss_factor_e8).tolist()
    return [
        UnitHour(row.unit.code, day, hour, metered, loss, supply, withdrawal, bool(substituted))
        for row in (rows if unit is None else rows.filter(unit__code=unit))
        for (day, hour), loss, metered, supply, withdrawal, substituted in zip(
            hours, losses, *(unpack(packed).tolist() for packed in _series(row)), strict=True
        )
        if day >= run.first_day
    ]


def _series(row: UnitVolume) -> tuple[bytes | memoryview, ...]:
    return row.metered_supply_wh, row.supply_wh, row.withdrawal_wh, row.substituted


def zones_of(statement: Statement) -> list[Zone]:
    ids = {*statement.positions.values_list("zone_id", flat=True), *statement.lines.values_list("zone_id", flat=True)}
    return list(Zone.objects.filter(pk__in=ids - {None}).order_by("id"))


def position_hours(statement: Statement, zone: Zone) -> list[PositionHour]:
    run, position = statement.run, statement.positions.filter(zone=zone).first()
    hours = calendar.hours_of_month(run.month)
    terms = [unpack(getattr(position, term)) if position else zeros(len(hours)) for term in TERMS]
    group, amounts, line_ids = zeros(3, len(hours))
    for line in statement.lines.filter(zone=zone, item__in=(Item.IMBALANCE_SURPLUS, Item.IMBALANCE_DEFICIT)):
        group += unpack(line.volumes_wh) * (1 if line.item == Item.IMBALANCE_SURPLUS else -1)
        amounts += unpack(line.amounts_kurus)
        line_ids[unpack(line.volumes_wh) != 0] = line.pk
    cost = scale(group, unpack(run.prices.get(zone=zone).mcp_kurus), WH_PER_MWH) - amounts
    columns = [series.tolist() for series in (*terms, sum(terms, zeros(len(hours))), group, amounts, cost, line_ids)]
    return [
        PositionHour(zone.code, day, hour, *values)
        for (day, hour), *values in zip(hours, *columns, strict=True)
        if day >= run.first_day
    ]


def is_substituted(statement: Statement, day: date, hour: int) -> bool:
    """Whether a substituted reading took part in this hour, in any unit of the group that the participant led."""
    in_group = {f"statement__leader_ids__{day.day - 1}": statement.participant_id}
    marks = UnitVolume.objects.filter(statement__run=statement.run, **in_group).values_list("substituted", flat=True)
    return any(unpack(packed)[calendar.month_hour(day, hour)] for packed in marks)


def group_terms(statement: Statement, zone_id: int, day: date, hour: int) -> dict[str, int]:
    """Each term of DUY 111, summed over the group that the statement's participant led on that day."""
    in_group = {f"statement__leader_ids__{day.day - 1}": statement.participant_id}
    members = list(Position.objects.filter(statement__run=statement.run, zone_id=zone_id, **in_group))
    index = calendar.month_hour(day, hour)
    return {term: sum(int(unpack(getattr(member, term))[index]) for member in members) for term in TERMS}
