"""What an app declares in its `menu.py`: `MENU`, `PANELS`, `WAITING`, `FRAME_STRIPS` and `SIGN_IN_STRIPS`."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache

from django.http import HttpRequest
from django.urls import resolve, reverse

from mms.core import calendar, discovery
from mms.core.actors import Actor, Role
from mms.core.parameters import Rules
from mms.core.text import msg
from mms.core.web import access
from mms.core.web.block import Block, present
from mms.core.web.display import Label, Link, Tone

Condition = Callable[[Rules], bool]
"""Whether something exists under a delivery day's rules. It is offered while it does today or tomorrow."""


class Section(Enum):
    """The menu's headings, in their order."""

    OVERVIEW = msg("Overview")
    PLANNING = msg("Day-ahead planning")
    DAY_AHEAD = msg("Day-ahead market")
    TRADING = msg("Intraday and bilateral")
    BALANCING = msg("Balancing")
    ANCILLARY = msg("Ancillary services")
    METERING = msg("Metering")
    SETTLEMENT = msg("Settlement")
    REGISTRATION = msg("Registration")
    MARKET = msg("Market")
    ACCOUNT = msg("Account")


@dataclass(frozen=True)
class Entry:
    """Shown to the roles that may open the page, or to fewer if `roles` says so."""

    section: Section
    label: Label
    page: str
    roles: Sequence[Role] = ()
    exists: Condition | None = None


@dataclass(frozen=True)
class Panel:
    """A block on these roles' home page. Lower `order` comes first; a `wide` one takes a whole row."""

    roles: Sequence[Role]
    build: Callable[[Actor], Block | None]
    order: int = 50
    wide: bool = False
    exists: Condition | None = None


@dataclass(frozen=True)
class Task:
    text: Label
    link: str
    tone: Tone = "warn"


@dataclass(frozen=True)
class Waiting:
    """Finds what waits for a user of these roles."""

    roles: Sequence[Role]
    find: Callable[[Actor], Iterable[Task]]
    exists: Condition | None = None


def _is_offered(declared: Entry | Panel | Waiting, today: Rules) -> bool:
    """Tomorrow counts, since a market takes its first orders on the day before its first delivery."""
    return declared.exists is None or declared.exists(today) or declared.exists(today.on(today.day + calendar.DAY))


@cache
def _entries(role: Role | None) -> list[tuple[Entry, Link]]:
    found = []
    for entry in discovery.declared("menu", "MENU"):
        address = reverse(entry.page)
        roles = access.roles_of(vars(resolve(address).func)["view_class"])
        if (role in roles and role in (entry.roles or roles)) if role else roles is access.PUBLIC:
            found.append((entry, Link(entry.label, address)))
    return found


def menu(role: Role | None, today: Rules) -> dict[Section, list[Link]]:
    """A visitor, who has no role, gets the public pages."""
    sections: dict[Section, list[Link]] = {section: [] for section in Section}
    for entry, link in _entries(role):
        if _is_offered(entry, today):
            sections[entry.section].append(link)
    return {section: links for section, links in sections.items() if links}


def panels(role: Role, today: Rules) -> list[Panel]:
    declared: list[Panel] = discovery.declared("menu", "PANELS")
    return sorted((p for p in declared if role in p.roles and _is_offered(p, today)), key=lambda panel: panel.order)


def tasks(actor: Actor, today: Rules) -> list[Task]:
    finders: list[Waiting] = discovery.declared("menu", "WAITING")
    return [task for w in finders if actor.role in w.roles and _is_offered(w, today) for task in w.find(actor)]


@cache
def _strip_builders(list_name: str) -> list[Callable[[HttpRequest], Block | None]]:
    return discovery.declared("menu", list_name)


def strips(list_name: str, request: HttpRequest) -> list[Block]:
    return present(build(request) for build in _strip_builders(list_name))
