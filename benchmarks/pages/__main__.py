"""Every page as each role, with a national month stored and with a hundredth of one.

It starts its own PostgreSQL and Redis, and ends with status 1 if a page fails, is slow, or has queries that grow.
"""

import argparse
import fcntl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import psycopg

from benchmarks.measuring import in_own_process, say, stage
from benchmarks.pages import findings, sizes
from mms import processes
from mms.sandbox import servers

SMALL_SCALE, REPEATS, SMALL_REPEATS = 0.01, 20, 3


@contextmanager
def _postgres(embedded: servers.Servers, folder: Path) -> Iterator[str]:
    """The server of this folder, which another run may have started."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        with suppress(BlockingIOError):
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            embedded.postgres.start(folder / "postgres", durable=False)
            (folder / "url").write_text(embedded.postgres.url)
        yield (folder / "url").read_text()


def _stored(server_url: str, name: str, scale: float) -> str:
    """The database of this name. It gets the name only when it is complete."""
    stem = server_url.rpartition("/")[0]
    with psycopg.connect(server_url, autocommit=True) as server:
        if not server.execute("SELECT FROM pg_database WHERE datname = %s", [name]).rowcount:
            server.execute(f"DROP DATABASE IF EXISTS {name}_draft")
            server.execute(f"CREATE DATABASE {name}_draft")
            with stage(f"The {name} month in all"):
                in_own_process(partial(sizes.store, f"{stem}/{name}_draft", scale))
            server.execute(f"ALTER DATABASE {name}_draft RENAME TO {name}")
    return f"{stem}/{name}"


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.pages", description=__doc__)
    add = parser.add_argument
    add("--scale", type=float, default=1.0, help="the share of the nation")
    add("--data", type=Path, help="a folder to keep the databases in; those that are there are used as they are")
    add("--only", nargs="+", default=[], metavar="PREFIX", help="beginnings of route names or of addresses")
    add("--user", nargs="+", default=[], help="only as these: gas, town, market_operator, visitor and so on")
    add("--repeat", type=int, metavar="N", help=f"timed requests for each page ({REPEATS}, or none with --quick)")
    add("--quick", action="store_true", help="time in this process, without a socket")
    add("--profile", action="store_true", help="print each page's queries and where Python spends its time")
    add("--archive", action="store_true", help="also download the month's export, which takes minutes")
    add("--hold", action="store_true", help="open nothing, but keep the server of --data running for other runs")
    return parser.parse_args()


def main() -> None:
    options = _options()
    repeats = options.repeat if options.repeat is not None else 0 if options.quick else REPEATS
    with (
        processes.interruptible(),
        servers.embedded() as embedded,
        _postgres(embedded, options.data or embedded.runtime) as server_url,
    ):
        small_url = _stored(server_url, "small", min(SMALL_SCALE, options.scale))
        national_url = _stored(server_url, "national", options.scale)
        if options.hold:
            say(f"Serving {national_url} until Ctrl-C.")
            embedded.supervisor.watch()
        asked = sizes.Survey(tuple(options.only), options.user, options.archive, over_http=not options.quick)
        briefly = replace(asked, repeats=min(repeats, SMALL_REPEATS))
        with stage("The small month's pages"):
            small = in_own_process(partial(sizes.survey, small_url, briefly))
        fully = replace(asked, repeats=repeats, profile=options.profile)
        with stage("The national month's pages"):
            national = in_own_process(partial(sizes.survey, national_url, fully))
    raise SystemExit(not findings.report(national, small))


if __name__ == "__main__":
    main()
