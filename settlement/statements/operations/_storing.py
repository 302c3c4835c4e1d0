"""Writes a settled month as one run."""

from collections import Counter

from settlement.metering.queries import MonthVolumes
from settlement.metering.rules.series import pack
from settlement.statements.models import Line, Position, RunInputs, SettlementRun, Statement, UnitVolume, ZonePrices
from settlement.statements.rules.accounts import TERMS
from settlement.statements.rules.inputs import MonthInputs
from settlement.statements.rules.month import Settled

_BATCH_ROWS = 500


def store(run: SettlementRun, *, inputs: MonthInputs, volumes: MonthVolumes, settled: Settled) -> list[int]:
    """Saves the run with all its rows, and returns the participants that have a statement in it."""
    run.congestion_kurus, run.ancillary_kurus = inputs.congestion_kurus, settled.ancillary_kurus
    run.loss_factor_e8, run.substituted_values = pack(settled.loss_factor_e8), volumes.substituted_values
    run.grid_supply_wh = pack(volumes.totals.grid.supply_wh)
    run.grid_withdrawal_wh = pack(volumes.totals.grid.withdrawal_wh)
    run.save()
    RunInputs.objects.create(run=run, meter_month_ids=volumes.meter_month_ids, placements=volumes.placements)
    ZonePrices.objects.bulk_create(
        ZonePrices(
            run=run,
            zone_id=zone_id,
            mcp_kurus=pack(market.mcp_kurus),
            smp_kurus=pack(market.smp_kurus),
            direction=pack(market.direction),
            long_kurus=pack(settled.prices[zone_id].long_kurus),
            short_kurus=pack(settled.prices[zone_id].short_kurus),
        )
        for zone_id, market in inputs.prices.items()
    )
    statements = _store_statements(run, inputs, settled)
    _store_lines(statements, settled)
    _store_volumes(statements, settled)
    return list(statements)


def _store_statements(run: SettlementRun, inputs: MonthInputs, settled: Settled) -> dict[int, Statement]:
    totals: Counter[int] = Counter()
    for (participant_id, _, _), entries in settled.accounts.lines.items():
        totals[participant_id] += entries.amount_kurus
    registered = {participant_id for day in inputs.days for participant_id in day.leaders}
    statements = {
        participant_id: Statement(
            run=run,
            participant_id=participant_id,
            total_kurus=totals[participant_id],
            leader_ids=[participant_id] * inputs.days[0].index + [day.leader(participant_id) for day in inputs.days],
        )
        for participant_id in sorted({*registered, *totals, *(key[0] for key in settled.accounts.terms)})
    }
    Statement.objects.bulk_create(statements.values(), batch_size=_BATCH_ROWS)
    return statements


def _store_lines(statements: dict[int, Statement], settled: Settled) -> None:
    lines = (
        Line(
            statement=statements[participant_id],
            item=item,
            zone_id=zone_id,
            amount_kurus=entries.amount_kurus,
            volume_wh=entries.volume_wh,
            amounts_kurus=pack(entries.amounts_kurus),
            volumes_wh=pack(entries.volumes_wh),
            workings=entries.workings,
        )
        for (participant_id, item, zone_id), entries in settled.accounts.lines.items()
        if entries.amounts_kurus.any() or entries.volumes_wh.any()
    )
    Line.objects.bulk_create(lines, batch_size=_BATCH_ROWS)


def _store_volumes(statements: dict[int, Statement], settled: Settled) -> None:
    positions = (
        Position(statement=statements[participant_id], zone_id=zone_id, **{t: pack(getattr(terms, t)) for t in TERMS})
        for (participant_id, zone_id), terms in settled.accounts.terms.items()
    )
    Position.objects.bulk_create(positions, batch_size=_BATCH_ROWS)
    units = (
        UnitVolume(
            statement=statements[participant_id],
            unit_id=unit_id,
            metered_supply_wh=pack(series.metered.supply_wh),
            supply_wh=pack(series.supply_wh),
            withdrawal_wh=pack(series.metered.withdrawal_wh),
            substituted=pack(series.metered.substituted),
        )
        for (participant_id, unit_id), series in settled.units.items()
    )
    UnitVolume.objects.bulk_create(units, batch_size=_BATCH_ROWS)
