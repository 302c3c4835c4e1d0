"""Units' settlement volumes, and the imbalance of each balance responsible group (DUY 84, 110, 111)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mms.core.quantities import WH_PER_MWH
from settlement.metering.rules.series import MISSING, Mask, Series, scale, zeros
from settlement.metering.rules.volumes import Flows, settlement_supply
from settlement.statements.rules.accounts import Accounts
from settlement.statements.rules.imbalance_price import long_price, short_price
from settlement.statements.rules.inputs import SYSTEM_OF_SIGN, Day, MarketPrices, MonthInputs
from settlement.statements.rules.items import Item


@dataclass(frozen=True)
class UnitSeries:
    """A unit's İSVM and İSÇM, and its UEVM, in the hours in which one participant held it."""

    metered: Flows
    supply_wh: Series


@dataclass(frozen=True)
class ImbalancePrices:
    long_kurus: Series
    short_kurus: Series


def book_units(accounts: Accounts, inputs: MonthInputs, loss_factor_e8: Series) -> dict[tuple[int, int], UnitSeries]:
    """UEVM and UEÇM, DUY 84, by participant and unit."""
    units: dict[tuple[int, int], UnitSeries] = {}
    for held in inputs.holdings:
        if (metered := inputs.metered.units.get(held.unit_id)) is None:
            continue
        hours, bears_losses = slice(held.first, held.end), held.unit_id in inputs.loss_bearing
        supply = settlement_supply(metered.supply_wh[hours], loss_factor_e8[hours], bears_losses=bears_losses)
        blank = UnitSeries(Flows.none(accounts.hours), zeros(accounts.hours))
        own = units.setdefault((held.participant_id, held.unit_id), blank)
        own.metered.supply_wh[hours], own.supply_wh[hours] = metered.supply_wh[hours], supply
        own.metered.withdrawal_wh[hours] = metered.withdrawal_wh[hours]
        own.metered.substituted[hours] = metered.substituted[hours]
        terms = accounts.terms_of(held.participant_id, held.zone_id)
        terms.supply_wh[hours] += supply
        terms.withdrawal_wh[hours] -= metered.withdrawal_wh[hours]
    return units


def by_group(series: Mapping[tuple[int, int], Series], days: Sequence[Day]) -> dict[tuple[int, int], Series]:
    """From participant and zone to balance responsible party and zone, with the groups as they stood on each day."""
    groups: dict[tuple[int, int], Series] = {}
    spans = [(day, day.hours) for day in days]
    for (participant_id, zone_id), values in series.items():
        for day, hours in spans:
            if (key := (day.leader(participant_id), zone_id)) not in groups:
                groups[key] = zeros(len(values))
            groups[key][hours] += values[hours]
    return groups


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
