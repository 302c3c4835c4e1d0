"""Sharing out the residual (DUY 113–115) and the market operation fee (DUY 116–119)."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np

from mms.core.quantities import share
from settlement.metering.rules.series import Series, zeros
from settlement.statements.rules import parameters
from settlement.statements.rules.accounts import Accounts
from settlement.statements.rules.imbalance import by_member
from settlement.statements.rules.inputs import Day, MonthInputs, Pot
from settlement.statements.rules.items import FEES, PLANNED, Item

_FEE_VOLUMES = {
    Item.FEE_DAY_AHEAD: (Item.DAY_AHEAD_SALES, Item.DAY_AHEAD_PURCHASES, Item.PLANNING_SALES, Item.PLANNING_PURCHASES),
    Item.FEE_BALANCING: (Item.UP_REGULATION, Item.DOWN_REGULATION),
    Item.FEE_IMBALANCE: (Item.IMBALANCE_SURPLUS, Item.IMBALANCE_DEFICIT),
}


def group_withdrawals(accounts: Accounts, days: Sequence[Day]) -> dict[int, int]:
    """The Wh behind SBDK, DUY 115, for every balance responsible party of the month."""
    withdrawals = {leader_id: 0 for day in days for leader_id in day.leaders.values()}
    own = {key: -terms.withdrawal_wh for key, terms in accounts.terms.items()}
    for (leader_id, _), members in by_member(own, days).items():
        withdrawals[leader_id] = withdrawals.get(leader_id, 0) + sum(int(wh.sum()) for wh in members.values())
    return withdrawals


def book_residual(accounts: Accounts, withdrawals: Mapping[int, int], *, ancillary_kurus: int) -> None:
    """SBDT, DUY 114: what regulation, imbalance and planning leave over, tag 2 aside, shared by withdrawals."""
    regulation = accounts.total_kurus(Item.UP_REGULATION, Item.DOWN_REGULATION) - ancillary_kurus
    imbalance = accounts.total_kurus(Item.IMBALANCE_SURPLUS, Item.IMBALANCE_DEFICIT)
    planning = accounts.total_kurus(*PLANNED)
    parts = {"regulation_kurus": regulation, "imbalance_kurus": imbalance, "planning_kurus": planning}
    leaders, total, pot = sorted(withdrawals), sum(withdrawals.values()), -sum(parts.values())
    weights = [withdrawals[leader_id] if total > 0 else 1 for leader_id in leaders]
    for leader_id, amount in zip(leaders, share(pot, weights), strict=True):
        line = accounts.line(leader_id, Item.RESIDUAL)
        line.amounts_kurus[0], line.volumes_wh[0] = amount, withdrawals[leader_id]
        line.note(0, **parts, total_wh=total, parties=len(leaders))


def book_pots(accounts: Accounts, pots: Sequence[Pot], withdrawals: Mapping[int, int]) -> None:
    """DUY 132/D(4), 132/E(4): each pot goes to the parties other than its debtor, by their residual factors."""
    for pot in pots:
        others = {party: wh for party, wh in withdrawals.items() if party != pot.debtor_id} or withdrawals
        weights = pot.weights or {party: wh for party, wh in others.items() if wh > 0} or dict.fromkeys(others, 1)
        parties, total = sorted(weights), sum(weights.values())
        for party, amount in zip(parties, share(pot.amount_kurus, [weights[key] for key in parties]), strict=True):
            line = accounts.line(party, pot.item)
            line.amounts_kurus[0] += amount
            line.note(
                0,
                pass_through_id=pot.pass_through_id,
                reference=pot.reference,
                pot_kurus=pot.amount_kurus,
                weight=weights[party],
                total_weight=total,
                share_kurus=amount,
            )


def fee_shares(
    pot_kurus: int, *, fixed_part: Decimal, payers: Collection[int], volumes_wh: Mapping[int, int]
) -> dict[int, int]:
    """DUY 117–119, for one day: the fixed part equally, the rest by volume; without volume, all of it equally."""
    ordered, fixed, total = sorted(payers), Fraction(fixed_part), sum(volumes_wh.values())
    # Both parts over one denominator, so that the day's pot is rounded once.
    per_head, per_wh = fixed.numerator * total, (fixed.denominator - fixed.numerator) * len(ordered)
    weights = [per_head + per_wh * volumes_wh.get(payer, 0) if total else 1 for payer in ordered]
    return dict(zip(ordered, share(pot_kurus, weights), strict=True))


def book_fees(accounts: Accounts, inputs: MonthInputs) -> None:
    """PİÜ, DUY 116: a third for each activity, spread evenly over the days that have participants."""
    days = [day for day in inputs.days if day.leaders]
    for item, third in zip(FEES, share(inputs.fee_kurus, [1] * len(FEES)), strict=True):
        charged = _daily_volumes(accounts, item, days)
        for position, (day, pot) in enumerate(zip(days, share(third, [1] * len(days)), strict=True)):
            volumes = Counter({participant_id: by_day[position] for participant_id, by_day in charged.items()})
            fixed_part = inputs.rules.on(day.day)[parameters.FEE_FIXED_PART]
            payers = {*_registered(item, day), *+volumes} or set(day.leaders)
            shares, total = fee_shares(pot, fixed_part=fixed_part, payers=payers, volumes_wh=volumes), volumes.total()
            for payer, amount in shares.items():
                line = accounts.line(payer, item)
                line.amounts_kurus[day.index], line.volumes_wh[day.index] = -amount, volumes[payer]
                line.note(
                    day.index,
                    pot_kurus=pot,
                    days=len(days),
                    fixed_part=str(fixed_part),
                    payers=len(payers),
                    total_wh=total,
                )


def _daily_volumes(accounts: Accounts, fee: Item, days: Sequence[Day]) -> dict[int, list[int]]:
    """By participant, the Wh that bear this fee on each of the days."""
    starts, ends = [day.hours.start for day in days], [day.hours.stop for day in days]
    found: dict[int, Series] = {}
    for (participant_id, item, _), line in accounts.lines.items():
        if item in _FEE_VOLUMES[fee]:
            running: Series = np.concatenate([zeros(1), line.volumes_wh.cumsum()])
            found.setdefault(participant_id, zeros(len(days)))[:] += np.abs(running[ends] - running[starts])
    return {participant_id: by_day.tolist() for participant_id, by_day in found.items()}


def _registered(item: Item, day: Day) -> Collection[int]:
    if item is Item.FEE_IMBALANCE:
        return day.leaders.values()
    return day.day_ahead if item is Item.FEE_DAY_AHEAD else day.balancing
