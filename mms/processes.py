"""The program's processes. Children start, are watched and stop together, and do not outlive their parent."""

import ctypes
import gc
import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn, Self

from mms.core.errors import Refusal, refusal
from mms.core.text import msg

_ALLOCATIONS_PER_COLLECTION = 100_000
_POLL_SECONDS = 0.05
_START_SECONDS = 180
_LOG_LINES_SHOWN = 15
_LARGEST_LOG_BYTES = 10_000_000
_PR_SET_PDEATHSIG = 1
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def collect_garbage_rarely() -> None:
    """At Python's default of 700 allocations, every long table or page sets off a vain walk of the whole heap."""
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)


def mms(*arguments: object) -> list[str]:
    """The command line of another `mms` command, which imports this very copy of the program."""
    root = str(Path(__file__).resolve().parents[1])
    start = f"import sys; {root!r} in sys.path or sys.path.insert(0, {root!r}); from mms.cli import main; main()"
    return [sys.executable, "-P", "-c", start, *map(str, arguments)]


def reserve_port(host: str, port: int) -> socket.socket:
    """Take a port without listening on it: nobody else can have it, and callers are turned away until it is served."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    # Reuse lets us bind past an earlier run's closing connections. Left on, it would let others bind beside us.
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, True)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        message = msg(
            "Cannot listen on port {port} of {host}: {cause}. Choose another with --port.",
            port=port,
            host=host,
            cause=error.strerror,
        )
        raise refusal(message) from error
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, False)
    return listener


@contextmanager
def interruptible(*, ctrl_c: bool = True) -> Iterator[None]:
    """Make a request to stop, from a service manager or a closed terminal, a `KeyboardInterrupt` like Ctrl-C.

    Only the first counts, so that an impatient second one cannot cut the clearing up short. Without `ctrl_c`,
    that key is left as it is, for a shell that has its own use for it.
    """

    def interrupt(number: int, frame: object) -> NoReturn:
        for each in _STOP_SIGNALS:
            signal.signal(each, signal.SIG_IGN)
        raise KeyboardInterrupt

    with ExitStack() as stack:
        for number in _STOP_SIGNALS if ctrl_c else set(_STOP_SIGNALS) - {signal.SIGINT}:
            under_nohup = number == signal.SIGHUP and signal.getsignal(number) == signal.SIG_IGN
            if not under_nohup:
                stack.callback(signal.signal, number, signal.signal(number, interrupt))
        yield


@dataclass(frozen=True)
class Child:
    name: str
    process: subprocess.Popen[bytes]
    log: Path | None
    stop_signal: signal.Signals
    grace_seconds: float

    def failure(self) -> Refusal:
        lines = self.log.read_text(errors="replace").splitlines()[-_LOG_LINES_SHOWN:] if self.log else []
        message = msg(
            "The process {name} ended with status {status}.\n{log}",
            name=self.name,
            status=self.process.returncode,
            log="\n".join(lines),
        )
        return refusal(message)


class Supervisor:
    """Each child leads a process group of its own, so Ctrl-C reaches only the parent, which stops them in order."""

    def __init__(self, logs: Path | None = None, *, on_start: Callable[[int], None] | None = None) -> None:
        self._logs, self._on_start = logs, on_start
        self._children: list[Child] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        began = time.monotonic()
        for child in self._children:
            child.process.send_signal(child.stop_signal)
        for child in self._children:
            with suppress(subprocess.TimeoutExpired):
                child.process.wait(max(0, began + child.grace_seconds - time.monotonic()))
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.process.pid, signal.SIGKILL)
            child.process.wait()

    def start(
        self,
        name: str,
        command: Sequence[str | Path],
        *,
        stop_signal: signal.Signals = signal.SIGTERM,
        orphan_signal: signal.Signals = signal.SIGKILL,
        grace_seconds: float = 3,
        **popen: Any,
    ) -> Child:
        """`stop_signal` asks the child to stop. On Linux it gets `orphan_signal` if this process is killed."""
        log = self._logs / f"{name}.log" if self._logs else None
        if log and log.exists() and log.stat().st_size > _LARGEST_LOG_BYTES:
            log.replace(log.with_suffix(".log.1"))
        with ExitStack() as stack:
            output = stack.enter_context(log.open("ab")) if log else None
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                preexec_fn=_when_orphaned(orphan_signal),
                **popen,
            )
        self._children.append(child := Child(name, process, log, stop_signal, grace_seconds))
        if self._on_start:
            self._on_start(process.pid)
        return child

    def run(self, name: str, command: Sequence[str | Path], **popen: Any) -> None:
        """Run a child to its end, and refuse if it fails."""
        child = self.start(name, command, **popen)
        status = child.process.wait()
        self._children.remove(child)
        if status:
            raise child.failure()

    def check(self) -> None:
        """Refuse, with the end of its log, if a child has ended."""
        for child in self._children:
            if child.process.poll() is not None:
                raise child.failure()

    def wait_until(self, name: str, is_ready: Callable[[], object]) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not is_ready():
            self.check()
            if time.monotonic() > deadline:
                raise refusal(msg("{name} did not start within {count} seconds.", name=name, count=_START_SECONDS))
            time.sleep(_POLL_SECONDS)

    def watch(self, *others: "Supervisor") -> NoReturn:
        """Wait until this process is asked to stop, or until a child, or one of theirs, ends."""
        while True:
            for supervisor in (*others, self):
                supervisor.check()
            time.sleep(10 * _POLL_SECONDS)


def _when_orphaned(number: signal.Signals) -> Callable[[], object] | None:
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, int(number))
