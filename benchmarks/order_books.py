"""Seeded day-ahead books of any size: a national day's load, met by hourly, block, linked and flexible orders."""

import math
from itertools import pairwise
from random import Random

from markets.dayahead.rules.auction import Book, HourlyOrder, IndivisibleOrder, TradeLimit

HOURS, FLOOR_KURUS, CAP_KURUS = 24, 0, 200_000
FULL_HOURLY, FULL_BLOCKS = 15_000, 150
_SPANS = ((0, 24), (0, 8), (8, 9), (8, 16), (17, 5))


def generate(seed: int, *, scale: float = 1, zones: int = 1) -> Book:
    """Scale 1 is 15,000 hourly orders, 150 blocks and 5 flexible orders. Zones lie in a row, the first the cheapest."""
    random = Random(seed)
    names = [f"TR{z + 1}" for z in range(zones)]
    hourly = [_hourly(random, n, random.randrange(zones), names) for n in range(max(round(FULL_HOURLY * scale), HOURS))]
    indivisible: list[IndivisibleOrder] = []
    while len(indivisible) < FULL_BLOCKS * scale:
        indivisible += _family(random, len(indivisible), random.choice(names))
    indivisible += [_flexible(random, n, random.choice(names)) for n in range(round(5 * scale))]
    limits = [
        TradeLimit(*line, hour, round(random.uniform(4_000, 16_000) * scale))
        for a, b in pairwise(names)
        for line in ((a, b), (b, a))
        for hour in range(HOURS)
    ]
    return Book(HOURS, FLOOR_KURUS, CAP_KURUS, tuple(hourly), tuple(indivisible), tuple(limits))


def _lots(random: Random, median: float, most: int) -> int:
    return min(math.ceil(random.lognormvariate(math.log(median), 1.2)), most)


def _price_kurus(random: Random, spread_kurus: int = 3_500) -> int:
    """Many orders name a whole lira."""
    kurus = min(max(round(random.gauss(16_000, spread_kurus)), 100), CAP_KURUS - 100)
    return kurus - kurus % 100 if random.random() < 0.5 else kurus


def _hourly(random: Random, number: int, z: int, zones: list[str]) -> HourlyOrder:
    hour, kind, lots = number % HOURS, random.random(), _lots(random, 250, 8_000)
    if kind < 0.4:
        load = (1 - 0.12 * math.cos((hour - 3) * math.tau / HOURS)) * (1 + 0.15 * (z - (len(zones) - 1) / 2))
        points = dict.fromkeys((FLOOR_KURUS, CAP_KURUS), round(lots * load))
    elif kind < 0.58:
        points = dict.fromkeys((FLOOR_KURUS, CAP_KURUS), -lots)
    else:
        steps = sorted({_price_kurus(random, 12_000) // 2 * 2 for _ in range(random.choice((1, 1, 1, 2, 3, 6)))})
        held = lots if kind > 0.92 else 0
        points = {FLOOR_KURUS: held}
        for step in steps:
            points[step] = held
            points[step + 1] = held = held - math.ceil(lots / len(steps))
        points[CAP_KURUS] = held
    return HourlyOrder(f"H{number}", hour, tuple(points), tuple(points.values()), zones[z])


def _family(random: Random, number: int, zone: str) -> list[IndivisibleOrder]:
    sign = 1 if random.random() < 0.2 else -1
    family: list[IndivisibleOrder] = []
    for n in range(number, number + random.choice((1, 1, 1, 1, 1, 2, 3))):
        length = random.randint(3, 12)
        first, length = random.choice((*_SPANS, *[(random.randint(0, HOURS - length), length)] * 4))
        profile = (sign * _lots(random, 900, 6_000),) * length
        parent = random.choice(family).name if family else None
        family.append(IndivisibleOrder(f"B{n}", first, _price_kurus(random), profile, parent, zone=zone))
    return family


def _flexible(random: Random, number: int, zone: str) -> IndivisibleOrder:
    first, profile = random.randint(0, 12), (-_lots(random, 100, 1_000),) * random.randint(1, 4)
    last = random.randint(first + 7, HOURS - 1)
    return IndivisibleOrder(f"F{number}", first, _price_kurus(random), profile, window_end=last, zone=zone)
