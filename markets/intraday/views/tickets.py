"""The forms that place an order."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import Any

from markets.intraday import operations
from markets.intraday.models import Order
from markets.intraday.queries import board
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Execution, Side
from markets.intraday.views import listings
from mms.core import calendar, web
from mms.core.actors import Actor
from mms.core.quantities import price
from mms.core.text import msg
from mms.core.web import fields
from registration.models import Zone


def hourly(actor: Actor, contract: Contract, zone: Zone) -> web.Form:
    low, high = board.price_limits(contract.day)
    peak = fields.Whole(msg("Iceberg peak"), required=False)
    return web.Form(
        msg("New order"),
        {**_terms(fields.Whole(msg("Lots"))), "peak_lots": peak, **_options()},
        partial(operations.place, actor=actor, contract=contract, zone=zone.code),
        button=msg("Place order"),
        help=msg("A lot is 0.1 MWh. Prices run from {low} to {high}.", low=price(low), high=price(high)),
        done=listings.acknowledged,
    )


def block(actor: Actor, day: date, first_hours: Sequence[int], zone: Zone) -> web.Form:
    def place(hour: int, **terms: Any) -> Order:
        return operations.place(actor=actor, contract=Contract(day, hour), zone=zone.code, **terms)

    hours = {
        "hour": fields.Choice(msg("First hour"), [(hour, calendar.hour_label(day, hour)) for hour in first_hours]),
        "block_hours": fields.Whole(msg("Number of hours"), min_value=1),
    }
    return web.Form(
        msg("New block order"),
        {**hours, **_terms(fields.Whole(msg("Lots in each hour"))), **_options()},
        place,
        button=msg("Place block"),
        help=msg("A block trades whole, and only with a block of the same hours and volume."),
        done=listings.acknowledged,
    )


def _terms(lots: fields.Whole) -> dict[str, fields.Field]:
    return {
        "side": fields.Choice(msg("Side"), Side),
        "price_kurus": fields.Price(msg("Price")),
        "volume_lots": lots,
        "execution": fields.Choice(msg("Execution"), Execution, initial=Execution.REST.value),
    }


def _options() -> dict[str, fields.Field]:
    return {
        "reference": fields.Text(msg("Client order id"), required=False),
        "expires_at": fields.Instant(msg("Expires"), required=False),
    }
