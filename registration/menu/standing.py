"""Joining the market, and a participant's standing in it."""

from collections.abc import Iterator

from django.http import HttpRequest

from mms.core import clock
from mms.core.actors import OPERATORS, Actor, Duty, Role
from mms.core.text import msg
from mms.core.web import Block, Buttons, Entry, Link, Section, Task, Waiting, url
from registration.queries import agreements, applications, requests
from registration.rules.joining import AgreementKind, ApplicationState
from registration.rules.standing import RequestState


def _to_review(actor: Actor) -> Iterator[Task]:
    rows, link = applications.every(actor=actor), url("registration:applications")
    if count := rows.filter(state=ApplicationState.IN_REVIEW).count():
        yield Task(msg("Applications to review: {count}", count=count), link)
    if count := rows.filter(state=ApplicationState.LAPSED, authority_informed_at=None).count():
        yield Task(msg("Lapsed applications to report to the Authority: {count}", count=count), link)
    if count := requests.group_applications(actor=actor).filter(state=RequestState.FILED).count():
        yield Task(msg("Group applications to decide: {count}", count=count), url("registration:groups"))


def _to_decide(actor: Actor) -> Iterator[Task]:
    if count := requests.assignments(actor=actor).filter(state=RequestState.FILED).count():
        yield Task(msg("Assignments of rights to decide: {count}", count=count), url("registration:assignments"))


def _to_answer(actor: Actor) -> Iterator[Task]:
    begun = requests.sanctions(actor=actor).filter(lifted_at=None, starts_at__lte=clock.now())
    if begun.exclude(ends_at__lte=clock.now()).exists():
        yield Task(msg("A ban or suspension is in force"), url("registration:standing"))
    if Duty.ADMINISTER not in actor.duties:
        return
    if AgreementKind.MARKET in agreements.to_accept(actor=actor):
        yield Task(msg("Accept the market participation agreement"), url("registration:agreements"))
    proposals = requests.group_applications(actor=actor).filter(state=RequestState.PROPOSED)
    if count := proposals.filter(awaited_id=actor.require_participant()).count():
        yield Task(msg("Group applications to agree to: {count}", count=count), url("registration:groups"))


def _way_in(request: HttpRequest) -> Block:
    return Buttons(Link(msg("Apply to join the market"), url("registration:apply")))


MENU = [
    Entry(Section.REGISTRATION, msg("Applications"), "registration:applications"),
    Entry(Section.REGISTRATION, msg("Agreements"), "registration:agreements"),
    Entry(Section.REGISTRATION, msg("Standing"), "registration:standing"),
]
WAITING = [
    Waiting((Role.MARKET_OPERATOR,), _to_review),
    Waiting(OPERATORS, _to_decide),
    Waiting((Role.PARTICIPANT,), _to_answer),
]
SIGN_IN_STRIPS = [_way_in]
