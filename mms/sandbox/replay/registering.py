"""The register of a replay, with all its dated changes, entered before the month begins."""

from collections.abc import Callable
from datetime import date
from functools import partial

from mms.core.actors import Actor
from mms.core.tables import Row, Table
from mms.core.text import msg
from mms.sandbox.replay.case import Case
from registration import imports as register
from registration.models import GridMeter, Meter, UnitMeter
from registration.operations import areas, groups, meters, participants, units
from registration.queries import register as registered
from settlement.export import layouts


def fill_register(case: Case, operator: Actor, since: date) -> None:
    """A row without `valid_from` holds from `since`."""
    _add_areas(case, operator)
    register.import_participants(actor=operator, table=case.files[register.PARTICIPANTS.name], valid_from=since)
    for row in case.table(layouts.MEMBERSHIPS) or ():
        period = {"valid_from": row["valid_from"] or since, "valid_to": row["valid_to"]}
        with row.placing():
            groups.join_group(actor=operator, member=row["member"], leader=row["leader"], **period)
    if periods := case.table(layouts.DAY_AHEAD_PERIODS):
        _day_ahead_periods(operator, periods, since)
    if table := case.table(register.UNITS):
        register.import_units(actor=operator, table=table, valid_from=since)
    for row in sorted(case.table(layouts.UNIT_CHANGES) or (), key=lambda row: row["valid_from"]):
        with row.placing():
            units.change_unit(
                actor=operator,
                code=row["unit"],
                participant=row["participant"],
                capacity_kw=row["capacity_mw"],
                is_balancing=row["balancing"],
                valid_from=row["valid_from"],
            )
    if shares := case.table(layouts.SHARES):
        _share_lines(operator, shares, since)
    for row in case.table(layouts.METER_PERIODS) or ():
        period = {"valid_from": row["valid_from"] or since, "valid_to": row["valid_to"]}
        with row.placing():
            meters.register_meter(actor=operator, code=row["meter"], profile_group=row["profile_group"], **period)
    if table := case.table(layouts.METERS):
        _place_meters(operator, table, since)
    if grid := case.table(layouts.GRID_METERS):
        _place_in_grid(operator, grid, since)


def _add_areas(case: Case, operator: Actor) -> None:
    """The zones that are named or that units stand in, and the regions that meters are read in."""
    zones, regions = {zone.code for zone in registered.zones()}, {""}
    for layout, column, add, known in (
        (layouts.ZONES, "zone", areas.add_zone, zones),
        (register.UNITS, "zone", areas.add_zone, zones),
        (layouts.METERS, "region", areas.add_region, regions),
    ):
        table = case.table(layout)
        for code, rows in table.group_by(column).items() if table else ():
            if code not in known:
                known.add(code)
                with rows.placing(column):
                    add(actor=operator, code=code, name=code)


def _day_by_day(
    table: Table, since: date, begin: Callable[[Table, date], object], end: Callable[[Row, date], object]
) -> None:
    """Oldest first, and ends before beginnings, since ending a fact also drops what was entered for later."""
    for row in table:
        if row["valid_to"] and row["valid_to"] <= (row["valid_from"] or since):
            raise row.refusal(msg("The end must come after the start."), column="valid_to")
    beginning, ending = table.group_with(lambda row: row["valid_from"] or since), table.group_by("valid_to")
    for day in sorted({*beginning, *ending} - {None}):
        for row in ending.get(day, ()):
            with row.placing("valid_to"):
                end(row, day)
        if day in beginning:
            begin(beginning[day], day)


def _day_ahead_periods(operator: Actor, table: Table, since: date) -> None:
    def begin(rows: Table, day: date) -> None:
        for row in rows:
            with row.placing():
                participants.set_day_ahead(actor=operator, code=row["participant"], takes_part=True, valid_from=day)

    def end(row: Row, day: date) -> None:
        participants.set_day_ahead(actor=operator, code=row["participant"], takes_part=False, valid_from=day)

    _day_by_day(table, since, begin, end)


def _share_lines(operator: Actor, table: Table, since: date) -> None:
    table.refuse_repeats("unit", "participant", "valid_from")
    for (day, unit), rows in sorted(table.group_with(lambda row: (row["valid_from"] or since, row["unit"])).items()):
        with rows.placing():
            shares = dict(rows.tuples("participant", "share"))
            units.share_interconnection(actor=operator, code=unit, shares=shares, valid_from=day)


def _leave_grid(operator: Actor, row: Row, day: date) -> None:
    if GridMeter.objects.on(day).filter(meter__code=row["meter"]).exists():
        meters.set_grid(actor=operator, code=row["meter"], in_grid=False, valid_from=day)


def _place_meters(operator: Actor, table: Table, since: date) -> None:
    def begin(rows: Table, day: date) -> None:
        register.import_meters(actor=operator, table=rows, valid_from=day)

    def end(row: Row, day: date) -> None:
        # The place may already have ended with its unit or its meter.
        if UnitMeter.objects.on(day).filter(meter__code=row["meter"], unit__code=row["unit"]).exists():
            meters.remove_meter(actor=operator, code=row["meter"], unit=row["unit"], valid_to=day)
        others = table.where(lambda other: other["meter"] == row["meter"] and other["grid"]) if row["grid"] else None
        if others and not any((each["valid_from"] or since) < day < (each["valid_to"] or date.max) for each in others):
            _leave_grid(operator, row, day)

    _day_by_day(table, since, begin, end)


def _register_grid_meters(operator: Actor, rows: Table, since: date) -> None:
    known = set(Meter.objects.filter(code__in=rows.column("meter")).values_list("code", flat=True))
    for code, own in rows.group_by("meter").items():
        if code not in known:
            with own.placing("meter"):
                first_day = min(day or since for day in own.column("valid_from"))
                meters.register_meter(actor=operator, code=code, valid_from=first_day)


def _place_in_grid(operator: Actor, table: Table, since: date) -> None:
    def begin(rows: Table, day: date) -> None:
        for row in rows:
            losses = {"transformer_loss_e8": row["transformer_loss"], "line_loss_e8": row["line_loss"]}
            with row.placing():
                meters.set_grid(actor=operator, code=row["meter"], in_grid=True, valid_from=day, **losses)

    _register_grid_meters(operator, table, since)
    _day_by_day(table, since, begin, partial(_leave_grid, operator))
