"""The rulebook and the register, as they stood on the settled days. Tax numbers and consumers' names stay behind."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from mms.core import rulebook
from mms.core.quantities import FACTOR_PLACES, to_decimal
from mms.core.text import msg
from registration import imports as register
from registration.models import (
    DayAheadParticipation,
    GridMeter,
    InterconnectionShare,
    Membership,
    Meter,
    Participant,
    UnitMeter,
    UnitRegistration,
    Zone,
)
from settlement.collateral import imports as collateral
from settlement.collateral.models import Lodging
from settlement.export import layouts, rule_values
from settlement.export.sheets import Export, Rows, Sheet, lira_cell
from settlement.statements import imports as statements


def sheets(export: Export) -> Iterator[Sheet]:
    span, fee = (export.first, export.end), lira_cell(export.run.fee.amount_kurus)
    yield Sheet(statements.LAYOUT, "name,value", [(statements.Setting.MARKET_OPERATION_FEE.value, fee)])
    yield Sheet(layouts.OPENING, "first_day", [(export.first,)])
    yield Sheet(layouts.ZONES, "zone", Zone.objects.order_by("id").values_list("code"))
    yield Sheet(layouts.RULES, "parameter,valid_from,value,source", _rules(export))
    # The order of registration decides who gets the odd kuruş of a shared amount.
    present = Participant.objects.during(*span).order_by("id")
    yield Sheet(
        register.PARTICIPANTS,
        "participant,name,licence,leader,day_ahead,valid_from,valid_to",
        ((p.code, p.name, p.licence, None, False, *export.period(p.valid_from, p.valid_to)) for p in present),
    )
    periods = DayAheadParticipation.objects.during(*span).select_related("participant").order_by("id")
    yield Sheet(
        layouts.DAY_AHEAD_PERIODS,
        "participant,valid_from,valid_to",
        (
            (
                row.participant.code,
                *export.period(row.valid_from, None if row.valid_to == row.participant.valid_to else row.valid_to),
            )
            for row in periods
        ),
    )
    # Within a month, a membership ends only with one of its two sides.
    members = Membership.objects.during(*span).select_related("member", "leader").order_by("id")
    yield Sheet(
        layouts.MEMBERSHIPS,
        "member,leader,valid_from,valid_to",
        ((row.member.code, row.leader.code, *export.period(row.valid_from, None)) for row in members),
    )
    yield from _units(export)
    shares = InterconnectionShare.objects.during(*span).select_related("unit", "participant").order_by("id")
    yield Sheet(
        layouts.SHARES,
        "unit,participant,share,valid_from",
        (
            (
                row.unit.code,
                row.participant.code,
                to_decimal(row.share_e8, FACTOR_PLACES),
                export.period(row.valid_from, None)[0],
            )
            for row in shares
        ),
    )
    meters = Meter.objects.during(*span).order_by("id").values_list("code", "profile_group", "valid_from", "valid_to")
    yield Sheet(
        layouts.METER_PERIODS,
        "meter,profile_group,valid_from,valid_to",
        ((code, group, *export.period(since, until)) for code, group, since, until in meters.iterator()),
    )
    yield Sheet(layouts.METERS, "meter,unit,sign,grid,transformer_loss,line_loss,valid_from,valid_to", _meters(export))
    grid = GridMeter.objects.during(*span).select_related("meter").order_by("meter_id", "valid_from")
    yield Sheet(
        layouts.GRID_METERS,
        "meter,transformer_loss,line_loss,valid_from,valid_to",
        ((row.meter.code, *_placement(export, row)) for row in grid),
    )
    lodged = Lodging.objects.filter(participant__in=present, amount_cents__gt=0, reversal=None).order_by("id")
    rows = lodged.values_list("participant__code", "asset", "amount_cents")
    yield Sheet(collateral.LAYOUT, "participant,asset,amount", ((*who, lira_cell(cents)) for *who, cents in rows))


def _rules(export: Export) -> Rows:
    for key, entries in rulebook.on(export.first).entered.items():
        for entry in entries:
            if entry.first_day < export.end:
                yield key, entry.first_day, rule_values.write(rulebook.find(key), entry.value), entry.source


def _units(export: Export) -> Iterator[Sheet]:
    held = UnitRegistration.objects.during(export.first, export.end).select_related("unit__zone", "participant")
    units, changes = [], []
    for unit, rows in groupby(held.order_by("unit_id", "valid_from"), key=lambda row: row.unit):
        line = list(rows)
        terms = [(unit.code, row.participant.code, row.is_balancing, to_decimal(row.capacity_kw, 3)) for row in line]
        facts = (unit.kind, unit.connection, unit.fuel, unit.category, unit.zone.code, unit.name)
        units.append((*terms[0], *facts, *export.period(line[0].valid_from, line[-1].valid_to)))
        changes += [(*later, row.valid_from) for later, row in zip(terms[1:], line[1:], strict=True)]
        if any(before.valid_to != after.valid_from for before, after in pairwise(line)):
            export.limitations.append(msg("Unit {unit} stood in nobody's account for some days.", unit=unit.code))
    header = "unit,participant,balancing,capacity_mw"
    yield Sheet(register.UNITS, f"{header},kind,connection,fuel,category,zone,name,valid_from,valid_to", units)
    yield Sheet(layouts.UNIT_CHANGES, f"{header},valid_from", changes)


def _meters(export: Export) -> Rows:
    placed = UnitMeter.objects.during(export.first, export.end).select_related("meter", "unit")
    for row in placed.order_by("meter_id", "unit_id", "valid_from").iterator():
        yield row.meter.code, row.unit.code, row.sign, False, *_placement(export, row)


def _placement(export: Export, row: UnitMeter | GridMeter) -> tuple[object, ...]:
    losses = (to_decimal(loss_e8, FACTOR_PLACES) for loss_e8 in (row.transformer_loss_e8, row.line_loss_e8))
    return *losses, *export.period(row.valid_from, row.valid_to)
