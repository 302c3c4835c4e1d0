"""Megawatts and capacity prices in forms and tables."""

from typing import Any

from markets.ancillary.rules.services import MAX_KW, capacity_price, power
from mms.core import web
from mms.core.web.columns import read


def power_field(label: web.Label, **common: Any) -> web.fields.Units:
    """Typed in MW; gives kW."""
    return web.fields.Units(label, places=3, unit="MW", min_value=0, max_value=MAX_KW, **common)


def power_column(path: str, label: web.Label) -> web.Column:
    return web.Column(lambda row: power(read(row, path)), label, field=path)


def price_column(path: str, label: web.Label) -> web.Column:
    return web.Column(lambda row: capacity_price(read(row, path)), label, field=path)
