"""The rush before the day-ahead gate: 1,000 participants send a day's orders in a minute: `python -m benchmarks.rush`.

It starts its own PostgreSQL, which flushes every commit, its own Redis, and `mms serve` as production, on loopback.
"""

import argparse
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import bare, order_books, production
from benchmarks.measuring import print_table
from markets.dayahead.rules.auction import HourlyOrder, IndivisibleOrder
from markets.dayahead.rules.kinds import Step
from markets.dayahead.rules.shapes import lineage
from mms.core.quantities import to_decimal

PARTICIPANTS, SECONDS, TARGET_MS = 1000, 60, 500
CASH_KURUS = 1_000_000_00
ORDERS = "/api/v1/day-ahead/orders/"

_Body = Mapping[str, object]


class _Hand(NamedTuple):
    """One participant's orders for the day."""

    hourly: list[HourlyOrder]
    indivisible: list[IndivisibleOrder]

    def body(self, day: date) -> _Body:
        def terms(order: IndivisibleOrder, **more: object) -> _Body:
            lira = str(to_decimal(order.price_kurus, 2))
            return {"name": order.name, "price": lira, "first_hour": order.first_hour, "lots": order.lots, **more}

        def points(curve: HourlyOrder) -> list[_Body]:
            pairs = zip(curve.prices_kurus, curve.lots, strict=True)
            return [{"price": str(to_decimal(kurus, 2)), "lots": lots} for kurus, lots in pairs]

        return {
            "day": str(day),
            "hourly": [{"hour": curve.hour, "points": points(curve)} for curve in self.hourly],
            "blocks": [terms(o, linked_to=o.parent) for o in self.indivisible if not o.is_flexible],
            "flexible": [terms(o, window_end=o.window_end) for o in self.indivisible if o.is_flexible],
        }

    def terms(self) -> set[object]:
        """What it says, whatever its curves are named."""
        return {*(replace(curve, name="") for curve in self.hourly), *self.indivisible}


class _Reply(NamedTuple):
    """The status is 0 if the connection broke."""

    status: int
    body: Any
    seconds: float


@dataclass(frozen=True)
class _Rush:
    replies: list[_Reply]
    cpu_seconds: float

    @property
    def errors(self) -> list[_Reply]:
        return [reply for reply in self.replies if reply.status != 201]

    def percentile_ms(self, rank: int) -> float:
        return 1000 * statistics.quantiles([r.seconds for r in self.replies], n=100, method="inclusive")[rank - 1]

    def row(self, name: str) -> list[object]:
        times = [*(self.percentile_ms(rank) for rank in (50, 95)), 1000 * max(r.seconds for r in self.replies)]
        cpu_ms = 1000 * self.cpu_seconds / len(self.replies)
        return [name, len(self.replies), len(self.errors), *(f"{ms:.0f}" for ms in times), f"{cpu_ms:.1f}"]


def _deal(count: int, cap_kurus: int) -> list[_Hand]:
    """A generated book, under the day's cap: a curve for each participant and hour, and the families in turn."""
    book = order_books.generate(1, scale=count * order_books.HOURS / order_books.FULL_HOURLY)
    hands = [_Hand([], []) for _ in range(count)]
    for number, curve in enumerate(book.hourly):
        capped = replace(curve, prices_kurus=(*curve.prices_kurus[:-1], cap_kurus))
        hands[number // order_books.HOURS].hourly.append(capped)
    by_name = {order.name: order for order in book.indivisible}
    for order in book.indivisible:
        turn = book.indivisible.index(lineage(order, by_name)[-1])
        hands[turn * count // len(book.indivisible)].indivisible.append(order)
    return hands


def _open_market(codes: Sequence[str]) -> tuple[date, list[str]]:
    """The first delivery day, whose gate is open at any time of day, and each participant's token."""
    from django.core.management import call_command
    from django.db import connection, transaction

    from mms.core import calendar, clock
    from mms.core.actors import Role
    from mms.core.models import Market
    from settlement.collateral.operations import lodge
    from settlement.collateral.rules.assets import Asset
    from tests import world
    from tests.commands.serving import token_of

    call_command("migrate", verbosity=0)
    day, tokens = clock.today() + 2 * calendar.DAY, []
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(bare.CREATE_TABLE)
        world.zone()
        Market.objects.create(id=1, first_day=day, is_sandbox=False)
    operator = world.actor(Role.MARKET_OPERATOR)
    for code in codes:
        with transaction.atomic():
            tokens.append(token_of(world.actor(world.participant(code))))
            lodge(actor=operator, participant=code, asset=Asset.CASH_TRY, amount_cents=CASH_KURUS)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return day, tokens


def _send(port: int, token: str, path: str, body: _Body, due: float) -> _Reply:
    """On a connection of its own."""
    from tests.commands.serving import Caller, Unanswered

    caller = Caller(port, token)
    try:
        status, answer = caller.call("POST", path, body)
    except Unanswered as broken:
        status, answer = 0, str(broken)
    caller.close()
    return _Reply(status, answer, time.perf_counter() - due)


def _rush(port: int, tokens: Sequence[str], path: str, bodies: Sequence[_Body]) -> _Rush:
    """Evenly spaced, however slow the answers are. Each wait counts from when its request was due."""
    cpu_began, began, sent = production.servers_cpu_seconds(), time.perf_counter(), []
    with ThreadPoolExecutor(len(tokens)) as pool:
        for number, (token, body) in enumerate(zip(tokens, bodies, strict=True)):
            due = began + number * SECONDS / PARTICIPANTS
            time.sleep(max(0, due - time.perf_counter()))
            sent.append(pool.submit(_send, port, token, path, body, due))
    return _Rush([request.result() for request in sent], production.servers_cpu_seconds() - cpu_began)


def _close_gate(day: date) -> None:
    """Production's clock cannot be set, so the gate is brought forward to now."""
    from mms.core import clock, timetable
    from mms.core.actors import Role
    from tests import world

    closes_at = clock.now() + timedelta(seconds=2)
    timetable.move_deadline(actor=world.actor(Role.MARKET_OPERATOR), event=Step.CLOSE_GATE, day=day, to=closes_at)
    time.sleep(2)


def _auction_faults(day: date, hands: Mapping[str, _Hand], acknowledged: set[int]) -> list[str]:
    """Run the timetable here up to the auction, and compare its book with what was sent and acknowledged."""
    from markets.dayahead.models import Auction, Order
    from markets.dayahead.queries import book
    from mms.core import clock, timetable
    from settlement.collateral.rules import deadlines

    with clock.frozen(clock.now()):
        timetable.play_until(timetable.due_at(Step.CLEAR, day))
    auction = Auction.objects.get(day=day)
    read: dict[str, _Hand] = defaultdict(lambda: _Hand([], []))
    for order in Order.objects.filter(id__in=auction.order_ids).select_related("participant", "zone"):
        if order.curves:
            read[order.participant.code].hourly.extend(book.curves_of(order))
        else:
            read[order.participant.code].indivisible.append(book.indivisible_of(order))
    faults = [f"The book lacks what {code} sent." for code, hand in hands.items() if read[code].terms() != hand.terms()]
    if odd := acknowledged.symmetric_difference(auction.order_ids):
        faults.append(f"Entries that are only acknowledged, or only in the book: {sorted(odd)}.")
    if not timetable.is_done(deadlines.CHECK, day):
        faults.append("Collateral was not checked.")
    print(f"The auction read {len(auction.order_ids)} entries, and cleared in {auction.duration_ms / 1000:.1f} s.")
    return faults


def _run(logs: Path, count: int, web_processes: int) -> list[str]:
    """Print the figures, and return what went wrong."""
    from mms.core import rulebook
    from mms.core.rules.parameters import PRICE_CAP
    from tests.commands.serving import serving

    codes = [f"C{number:04}" for number in range(count)]
    day, tokens = _open_market(codes)
    hands = _deal(count, rulebook.on(day)[PRICE_CAP])
    bodies = [hand.body(day) for hand in hands]
    with serving(logs, web_processes=web_processes, DJANGO_SETTINGS_MODULE="benchmarks.bare.settings") as (server,):
        baseline = _rush(server.port, tokens, bare.ENDPOINT, [{"lots": 1}] * count)
        rush = _rush(server.port, tokens, ORDERS, bodies)
        _close_gate(day)
        late = _send(server.port, tokens[0], ORDERS, bodies[1], time.perf_counter())
    curves = [curve for hand in hands for curve in hand.hourly]
    print(
        f"{count} participants in {count * SECONDS / PARTICIPANTS:.0f} s: {len(curves)} hourly orders of "
        f"{sum(len(curve.lots) for curve in curves)} points, and {sum(len(h.indivisible) for h in hands)} others."
    )
    faults = [f"A request got {reply.status}: {reply.body}" for reply in rush.errors + baseline.errors]
    if "DUY 57(1)" not in str(late.body):
        faults.append(f"An order after the gate got {late.status}.")
    taken = {code: (hand, r.body) for code, hand, r in zip(codes, hands, rush.replies, strict=True) if r.status == 201}
    acknowledged = {order["entry"] for _, orders in taken.values() for order in orders}
    faults += _auction_faults(day, {code: hand for code, (hand, _) in taken.items()}, acknowledged)
    print(f"Faults: {len(faults)}. p95: {rush.percentile_ms(95):.0f} ms (target: under {TARGET_MS} ms).\n")
    print_table(
        [f"{web_processes} web processes", "Requests", "Errors", "p50 ms", "p95 ms", "Slowest ms", "CPU ms"],
        [rush.row("Submit a day's orders"), baseline.row("Baseline: an endpoint that makes one insert")],
    )
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--scale", type=float, default=1.0, help="the share of the participants and the minute, up to 1"
    )
    parser.add_argument("--processes", type=int, default=2, choices=range(1, 9), help="web processes")
    options = parser.parse_args()
    with production.installation() as logs:
        faults = _run(logs, max(10, round(PARTICIPANTS * min(options.scale, 1))), options.processes)
    if faults:
        sys.exit("\n".join(faults[:10]))


if __name__ == "__main__":
    main()
