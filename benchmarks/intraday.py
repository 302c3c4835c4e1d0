"""Placing orders over HTTP into one contract with 10,000 resting orders: `python -m benchmarks.intraday`.

It starts its own PostgreSQL, which flushes every commit, its own Redis, and `mms serve` as production, on loopback.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks import bare, production
from benchmarks.measuring import print_table

if TYPE_CHECKING:
    from markets.intraday.rules.contracts import Contract
    from mms.core.actors import Actor

RESTING, CLIENTS, ROUNDS = 10_000, 20, 5
REQUESTS_PER_ROUND, PACED_REQUESTS, LONGEST_PHASE_SECONDS = 160, 500, 40
MIDDLE_TL, PRICE_LEVELS, RESTING_LOTS = 2_000, 500, 10
ORDERS = "/api/v1/intraday/orders/"

_Body = Callable[[int], dict[str, object]]
"""Gives the next request of the client with this number."""


@dataclass
class _Tally:
    latencies: list[float] = field(default_factory=list)
    seconds: float = 0
    cpu_seconds: float = 0

    @property
    def rate(self) -> float:
        return len(self.latencies) / self.seconds

    def percentile_ms(self, rank: int) -> float:
        return 1000 * statistics.quantiles(self.latencies, n=100, method="inclusive")[rank - 1]

    def row(self, name: str) -> list[object]:
        times = (f"{self.percentile_ms(rank):.0f}" for rank in (50, 99))
        cpu_ms = 1000 * self.cpu_seconds / len(self.latencies)
        return [name, len(self.latencies), f"{self.rate:.0f}", *times, f"{cpu_ms:.1f}"]


@dataclass(frozen=True)
class _Clients:
    port: int
    tokens: Sequence[str]

    def send(self, tally: _Tally, path: str, body: _Body, requests: int, rate: float | None = None) -> None:
        """As fast as the answers come or, at a `rate`, on a schedule: then a wait counts from when it was due."""
        from tests.commands.serving import Caller

        def run(client: int) -> None:
            for number in range(client, requests, len(self.tokens)):
                due = began + number / rate if rate else time.perf_counter()
                if max(due, time.perf_counter()) > began + LONGEST_PHASE_SECONDS:
                    return
                time.sleep(max(0, due - time.perf_counter()))
                # At a slow pace the server would have closed an idle connection.
                if rate:
                    callers[client].close()
                answer = callers[client].call("POST", path, body(client))
                if answer.status != 201:
                    raise RuntimeError(f"{path} answered {answer}.")
                tally.latencies.append(time.perf_counter() - due)

        callers = [Caller(self.port, token) for token in self.tokens]
        cpu_began, began = production.servers_cpu_seconds(), time.perf_counter()
        with ThreadPoolExecutor(len(callers)) as pool:
            list(pool.map(run, range(len(callers))))
        tally.seconds += time.perf_counter() - began
        tally.cpu_seconds += production.servers_cpu_seconds() - cpu_began
        for caller in callers:
            caller.close()


def _side(client: int) -> str:
    """Each company keeps to one side, so that none meets its own order."""
    return "sell" if client % 2 else "buy"


def _price_tl(client: int, levels_behind: int) -> int:
    return MIDDLE_TL + (levels_behind if client % 2 else -levels_behind)


def _open_market() -> tuple["Contract", list["Actor"]]:
    """Production's clock cannot be set, so the contract is the last that is open now."""
    from django.core.management import call_command
    from django.db import connection

    from markets.intraday.rules.contracts import Contract
    from mms.core import calendar, clock
    from mms.core.models import Market
    from tests import world

    with connection.cursor() as cursor:
        cursor.execute("SET synchronous_commit = off")  # For this connection alone, which is not measured.
        call_command("migrate", verbosity=0)
        cursor.execute(bare.CREATE_TABLE)
    today = clock.today()
    world.zone()
    Market.objects.create(id=1, first_day=today, is_sandbox=False)
    day = today + calendar.DAY if clock.now() > world.at(today, 18) else today
    return Contract(day, 23), [world.actor(world.participant(f"C{number:02}")) for number in range(CLIENTS)]


def _fill_book(contract: "Contract", traders: Sequence["Actor"], resting: int) -> None:
    """Straight into the table: placing them would take longer than all that is measured."""
    from django.db import connection

    from markets.intraday.models import Order
    from mms.core import clock
    from tests import world

    zone, now = world.zone(), clock.now()
    Order.objects.bulk_create(
        Order(
            participant_id=traders[number % CLIENTS].require_participant(),
            zone=zone,
            day=contract.day,
            hour=contract.hour,
            side=_side(number % CLIENTS),
            price_kurus=100 * _price_tl(number % CLIENTS, 1 + number // CLIENTS % PRICE_LEVELS),
            volume_lots=RESTING_LOTS,
            shown_lots=RESTING_LOTS,
            queue_number=number + 1,
            reference=f"resting-{number}",
            placed_at=now,
        )
        for number in range(resting)
    )
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE intraday_order")


def _tickets(contract: "Contract", client: int) -> Iterator[dict[str, object]]:
    """Every third order trades, with up to three resting ones. The others rest, so the book does not shrink."""
    dice = random.Random(client)
    for number in count(client):
        trades = number % 3 == 0
        yield {
            "contract": str(contract),
            "side": _side(client),
            "price": str(_price_tl(client, -PRICE_LEVELS if trades else dice.randint(1, PRICE_LEVELS))),
            "lots": dice.randint(1, 2 * RESTING_LOTS) if trades else RESTING_LOTS,
            "reference": f"order-{number}",
        }


def _run(logs: Path, scale: float, web_processes: int) -> None:
    from markets.intraday.models import Order, Trade
    from markets.intraday.rules.kinds import Status
    from tests.commands.serving import serving, token_of

    contract, traders = _open_market()
    _fill_book(contract, traders, max(10 * CLIENTS, round(RESTING * scale)))
    book = Order.objects.filter(status=Status.OPEN)
    resting, tickets = book.count(), [_tickets(contract, client) for client in range(CLIENTS)]
    bodies: dict[str, _Body] = {
        ORDERS: lambda client: next(tickets[client]),
        bare.ENDPOINT: lambda client: {"lots": client},
        bare.VIEW: lambda client: {"lots": client},
    }
    tallies, paced = {path: _Tally() for path in bodies}, _Tally()
    stack = {"DJANGO_SETTINGS_MODULE": "benchmarks.bare.settings"}
    with serving(logs, web_processes=web_processes, **stack) as (server,):
        clients = _Clients(server.port, [token_of(trader) for trader in traders])
        for path, body in bodies.items():
            clients.send(_Tally(), path, body, 3 * CLIENTS)
        # In turns, so that whatever else the machine does weighs on all alike.
        for _ in range(ROUNDS):
            for path, body in bodies.items():
                clients.send(tallies[path], path, body, max(CLIENTS, round(REQUESTS_PER_ROUND * scale)))
        rate = tallies[ORDERS].rate
        clients.send(paced, ORDERS, bodies[ORDERS], max(CLIENTS, round(PACED_REQUESTS * scale)), rate / 2)
    print(f"{resting} resting orders before, {book.count()} after; {Trade.objects.count()} trades.")
    print(f"Orders at {rate / tallies[bare.ENDPOINT].rate:.2f} of the bare endpoint's rate (target: at least 0.33).")
    print(f"p99 at half of their rate: {paced.percentile_ms(99):.0f} ms (target: under 250 ms).\n")
    print_table(
        [f"{CLIENTS} clients, {web_processes} web processes", "Requests", "A second", "p50 ms", "p99 ms", "CPU ms"],
        [
            tallies[ORDERS].row("Place an order, flat out"),
            paced.row("Place an order, at half of that rate"),
            tallies[bare.ENDPOINT].row("Baseline: an endpoint that makes one insert"),
            tallies[bare.VIEW].row("The same insert without the API or a token"),
        ],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of the orders and requests, up to 1")
    parser.add_argument("--processes", type=int, default=2, choices=range(1, 9), help="web processes")
    options = parser.parse_args()
    with production.installation() as logs:
        _run(logs, min(options.scale, 1), options.processes)


if __name__ == "__main__":
    main()
