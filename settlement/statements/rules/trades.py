"""What the day-ahead, bilateral and intraday markets put on a statement (DUY 93–98, 112)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import chain

import numpy as np

from mms.core.quantities import WH_PER_LOT, WH_PER_MWH, divide
from settlement.metering.rules.series import Series, zeros
from settlement.statements.rules.accounts import Accounts
from settlement.statements.rules.inputs import Contract, DayAheadDay, IntradayTrade, Planned, day_hours
from settlement.statements.rules.items import Item


def book_day_ahead(accounts: Accounts, confirmations: Iterable[DayAheadDay]) -> None:
    """SST and SAT, DUY 93 and 95: the amounts of the final confirmations, which already bind."""
    owned: dict[tuple[int, int], list[DayAheadDay]] = defaultdict(list)
    for row in confirmations:
        owned[row.participant_id, row.zone_id].append(row)
    spans = {day: day_hours(day) for day in {row.day for rows in owned.values() for row in rows}}
    places = {day: np.arange(span.start, span.stop) for day, span in spans.items()}
    for (participant_id, zone_id), rows in owned.items():
        sales, purchases, difference = (
            accounts.line(participant_id, item, zone_id)
            for item in (Item.DAY_AHEAD_SALES, Item.DAY_AHEAD_PURCHASES, Item.DAY_AHEAD_DIFFERENCE)
        )
        hours = np.concatenate([places[row.day] for row in rows])
        np.add.at(sales.volumes_wh, hours, _joined(row.sold_lots for row in rows) * WH_PER_LOT)
        np.add.at(sales.amounts_kurus, hours, _joined(row.sales_kurus for row in rows))
        np.add.at(purchases.volumes_wh, hours, _joined(row.bought_lots for row in rows) * WH_PER_LOT)
        np.add.at(purchases.amounts_kurus, hours, _joined(row.purchases_kurus for row in rows))
        accounts.terms_of(participant_id, zone_id).day_ahead_wh += purchases.volumes_wh - sales.volumes_wh
        for row in rows:
            for line, shortfalls in ((sales, row.sales_shortfall_kurus), (purchases, row.purchases_shortfall_kurus)):
                for hour, shortfall in enumerate(shortfalls if any(shortfalls) else (), spans[row.day].start):
                    if shortfall:
                        line.note(hour, shortfall_kurus=shortfall)
            index, funding = row.day.day - 1, row.sales_funding_kurus + row.purchases_funding_kurus
            difference.amounts_kurus[index] += funding + row.rounding_kurus
            difference.volumes_wh[index] += (sum(row.bought_lots) + sum(row.sold_lots)) * WH_PER_LOT
            difference.note(
                index,
                confirmation_id=row.confirmation_id,
                sales_funding_kurus=row.sales_funding_kurus,
                purchases_funding_kurus=row.purchases_funding_kurus,
                rounding_kurus=row.rounding_kurus,
            )


def book_planning(accounts: Accounts, planned: Iterable[Planned]) -> None:
    """SST, SAT and ÖEDT, DUY 93–98, rounded once an hour. A foreseen surplus is a sale to the system (DUY 111)."""
    hours: dict[tuple[int, Item, int, int], list[Planned]] = defaultdict(list)
    for part in planned:
        if part.unit_id is None:
            item = Item.FORESEEN_SURPLUS if part.energy_wh > 0 else Item.FORESEEN_DEFICIT
        else:
            item = Item.PLANNING_SALES if part.energy_wh > 0 else Item.PLANNING_PURCHASES
        hours[part.participant_id, item, part.zone_id, part.hour].append(part)
    for (participant_id, item, zone_id, hour), parts in hours.items():
        line, sold_wh = accounts.line(participant_id, item, zone_id), sum(part.energy_wh for part in parts)
        line.amounts_kurus[hour] = divide(sum(part.energy_wh * part.price_kurus for part in parts), WH_PER_MWH)
        line.volumes_wh[hour] = abs(sold_wh)
        accounts.terms_of(participant_id, zone_id).day_ahead_wh[hour] -= sold_wh
        for part in parts:
            if part.unit_id is not None:
                line.note(
                    hour, unit_id=part.unit_id, tag=part.tag, energy_wh=part.energy_wh, price_kurus=part.price_kurus
                )


def book_contracts(accounts: Accounts, contracts: Iterable[Contract]) -> None:
    """UEİAM, DUY 112: bought less sold. The money passes between the parties, outside the market."""
    by_day: dict[date, list[Contract]] = defaultdict(list)
    for contract in contracts:
        by_day[contract.day].append(contract)
    keys = {(party, row.zone_id) for rows in by_day.values() for row in rows for party in (row.buyer_id, row.seller_id)}
    places = {key: place for place, key in enumerate(sorted(keys))}
    net_lots = zeros(len(places), accounts.hours)
    for day, rows in by_day.items():
        lots, of_day = _joined(row.volumes_lots for row in rows).reshape(len(rows), -1), net_lots[:, day_hours(day)]
        np.add.at(of_day, [places[row.buyer_id, row.zone_id] for row in rows], lots)
        np.subtract.at(of_day, [places[row.seller_id, row.zone_id] for row in rows], lots)
    for key, place in places.items():
        accounts.terms_of(*key).contracts_wh += net_lots[place] * WH_PER_LOT


def book_intraday(accounts: Accounts, trades: Sequence[IntradayTrade] | Series) -> None:
    """The buyer pays the seller each trade's amount; its volume counts in DUY 111 like a day-ahead one."""
    table = np.asarray(trades, dtype=np.int64).reshape(-1, len(IntradayTrade._fields))
    buyers, sellers, buyer_zones, seller_zones, hours, lots, amounts = table.T
    for parties, zones, item, sign in (
        (sellers, seller_zones, Item.INTRADAY_SALES, 1),
        (buyers, buyer_zones, Item.INTRADAY_PURCHASES, -1),
    ):
        base = int(zones.max(initial=0)) + 1
        keys, places = np.unique(parties * base + zones, return_inverse=True)
        energy, money = zeros(len(keys), accounts.hours), zeros(len(keys), accounts.hours)
        np.add.at(energy, (places, hours), lots * WH_PER_LOT)
        np.add.at(money, (places, hours), sign * amounts)
        for place, key in enumerate(keys.tolist()):
            participant_id, zone_id = divmod(key, base)
            line = accounts.line(participant_id, item, zone_id)
            line.volumes_wh, line.amounts_kurus = energy[place], money[place]
            accounts.terms_of(participant_id, zone_id).intraday_wh -= sign * energy[place]


def _joined(lists: Iterable[Sequence[int]]) -> Series:
    return np.fromiter(chain.from_iterable(lists), dtype=np.int64)
