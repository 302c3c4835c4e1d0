"""Lists, searches and a switching file in a register of 5 million meters: `python -m benchmarks.register`.

It starts its own throwaway PostgreSQL and Redis, and calls the whole web stack in this process, without a socket.
"""

import argparse
import statistics
from collections.abc import Callable
from functools import partial
from itertools import islice

from benchmarks import database
from benchmarks.measuring import measure, print_table, say

SWITCHED, ONE_BY_ONE = 100_000, 20


def _row(name: str, target: str, work: Callable[[], object], repeats: int = 1) -> list[str]:
    """A request that fails is reported in its row, so that the long load is not lost with it."""
    try:
        figure = f"{statistics.median(measure(work).seconds for _ in range(repeats)) * 1000:,.0f}"
    except RuntimeError as error:
        figure = f"FAILED: {error}"
    row = [name, figure, target]
    say(f"{name}: {figure}")
    return row


def _run(scale: float) -> None:
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test import Client

    from benchmarks.national import register as national
    from mms.core import clock
    from mms.core.actors import TIMETABLE, Role
    from registration.models import Meter, Participant, Region, Switch, User
    from registration.operations.switching import steps
    from tests import world

    def client(user: User) -> Client:
        browser = Client(headers={"host": "localhost"})
        browser.force_login(user)
        return browser

    def call(browser: Client, path: str, body: dict[str, object] | None = None, **how: str) -> None:
        answer = browser.post(path, body, **how) if body else browser.get(path)  # type: ignore[arg-type]
        if answer.status_code not in (200, 204):
            raise RuntimeError(f"{path} answered {answer.status_code}: {answer.text[:300]}")

    with clock.frozen(world.at(world.DAY, 9)):
        world.open_market()
        loaded = measure(partial(national.load, scale))
        nation, api = loaded.value, "/api/v1/register/"
        say(f"Loaded in {loaded.seconds:.0f} s")
        operator = client(world.user(Role.MARKET_OPERATOR))
        reader = client(User.objects.create(username="reader", role=Role.METER_READER, region=Region.objects.first()))
        supplier, retailer = (
            client(world.user(Participant.objects.get(code=codes[0]))) for codes in (nation.suppliers, nation.retailers)
        )
        late, count = nation.meters - 7, max(10, round(SWITCHED * scale))
        others = (n for n in range(1, nation.meters, 37) if n % len(nation.suppliers))
        claims: list[dict[str, object]] = [
            {
                "meter": national.meter_code(n),
                "unit": f"{nation.suppliers[0]}-U",
                "consumer_number": national.consumer_number(n),
                "signed_on": "2024-01-20",
            }
            for n in islice(others, count + ONE_BY_ONE)
        ]
        lines = [",".join(claims[0]), *(",".join(map(str, claim.values())) for claim in claims[ONE_BY_ONE:])]
        file, singles = SimpleUploadedFile("claims.csv", "\n".join(lines).encode()), iter(claims)

        def page(name: str, browser: Client, path: str) -> list[str]:
            return _row(name, "300", partial(call, browser, path), 5)

        def conclude() -> None:
            for step in (steps.close_applications, steps.process, steps.announce, steps.decide):
                step(actor=TIMETABLE, month=world.DAY)

        rows = [
            page("Meters, operator", operator, "/register/meters/"),
            page("Meters, reader", reader, "/register/meters/"),
            page("Meters, supplier", supplier, "/register/meters/"),
            page("Meters, a region's retailer", retailer, "/register/meters/"),
            page("Meters, API", operator, f"{api}meters/"),
            page("Search by code", operator, f"/register/meters/?meters.q={national.meter_code(late)}"),
            page("Search by number, API", operator, f"{api}meters/?search={national.consumer_number(late)}"),
            page("Search by name, API", operator, f"{api}meters/?search=ornek+{late}"),
            page("Search by a wide prefix", operator, "/register/meters/?meters.q=ornek"),
            page("Search by a wide prefix, retailer", retailer, "/register/meters/?meters.q=ornek"),
            page("Participants", operator, "/register/participants/"),
            page("Units", operator, "/register/units/"),
            _row("Baseline: scan for a name", "", Meter.objects.filter(consumer_name__icontains=str(late)).count),
            _row(
                "Baseline: one claim by API",
                "",
                lambda: call(supplier, f"{api}switching/claims/", next(singles), content_type="application/json"),
                ONE_BY_ONE,
            ),
            _row(
                f"File of {len(lines) - 1:,} claims",
                "60,000",
                partial(call, supplier, f"{api}switching/claims/file/", {"file": file}),
            ),
            page("Switches, supplier", supplier, "/register/switching/"),
            page("Switches, operator", operator, "/register/switching/"),
            _row("The month's four steps", "", conclude),
            _row("Taking effect", "", partial(steps.take_effect, actor=TIMETABLE, month=world.DAY)),
        ]
        if Switch.objects.filter(state="effective").count() != len(claims):
            raise RuntimeError("Not every switch took effect.")
    print_table([f"{nation.meters:,} meters", "Median ms", "Target"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of the 5 million meters")
    options = parser.parse_args()
    with database.throwaway():
        _run(options.scale)


if __name__ == "__main__":
    main()
