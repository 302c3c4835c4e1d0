"""Walks every route as everybody, on a market full of one participant's secrets."""

import html
import json
import re
from copy import deepcopy
from urllib.parse import urlencode

from django.core.cache import cache
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from mms.core import clock, timetable
from mms.core.actors import ACCOUNT_ROLES, Role
from tests.isolation.expecting import MARKET, OTHER, OWNER, PARTICIPANTS, VISITOR, Who
from tests.isolation.scene import ORDERING, ROLES, Scene, declared

DESCRIPTION = "/api/v1/schema/"  # The same for all, and slow to make.


def every_route(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        yield from every_route(pattern.url_patterns, route) if isinstance(pattern, URLResolver) else [route]


def is_turned_away(response):
    to_sign_in = response.get("Location", "").startswith("/sign-in/?next=")
    return response.status_code in (401, 403, 404) or to_sign_in


class Walk:
    def __init__(self, scene):
        self.scene, self.faults, self.shown, self.exports = scene, [], set(), 0
        self.clients = {who: Client(raise_request_exception=False) for who in Who}
        for who, user in scene.users().items():
            self.clients[who].force_login(user)

    def ask(self, who, method, address, body=None):
        """Makes a request that leaves nothing behind, and looks through the answer for secrets."""
        data, kind = urlencode(body or {}), "application/x-www-form-urlencoded"
        if method != "GET" and address.startswith("/api/"):
            data, kind = json.dumps(body or {}), "application/json"
        cookies = deepcopy(self.clients[who].cookies)
        with transaction.atomic():
            response = self.clients[who].generic(method, address, data, kind)
            transaction.set_rollback(True)
        self.clients[who].cookies = cookies
        text = response.getvalue().decode(errors="replace").replace(",", "") + response.get("Content-Disposition", "")
        for secret, known_to in self.scene.secrets.items():
            if secret in text and secret not in address:
                self.shown.add(secret)
                if who not in known_to:
                    self.faults.append(f"{who.name} is shown {secret}: {method} {address}")
        return response

    def check(self, expected, address):
        for who in [VISITOR] if address == DESCRIPTION else Who:
            response = self.ask(who, expected.method, address, expected.body)
            status, turned_away = response.status_code, is_turned_away(response)
            is_served = not turned_away and status < (400 if expected.method == "GET" else 500) and status != 405
            if not (is_served if who in expected.who else turned_away):
                self.faults.append(f"{who.name} gets {status}: {expected.method} {address}")
            if status == 200 and who not in OWNER | MARKET:
                self.export_tables(who, response)
        if address.startswith("/api/") and expected.method == "GET" and expected.who & PARTICIPANTS == OWNER:
            for method in ("POST", "PUT", "PATCH", "DELETE"):
                if self.ask(OTHER, method, address).status_code not in (400, 403, 404, 405, 415):
                    self.faults.append(f"OTHER is not refused: {method} {address}")

    def export_tables(self, who, response):
        for link in set(re.findall(rb'href="([^"]*_format=csv[^"]*)"', response.content)):
            self.exports += 1
            if (status := self.ask(who, "GET", address := html.unescape(link.decode())).status_code) != 200:
                self.faults.append(f"{who.name} gets {status}: GET {address}")


def test_every_route_shows_each_caller_only_what_is_theirs(db, monkeypatch):
    monkeypatch.setattr(timetable, "next_steps", lambda *_, **__: [])  # The public gates, above each of 2,000 pages.
    assert {Role.PARTICIPANT, *ROLES.values()} == set(ACCOUNT_ROLES)
    cache.clear()
    with clock.frozen(ORDERING):
        walk, unexpected = Walk(Scene()), set(every_route(get_resolver().url_patterns))
        for expected in declared("EXPECTED"):
            address = expected.address.format_map(walk.scene)
            unexpected.discard(resolve(address.partition("?")[0]).route)
            walk.check(expected, address)
    faults = [
        *walk.faults,
        *(f"No expectation: /{route}" for route in sorted(unexpected)),
        *(f"Nobody is shown {secret}, so it proves nothing" for secret in walk.scene.secrets.keys() - walk.shown),
    ]
    assert not faults, "\n".join(faults)
    assert walk.exports > 20
