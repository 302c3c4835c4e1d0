"""Legal results, quickly: accept what is owed until nothing is, then trade single orders and pairs."""

from collections.abc import Callable, Iterator

import numpy as np

from markets.dayahead.rules.auction._curves import Flags, Floats
from markets.dayahead.rules.auction._market import Market, Outcome

_PAIRED_MOVES = 48
_SCREENED_MOVES = 256
_REPAIRED_MOVES = 4


def nearest_choice(market: Market, shares: Floats) -> Flags:
    """Round a relaxation. A flexible order goes to the place that holds most of it."""
    choice = shares > 0.5
    choice[market.orders :] = False
    for order in np.flatnonzero(choice & ~market.is_place):
        places = np.flatnonzero(market.needs[market.orders :] == order) + market.orders
        choice[places[shares[places].argmax()]] = True
    return market.without_orphans(choice)


def repair(market: Market, choice: Flags) -> Outcome | None:
    """Accept orders in the money, the deepest first, until all that are left would unbalance an hour.

    Nothing is taken back, so this ends, and from a balanced choice it ends in a legal result.
    """
    outcome = market.outcome(choice)
    while outcome and not outcome.is_strict:
        if (further := next(filter(None, map(market.outcome, _additions(market, outcome))), None)) is None:
            break
        outcome = further
    return outcome


def _additions(market: Market, outcome: Outcome) -> Iterator[Flags]:
    places = np.flatnonzero(np.isin(market.owner, market.owner[outcome.owed]) & market.is_place)
    places = places[np.argsort(-outcome.gains[places] / market.volumes[places], kind="stable")]
    best_places = places[np.sort(np.unique(market.owner[places], return_index=True)[1])]
    if len(many := best_places[: len(best_places) // 4]) > 1:
        choice = outcome.choice.copy()
        choice[many] = choice[market.owner[many]] = True
        yield choice
    supplied = market.supplied(outcome.choice)
    for place in places.tolist():
        if not market.unbalanced_hours(supplied, place):
            yield market.with_place(outcome.choice, place)


def improve(market: Market, outcome: Outcome, out_of_time: Callable[[], bool]) -> Outcome:
    """Climb from a legal result through better legal ones."""
    while True:
        for choice in _neighbours(market, outcome):
            if out_of_time():
                return outcome
            found = repair(market, choice)
            if found and found.merit > (outcome.is_strict, outcome.surplus + 1):
                outcome = found
                break
        else:
            return outcome


def _neighbours(market: Market, outcome: Outcome) -> Iterator[Flags]:
    """Choices one or two moves away that promise more surplus, with the flows held as they are.

    A move drops an order, takes one, or shifts a flexible one. Those that look legal come first.
    """
    choice, table = outcome.choice, market.table
    needed = np.isin(market.owner, market.needs[: market.orders][choice[: market.orders]])
    moves = np.flatnonzero(market.is_place & market.allowed(choice)[market.owner] & ~(choice & needed))
    if not len(moves):
        return
    held = np.full(market.orders, -1)
    held[market.owner[choice & market.is_place]] = np.flatnonzero(choice & market.is_place)
    leaves, enters = held[market.owner[moves]], ~choice[moves]
    lots = market.lots[moves] * enters[:, None] - market.lots[leaves] * (leaves >= 0)[:, None]
    values = market.values[moves] * enters - market.values[leaves] * (leaves >= 0)

    # Pairs are drawn from the moves nearest the margin. Move -1 is "none", which makes a single move a pair too.
    marginal = np.argsort((lots @ outcome.prices - values) / market.volumes[moves], kind="stable")[:_PAIRED_MOVES]
    first, second = (marginal[side] for side in np.triu_indices(len(marginal), 1))
    apart = market.owner[moves[first]] != market.owner[moves[second]]
    first = np.concatenate([np.arange(len(moves)), first[apart]])
    second = np.concatenate([np.full(len(moves), -1), second[apart]])
    lots, values = np.vstack([lots, np.zeros(market.cells)]), np.append(values, 0)
    nets = outcome.nets - lots[first] - lots[second]
    rises = (table.worths(nets) - table.worths(outcome.nets)).sum(axis=1) + values[first] + values[second]
    rises[((nets < table.least) | (nets > table.most)).any(axis=1)] = 0
    ranked = np.argsort(-rises, kind="stable")[: min(int((rises > 1).sum()), _SCREENED_MOVES)]

    waiting = np.flatnonzero(market.is_place & (~choice & market.allowed(choice))[market.owner])
    owed = market.values[:, None] - market.lots @ np.rint(table.prices(nets[ranked])).T >= 0
    left_owed = owed[waiting]
    faults = np.zeros(len(ranked), dtype=np.bool_)
    for side in (first[ranked], second[ranked]):
        moved = side >= 0
        left_owed &= ~((market.owner[waiting, None] == market.owner[moves[side]]) & moved)
        faults |= moved & ~enters[side] & owed[moves[side], np.arange(len(ranked))]
    faults |= left_owed.any(axis=0)
    for pair in [*ranked[~faults][:_REPAIRED_MOVES], *ranked[faults][:_REPAIRED_MOVES]]:
        changed = choice
        for move in (first[pair], second[pair]):
            if move >= 0:
                place = int(moves[move])
                dropped = changed & (market.owner != market.owner[place])
                changed = market.with_place(changed, place) if enters[move] else dropped
        yield market.without_orphans(changed)
