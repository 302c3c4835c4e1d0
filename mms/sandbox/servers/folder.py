"""A sandbox's data folder, which one process at a time may hold."""

import fcntl
import json
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

import psutil

from mms.core.errors import refusal
from mms.core.text import msg
from mms.sandbox import servers

DEFAULT_PARENT = Path(".mms")

_LEFTOVER_SECONDS = 15


def default_path() -> Path:
    return Path(os.environ.get("MMS_DATA") or DEFAULT_PARENT / "demo")


@dataclass
class Holder:
    """What the holder of a folder has started: for commands to reach it, and to clear up if it is killed."""

    pid: int
    runtime: str
    environment: dict[str, str]
    children: list[tuple[int, float]] = field(default_factory=list)


class DataFolder:
    def __init__(self, path: Path) -> None:
        self.path = path.expanduser().resolve()
        self.cluster = self.path / "postgres"
        self.logs = self.path / "logs"
        self._lock = self.path / "lock"
        self._holder_file = self.path / "running.json"

    def holder(self) -> Holder | None:
        """The living process that holds this folder."""
        if not self._lock.exists():
            return None
        with self._lock.open() as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return self._last_holder()
        return None

    @contextmanager
    def held(self) -> Iterator[servers.Servers]:
        """Hold the folder, and point this process's environment at its servers, except where that names others."""
        self.logs.mkdir(parents=True, exist_ok=True)
        with self._lock.open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                message = msg(
                    "A demo is already running on {folder}. Stop it, or give this one another folder with --data.",
                    folder=self.path,
                )
                raise refusal(message) from None
            self._clear_leftovers()
            with servers.embedded(logs=self.logs, on_start=self.note_child) as embedded:
                environment = {name: url for name, url in embedded.urls.items() if not os.environ.get(name)}
                environment |= {"MMS_SANDBOX": "1", "MMS_SECRET_KEY": self._secret_key()}
                os.environ.update(environment)
                self._note(Holder(os.getpid(), str(embedded.runtime), environment))
                yield embedded

    def start(self, embedded: servers.Servers) -> None:
        """Start each server that the environment does not replace with an external one."""
        if os.environ["REDIS_URL"] == embedded.redis.url:
            embedded.redis.start()
        if os.environ["DATABASE_URL"] == embedded.postgres.url:
            embedded.postgres.start(self.cluster)

    def note_child(self, pid: int) -> None:
        if holder := self._last_holder():
            with suppress(psutil.Error):
                holder.children.append((pid, psutil.Process(pid).create_time()))
            self._note(holder)

    def _note(self, holder: Holder) -> None:
        _write_private(self._holder_file, json.dumps(asdict(holder)))

    def _last_holder(self) -> Holder | None:
        try:
            return Holder(**json.loads(self._holder_file.read_text()))
        except (FileNotFoundError, TypeError, ValueError):
            return None

    def _clear_leftovers(self) -> None:
        """End what a killed holder left running. A process is known by its number and the time that it began."""
        if (holder := self._last_holder()) is None:
            return
        left = []
        for pid, began in holder.children:
            with suppress(psutil.Error):
                if (process := psutil.Process(pid)).create_time() == began and process.status() != psutil.STATUS_ZOMBIE:
                    left += [process, *process.children(recursive=True)]
                    process.terminate()
        for process in psutil.wait_procs(left, timeout=_LEFTOVER_SECONDS)[1]:
            with suppress(psutil.Error):
                process.kill()
        servers.remove_runtime(Path(holder.runtime))

    def _secret_key(self) -> str:
        """Kept with the data, so that sign-ins outlast a restart."""
        file = self.path / "secret-key"
        if not file.exists():
            _write_private(file, secrets.token_hex(32))
        return file.read_text()


def _write_private(file: Path, text: str) -> None:
    draft = file.with_suffix(".new")
    draft.touch(mode=0o600)
    draft.write_text(text)
    draft.replace(file)
