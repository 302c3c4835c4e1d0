"""Objections of every kind: filed by a participant, decided with reasons by an operator.

An app lists its `Kind`s as `OBJECTION_KINDS` in its `objections.py`; filing, the queue and deciding are shared.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import NamedTuple

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from mms.core import audit, clock, discovery, documents, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import NotFound, not_found, refusal
from mms.core.models import Objection, ObjectionAttachment
from mms.core.quantities import Figure
from mms.core.text import Message, in_all_languages, msg

MAX_TEXT_LENGTH = 4000
MAX_ATTACHMENTS = 20
"""For each side."""


@dataclass(frozen=True)
class Subject:
    """What is objected to. `link` is its page, which both the participant and the decider can open."""

    title: Message
    day: date
    decide_by: datetime
    link: str = ""


@dataclass(frozen=True)
class Disputed:
    """The line of its subject that an objection names, narrowed to a day or an hour if need be."""

    item: str
    zone: str = ""
    day: date | None = None
    hour: int | None = None


class Step(NamedTuple):
    """One term: what it is, its value, how that came about, and the page of what stands behind it."""

    term: Message
    value: Figure | Message
    working: Message | str = ""
    link: str = ""


@dataclass(frozen=True)
class Evidence:
    """A disputed line with its inputs. `link` is its own page."""

    title: Message
    link: str
    steps: list[Step]


@dataclass(frozen=True)
class Kind:
    """`admit(actor, subject_id)` refuses unless the row is the actor's own and its objection period is open.

    `on_upheld(actor, objection)` starts the correction, in the transaction that records the decision.
    `examine(actor, subject_id, disputed)` is for a subject that has lines; it raises `NotFound` for an unknown one.
    """

    name: str
    title: Message
    admit: Callable[[Actor, int], Subject]
    on_upheld: Callable[[Actor, Objection], None]
    decider: Role = Role.MARKET_OPERATOR
    duty: Duty = Duty.TRADE
    examine: Callable[[Actor, int, Disputed], Evidence] | None = None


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


def queue(*, actor: Actor) -> QuerySet[Objection]:
    """The open ones first, the nearest deadline at the top; then the latest decided."""
    return visible_to(actor=actor).order_by("-decided_at", "decide_by", "id")


def is_overdue(objection: Objection) -> bool:
    return objection.status == Objection.Status.OPEN and clock.now() > objection.decide_by


def get(*, actor: Actor, objection_id: int) -> Objection:
    if objection := visible_to(actor=actor).filter(pk=objection_id).first():
        return objection
    raise not_found(msg("There is no objection {number}.", number=objection_id))


def undecided(*, kind: str, day: date) -> QuerySet[Objection]:
    return Objection.objects.filter(kind=kind, day=day, status=Objection.Status.OPEN)


def disputed_line(objection: Objection) -> Disputed | None:
    if not objection.disputed_item:
        return None
    return Disputed(objection.disputed_item, objection.disputed_zone, objection.disputed_day, objection.disputed_hour)


def evidence(*, actor: Actor, objection_id: int) -> Evidence | None:
    objection = get(actor=actor, objection_id=objection_id)
    disputed, examine = disputed_line(objection), find_kind(objection.kind).examine
    return examine(actor, objection.subject_id, disputed) if disputed and examine else None


def attachments(*, actor: Actor, objection_id: int) -> QuerySet[ObjectionAttachment]:
    return get(actor=actor, objection_id=objection_id).attachments.select_related("document").order_by("id")


def attachment(*, actor: Actor, objection_id: int, attachment_id: int) -> ObjectionAttachment:
    if found := attachments(actor=actor, objection_id=objection_id).filter(pk=attachment_id).first():
        return found
    raise not_found(msg("There is no attachment {number}.", number=attachment_id))


def hold_open(objection_id: int) -> Objection:
    """Locks an objection against being decided meanwhile, and refuses if it already is."""
    objection = Objection.objects.select_for_update().get(pk=objection_id)
    if objection.status != Objection.Status.OPEN:
        raise refusal(msg("Objection {number} has already been decided.", number=objection_id))
    return objection


@transaction.atomic
def file(*, actor: Actor, kind: str, subject_id: int, grounds: str, disputed: Disputed | None = None) -> Objection:
    participant_id = actor.require_participant()
    if not actor.duties:
        raise refusal(msg("A read-only user cannot object."))
    its_kind = find_kind(kind)
    actor.require_participant(its_kind.duty)
    subject = its_kind.admit(actor, subject_id)
    if disputed is not None:
        _require_line(actor, its_kind, subject_id, disputed)
    line = disputed or Disputed("")
    objection = Objection.objects.create(
        disputed_item=line.item,
        disputed_zone=line.zone,
        disputed_day=line.day,
        disputed_hour=line.hour,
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


def _require_line(actor: Actor, kind: Kind, subject_id: int, disputed: Disputed) -> None:
    if kind.examine is None:
        raise refusal(msg("An objection of this kind names no line."), field="disputed")
    try:
        kind.examine(actor, subject_id, disputed)
    except NotFound as missing:
        raise refusal(missing.problems[0].message, field="disputed") from None


@transaction.atomic
def attach(*, actor: Actor, objection_id: int, file: UploadedFile) -> ObjectionAttachment:
    """Either side adds a document until the decision, and the other is told."""
    kind = find_kind(get(actor=actor, objection_id=objection_id).kind)
    if actor.role is Role.PARTICIPANT:
        actor.require_participant(kind.duty)
    objection = hold_open(objection_id)
    if objection.attachments.filter(role=actor.role).count() >= MAX_ATTACHMENTS:
        raise refusal(msg("Each side can attach at most {limit} documents.", limit=MAX_ATTACHMENTS), field="file")
    added = objection.attachments.create(document=documents.store(actor=actor, file=file), role=actor.role)
    audit.record(actor, "objections.attach", objection.pk, objection.participant_id, document=added.document.name)
    news = msg("A document was attached to objection {number}", number=objection.pk)
    if actor.role is Role.PARTICIPANT:
        notices.to_role(kind.decider, news, link=_page(objection))
    else:
        notices.to_participants([objection.participant_id], news, link=_page(objection))
    return added


@transaction.atomic
def decide(*, actor: Actor, objection_id: int, uphold: bool, decision: str) -> Objection:
    kind = find_kind(get(actor=actor, objection_id=objection_id).kind)
    actor.require(kind.decider)
    objection = hold_open(objection_id)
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
