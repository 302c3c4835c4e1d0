"""Issuing 1,000 invoices and drawing their PDFs: `python -m benchmarks.invoices`.

It starts its own throwaway PostgreSQL and Redis. The baseline draws some of the same PDFs from the whole font.
"""

import argparse
from datetime import date
from unittest import mock

from benchmarks import database
from benchmarks.measuring import measure, print_table

INVOICES, BASELINE_INVOICES = 1_000, 20


def _run(count: int) -> None:

    from mms.core import clock
    from mms.core.actors import TIMETABLE, Role
    from settlement.billing import operations, pdf, queries
    from settlement.statements.rules.items import Item
    from tests import world
    from tests.settlement.billing.months import FEBRUARY, publish

    with clock.frozen(world.at(date(2024, 3, 15), 9)):
        world.open_market(FEBRUARY)
        items = {item: (-1) ** place * 123_456_789 for place, item in enumerate(Item)}
        publish(FEBRUARY, {world.participant(f"P{number}"): items for number in range(count)})
        operator = world.actor(Role.MARKET_OPERATOR)
        issuing = measure(lambda: operations.issue_month(actor=TIMETABLE, month=FEBRUARY))
        drawing = measure(lambda: [pdf.render(invoice) for invoice in queries.invoices(actor=operator)])
        with mock.patch("settlement.billing.pdf._drawing.LATIN", frozenset()):
            baseline = measure(lambda: [pdf.render(x) for x in queries.invoices(actor=operator)[:BASELINE_INVOICES]])
    steps = (("issue", issuing), ("draw PDFs", drawing), ("baseline: PDFs from the whole font", baseline))
    print_table(
        ["Step", "Invoices", "Seconds", "CPU seconds", "Each (ms)"],
        [
            [name, len(x.value), f"{x.seconds:.1f}", f"{x.cpu_seconds:.1f}", f"{x.seconds / len(x.value) * 1000:.0f}"]
            for name, x in steps
        ],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of the 1,000 invoices")
    options = parser.parse_args()
    with database.throwaway():
        _run(max(1, round(INVOICES * options.scale)))


if __name__ == "__main__":
    main()
