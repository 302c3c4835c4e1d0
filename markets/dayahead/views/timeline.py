"""Block and flexible orders drawn on the day's hours, each family as a tree."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from markets.dayahead.models import Order
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.reasons import Verdict
from mms.core import calendar, web
from mms.core.quantities import price, volume
from mms.core.text import Message

VERDICT_TONES: dict[Verdict, web.Tone] = {
    **dict.fromkeys(Verdict, "muted"),
    Verdict.IN_THE_MONEY: "good",
    Verdict.CARRIED: "good",
    Verdict.AT_A_LOSS: "info",
    Verdict.WAIVED: "warn",
    Verdict.LEFT_OUT: "bad",
}
_SIGNS = {"fork": "├ ", "last": "└ ", "trunk": "│ ", "gap": "\N{EM SPACE}"}


def span(day: date, first: int, last: int) -> str:
    """From the start of the first hour to the end of the last."""
    end = "24:00" if last + 1 == calendar.hours_in_day(day) else calendar.hour_label(day, last + 1)
    return f"{calendar.hour_label(day, first)}–{end}"


@dataclass(frozen=True)
class Twig:
    """An order in its family's tree, with the piece of line for each level above it."""

    order: Order
    guides: tuple[str, ...]

    @property
    def pk(self) -> int:
        return self.order.pk

    @property
    def branch(self) -> str:
        return "".join(_SIGNS[guide] for guide in self.guides) + self.order.name


def as_tree(orders: Sequence[Order]) -> list[Twig]:
    """One participant's orders: each family together, every block under its parent."""
    names, children = {order.name for order in orders}, defaultdict(list)
    for order in orders:
        children[order.parent if order.parent in names else ""].append(order)

    def below(parent: Order, stem: tuple[str, ...]) -> Iterator[Twig]:
        for child in children[parent.name]:
            is_last = child is children[parent.name][-1]
            yield Twig(child, (*stem, "last" if is_last else "fork"))
            yield from below(child, (*stem, "gap" if is_last else "trunk"))

    return [twig for head in children[""] for twig in (Twig(head, ()), *below(head, ()))]


def timeline(
    title: Message,
    day: date,
    orders: Sequence[Order],
    *,
    link: Callable[[Order], str] = lambda order: web.url("dayahead:order", order.pk),
    starts: Mapping[int, int | None] | None = None,
) -> web.Block | None:
    """After the auction, `starts` gives each entry's first hour, or None if it was not accepted."""
    labels = web.hour_labels(day)
    rows = [
        {
            "twig": twig,
            "url": link(twig.order),
            "price": price(twig.order.price_kurus or 0),
            "cells": _cells(twig.order, len(labels), starts),
        }
        for twig in as_tree([order for order in orders if order.kind != OrderKind.HOURLY])
    ]
    context = {
        "title": title,
        "hours": [label[:2] for label in labels],
        "rows": rows,
        "is_cleared": starts is not None,
        "has_windows": any(order.window_end is not None for order in orders),
    }
    return web.Partial("dayahead/timeline.html", context) if rows else None


def _cells(order: Order, hours: int, starts: Mapping[int, int | None] | None) -> list[tuple[str, object]]:
    """Each hour's class and volume. A flexible order that has no place is drawn at the start of its window."""
    first, start = order.first_hour or 0, starts[order.pk] if starts else None
    side = "rejected" if starts and start is None else "buys" if sum(order.profile_lots) > 0 else "sells"
    window = range(0) if order.window_end is None else range(first, order.window_end + 1)
    placed = dict(enumerate(order.profile_lots, first if start is None else start))
    return [
        (side, volume(abs(placed[hour])).value) if hour in placed else ("window" * (hour in window), "")
        for hour in range(hours)
    ]
