"""Writes a settled month as one run."""

from collections import Counter

from psycopg.types.json import Jsonb

from settlement.metering.bulk import copy_rows
from settlement.metering.queries import MonthVolumes
from settlement.metering.rules.series import pack
from settlement.statements.models import (
    Line,
    MemberShare,
    Position,
    RunInputs,
    SettlementRun,
    Statement,
    UnitVolume,
    ZonePrices,
)
from settlement.statements.rules.accounts import TERMS, Entries, total
from settlement.statements.rules.imbalance import Share
from settlement.statements.rules.inputs import MonthInputs
from settlement.statements.rules.items import PASSED_THROUGH
from settlement.statements.rules.month import Settled

_BATCH_ROWS = 500
_SUMS_AND_SERIES = ("amount_kurus", "volume_wh", "amounts_kurus", "volumes_wh")


def store(run: SettlementRun, *, inputs: MonthInputs, volumes: MonthVolumes, settled: Settled) -> list[int]:
    """Saves the run with all its rows, and returns the participants that have a statement in it."""
    run.congestion_kurus, run.ancillary_kurus = inputs.congestion_kurus, settled.ancillary_kurus
    run.loss_factor_e8, run.substituted_values = pack(settled.loss_factor_e8), volumes.substituted_values
    run.grid_supply_wh = pack(volumes.totals.grid.supply_wh)
    run.grid_withdrawal_wh = pack(volumes.totals.grid.withdrawal_wh)
    run.save()
    RunInputs.objects.create(
        run=run,
        meter_month_ids=volumes.meter_month_ids,
        placements=volumes.placements,
        profiled=volumes.profiled,
        profile_ids=volumes.profile_ids,
        last_total_id=volumes.last_total_id,
    )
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
    # Whoever a correction takes out of the month gets an empty statement, which shows the difference.
    registered.update(run.corrects.statements.values_list("participant_id", flat=True) if run.corrects else ())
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
        (statements[whose].pk, item.value, zone_id, *_sums_and_series(entries), Jsonb(entries.workings))
        for (whose, item, zone_id), entries in settled.accounts.lines.items()
        if entries.amounts_kurus.any() or entries.volumes_wh.any() or (entries.workings and item in PASSED_THROUGH)
    )
    copy_rows(Line, ("statement", "item", "zone", *_SUMS_AND_SERIES, "workings"), lines)
    shares = (
        (statements[leader_id].pk, member_id, zone_id, *_sums_and_series(share), share.alone_kurus)
        for (leader_id, member_id, zone_id), share in settled.shares.items()
    )
    copy_rows(MemberShare, ("statement", "member", "zone", *_SUMS_AND_SERIES, "alone_kurus"), shares)


def _sums_and_series(of: Entries | Share) -> tuple[int, int, bytes, bytes]:
    return total(of.amounts_kurus), total(of.volumes_wh), pack(of.amounts_kurus), pack(of.volumes_wh)


def _store_volumes(statements: dict[int, Statement], settled: Settled) -> None:
    positions = (
        (statements[whose].pk, zone_id, *(pack(getattr(terms, term)) for term in TERMS))
        for (whose, zone_id), terms in settled.accounts.terms.items()
    )
    copy_rows(Position, ("statement", "zone", *TERMS), positions)
    units = (
        (
            statements[whose].pk,
            unit_id,
            *map(pack, (own.metered.supply_wh, own.supply_wh, own.metered.withdrawal_wh, own.metered.substituted)),
        )
        for (whose, unit_id), own in settled.units.items()
    )
    copy_rows(
        UnitVolume, ("statement", "unit", "metered_supply_wh", "supply_wh", "withdrawal_wh", "substituted"), units
    )
