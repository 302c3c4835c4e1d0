"""The invented companies' contracts and day-ahead orders."""

from dataclasses import replace
from datetime import date

from markets.bilateral.operations import answering, notifying
from markets.bilateral.queries.delivery import confirmed_contracts
from markets.dayahead.operations.orders import submit_orders
from markets.dayahead.queries import book
from markets.dayahead.rules import parameters
from markets.dayahead.rules.auction import HourlyOrder, IndivisibleOrder
from mms.core import calendar, rulebook
from mms.core.parameters import Rules
from mms.core.quantities import LOTS_PER_MWH
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.sandbox.demo import cast, nature
from mms.sandbox.demo.cast import Company
from mms.sandbox.demo.turns import Turn

# What a plant keeps back for the balancing market, and for its block orders.
HELD_BACK = 0.22


def notify_contracts(turn: Turn, day: date) -> None:
    """The week's contracts are agreed for Monday, or for the market's first day."""
    if day.weekday() != 0 and confirmed_contracts(first=day, end=day + calendar.DAY):
        return
    week = calendar.days(day, day + (7 - day.weekday()) * calendar.DAY)
    for seller, buyer, mw in cast.CONTRACTS:
        if {seller.lower(), buyer.lower()} <= turn.actors.keys():
            lots = {each: [mw * LOTS_PER_MWH] * calendar.hours_in_day(each) for each in week}
            proposal = notifying.Proposal(seller, buyer, lots)
            with turn.attempt():
                outcome = notifying.notify_many(actor=turn.actors[seller.lower()], proposals=[proposal])
                for notification_id in outcome.notification_ids if outcome.pending_days else ():
                    answering.confirm(actor=turn.actors[buyer.lower()], notification_id=notification_id)


def submit(turn: Turn, day: date) -> None:
    """A company for which a person has already entered orders is left alone."""
    rules = rulebook.on(day)
    entered = set(book.latest_versions(day).values_list("participant_id", flat=True))
    for company, actor in turn.companies():
        if company.day_ahead and actor.participant_id not in entered:
            hourly = [_curve(company, hour, rules) for hour in range(calendar.hours_in_day(day))]
            indivisible = [_as_allowed(order, rules) for order in _indivisible(company, day, rules[PRICE_CAP])]
            with turn.attempt():
                submit_orders(actor=actor, day=day, hourly=hourly, indivisible=indivisible)


def _curve(company: Company, hour: int, rules: Rules) -> HourlyOrder:
    """Buy or sell the forecast at any price; a plant comes in around its cost, and a trader leans against the price."""
    day, floor, cap, step = rules.day, rules[PRICE_FLOOR], rules[PRICE_CAP], rules[parameters.LOT_STEP]
    absent = [other for other in cast.COMPANIES if other.leader == company.code and not other.day_ahead]
    need_mw = -sum(nature.forecast_mw(site, day)[hour] for owner in (company, *absent) for site in owner.sites)
    need_mw += sum(mw * ((seller == company.code) - (buyer == company.code)) for seller, buyer, mw in cast.CONTRACTS)
    mood = nature.dice("cost", company.code, day).uniform(0.95, 1.05)
    points = [(floor, need_mw), (cap, need_mw)]
    for site in company.sites:
        if site.cost is not None:
            full_mw = need_mw - site.mw * (1 - HELD_BACK)
            low, high = (round(cap * site.cost * mood * spread) for spread in (0.9, 1.12))
            points = [(floor, need_mw), (low, need_mw), (high, full_mw), (cap, full_mw)]
    if not company.sites:
        points = [(floor, need_mw + 20), (round(cap * 0.5 * mood), need_mw + 5), (cap, need_mw - 20)]
    prices, megawatts = zip(*points, strict=True)
    lots = tuple(round(mw * LOTS_PER_MWH / step) * step for mw in megawatts)
    return HourlyOrder(f"{company.code}-{hour}", hour, prices, lots)


def _as_allowed(order: IndivisibleOrder, rules: Rules) -> IndivisibleOrder:
    """Before DAP a block is flat, and a flexible order is one hour anywhere in the day."""
    if order.is_flexible:
        if (longest := rules[parameters.MAX_FLEXIBLE_HOURS]) > 1:
            return replace(order, lots=order.lots[:longest])
        return replace(order, lots=order.lots[:1], first_hour=0, window_end=calendar.hours_in_day(rules.day) - 1)
    return order if rules[parameters.MAX_BLOCK_RATIO] > 1 else replace(order, lots=order.lots[:1] * len(order.lots))


def _indivisible(company: Company, day: date, cap: int) -> list[IndivisibleOrder]:
    luck = nature.dice("blocks", company.code, day)

    def price(share: float) -> int:
        return round(cap * share * luck.uniform(0.92, 1.08))

    match company.code:
        case "GAZ":
            return [
                IndivisibleOrder("B1", 8, price(0.58), (-500,) * 10),
                IndivisibleOrder("B2", 18, price(0.55), (-500, -500, -400, -300), parent="B1"),
            ]
        case "CEVRIM":
            return [IndivisibleOrder("B1", 16, price(0.63), (-300, -450, -450, -450, -300))]
        case "BARAJ":
            return [IndivisibleOrder("E1", 7, price(0.62), (-400, -400), window_end=21)]
        case "KOPRU":
            return [IndivisibleOrder("B1", 0, price(0.50), (80,) * 6)]
    return []
