"""A month's amounts with their working, in the same table for every service."""

from collections.abc import Sequence

from markets.ancillary.queries.charges import unit_codes
from markets.ancillary.rules.charges import Charge
from mms.core import calendar, web
from mms.core.text import msg, show
from mms.core.web import Column


def _working(charge: Charge) -> str:
    inputs = "; ".join(f"{label}: {show(value)}" for label, value in charge.inputs)
    return f"{charge.formula} ({charge.article}). {inputs}"


def _hour(charge: Charge) -> str | None:
    return None if charge.day is None or charge.hour is None else calendar.hour_label(charge.day, charge.hour)


def charges_table(charges: Sequence[Charge]) -> web.Table:
    codes = unit_codes(charges)
    return web.Table(
        msg("The month's amounts so far"),
        charges,
        [
            Column(lambda row: codes[row.unit_id], msg("Unit"), search=True),
            Column("amount_kurus", msg("To the provider"), "lira", total=True),
            Column(lambda row: str(row.title), msg("Item"), search=True),
            Column("day", msg("Day")) if any(charge.day for charge in charges) else None,
            Column(_hour, msg("Hour")) if any(map(_hour, charges)) else None,
            Column(_working, msg("Working")),
        ],
        empty=msg("Nothing is earned or owed in this month."),
    )
