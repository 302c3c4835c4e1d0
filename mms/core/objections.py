"""Objections of every kind: filed by a participant, decided with reasons by an operator.

An app lists its `Kind`s as `OBJECTION_KINDS` in its `objections.py`; filing, the queue and deciding are shared.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from mms.core import audit, clock, discovery, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import not_found, refusal
from mms.core.models import Objection
from mms.core.text import Message, in_all_languages, msg

MAX_TEXT_LENGTH = 4000


@dataclass(frozen=True)
class Subject:
    """What is objected to. `link` is its page, which both the participant and the decider can open."""

    title: Message
    day: date
    decide_by: datetime
    link: str = ""


@dataclass(frozen=True)
class Kind:
    """`admit(actor, subject_id)` refuses unless the row is the actor's own and its objection period is open.

    `on_upheld(actor, objection)` starts the correction, in the transaction that records the decision.
    """

    name: str
    title: Message
    admit: Callable[[Actor, int], Subject]
    on_upheld: Callable[[Actor, Objection], None]
    decider: Role = Role.MARKET_OPERATOR
    duty: Duty = Duty.TRADE


@cache
def kinds() -> dict[str, Kind]:
    return {kind.name: kind for kind in discovery.declared("objections", "OBJECTION_KINDS")}


def find_kind(name: str) -> Kind:
    if name not in kinds():
        raise not_found(msg("There is no kind of objection called {name}.", name=name))
    return kinds()[name]


def visible_to(*, actor: Actor) -> QuerySet[Objection]:
    objections = Objection.objects.select_related("participant").order_by("-id")
    if actor.role is Role.PARTICIPANT:
        return objections.filter(participant_id=actor.require_participant())
    return objections.filter(kind__in=[kind.name for kind in kinds().values() if kind.decider is actor.role])


def get(*, actor: Actor, objection_id: int) -> Objection:
    if objection := visible_to(actor=actor).filter(pk=objection_id).first():
        return objection
    raise not_found(msg("There is no objection {number}.", number=objection_id))


def undecided(*, kind: str, day: date) -> QuerySet[Objection]:
    return Objection.objects.filter(kind=kind, day=day, status=Objection.Status.OPEN)


@transaction.atomic
def file(*, actor: Actor, kind: str, subject_id: int, grounds: str) -> Objection:
    participant_id = actor.require_participant()
    if not actor.duties:
        raise refusal(msg("A read-only user cannot object."))
    its_kind = find_kind(kind)
    actor.require_participant(its_kind.duty)
    subject = its_kind.admit(actor, subject_id)
    objection = Objection.objects.create(
        kind=kind,
        participant_id=participant_id,
        subject_id=subject_id,
        day=subject.day,
        title=in_all_languages(subject.title),
        link=subject.link,
        grounds=_reasons(grounds, field="grounds"),
        filed_at=clock.now(),
        decide_by=subject.decide_by,
    )
    audit.record(actor, "objections.file", objection.pk, kind=kind, subject_id=subject_id)
    notices.to_role(its_kind.decider, msg("New objection: {title}", title=subject.title), link=_page(objection))
    return objection


@transaction.atomic
def decide(*, actor: Actor, objection_id: int, uphold: bool, decision: str) -> Objection:
    kind = find_kind(get(actor=actor, objection_id=objection_id).kind)
    actor.require(kind.decider)
    objection = Objection.objects.select_for_update().get(pk=objection_id)
    if objection.status != Objection.Status.OPEN:
        raise refusal(msg("Objection {number} has already been decided.", number=objection_id))
    objection.status = Objection.Status.UPHELD if uphold else Objection.Status.REJECTED
    objection.decision, objection.decided_at = _reasons(decision, field="decision"), clock.now()
    objection.save()
    if uphold:
        kind.on_upheld(actor, objection)
    audit.record(actor, "objections.decide", objection.pk, objection.participant_id, upheld=uphold)
    verdict = (
        msg("Your objection {number} was upheld", number=objection.pk)
        if uphold
        else msg("Your objection {number} was rejected", number=objection.pk)
    )
    notices.to_participants([objection.participant_id], verdict, body=objection.decision, link=_page(objection))
    return objection


def _reasons(text: str, *, field: str) -> str:
    if not text.strip():
        raise refusal(msg("Give the reasons."), "DUY 133", field=field)
    if len(text) > MAX_TEXT_LENGTH:
        raise refusal(msg("The reasons may be at most {limit} characters long.", limit=MAX_TEXT_LENGTH), field=field)
    return text.strip()


def _page(objection: Objection) -> str:
    return reverse("core:objection", args=[objection.pk])
