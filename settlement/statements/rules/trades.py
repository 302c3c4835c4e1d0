"""What the day-ahead, bilateral and intraday markets put on a statement (DUY 93–96, 112)."""

from collections.abc import Iterable

import numpy as np

from mms.core.quantities import WH_PER_LOT
from settlement.statements.rules.accounts import Accounts
from settlement.statements.rules.inputs import Contract, DayAheadDay, IntradayTrade, day_hours
from settlement.statements.rules.items import Item


def book_day_ahead(accounts: Accounts, confirmations: Iterable[DayAheadDay]) -> None:
    """SST and SAT, DUY 93 and 95: the amounts of the final confirmations, which already bind."""
    for row in confirmations:
        hours, index = day_hours(row.day), row.day.day - 1
        bought, sold = (np.array(lots, dtype=np.int64) * WH_PER_LOT for lots in (row.bought_lots, row.sold_lots))
        accounts.terms_of(row.participant_id, row.zone_id).day_ahead_wh[hours] += bought - sold
        for item, volumes, amounts, shortfalls in (
            (Item.DAY_AHEAD_SALES, sold, row.sales_kurus, row.sales_shortfall_kurus),
            (Item.DAY_AHEAD_PURCHASES, bought, row.purchases_kurus, row.purchases_shortfall_kurus),
        ):
            line = accounts.line(row.participant_id, item, row.zone_id)
            line.volumes_wh[hours] += volumes
            line.amounts_kurus[hours] += np.array(amounts, dtype=np.int64)
            for hour, shortfall in enumerate(shortfalls, hours.start):
                if shortfall:
                    line.note(hour, shortfall_kurus=shortfall)
        difference = accounts.line(row.participant_id, Item.DAY_AHEAD_DIFFERENCE, row.zone_id)
        difference.amounts_kurus[index] += row.sales_funding_kurus + row.purchases_funding_kurus + row.rounding_kurus
        difference.volumes_wh[index] += (bought + sold).sum()
        difference.note(
            index,
            confirmation_id=row.confirmation_id,
            sales_funding_kurus=row.sales_funding_kurus,
            purchases_funding_kurus=row.purchases_funding_kurus,
            rounding_kurus=row.rounding_kurus,
        )


def book_contracts(accounts: Accounts, contracts: Iterable[Contract]) -> None:
    """UEİAM, DUY 112: bought less sold. The money passes between the parties, outside the market."""
    for contract in contracts:
        hours, energy = day_hours(contract.day), np.array(contract.volumes_lots, dtype=np.int64) * WH_PER_LOT
        accounts.terms_of(contract.buyer_id, contract.zone_id).contracts_wh[hours] += energy
        accounts.terms_of(contract.seller_id, contract.zone_id).contracts_wh[hours] -= energy


def book_intraday(accounts: Accounts, trades: Iterable[IntradayTrade]) -> None:
    """The buyer pays the seller each trade's amount; its volume counts in DUY 111 like a day-ahead one."""
    for trade in trades:
        energy = trade.volume_lots * WH_PER_LOT
        for participant_id, zone_id, item, sign in (
            (trade.seller_id, trade.seller_zone_id, Item.INTRADAY_SALES, 1),
            (trade.buyer_id, trade.buyer_zone_id, Item.INTRADAY_PURCHASES, -1),
        ):
            line = accounts.line(participant_id, item, zone_id)
            line.amounts_kurus[trade.hour] += sign * trade.amount_kurus
            line.volumes_wh[trade.hour] += energy
            accounts.terms_of(participant_id, zone_id).intraday_wh[trade.hour] -= sign * energy
