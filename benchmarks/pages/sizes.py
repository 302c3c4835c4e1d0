"""The work on one of the two databases. Each job runs in a process of its own, so that nothing carries over."""

from collections.abc import Collection
from contextlib import nullcontext
from dataclasses import dataclass

from benchmarks import database
from benchmarks.measuring import say
from benchmarks.pages.findings import BASELINE_ROUTE, TARGET_MS, Finding
from mms.sandbox import servers

ARCHIVE_ROUTE = "export:file"  # Every reading of the month in one file, which is no page and takes minutes.
_CLOSER_LOOK = 3  # A page that comes within half of the target is opened this many times as often.


@dataclass(frozen=True)
class Survey:
    """`only` holds beginnings of route names or addresses."""

    only: tuple[str, ...] = ()
    users: Collection[str] = ()
    with_archive: bool = False
    repeats: int = 0
    over_http: bool = False
    profile: bool = False


def store(url: str, scale: float) -> None:
    with servers.embedded() as embedded:
        embedded.redis.start()
        database.set_django_up(embedded.urls | {"DATABASE_URL": url})
        database.migrate()
        from benchmarks.pages import storing

        storing.store(scale)


def survey(url: str, asked: Survey) -> list[Finding]:
    with servers.embedded() as embedded:
        embedded.redis.start()
        database.set_django_up(embedded.urls | {"DATABASE_URL": url})
        from benchmarks.pages import addresses, opening

        if unknown := addresses.unknown_routes():
            raise SystemExit(f"These routes have no address in tests/isolation/expectations: {', '.join(unknown)}")
        visits = [
            visit
            for visit in addresses.visits()
            if any(text.startswith(asked.only or "") for text in (visit.route, visit.address))
            and visit.user in (asked.users or [visit.user])
            and (asked.with_archive or visit.route != ARCHIVE_ROUTE)
        ]
        if not visits:
            raise SystemExit("No page was chosen. --only takes beginnings of route names or addresses.")
        visits += [visit for visit in addresses.visits() if visit.route == BASELINE_ROUTE and visit not in visits]
        findings = []
        with opening.served(embedded.supervisor) if asked.over_http else nullcontext(opening.in_process) as opener:
            for visit in visits:
                findings.append(found := opening.examine(visit))
                repeats = 0 if found.is_file else asked.repeats
                opening.repeat(visit, found, opener, repeats)
                if found.percentile_ms(95) > TARGET_MS / 2:
                    opening.repeat(visit, found, opener, _CLOSER_LOOK * repeats)
                if asked.profile and visit.route != BASELINE_ROUTE:
                    opening.profile(visit, found)
                if found.first_ms > 1000:
                    say(f"{visit.address} as {visit.user}: {found.first_ms:,.0f} ms")
        return findings
