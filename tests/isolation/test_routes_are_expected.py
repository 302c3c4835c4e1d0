"""Names a forgotten route at once, where the walk takes a minute to."""

import re

from django.urls import get_resolver

from tests.isolation.scene import declared
from tests.isolation.test_who_sees_what import every_route


def test_every_route_has_an_expectation():
    addresses = {expected.address.partition("?")[0] for expected in declared("EXPECTED")}
    shapes = {route: re.sub(r"<[^>]+>", "[^/]+", f"/{route}") for route in every_route(get_resolver().url_patterns)}
    missing = [route for route, shape in shapes.items() if not any(re.fullmatch(shape, each) for each in addresses)]
    assert not missing, "\n".join(missing)
