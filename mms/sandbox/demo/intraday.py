"""The invented companies on the intraday market: two traders quote, and the others mend their forecasts."""

from datetime import date

from markets.dayahead.queries import final_prices
from markets.intraday.operations import Ticket, place_many
from markets.intraday.rules import contracts
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from markets.intraday.rules.parameters import IN_OPERATION
from mms.core import calendar, clock, rulebook
from mms.core.quantities import LOTS_PER_MWH
from mms.sandbox.demo import nature
from mms.sandbox.demo.turns import Turn
from registration.queries import register

_SPREADS = {"toptan": 0.012, "kopru": 0.025}
_FORECASTERS = ("RUZGAR", "GUNES", "BATI")
_LEAD_HOURS = 2


def trade(turn: Turn, day: date, hour: int, *, hours: int) -> None:
    """Trade the next `hours` contracts that are open."""
    now, rules, zone_id = clock.now(), rulebook.on(day), register.zone().pk
    if not rules[IN_OPERATION]:
        return
    prices = final_prices(first=day, end=day + 2 * calendar.DAY)
    start = calendar.hour_start(day, hour + _LEAD_HOURS)
    ahead = [Contract(*calendar.hour_of(start + n * calendar.HOUR)) for n in range(hours)]
    mcp = {
        contract: prices[zone_id, contract.day][contract.hour]
        for contract in ahead
        if (zone_id, contract.day) in prices
        and contracts.opens_at(contract.day, rules) <= now < contracts.closes_at(contract, rules)
    }
    for company, actor in sorted(turn.companies(), key=lambda pair: pair[0].username not in _SPREADS):
        tickets = []
        for contract, price in mcp.items():
            luck = nature.dice("intraday", company.code, contract)
            if spread := _SPREADS.get(company.username):
                for side, sign in ((Side.BUY, -1), (Side.SELL, 1)):
                    tickets.append(Ticket(contract, side, round(price * (1 + sign * spread)), luck.randrange(40, 160)))
            elif company.code in _FORECASTERS and luck.random() < 0.5:
                (site,) = company.sites
                expected, coming = (
                    f(site, contract.day)[contract.hour] for f in (nature.forecast_mw, nature.actual_mw)
                )
                if lots := min(round(abs(coming - expected) * LOTS_PER_MWH / 3), 90):
                    side, limit = (Side.SELL, 0.97) if coming > expected else (Side.BUY, 1.03)
                    tickets.append(Ticket(contract, side, round(price * limit), lots))
        if tickets:
            with turn.attempt():
                place_many(actor=actor, tickets=tickets)
