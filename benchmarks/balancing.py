"""The dispatch desk with 500 units, 24 hours and 15 levels each way: `python -m benchmarks.balancing`.

It starts its own throwaway PostgreSQL and Redis, and calls the whole web stack in this process, without a socket.
"""

import argparse
import random
import statistics
from collections.abc import Callable

from benchmarks import database
from benchmarks.measuring import measure, print_table

UNITS, LEVELS, HOUR = 500, 15, 10


def _row(name: str, target: str, work: Callable[[], object], repeats: int) -> list[str]:
    work()
    runs = [measure(work) for _ in range(repeats)]
    wall, cpu = [run.seconds for run in runs], [run.cpu_seconds for run in runs]
    figures = (
        statistics.median(wall),
        *(statistics.quantiles(each, n=20, method="inclusive")[-1] for each in (wall, cpu)),
    )
    return [name, *(f"{seconds * 1000:.0f}" for seconds in figures), target]


def _run(units: int, repeats: int) -> None:
    from django.test import Client

    from markets.balancing.models.submissions import Offer
    from markets.balancing.operations import issue_instruction
    from markets.balancing.queries.submissions import levels_of, standing
    from markets.balancing.rules.kinds import Direction, Reason
    from mms.core import clock
    from mms.core.actors import Role
    from tests import world
    from tests.markets.balancing import plants

    dice, codes = random.Random(1), [f"U{number:03}" for number in range(units)]
    with clock.frozen(world.MORNING):
        world.open_market()
        owner = world.participant("OWNER")
        plants.final_prices()
        for code in codes:
            up = sorted(plants.MCP + dice.randrange(40_000) for _ in range(LEVELS))
            Offer.objects.create(
                unit=world.unit(code, owner),
                participant=owner,
                day=world.DAY,
                version=1,
                submitted_at=clock.now(),
                up_mw=[[10] * LEVELS] * 24,
                down_mw=[[10] * LEVELS] * 24,
                up_price_kurus=[[kurus + hour for kurus in up] for hour in range(24)],
                down_price_kurus=[[2 * plants.MCP - kurus - hour for kurus in up] for hour in range(24)],
            )
        clock.move_to(world.at(world.DAY, HOUR))
        dispatcher, client = world.user(Role.SYSTEM_OPERATOR), Client(headers={"host": "localhost"})
        client.force_login(dispatcher)
        for code in codes[::5]:
            issue_instruction(
                actor=dispatcher.actor, unit=code, direction=Direction.UP, mw=25, reason=Reason.SUPPLY_DEMAND_BALANCE
            )

        def call(path: str, **body: object) -> None:
            answer = client.post(path, body, content_type="application/json") if body else client.get(path)
            if answer.status_code not in (200, 201):
                raise RuntimeError(f"{path} answered {answer.status_code}.")

        def instruct() -> None:
            terms = {"direction": "up", "mw": 1, "reason": "supply_demand_balance"}
            call("/api/v1/balancing/instructions/", unit=dice.choice(codes), **terms)

        def whole_day() -> object:
            offers = standing(Offer, [world.DAY])
            return [levels_of(offer)[HOUR, Direction.UP] for offer in offers]

        need = "/balancing/desk/need/?direction=up&mw=300&reason=supply_demand_balance"
        rows = [
            _row("Open the desk", "300", lambda: call("/balancing/desk/"), repeats),
            _row("Baseline: only read the day's offers whole", "", whole_day, 3),
            _row("Propose 300 MW", "", lambda: call(need), repeats // 4 + 2),
            _row("Issue an instruction", "100", instruct, repeats),
            _row(
                "Baseline: the API reads the gate",
                "",
                lambda: call(f"/api/v1/balancing/gate/?day={world.DAY}"),
                repeats,
            ),
        ]
    print_table([f"{units} units", "Median ms", "p95 ms", "p95 CPU ms", "Target"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of the 500 units")
    parser.add_argument("--repeats", type=int, default=40)
    options = parser.parse_args()
    with database.throwaway():
        _run(max(5, round(UNITS * options.scale)), max(2, options.repeats))


if __name__ == "__main__":
    main()
