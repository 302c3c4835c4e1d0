"""Runs the `mms` command as a person does: in a process of its own, with none of the tests' settings."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from uuid import uuid4

import psutil

from mms import processes

PATIENCE_SECONDS = 240


def environment(**variables):
    ours = ("MMS_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)} | variables


def mms(*arguments, cwd=None, stdin="", **variables):
    return subprocess.run(
        processes.mms(*arguments),
        env=environment(**variables),
        cwd=cwd,
        input=stdin,
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
    )


def refusal_of(*arguments, **options):
    """Standard error of a command that must refuse, without a traceback."""
    result = mms(*arguments, **options)
    assert result.returncode in (1, 2), result
    assert "Traceback" not in result.stderr, result.stderr
    return result.stderr


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def get(port, path, **headers):
    """The response, with its `body`; None while nothing listens."""
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET", path, headers={name.replace("_", "-"): value for name, value in headers.items()})
        response = connection.getresponse()
        response.body = response.read().decode()
    except (OSError, HTTPException):
        return None
    finally:
        connection.close()
    return response


def eventually(condition, seconds=PATIENCE_SECONDS):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "It never came true."
        time.sleep(0.2)
    return outcome


class Running:
    """A long-running command, and every process that it was seen to start."""

    def __init__(self, process, log):
        self.process, self._log, self._family = process, log, set()

    @property
    def output(self):
        return self._log.read_text()

    def wait_for(self, condition):
        def holds():
            assert self.process.poll() is None, self.output
            self._family.update(psutil.Process(self.process.pid).children(recursive=True))
            return condition()

        return eventually(holds)

    def stop(self, number):
        self.wait_for(lambda: True)
        self.process.send_signal(number)
        return self.process.wait(PATIENCE_SECONDS)

    def family(self):
        """Those of its descendants that are alive."""
        alive = []
        for process in self._family:
            with suppress(psutil.NoSuchProcess):
                if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                    alive.append(process)
        return alive


@contextmanager
def started(folder, *arguments, command=None, **variables):
    log = folder / f"{uuid4().hex}.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [*command, *map(str, arguments)] if command else processes.mms(*arguments),
            env=environment(**variables),
            cwd=folder,
            stdout=output,
            stderr=output,
        )
    try:
        yield Running(process, log)
    finally:
        process.terminate()
        process.wait(PATIENCE_SECONDS)
