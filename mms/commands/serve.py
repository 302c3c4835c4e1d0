"""Serve the pages and the API."""

import gc
import os
import socket
from argparse import SUPPRESS, ArgumentParser, Namespace
from typing import Any

from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from mms import processes
from mms.commands import arguments, installation

_THREADS = 4
_REQUEST_SECONDS = 120


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=arguments.port, default=8000, help="(default: %(default)s)")
    parser.add_argument(
        "--processes",
        type=arguments.between(1, 256),
        default=min(os.cpu_count() or 1, 8),
        help=f"web processes, of {_THREADS} threads each (default: one per core, up to 8)",
    )
    parser.add_argument("--socket-fd", type=int, help=SUPPRESS)


def run(options: Namespace) -> None:
    installation.require_open_market(needs_redis=False)
    if options.socket_fd is None:
        listener = processes.reserve_port(options.host, options.port)
    else:
        listener = socket.socket(fileno=options.socket_fd)
    _Gunicorn(bind=f"fd://{listener.detach()}", workers=options.processes).run()


class _Log(Logger):  # type: ignore[misc]
    """Hands Gunicorn's lines to the market's own log. The application writes the access log."""

    def setup(self, cfg: object) -> None:
        super().setup(cfg)
        self.error_log.handlers.clear()
        self.error_log.propagate = True


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, **config: object) -> None:
        self._config = {
            "worker_class": "gthread",
            "threads": _THREADS,
            "timeout": _REQUEST_SECONDS,
            "preload_app": True,
            "control_socket_disable": True,
            "logger_class": _Log,
            **config,
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._config.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from mms.wsgi import application

        get_resolver().check()  # Imports every view once, before the processes fork.
        gc.freeze()  # Or a request now and then pays for a walk through all that was imported.
        return application
