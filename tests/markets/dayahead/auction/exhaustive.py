"""Small random books, and their best result by trying every combination. No code of the auction's is used."""

import itertools
import random
from fractions import Fraction
from functools import cache

from markets.dayahead.rules.auction import Book, HourlyOrder, IndivisibleOrder, TradeLimit


def random_book(seed, *, zones=1, thin=False, orders=6):
    """Coarse prices and volumes make ties, flat ranges and twins common; thin hours need cuts and waivers."""
    rng = random.Random(seed)
    hours, floor, step = rng.randint(2, 4), rng.choice([0, 0, -500]), rng.choice([1, 125, 2501])
    grid = [floor + step * k for k in range(17)]
    names = [f"Z{z}" for z in range(zones)]
    hourly = []
    for zone, hour in itertools.product(names, range(hours)):
        for _ in range(rng.randint(0, 2) if thin else rng.randint(2, 4)):
            prices = (grid[0], *sorted(rng.sample(grid[1:-1], rng.randint(0, 3))), grid[-1])
            lots = sorted((rng.choice([1, 10, 10]) * rng.randint(-6, 6) for _ in prices), reverse=True)
            if not thin:
                lots[0], lots[-1] = max(lots[0], 40), min(lots[-1], -40)
            hourly.append(HourlyOrder(f"H{len(hourly)}", hour, prices, tuple(lots), zone))
    rng.shuffle(hourly)
    whole = []
    for n in range(rng.randint(1, orders)):
        kind, name = rng.random(), f"B{n}"
        blocks = [order for order in whole if not order.is_flexible]
        if kind < 0.15 and whole:
            twin = rng.choice(whole)
            whole.append(
                IndivisibleOrder(name, twin.first_hour, twin.price_kurus, twin.lots, None, twin.window_end, twin.zone)
            )
            continue
        parent = rng.choice(blocks) if kind < 0.4 and blocks else None
        flexible = kind > 0.8
        length = rng.randint(1, hours - flexible)
        first = rng.randint(0, hours - length - flexible)
        sign = (1 if parent.buys else -1) if parent else rng.choice([-1, 1])
        whole.append(
            IndivisibleOrder(
                name,
                first,
                rng.choice(grid[4:13]),
                tuple(sign * rng.choice([5, 10, 10, 20, 33]) for _ in range(length)),
                parent.name if parent else None,
                hours - 1 if flexible else None,
                parent.zone if parent else rng.choice(names),
            )
        )
    limits = [
        TradeLimit(a, b, hour, rng.choice([0, 5, 20, 200]))
        for a, b in itertools.permutations(names, 2)
        for hour in range(hours)
        if rng.random() < 0.7
    ]
    return Book(hours, grid[0], grid[-1], tuple(hourly), tuple(whole), tuple(limits))


class Exhaustive:
    """Finds congestion by trying every set of zones, where the auction routes flows."""

    def __init__(self, book):
        self.book, self.zones = book, book.zones
        self.hour = cache(self.hour)
        self.net = cache(self.net)

    def points(self, order):
        """Cuts are one more unit of the line at each end."""
        inner = zip(order.prices_kurus, order.lots, strict=True)
        return [
            (self.book.floor_kurus - 1, max(order.lots[0], 0)),
            *inner,
            (self.book.cap_kurus + 1, min(order.lots[-1], 0)),
        ]

    def orders(self, hour, zones):
        return [order for order in self.book.hourly if order.hour == hour and order.zone in zones]

    def volume(self, order, level):
        for (p0, q0), (p1, q1) in itertools.pairwise(self.points(order)):
            if level <= p1:
                return q0 + Fraction(q1 - q0, p1 - p0) * (level - p0)
        raise AssertionError(level)

    def net(self, hour, zones, level):
        return sum(self.volume(order, level) for order in self.orders(hour, zones))

    def level(self, hour, zones, supplied, low, high):
        corners = {p for order in self.orders(hour, zones) for p, _ in self.points(order) if low < p < high}
        unsold = [(p, supplied - self.net(hour, zones, p)) for p in sorted({low, high, *corners})]
        found = [p for p, left in unsold if left == 0]
        found += [p0 + (p1 - p0) * a / (a - b) for (p0, a), (p1, b) in itertools.pairwise(unsold) if a < 0 < b]
        if not found:
            return None
        left, right = max(min(found), self.book.floor_kurus), min(max(found), self.book.cap_kurus)
        return Fraction(left + right) / 2 if left <= right else found[0]

    def levels(self, hour, supplied, low, high):
        zones = tuple(supplied)
        level = self.level(hour, zones, sum(supplied.values()), low, high)
        if level is None:
            return None
        lines = [x for x in self.book.limits if x.hour == hour and x.from_zone in zones and x.to_zone in zones]
        subsets = [part for size in range(len(zones) + 1) for part in itertools.combinations(zones, size)]

        def spare(part):
            return sum(supplied[z] for z in part) - self.net(hour, part, level)

        long = max(
            subsets, key=lambda s: spare(s) - sum(x.lots for x in lines if x.from_zone in s and x.to_zone not in s)
        )
        short = max(
            subsets, key=lambda s: -spare(s) - sum(x.lots for x in lines if x.to_zone in s and x.from_zone not in s)
        )
        after, levels = dict(supplied), dict.fromkeys(zones, level)
        for line in lines:
            a, b = line.from_zone, line.to_zone
            if (a in long and b not in long) or (b in short and a not in short):
                after[a] -= line.lots
                after[b] += line.lots
        for part, bounds in ((long, (low, level)), (short, (level, high))):
            if part:
                if (inner := self.levels(hour, {z: after[z] for z in part}, *bounds)) is None:
                    return None
                levels |= inner
        return levels

    def hour(self, hour, supplied):
        """Rounded prices by zone, and what the hourly orders' trades are worth to them; None if unbalanced."""
        floor, cap = self.book.floor_kurus, self.book.cap_kurus
        levels = self.levels(hour, dict(zip(self.zones, supplied, strict=True)), floor - 1, cap + 1)
        if levels is None:
            return None
        prices = {zone: min(max(level, floor), cap) for zone, level in levels.items()}
        published = {zone: int(abs(p) + Fraction(1, 2)) * (1 if p > 0 else -1) for zone, p in prices.items()}
        return published, sum(self.worth(order, levels[order.zone]) for order in self.orders(hour, self.zones))

    def worth(self, order, level):
        """The integral of price over volume, from no trade to what the order gets."""
        lots, total = self.volume(order, level), 0
        for (p0, q0), (p1, q1) in itertools.pairwise(self.points(order)):
            low, high = max(q1, min(lots, 0)), min(q0, max(lots, 0))
            if low < high:
                price = p0 + (p1 - p0) * (q0 - Fraction(low + high) / 2) / (q0 - q1)
                total += (high - low) * min(max(price, self.book.floor_kurus), self.book.cap_kurus)
        return total if lots > 0 else -total

    def day(self, accepted):
        supplied = [dict.fromkeys(self.zones, 0) for _ in range(self.book.hours)]
        for order, start in accepted.items():
            for k, lots in enumerate(order.lots):
                supplied[start + k][order.zone] -= lots
        hours = [self.hour(hour, tuple(lots.values())) for hour, lots in enumerate(supplied)]
        return None if None in hours else hours

    def judge(self, accepted):
        """(needs no waiver, surplus in kuruş) of a legal combination, else None."""
        names, orders = {order.name for order in accepted}, self.book.indivisible
        if any(order.parent and order.parent not in names for order in accepted):
            return None
        alone = [o for o in orders if not o.parent and all(other.parent != o.name for other in orders)]
        for a, b in itertools.combinations(alone, 2):
            terms = {(o.zone, o.first_hour, o.window_end, o.price_kurus, o.lots) for o in (a, b)}
            if len(terms) == 1 and b in accepted and a not in accepted:
                return None
        if (hours := self.day(accepted)) is None:
            return None
        strict = True
        for order in orders:
            if order in accepted or (order.parent and order.parent not in names):
                continue
            gains = [
                sum(lots * (order.price_kurus - hours[start + k][0][order.zone]) for k, lots in enumerate(order.lots))
                for start in order.starts
            ]
            if max(gains) >= 0:
                if any(self.day(accepted | {order: start}) for start in order.starts):
                    return None
                strict = False
        return strict, Fraction(
            sum(worth for _, worth in hours) + sum(o.price_kurus * sum(o.lots) for o in accepted), 10
        )

    def best(self):
        orders = self.book.indivisible
        combinations = itertools.product(*([None, *order.starts] for order in orders))
        verdicts = (
            self.judge({order: start for order, start in zip(orders, starts, strict=True) if start is not None})
            for starts in combinations
        )
        return max(filter(None, verdicts))
