"""What an operator announces to the whole market."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from mms.core import audit, clock, notices
from mms.core.actors import OPERATORS, Actor
from mms.core.errors import Forbidden, Problem, not_found, refusal, refuse_any
from mms.core.models import Announcement
from mms.core.text import msg


def published() -> QuerySet[Announcement]:
    return Announcement.objects.order_by("-id")


def current() -> QuerySet[Announcement]:
    return published().filter(withdrawn_at=None, last_day__gte=clock.today())


def get(announcement_id: int) -> Announcement:
    if found := published().filter(pk=announcement_id).first():
        return found
    raise not_found(msg("There is no announcement {number}.", number=announcement_id))


@transaction.atomic
def publish(
    *,
    actor: Actor,
    title: str,
    text: str,
    last_day: date,
    title_tr: str = "",
    text_tr: str = "",
    is_important: bool = False,
) -> Announcement:
    """Without a Turkish wording, every reader gets the same one."""
    actor.require(*OPERATORS)
    faults = (
        ("title", not title.strip(), msg("Give a title.")),
        ("text", not text.strip(), msg("Give the text.")),
        ("last_day", last_day < clock.today(), msg("That day has passed.")),
    )
    refuse_any(Problem(message, place={"field": field}) for field, is_wrong, message in faults if is_wrong)
    row = Announcement.objects.create(
        at=clock.now(),
        role=actor.role,
        title={"en": title.strip(), "tr": title_tr.strip() or title.strip()},
        text={"en": text.strip(), "tr": text_tr.strip() or text.strip()},
        is_important=is_important,
        last_day=last_day,
    )
    audit.record(actor, "notices.announce", title, announcement=row.pk)
    notices.to_everybody(row.title, body=row.text, link=_link(row), routine=not is_important)
    return row


@transaction.atomic
def withdraw(*, actor: Actor, announcement_id: int) -> Announcement:
    actor.require(*OPERATORS)
    row = get(announcement_id)
    if row.role != actor.role:
        raise Forbidden(Problem(msg("Only the operator that made an announcement can withdraw it.")))
    if not published().filter(pk=row.pk, withdrawn_at=None).update(withdrawn_at=clock.now()):
        raise refusal(msg("Announcement {number} has already been withdrawn.", number=row.pk))
    audit.record(actor, "notices.withdraw_announcement", row.title["en"], announcement=row.pk)
    subject = msg("Announcement {number} is withdrawn", number=row.pk)
    notices.to_everybody(subject, body=row.title, link=_link(row), routine=not row.is_important)
    return get(announcement_id)


def _link(row: Announcement) -> str:
    return reverse("core:announcement", args=[row.pk])
