"""Which addresses are opened, and by whom. They are those of the isolation tests, moved to the national month."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from django.contrib.auth.tokens import default_token_generator
from django.db import connection
from django.urls import get_resolver, resolve

from benchmarks.national.month import MONTH, TOMORROW
from mms.core import calendar
from mms.core.actors import Role
from mms.transparency.datasets import CATALOGUE
from registration.models import User
from tests.isolation.expecting import ANYBODY, BANK, MARKET, OTHER, OWNER, READER, SYSTEM, VISITOR, Expectation
from tests.isolation.scene import Scene, declared
from tests.isolation.test_who_sees_what import every_route

BUSY_DAY, GAPS_TABLE, VISITOR_NAME = MONTH.replace(day=30), "benchmark_gaps", "visitor"
USERS = {
    OWNER: "gas",
    OTHER: "town",
    MARKET: Role.MARKET_OPERATOR.value,
    SYSTEM: Role.SYSTEM_OPERATOR.value,
    READER: Role.METER_READER.value,
    BANK: Role.BANK.value,
}
_GAP = re.compile(r"{([\w.]+)}")
_LIVE = ("/intraday/?", "/intraday/contracts/?", "/balancing/desk/?")  # These are fullest before delivery.


@dataclass(frozen=True)
class Visit:
    """`template` is the address with its gaps, and so the same at every size."""

    route: str
    template: str
    address: str
    user: str


def _expected() -> list[Expectation]:
    return [each for each in declared("EXPECTED") if not each.address.startswith("/api/v1/")]


def gap_names() -> set[str]:
    return {name for each in _expected() for name in _GAP.findall(each.address)}


def _pages() -> Iterator[Expectation]:
    for expected in _expected():
        if expected.method == "GET":
            yield Expectation(expected.who, expected.address.replace(str(Scene.day), "{day}"))
            if expected.address.startswith(_LIVE):
                yield Expectation(expected.who, expected.address.replace("{day}", str(TOMORROW)))
    last = calendar.days_of_month(MONTH)[-1]
    for key, data_set in CATALOGUE.items():
        first = max(MONTH, last - (data_set.max_days - 1) * calendar.DAY)
        yield Expectation(ANYBODY, f"/transparency/data/{key}/?first={first}&last={last}")


def _gaps() -> dict[str, str]:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT gaps FROM {GAPS_TABLE}")
        gaps: dict[str, str] = json.loads(cursor.fetchone()[0])
    # This link is signed with the secret key, which each run makes anew.
    return gaps | {"reset_secret": default_token_generator.make_token(User.objects.get(pk=gaps["forgetful"]))}


def _filled(template: str, gaps: dict[str, str]) -> str:
    """What the stored market lacks is left as 0, which no page is found for."""
    return _GAP.sub(lambda gap: gaps.get(gap[1], "0"), template)


def unknown_routes() -> list[str]:
    """The routes outside the API that have no address, other than those that take only a POST."""
    addresses = {each.address.partition("?")[0] for each in _expected()}
    routes = (route for route in every_route(get_resolver().url_patterns) if not route.startswith("api/v1/"))
    shapes = {route: re.sub(r"<[^>]+>", "[^/]+", f"/{route}") for route in routes}
    return [route for route, shape in shapes.items() if not any(re.fullmatch(shape, each) for each in addresses)]


def visits() -> list[Visit]:
    """A public page is opened by a visitor, and any other by each user who may."""
    gaps, found = _gaps(), []
    for page in _pages():
        address = _filled(page.address, gaps)
        route = resolve(address.partition("?")[0]).view_name
        users = [VISITOR_NAME] if VISITOR in page.who else [name for who, name in USERS.items() if who in page.who]
        found += [Visit(route, page.address, address, user) for user in users]
    return sorted(found, key=lambda visit: visit.route)
