"""Notices: what the market tells a participant, a role or everybody (DUY 66, 77)."""

from collections.abc import Iterable
from typing import TypeAlias
from urllib.parse import urlsplit

from django.db.models import Q, QuerySet
from django.urls import resolve

from mms.core import clock
from mms.core.actors import ACCOUNT_ROLES, Actor, Role
from mms.core.models import Notice, NoticesRead
from mms.core.text import Message, in_all_languages

Text: TypeAlias = Message | str | dict[str, str]
"""A message, a plain text, or wordings by language."""


def to_participants(
    participant_ids: Iterable[int], subject: Message, *, body: Message | str = "", link: str = "", routine: bool = False
) -> None:
    """A `routine` notice, such as each day's results, is mailed only to those who have asked for all notices."""
    _send([(participant_id, Role.PARTICIPANT) for participant_id in participant_ids], subject, body, link, routine)


def to_role(role: Role, subject: Message, *, body: Message | str = "", link: str = "", routine: bool = False) -> None:
    _send([(None, role)], subject, body, link, routine)


def to_everybody(subject: Text, *, body: Text = "", link: str = "", routine: bool = False) -> None:
    """A role that may not open the page gets the notice without its link."""
    closed = _closed_to(link)
    if not closed:
        _send([(None, "")], subject, body, link, routine)
        return
    _send([(None, role) for role in ACCOUNT_ROLES if role not in closed], subject, body, link, routine)
    _send([(None, role) for role in closed], subject, body, "", routine)


def _closed_to(link: str) -> list[Role]:
    if not link:
        return []
    page = vars(resolve(urlsplit(link).path).func)["view_class"]
    return [role for role in ACCOUNT_ROLES if role not in page.roles]


def _send(audiences: list[tuple[int | None, str]], subject: Text, body: Text, link: str, routine: bool) -> None:
    subjects, bodies = (text if isinstance(text, dict) else in_all_languages(text) for text in (subject, body))
    common = {"at": clock.now(), "subject": subjects, "body": bodies, "link": link, "is_important": not routine}
    Notice.objects.bulk_create(Notice(participant_id=whose, role=role, **common) for whose, role in audiences)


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
