"""What a unit may offer (DUY 39-42)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from markets.planning.rules import parameters
from markets.planning.rules.kinds import WH_PER_MWH, Offer, OfferKind, Side
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.quantities import energy, price, rounded
from mms.core.text import Message, msg

MOST_KURUS, MOST_MWH = 10_000_000, 100_000
_STEP_ARTICLES = {OfferKind.HOURLY: "DUY 40(5)", OfferKind.BLOCK: "DUY 41(5)", OfferKind.FLEXIBLE: "DUY 42(2)"}


def _fault(offer: Offer, message: Message, rule: str, field: str) -> Problem:
    hour = {} if offer.hour is None else {"hour": offer.hour}
    place = {"type": offer.kind.value, "side": offer.side.value, "level": offer.level, "field": field}
    return Problem(message, rule, {**place, **hour})


def _own_faults(offer: Offer, rules: Rules) -> Iterator[Problem]:
    hours, shortest = calendar.hours_in_day(rules.day), rules[parameters.MIN_BLOCK_HOURS]
    if not 0 <= offer.price_kurus <= MOST_KURUS:
        yield _fault(offer, msg("Give a price between 0 and {most}.", most=price(MOST_KURUS)), "DUY 40(4)", "price")
    if not 1 <= offer.volume_mwh <= MOST_MWH:
        yield _fault(offer, msg("Give a whole volume from 1 to {most} MWh.", most=MOST_MWH), "DUY 39(3)", "mwh")
    if not 1 <= offer.level <= (most := rules[parameters.MAX_LEVELS]):
        yield _fault(offer, msg("Levels run from 1 to {most}.", most=most), "DUY 40(4)", "level")
    if offer.kind is OfferKind.FLEXIBLE:
        if offer.side is not Side.SALE or offer.hour is not None:
            yield _fault(offer, msg("A flexible offer is a sale, and names no hour."), "DUY 42(1)", "side")
    elif offer.hour is None or offer.hour < 0 or offer.hour + offer.hours > hours:
        yield _fault(offer, msg("The offer must lie within the day's {hours} hours.", hours=hours), "DUY 39(4)", "hour")
    if offer.kind is OfferKind.BLOCK and offer.hours < shortest:
        yield _fault(offer, msg("A block covers at least {hours} hours.", hours=shortest), "DUY 41(4)", "block_hours")
    if offer.kind is not OfferKind.BLOCK and offer.hours != 1:
        yield _fault(offer, msg("Only a block covers several hours."), "DUY 41(1)", "block_hours")


def _ladder_faults(levels: list[Offer], is_hydro: bool) -> Iterator[Problem]:
    if [offer.level for offer in levels] != list(range(1, len(levels) + 1)):
        yield _fault(levels[-1], msg("Number an hour's levels from 1, without gaps or repeats."), "DUY 40(4)", "level")
    for before, offer in pairwise(levels):
        rise = (offer.price_kurus - before.price_kurus) * offer.side.sign
        if rise and not is_hydro:
            yield _fault(offer, msg("Only a hydroelectric unit may price its levels apart."), "DUY 40(4)", "price")
        elif rise < 0:
            text = msg("From level to level, sale prices may not fall and purchase prices may not rise.")
            yield _fault(offer, text, "DUY 40(4)", "price")
        if offer.indivisible != before.indivisible:
            text = msg("Mark all of an hour's levels as indivisible, or none.")
            yield _fault(offer, text, "DUY 40(7)", "indivisible")


def form_faults(offers: Sequence[Offer], rules: Rules, *, is_hydro: bool) -> Iterator[Problem]:
    ladders = defaultdict(list)
    for offer in sorted(offers, key=lambda each: each.level):
        yield from _own_faults(offer, rules)
        if offer.kind is OfferKind.HOURLY:
            ladders[offer.side, offer.hour].append(offer)
    for levels in ladders.values():
        yield from _ladder_faults(levels, is_hydro)
    counts = Counter(offer.kind for offer in offers)
    if counts[OfferKind.BLOCK] > (most := rules[parameters.MAX_BLOCKS]):
        yield Problem(msg("A unit may define at most {most} blocks a day.", most=most), "DUY 41(4)")
    if counts[OfferKind.FLEXIBLE] > (most := rules[parameters.MAX_FLEXIBLE]):
        yield Problem(msg("A unit may make at most {most} flexible offers a day.", most=most))


def room_faults(offers: Sequence[Offer], room_wh: dict[Side, list[int]]) -> Iterator[Problem]:
    """All of an hour's offers must be achievable together. A flexible one may fall in any hour."""
    for side, rooms in room_wh.items():
        for hour, room in enumerate(rooms):
            due = [offer for offer in offers if offer.side is side and (offer.hour is None or hour in offer.span)]
            if (offered := sum(offer.volume_mwh for offer in due) * WH_PER_MWH) > room:
                text = msg(
                    "Hour {hour}: the offers add up to {offered}, but the unit has room for {room}.",
                    hour=hour,
                    offered=energy(offered),
                    room=energy(room),
                )
                yield Problem(text, "DUY 39(2)", {"hour": hour, "side": side.value, "field": "mwh"})


def _mean_prices(offers: Sequence[Offer]) -> dict[tuple[OfferKind, Side, int | None], tuple[Fraction, Offer]]:
    groups: dict[tuple[OfferKind, Side, int | None], list[Offer]] = defaultdict(list)
    for offer in offers:
        hours: Sequence[int | None] = offer.span or [None]
        for hour in hours:
            groups[offer.kind, offer.side, hour].append(offer)
    return {
        key: (Fraction(sum(o.price_kurus * o.volume_mwh for o in group), sum(o.volume_mwh for o in group)), group[0])
        for key, group in groups.items()
    }


def step_faults(offers: Sequence[Offer], earlier: Sequence[Offer], rules: Rules) -> Iterator[Problem]:
    """Against the working day before, a mean sale price may rise, and a purchase price fall, only so far."""
    percent, before, told = rules[parameters.PRICE_STEP_PERCENT], _mean_prices(earlier), set()
    for key, (mean, offer) in _mean_prices(offers).items():
        if key not in before or offer in told:
            continue
        was = before[key][0]
        if (mean - was) * offer.side.sign * 100 > was * percent:
            told.add(offer)
            text = msg(
                "The mean price {mean} is more than {percent}% from the previous working day's {was}.",
                mean=price(rounded(mean)),
                percent=percent,
                was=price(rounded(was)),
            )
            yield _fault(offer, text, _STEP_ARTICLES[offer.kind], "price")
