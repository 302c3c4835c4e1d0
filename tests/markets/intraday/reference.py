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


class ReferenceMarket:
    """Every kind of order, traded one lot at a time. An order is a dict, and the list's order is time."""

    def __init__(self, room=0):
        self.queue, self.room = [], {("TR1", "TR2"): room, ("TR2", "TR1"): room}

    def enter(self, order):
        """Returns (resting order, price, lots) for each order traded with."""
        queue, room = [dict(other) for other in self.queue if other["id"] != order["id"]], dict(self.room)
        new, sign, taken = dict(order), 1 if order["side"] == "buy" else -1, Counter()

        def line(other):
            return (other["zone"], new["zone"])[::sign]

        def suits(other):
            step = new["left"] if new["hours"] else 1
            return (
                other["side"] != new["side"]
                and sign * other["price"] <= sign * new["price"]
                and other["hours"] == new["hours"]
                and (not new["hours"] or other["left"] == new["left"])
                and (other["zone"] == new["zone"] or room[line(other)] >= step)
            )

        while new["left"] and (best := min(filter(suits, queue), key=lambda o: sign * o["price"], default=None)):
            if best["owner"] == new["owner"]:
                raise SelfTrade
            lots = new["left"] if new["hours"] else 1
            new["left"], best["left"], best["shown"] = new["left"] - lots, best["left"] - lots, best["shown"] - lots
            taken[best["id"], best["price"]] += lots
            if best["zone"] != new["zone"]:
                room[line(best)] -= lots
                room[line(best)[::-1]] += lots
            if not best["shown"]:
                queue.remove(best)
                self._join(queue, best)
        if new["left"] and new["execution"] == "fok":
            return []
        if new["execution"] == "rest":
            self._join(queue, new)
        self.queue, self.room = queue, room
        return [(*key, lots) for key, lots in taken.items()]

    def leave(self, number):
        [order] = [order for order in self.queue if order["id"] == number]
        self.queue.remove(order)
        return order

    @staticmethod
    def _join(queue, order):
        if order["left"]:
            queue.append({**order, "shown": min(order["left"], order["peak"] or order["left"])})
