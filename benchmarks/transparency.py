"""A year of hourly prices from the public site: `python -m benchmarks.transparency`.

It starts its own throwaway PostgreSQL and Redis, and calls the whole web stack in this process, without a socket.
"""

import argparse
import json
import statistics
from collections.abc import Callable
from datetime import date
from functools import partial

from benchmarks import database
from benchmarks.measuring import measure, print_table

FIRST, REPEATS = date(2024, 1, 1), 7


def _run(scale: float) -> None:
    from django.test import Client

    from markets.dayahead.models import Auction, FinalResult, ZoneResult
    from markets.dayahead.queries.final import prices_on
    from mms.core import calendar
    from tests import world

    world.open_market(FIRST)
    zone, days = world.zone(), calendar.days(FIRST, FIRST + max(1, round(366 * scale)) * calendar.DAY)
    zeros = ("floor_kurus", "cap_kurus", "time_limit_seconds", "duration_ms", "surplus_kurus", "bound_kurus")
    for day in days:
        prices, at = [150_000 + 3_701 * hour + day.day for hour in range(24)], calendar.day_start(day)
        auction = Auction.objects.create(
            day=day,
            number=1,
            order_ids=[],
            cleared_at=at,
            is_optimal=True,
            unconstrained_kurus=prices,
            waived_hours=[],
            congestion_income_kurus=0,
            **dict.fromkeys(zeros, 0),
        )
        lots = dict.fromkeys(("bought_lots", "sold_lots", "curtailed_lots"), [0] * 24)
        ZoneResult.objects.create(auction=auction, zone=zone, prices_kurus=prices, levels=[], **lots)
        FinalResult.objects.create(day=day, auction=auction, finalised_at=at)
    client, query = Client(headers={"host": "localhost"}), f"?first={FIRST}&last={days[-1]}"

    def get(path: str) -> bytes:
        if (answer := client.get(path)).status_code != 200:
            raise RuntimeError(f"{path} answered {answer.status_code}.")
        return answer.content

    def day_by_day() -> str:
        return json.dumps([prices_on(zone_id=zone.pk, day=day) for day in days])

    api = "/api/v1/transparency/data/day-ahead-prices/"
    if sum(row["price"] is not None for row in json.loads(get(api + query))["rows"]) != 24 * len(days):
        raise RuntimeError("Hours are missing.")
    cases: list[tuple[str, Callable[[], object]]] = [
        ("JSON", partial(get, api + query)),
        ("CSV", partial(get, f"{api}file/{query}")),
        ("XLSX", partial(get, f"{api}file/{query}&form=xlsx")),
        ("Page, with chart and table", partial(get, f"/transparency/data/day-ahead-prices/{query}")),
        ("Baseline: a query a day, no web stack", day_by_day),
    ]
    rows = []
    for name, work in cases:
        runs = [measure(work) for _ in range(REPEATS)]
        medians = (statistics.median(r.seconds for r in runs), statistics.median(r.cpu_seconds for r in runs))
        rows.append([name, *(f"{seconds * 1000:.0f}" for seconds in medians)])
    print_table([f"{24 * len(days):,} hours (target 300 ms)", "Median ms", "CPU ms"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of a year, at most 1")
    options = parser.parse_args()
    with database.throwaway():
        _run(options.scale)


if __name__ == "__main__":
    main()
