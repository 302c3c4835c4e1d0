"""Opens pages in this process, where their queries can be seen, and over HTTP from `mms serve`."""

import cProfile
import os
import pstats
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache as once
from functools import partial
from http.client import HTTPConnection
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.db import connection
from django.test import Client

from benchmarks.measuring import measure
from benchmarks.national.month import NOW
from benchmarks.pages.addresses import VISITOR_NAME, Visit
from benchmarks.pages.findings import Finding, Query
from mms import processes
from mms.core import clock
from mms.core.actors import Role
from registration.models import User
from tests import world

LOOPBACK, REQUEST_SECONDS, PAGE_SECONDS = "127.0.0.1", 120, 10
_PROFILE_LINES = 40

Opener = Callable[[Visit], int]


@once
def _client(user: str) -> Client:
    client = Client(raise_request_exception=False, headers={"host": "localhost"})
    if user != VISITOR_NAME:
        client.force_login(world.user(Role(user)) if user in set(Role) else User.objects.get(username=user))
    return client


def _get(visit: Visit) -> tuple[int, bool]:
    """The status, and whether it is a file. The clock is frozen, since a sandbox's costs a query at each reading."""
    with clock.frozen(NOW):
        response = _client(visit.user).get(visit.address)
        response.getvalue()
    return response.status_code, response.has_header("Content-Disposition")


def in_process(visit: Visit) -> int:
    return _get(visit)[0]


def examine(visit: Visit) -> Finding:
    """The request before the measured one loads templates and code."""
    found = Finding(visit.route, visit.template, visit.address, visit.user)

    def watch(
        execute: Callable[..., object], sql: str, parameters: object, many: bool, context: dict[str, Any]
    ) -> object:
        began = time.perf_counter()
        try:
            return execute(sql, parameters, many, context)
        finally:
            found.queries.append(Query(sql, max(0, context["cursor"].rowcount), (time.perf_counter() - began) * 1000))

    _client(visit.user)
    for _ in range(2):
        cache.clear()
        found.queries.clear()
        with connection.execute_wrapper(watch):
            took = measure(partial(_get, visit))
        if took.seconds > PAGE_SECONDS:
            break
    (found.status, found.is_file), found.first_ms, found.cpu_ms = (
        took.value,
        took.seconds * 1000,
        took.cpu_seconds * 1000,
    )
    return found


def repeat(visit: Visit, found: Finding, opener: Opener, times: int) -> None:
    """A slow page is left after `PAGE_SECONDS`, with the times that it has by then."""
    while len(found.times_ms) < times and sum(found.times_ms) < PAGE_SECONDS * 1000:
        took = measure(partial(opener, visit))
        found.times_ms.append(took.seconds * 1000)
        if took.value != found.status:  # Such as a redirect to signing in, which would be quick.
            raise RuntimeError(f"{visit.address} as {visit.user} gave {found.status}, and then {took.value}.")


def profile(visit: Visit, found: Finding) -> None:
    print(f"\n{visit.address} as {visit.user}")
    for query in found.queries:
        print(f"{query.ms:8.1f} ms {query.rows:9,} rows  {' '.join(query.sql.split())}")
    with cProfile.Profile() as profiler:
        _get(visit)
    pstats.Stats(profiler).sort_stats("cumulative").print_stats("mms|markets|settlement|registration", _PROFILE_LINES)


@contextmanager
def served(supervisor: processes.Supervisor) -> Iterator[Opener]:
    """`mms serve` with the product's own settings, on a free port of the loopback address."""
    clock.move_to(NOW)
    with processes.reserve_port(LOOPBACK, 0) as listener:
        command = processes.mms("serve", "--socket-fd", listener.fileno())
        environment = os.environ | {"DJANGO_SETTINGS_MODULE": "mms.settings"}
        supervisor.start("web", command, env=environment, pass_fds=[listener.fileno()])
        listener.listen()  # The first request waits here until the server is up.
        port = listener.getsockname()[1]

    def over_http(visit: Visit) -> int:
        session = _client(visit.user).cookies.get(settings.SESSION_COOKIE_NAME)
        headers = {"Cookie": f"{session.key}={session.value}"} if session else {}
        with closing(HTTPConnection(LOOPBACK, port, timeout=REQUEST_SECONDS)) as link:
            link.request("GET", visit.address, headers=headers)
            response = link.getresponse()
            response.read()
        return response.status

    over_http(Visit("", "", "/sign-in/", VISITOR_NAME))
    yield over_http
