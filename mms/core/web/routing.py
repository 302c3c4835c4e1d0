"""Addresses: each app lists `PAGES` and `ENDPOINTS` in its `urls.py`."""

from collections.abc import Callable
from datetime import date
from urllib.parse import urlencode

from django.conf import settings
from django.urls import URLPattern, URLResolver, include, path, register_converter, reverse
from django.urls.converters import IntConverter
from django.views import View

from mms.core import discovery
from mms.core.errors import Refusal
from mms.core.web import access, notation


class _Id(IntConverter):
    regex = "[0-9]{1,18}"


class _Day:
    regex = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
    read: Callable[[str], date] = staticmethod(notation.read_day)

    def to_python(self, value: str) -> date:
        try:
            return self.read(value)
        except Refusal as error:
            raise ValueError(value) from error

    def to_url(self, value: date | str) -> str:
        return str(value)


class _Month(_Day):
    regex = "[0-9]{4}-[0-9]{2}"
    read = staticmethod(notation.read_month)

    def to_url(self, value: date | str) -> str:
        return str(value)[:7]


register_converter(_Id, "id")
register_converter(_Day, "day")
register_converter(_Month, "month")


def route(address: str, view: type[View], name: str) -> URLPattern:
    """A page or an endpoint at an address. One that declares no roles is refused here, at start-up."""
    access.roles_of(view)
    return path(address, view.as_view(), name=name)


def url(name: str, *args: object, **query: object) -> str:
    """`url("core:objection", 7)`, or `url("core:rulebook", day=day)` with a query string."""
    given = {key: str(value)[:7] if key == "month" else value for key, value in query.items() if value is not None}
    return reverse(name, args=args) + (f"?{urlencode(given)}" if given else "")


def discovered(list_name: str) -> list[URLPattern | URLResolver]:
    """Every app's `PAGES` or `ENDPOINTS`, each under the app's label as its namespace."""
    return [
        path("", include((discovery.declared("urls", list_name, app), app.rpartition(".")[2])))
        for app in settings.MARKET_APPS
    ]
