"""Real `mms serve` processes on loopback, on the PostgreSQL and Redis that this process uses, and their callers."""

import json
import os
import signal
from contextlib import contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from secrets import token_hex
from typing import NamedTuple

import psutil
from django.conf import settings
from django.db import connection
from psycopg.conninfo import make_conninfo

from mms import processes
from mms.core import tokens
from tests.commands.running import environment

_LOOPBACK = "127.0.0.1"
_ANSWER_SECONDS = 60


class Answer(NamedTuple):
    status: int
    body: object


class Unanswered(Exception):
    """The connection broke, so the caller cannot know whether its request was carried out."""


class Caller:
    """One client of the API, on one connection that it keeps open."""

    def __init__(self, port, token=""):
        self._connection = HTTPConnection(_LOOPBACK, port, timeout=_ANSWER_SECONDS)
        self._headers = {"Content-Type": "application/json"} | ({"Authorization": f"Token {token}"} if token else {})

    def call(self, method, path, body=None):
        try:
            self._connection.request(method, path, None if body is None else json.dumps(body).encode(), self._headers)
            response = self._connection.getresponse()
            content = response.read()
        except (OSError, HTTPException) as error:
            self.close()
            raise Unanswered(f"{method} {path}: {error!r}") from error
        is_json = response.getheader("Content-Type") == "application/json"
        return Answer(response.status, json.loads(content) if is_json else content.decode())

    def close(self):
        self._connection.close()


class Server(NamedTuple):
    """One `mms serve`, with the web processes under it."""

    port: int
    child: processes.Child

    def answers(self):
        caller = Caller(self.port)
        try:
            return caller.call("GET", "/healthz")
        except Unanswered:
            return None
        finally:
            caller.close()

    def web_processes(self):
        return psutil.Process(self.child.process.pid).children()

    def kill(self):
        """End it as a power cut would. The parent goes first, or it would start other web processes."""
        for pid in [self.child.process.pid, *(process.pid for process in self.web_processes())]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.child.process.wait()


def token_of(actor):
    """An API token that may do all that this user may."""
    return tokens.create(actor=actor, name="A robot", scopes=tokens.writing_scopes(actor), days=1)


def installation():
    """The environment in which another `mms` command shares this process's market. It sees only what is committed."""
    database = connection.settings_dict
    names = {"dbname": "NAME", "user": "USER", "password": "PASSWORD", "host": "HOST", "port": "PORT"}
    given = {theirs: database[ours] for theirs, ours in names.items() if database[ours]}
    return {
        "DATABASE_URL": make_conninfo(**given, **database["OPTIONS"]),
        "REDIS_URL": settings.REDIS_URL,
        "MMS_SANDBOX": str(int(settings.SANDBOX)),
        "MMS_SECRET_KEY": token_hex(32),
        "MMS_HTTPS": "0",
    }


@contextmanager
def serving(logs, count=1, *, web_processes=1, **variables):
    """`count` servers that answer, each on a port of its own, with their logs in the folder `logs`."""
    shared = environment(**(installation() | variables))
    with processes.Supervisor(logs) as supervisor:
        servers = []
        for number in range(count):
            with processes.reserve_port(_LOOPBACK, 0) as port:
                command = processes.mms("serve", "--processes", web_processes, "--socket-fd", port.fileno())
                child = supervisor.start(
                    f"web-{number}", command, stop_signal=signal.SIGQUIT, env=shared, pass_fds=[port.fileno()]
                )
                servers.append(Server(port.getsockname()[1], child))
        for server in servers:
            supervisor.wait_until(server.child.name, server.answers)
        yield servers
