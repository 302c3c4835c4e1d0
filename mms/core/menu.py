"""The core's menu entries, and what waits for the operators."""

from collections.abc import Iterator

from mms.core import consultations, contacts, objections, timetable, web
from mms.core.actors import ACCOUNT_ROLES, OPERATORS, USER_ROLES, Actor, Role
from mms.core.models import Objection
from mms.core.text import msg
from mms.core.views.notices import current_announcements
from mms.core.web import Entry, Section


def _open_objections(actor: Actor) -> Iterator[web.Task]:
    if count := objections.visible_to(actor=actor).filter(status=Objection.Status.OPEN).count():
        yield web.Task(msg("Objections to decide: {count}", count=count), web.url("core:objections"))


def _questions(actor: Actor) -> Iterator[web.Task]:
    if count := consultations.count_waiting(actor=actor):
        yield web.Task(msg("Questions about objections: {count}", count=count), web.url("core:consultations"))


def _troubled_steps(actor: Actor) -> Iterator[web.Task]:
    health, log = timetable.health(), web.url("core:runs")
    if not health.is_ticking:
        yield web.Task(msg("The timetable has stopped"), log, "bad")
    if count := health.count(timetable.State.FAILED):
        yield web.Task(msg("Timed steps that failed: {count}", count=count), log, "bad")
    if count := health.count(timetable.State.LATE):
        yield web.Task(msg("Timed steps that are late: {count}", count=count), log, "bad")


def _no_contact(actor: Actor) -> Iterator[web.Task]:
    if contacts.may_change(actor) and not contacts.own(actor=actor).exists():
        yield web.Task(msg("Name an emergency contact"), web.url("core:contacts"), "info")


MENU = [
    Entry(Section.OVERVIEW, msg("Home"), "core:home"),
    Entry(Section.OVERVIEW, msg("Objections"), "core:objections"),
    Entry(Section.OVERVIEW, msg("Consultations"), "core:consultations"),
    Entry(Section.MARKET, msg("Timetable"), "core:timetable"),
    Entry(Section.MARKET, msg("Run log"), "core:runs"),
    Entry(Section.MARKET, msg("Rulebook"), "core:rulebook", USER_ROLES),
    Entry(Section.MARKET, msg("Audit log"), "core:audit"),
    Entry(Section.ACCOUNT, msg("Notices"), "core:notices"),
    Entry(Section.ACCOUNT, msg("Second factor"), "core:second-factor"),
    Entry(Section.ACCOUNT, msg("API tokens"), "core:tokens"),
    Entry(Section.ACCOUNT, msg("API reference"), "core:api-reference"),
]
WAITING = [
    web.Waiting(OPERATORS, _open_objections),
    web.Waiting(consultations.CONSULTED, _questions),
    web.Waiting((Role.MARKET_OPERATOR,), _troubled_steps),
    web.Waiting(contacts.PARTIES, _no_contact),
]
PANELS = [web.Panel(ACCOUNT_ROLES, current_announcements, order=0, wide=True)]
