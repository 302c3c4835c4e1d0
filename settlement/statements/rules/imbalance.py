"""Units' settlement volumes, and the imbalance of each balance responsible group (DUY 84, 110, 111)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from mms.core.quantities import WH_PER_MWH
from settlement.metering.rules.series import MISSING, Mask, Series, scale, zeros
from settlement.metering.rules.volumes import Flows, settlement_supply
from settlement.statements.rules.accounts import Accounts, total
from settlement.statements.rules.imbalance_price import long_price, short_price
from settlement.statements.rules.inputs import SYSTEM_OF_SIGN, Day, MarketPrices, MonthInputs
from settlement.statements.rules.items import Item

Members = dict[tuple[int, int], dict[int, Series]]
"""By balance responsible party and zone, then by member."""


@dataclass(frozen=True)
class UnitSeries:
    """A unit's İSVM and İSÇM, and its UEVM, in the hours in which one participant held it."""

    metered: Flows
    supply_wh: Series


@dataclass(frozen=True)
class ImbalancePrices:
    long_kurus: Series
    short_kurus: Series


@dataclass(frozen=True)
class Share:
    volumes_wh: Series
    amounts_kurus: Series
    alone_kurus: int


def book_units(accounts: Accounts, inputs: MonthInputs, loss_factor_e8: Series) -> dict[tuple[int, int], UnitSeries]:
    """UEVM and UEÇM, DUY 84, by participant and unit."""
    units: dict[tuple[int, int], UnitSeries] = {}
    for held in inputs.holdings:
        hours, bears_losses = slice(held.first, held.end), held.unit_id in inputs.loss_bearing
        for participant_id, metered in inputs.metered.parts(held.unit_id, held.participant_id).items():
            supply = settlement_supply(metered.supply_wh[hours], loss_factor_e8[hours], bears_losses=bears_losses)
            blank = UnitSeries(Flows.none(accounts.hours), zeros(accounts.hours))
            own = units.setdefault((participant_id, held.unit_id), blank)
            own.metered.supply_wh[hours], own.supply_wh[hours] = metered.supply_wh[hours], supply
            own.metered.withdrawal_wh[hours] = metered.withdrawal_wh[hours]
            own.metered.substituted[hours] = metered.substituted[hours]
            terms = accounts.terms_of(participant_id, held.zone_id)
            terms.supply_wh[hours] += supply
            terms.withdrawal_wh[hours] -= metered.withdrawal_wh[hours]
    return units


def book_reductions(accounts: Accounts, inputs: MonthInputs) -> None:
    """ASR 31/A(5): instructed demand-side reserve is no imbalance for whoever has the unit in its account."""
    reduced = {part.unit_id for part in inputs.reductions}
    for held in (held for held in inputs.holdings if held.unit_id in reduced):
        for part in inputs.reductions:
            if part.unit_id == held.unit_id and held.first <= part.hour < held.end:
                accounts.terms_of(held.participant_id, held.zone_id).demand_reserve_wh[part.hour] -= part.energy_wh


def by_member(series: Mapping[tuple[int, int], Series], days: Sequence[Day]) -> Members:
    """Each participant's series in a zone, split among the groups that it was in, day by day."""
    groups: Members = defaultdict(dict)
    spans = [(day, day.hours) for day in days]
    for (participant_id, zone_id), values in series.items():
        for leader_id, stay in groupby(spans, lambda span: span[0].leader(participant_id)):  # noqa: B023
            own = groups[leader_id, zone_id].setdefault(participant_id, zeros(len(values)))
            stayed = list(stay)
            hours = slice(stayed[0][1].start, stayed[-1][1].stop)
            own[hours] = values[hours]
    return dict(groups)


def netted(groups: Members) -> dict[tuple[int, int], Series]:
    return {key: np.sum(list(members.values()), axis=0) for key, members in groups.items()}


def is_priced(prices: MarketPrices) -> Mask:
    return np.minimum(prices.mcp_kurus, prices.smp_kurus) > MISSING


def imbalance_prices(inputs: MonthInputs, prices: MarketPrices) -> ImbalancePrices:
    """Each hour by the rules of its own day."""
    known = is_priced(prices)
    found = ImbalancePrices(zeros(len(known)), zeros(len(known)))
    for day in inputs.days:
        rules = inputs.rules.on(day.day)
        for hour in np.flatnonzero(known[day.hours]) + day.hours.start:
            mcp, smp = int(prices.mcp_kurus[hour]), int(prices.smp_kurus[hour])
            system = SYSTEM_OF_SIGN[int(prices.direction[hour])]
            found.long_kurus[hour] = long_price(rules=rules, mcp_kurus=mcp, smp_kurus=smp, direction=system)
            found.short_kurus[hour] = short_price(rules=rules, mcp_kurus=mcp, smp_kurus=smp, direction=system)
    return found


def book_imbalance(
    accounts: Accounts, imbalances_wh: Mapping[tuple[int, int], Series], prices: Mapping[int, ImbalancePrices]
) -> None:
    """EDT, DUY 110: a group's net volume in a zone and hour, at the price for its own sign."""
    for (leader_id, zone_id), imbalance in imbalances_wh.items():
        for item, volumes, price in (
            (Item.IMBALANCE_SURPLUS, np.maximum(imbalance, 0), prices[zone_id].long_kurus),
            (Item.IMBALANCE_DEFICIT, np.minimum(imbalance, 0), prices[zone_id].short_kurus),
        ):
            line = accounts.line(leader_id, item, zone_id)
            line.volumes_wh, line.amounts_kurus = abs(volumes), scale(volumes, price, WH_PER_MWH)


def member_shares(
    groups: Members, inputs: MonthInputs, prices: Mapping[int, ImbalancePrices]
) -> dict[tuple[int, int, int], Share]:
    """By leader, member and zone: the member's imbalance at the group's price, or at the MCP where the group has none.

    The leader takes the rounding, so that each hour's shares add up to its lines. A party without members has none.
    """
    shares: dict[tuple[int, int, int], Share] = {}
    leading = {leader_id for (leader_id, _), members in groups.items() if set(members) != {leader_id}}
    for (leader_id, zone_id), members in groups.items():
        if leader_id not in leading:
            continue
        long, short = prices[zone_id].long_kurus, prices[zone_id].short_kurus
        net: Series = np.sum(list(members.values()), axis=0)
        price = np.select([net > 0, net < 0], [long, short], np.maximum(inputs.prices[zone_id].mcp_kurus, 0))
        left = scale(net, price, WH_PER_MWH)
        for member_id, own in {leader_id: zeros(len(net)), **members}.items():
            alone = scale(own, np.where(own > 0, long, short), WH_PER_MWH)
            amounts = scale(own, price, WH_PER_MWH)
            shares[leader_id, member_id, zone_id] = Share(own, amounts, total(alone))
            left -= amounts
        shares[leader_id, leader_id, zone_id].amounts_kurus[:] += left
    return shares
