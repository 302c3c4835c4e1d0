"""Consulting the system operator or a meter reader about an objection (DUY 133(3)).

They get a `Question`, which holds nothing of the objection's subject, grounds, documents or amounts.
"""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from django.apps import apps
from django.contrib.auth import get_user_model
from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse

from mms.core import audit, clock, notices, objections
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.models import Consultation, Objection
from mms.core.text import Message, msg

CONSULTED = (Role.SYSTEM_OPERATOR, Role.METER_READER)


class State(StrEnum):
    WAITING = "waiting"
    ANSWERED = "answered"
    LAPSED = "lapsed"
    """The objection was decided without the answer."""

    @property
    def label(self) -> Message:
        return {"waiting": msg("Awaiting an answer"), "answered": msg("Answered"), "lapsed": msg("Lapsed")}[self]


@dataclass(frozen=True)
class Question:
    id: int
    objection_id: int
    participant: str
    role: Role
    region: str
    day: date | None
    hour: int | None
    question: str
    asked_at: datetime
    decide_by: datetime
    state: State
    answer: str
    answered_at: datetime | None


def regions() -> dict[str, int]:
    """The meter readers' regions, as ids by code."""
    return dict(apps.get_model("registration", "Region").objects.order_by("code").values_list("code", "pk"))


def of_objection(*, actor: Actor, objection_id: int) -> list[Question]:
    """The participant learns who was asked and when, but not the words, which may concern others."""
    rows = objections.get(actor=actor, objection_id=objection_id).consultations.order_by("id")
    return _questions(rows, with_words=actor.role is not Role.PARTICIPANT)


def asked_of(*, actor: Actor) -> list[Question]:
    """Those that wait for an answer first, the nearest deadline at the top."""
    found = _questions(_addressed_to(actor).order_by("objection__decide_by", "id"))
    return sorted(found, key=lambda question: question.state is not State.WAITING)


def count_waiting(*, actor: Actor) -> int:
    return _addressed_to(actor).filter(answered_at=None, objection__status=Objection.Status.OPEN).count()


def get(*, actor: Actor, consultation_id: int) -> Question:
    if found := _questions(_addressed_to(actor).filter(pk=consultation_id)):
        return found[0]
    raise not_found(msg("There is no consultation {number}.", number=consultation_id))


@transaction.atomic
def ask(*, actor: Actor, objection_id: int, role: Role, question: str, region: str | None = None) -> Question:
    actor.require(*OPERATORS)
    objection = objections.hold_open(objections.get(actor=actor, objection_id=objection_id).pk)
    if role not in CONSULTED or role is actor.role:
        raise refusal(msg("You cannot consult this role, {role}.", role=role.label), "DUY 133(3)", field="role")
    asked = objection.consultations.create(
        role=role, region_id=_region_id(role, region), question=_words(question, field="question"), asked_at=clock.now()
    )
    audit.record(actor, "objections.consult", objection.pk, objection.participant_id, asked=role)
    news = msg("A question about an objection awaits an answer")
    if region:
        news = msg("A question about an objection awaits an answer from region {region}", region=region)
    notices.to_role(role, news, link=reverse("core:consultations"))
    return _question(asked)


@transaction.atomic
def answer(*, actor: Actor, consultation_id: int, answer: str) -> Question:
    objection = objections.hold_open(get(actor=actor, consultation_id=consultation_id).objection_id)
    asked = objection.consultations.get(pk=consultation_id)
    if asked.answered_at is not None:
        raise refusal(msg("This question has already been answered."))
    asked.answer, asked.answered_at, asked.answered_by = _words(answer, field="answer"), clock.now(), actor.name
    asked.save()
    audit.record(actor, "objections.answer", objection.pk, objection.participant_id)
    news = msg("Your question about objection {number} was answered", number=objection.pk)
    page = reverse("core:objection", args=[objection.pk])
    notices.to_role(objections.find_kind(objection.kind).decider, news, link=page)
    return _question(asked)


def _addressed_to(actor: Actor) -> QuerySet[Consultation]:
    actor.require(*CONSULTED)
    rows = Consultation.objects.filter(role=actor.role)
    return rows if actor.region_id is None else rows.filter(region_id=actor.region_id)


def _region_id(role: Role, code: str | None) -> int | None:
    if role is not Role.METER_READER:
        if code:
            raise refusal(msg("Only a meter reader has a region."), field="region")
        return None
    region_id = regions().get(code or "")
    if code and region_id is None:
        raise refusal(msg("There is no region {code}.", code=code), field="region")
    readers = get_user_model().objects.filter(Q(region=None) | Q(region=region_id), role=role, is_active=True)
    if not readers.exists():
        raise refusal(msg("No meter reader would see this question. Name a region that has one."), field="region")
    return region_id


def _words(text: str, *, field: str) -> str:
    if not 0 < len(text.strip()) <= objections.MAX_TEXT_LENGTH:
        raise refusal(msg("Write between 1 and {limit} characters.", limit=objections.MAX_TEXT_LENGTH), field=field)
    return text.strip()


def _questions(rows: QuerySet[Consultation], *, with_words: bool = True) -> list[Question]:
    return [_question(row, with_words=with_words) for row in rows.select_related("objection__participant", "region")]


def _question(row: Consultation, *, with_words: bool = True) -> Question:
    objection = row.objection
    unanswered = State.WAITING if objection.status == Objection.Status.OPEN else State.LAPSED
    return Question(
        id=row.pk,
        objection_id=objection.pk,
        participant=objection.participant.code,
        role=Role(row.role),
        region=row.region.code if row.region else "",
        day=objection.disputed_day,
        hour=objection.disputed_hour,
        question=row.question if with_words else "",
        asked_at=row.asked_at,
        decide_by=objection.decide_by,
        state=State.ANSWERED if row.answered_at else unanswered,
        answer=row.answer if with_words else "",
        answered_at=row.answered_at,
    )
