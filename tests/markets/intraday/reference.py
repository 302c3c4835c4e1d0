"""A slow, plain order book that shares no code with the product: one queue entry for each lot."""

from collections import Counter, namedtuple

Lot = namedtuple("Lot", "order owner side price")


class SelfTrade(Exception):
    pass


class ReferenceBook:
    def __init__(self):
        self.lots = []

    def place(self, order, owner, side, price, count):
        """Returns (resting order, price, lots) for each trade. Placing a known order again moves it to the back."""
        lots, taken = [lot for lot in self.lots if lot.order != order], Counter()
        for _ in range(count):
            if side == "buy":
                sellers = [lot for lot in lots if lot.side == "sell" and lot.price <= price]
                best = min(sellers, key=lambda lot: lot.price, default=None)
            else:
                buyers = [lot for lot in lots if lot.side == "buy" and lot.price >= price]
                best = max(buyers, key=lambda lot: lot.price, default=None)
            if best is None:
                lots.append(Lot(order, owner, side, price))
            elif best.owner == owner:
                raise SelfTrade
            else:
                lots.remove(best)
                taken[best.order, best.price] += 1
        self.lots = lots
        return [(*key, count) for key, count in taken.items()]

    def take_out(self, order, count):
        for _ in range(count):
            self.lots.remove(next(lot for lot in self.lots if lot.order == order))

    def remaining(self):
        return dict(Counter(lot.order for lot in self.lots))
