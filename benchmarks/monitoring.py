"""Import and judge a day of one-second data for 100 units: `python -m benchmarks.monitoring`.

It starts its own throwaway PostgreSQL and Redis, and posts one CSV file for each unit to the REST API in this process.
"""

import argparse
import csv
import io
from collections import Counter
from functools import partial
from typing import Any

import numpy as np

from benchmarks import database
from benchmarks.measuring import Measured, measure, peak_mb, print_table

UNITS, SECONDS, RESERVE_MW = 100, 86_400, 20


def _file(seed: int, times: list[str]) -> bytes:
    """A unit that follows the frequency with some noise, except for ten minutes of one hour."""
    dice, seconds = np.random.default_rng(seed), np.arange(SECONDS)
    hertz = (50 + 0.04 * np.sin(seconds / 170) + dice.normal(0, 0.005, SECONDS)).round(3)
    set_point = (400 + 12 * np.sin(seconds // 4 / 210)).round(2)
    output = set_point - RESERVE_MW * (hertz - 50) / 0.2 + dice.normal(0, 0.3, SECONDS)
    output[seed % 24 * 3600 :][:600] -= 5
    columns = (times, hertz.tolist(), set_point.tolist(), output.tolist())
    rows = map("{},{:.3f},{:.2f},{:.2f},420,380\n".format, *columns)
    return ("time,frequency,set_point,output,maxc,minc\n" + "".join(rows)).encode()


def _split(data: bytes) -> int:
    return len([[float(cell) for cell in row[1:]] for row in list(csv.reader(io.StringIO(data.decode())))[1:]])


def _run(units: int) -> None:
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test import Client

    from markets.ancillary.models.monitoring import Recording
    from markets.ancillary.queries.monitoring import judged
    from markets.ancillary.rules.monitoring import Outcome
    from markets.ancillary.rules.services import FREQUENCY_CONTROL
    from mms.core import calendar, clock
    from mms.core.actors import Role
    from tests import world
    from tests.markets.ancillary.providers import oblige

    times = [f"{n // 3600:02}:{n // 60 % 60:02}:{n % 60:02}" for n in range(SECONDS)]
    end, imports, baselines = world.DAY + calendar.DAY, [], []
    with clock.frozen(world.at(end, 9)):
        world.open_market()
        client = Client(headers={"host": "localhost"})
        client.force_login(world.user(Role.SYSTEM_OPERATOR))

        def post(code: str, data: bytes) -> int:
            address = f"/api/v1/ancillary/monitoring/recordings/file/?unit={code}&day={world.DAY}"
            return client.post(address, {"file": SimpleUploadedFile("recording.csv", data)}).status_code

        for number in range(units):
            owner = world.participant(code := f"U{number:03}")
            unit, data = world.unit(code, owner), _file(number, times)
            for service in FREQUENCY_CONTROL:
                oblige(owner, unit, service, world.DAY, dict.fromkeys(range(24), RESERVE_MW), 10_000)
            imports.append(measure(partial(post, code, data)))
            baselines.append(measure(partial(_split, data)))
        verdicts = measure(lambda: judged(world.DAY, end))
    found = Counter(verdict.outcome for verdict in verdicts.value)
    if found != {Outcome.PROVIDED: 46 * units, Outcome.OUTSIDE_BAND: 2 * units}:
        raise RuntimeError(f"Each unit must fail one hour of both services, but the verdicts are {found}.")
    runs: dict[str, list[Measured[Any]]] = {
        "Import and judge": [*imports, verdicts],
        "Baseline: only `csv.reader` and `float`": baselines,
    }
    rows = [
        [name, f"{sum(x.seconds for x in each):.1f}", f"{sum(x.cpu_seconds for x in each):.1f}"]
        for name, each in runs.items()
    ]
    print_table([f"{units * SECONDS:,} samples", "Seconds", "CPU seconds"], rows)
    stored_mb = sum(len(row.samples) for row in Recording.objects.iterator(1)) / 1e6
    print(f"Peak memory {peak_mb():.0f} MB; stored {stored_mb:.0f} MB. The target is 30 s and 1 GB for 100 units.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of the 100 units")
    options = parser.parse_args()
    with database.throwaway():
        _run(max(1, round(UNITS * options.scale)))


if __name__ == "__main__":
    main()
