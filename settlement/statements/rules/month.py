"""A month's settlement, stage by stage. The same inputs always give the same result."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from mms.core.errors import refusal
from mms.core.quantities import lira
from mms.core.text import msg
from settlement.metering.rules.series import Series
from settlement.metering.rules.volumes import loss_factor
from settlement.statements.rules import allocation, imbalance, regulation, trades
from settlement.statements.rules.accounts import Accounts
from settlement.statements.rules.inputs import MonthInputs
from settlement.statements.rules.items import Item


class MissingPrice(Exception):
    """An hour has an imbalance or an instruction, and its prices are not published."""

    def __init__(self, zone_id: int, hour: int) -> None:
        super().__init__(zone_id, hour)
        self.zone_id, self.hour = zone_id, hour


@dataclass(frozen=True)
class Settled:
    """`units` go by participant and unit; `prices` by zone; `shares` by leader, member and zone."""

    accounts: Accounts
    units: Mapping[tuple[int, int], imbalance.UnitSeries]
    prices: Mapping[int, imbalance.ImbalancePrices]
    loss_factor_e8: Series
    ancillary_kurus: int
    shares: Mapping[tuple[int, int, int], imbalance.Share]


def settle(inputs: MonthInputs) -> Settled:
    """Refuses a result that does not balance to the kuruş."""
    accounts, loss_factor_e8 = Accounts(inputs.month), loss_factor(inputs.metered.grid)
    units = imbalance.book_units(accounts, inputs, loss_factor_e8)
    imbalance.book_reductions(accounts, inputs)
    trades.book_day_ahead(accounts, inputs.day_ahead)
    trades.book_planning(accounts, inputs.planned)
    trades.book_contracts(accounts, inputs.contracts)
    trades.book_intraday(accounts, inputs.intraday)
    ancillary_kurus = regulation.book_regulation(accounts, inputs, loss_factor_e8)

    groups = imbalance.by_member({key: terms.imbalance_wh for key, terms in accounts.terms.items()}, inputs.days)
    imbalances = imbalance.netted(groups)
    _require_prices(inputs, imbalances)
    prices = {zone_id: imbalance.imbalance_prices(inputs, market) for zone_id, market in inputs.prices.items()}
    imbalance.book_imbalance(accounts, imbalances, prices)

    withdrawals = allocation.group_withdrawals(accounts, inputs.days)
    allocation.book_residual(accounts, withdrawals, ancillary_kurus=ancillary_kurus)
    allocation.book_fees(accounts, inputs)
    _require_balance(accounts, expected_kurus=ancillary_kurus - inputs.congestion_kurus - inputs.fee_kurus)
    _book_corrections(accounts, inputs.carried_kurus)
    allocation.book_pots(accounts, inputs.pots, withdrawals)
    shares = imbalance.member_shares(groups, inputs, prices)
    return Settled(accounts, units, prices, loss_factor_e8, ancillary_kurus, shares)


def _require_prices(inputs: MonthInputs, imbalances_wh: Mapping[tuple[int, int], Series]) -> None:
    priced = {zone_id: imbalance.is_priced(market) for zone_id, market in inputs.prices.items()}
    lacking = [(part.hour, part.zone_id) for part in inputs.acceptances if not priced[part.zone_id][part.hour]]
    for (_, zone_id), series in imbalances_wh.items():
        lacking += [(int(hour), zone_id) for hour in np.flatnonzero((series != 0) & ~priced[zone_id])[:1]]
    if lacking:
        hour, zone_id = min(lacking)
        raise MissingPrice(zone_id, hour)


def _require_balance(accounts: Accounts, *, expected_kurus: int) -> None:
    """DUY 113(1): the market operator keeps the fee and nothing else."""
    if (total := accounts.total_kurus(*Item)) != expected_kurus:
        message = msg(
            "The statements add up to {total}, but must add up to {expected}. Nothing was published.",
            total=lira(total),
            expected=lira(expected_kurus),
        )
        raise refusal(message, "DUY 113(1)")


def _book_corrections(accounts: Accounts, carried_kurus: Mapping[int, Mapping[int, int]]) -> None:
    """DUY 134: the differences between two runs of an earlier month, each of which balanced."""
    for participant_id, by_run in carried_kurus.items():
        line = accounts.line(participant_id, Item.RETROSPECTIVE_CORRECTION)
        for run_id, difference in by_run.items():
            line.amounts_kurus[0] += difference
            line.note(0, run_id=run_id, difference_kurus=difference)
