"""Notices: what the market tells a participant, a role or everybody (DUY 66, 77)."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from mms.core import clock
from mms.core.actors import Actor, Role
from mms.core.models import Notice, NoticesRead
from mms.core.text import Message, in_all_languages


def to_participants(
    participant_ids: Iterable[int], subject: Message, *, body: Message | str = "", link: str = ""
) -> None:
    _send([(participant_id, Role.PARTICIPANT) for participant_id in participant_ids], subject, body, link)


def to_role(role: Role, subject: Message, *, body: Message | str = "", link: str = "") -> None:
    _send([(None, role)], subject, body, link)


def to_everybody(subject: Message | str, *, body: Message | str = "", link: str = "") -> None:
    _send([(None, "")], subject, body, link)


def _send(audiences: list[tuple[int | None, str]], subject: Message | str, body: Message | str, link: str) -> None:
    now, subjects, bodies = clock.now(), in_all_languages(subject), in_all_languages(body)
    Notice.objects.bulk_create(
        Notice(at=now, participant_id=participant_id, role=role, subject=subjects, body=bodies, link=link)
        for participant_id, role in audiences
    )


def inbox(*, actor: Actor) -> QuerySet[Notice]:
    addressed = Q(participant=None, role__in=["", actor.role])
    if actor.participant_id is not None:
        addressed |= Q(participant_id=actor.participant_id)
    return Notice.objects.filter(addressed).order_by("-id")


def last_read_id(*, actor: Actor) -> int:
    return NoticesRead.objects.filter(user_id=actor.user_id or 0).values_list("last_notice_id", flat=True).first() or 0


def unread(*, actor: Actor) -> QuerySet[Notice]:
    return inbox(actor=actor).filter(id__gt=last_read_id(actor=actor))


def mark_read(*, actor: Actor) -> None:
    if actor.user_id is not None and (newest := inbox(actor=actor).first()):
        NoticesRead.objects.update_or_create(user_id=actor.user_id, defaults={"last_notice_id": newest.pk})
