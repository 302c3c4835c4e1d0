"""The audit log. An entry is written in the operation's own transaction, so it exists exactly if the deed does."""

from datetime import datetime

from django.db.models import Model, QuerySet

from mms.core import clock, wordsearch
from mms.core.actors import Actor, Role
from mms.core.models import AuditEntry


def record(actor: Actor, action: str, subject: object, /, participant_id: int | None = None, **details: object) -> None:
    """`action` is `app.verb`. The participant concerned, by default the actor's own, can read the entry."""
    if isinstance(subject, Model) and type(subject).__str__ is Model.__str__:
        subject = subject.pk  # Rather than "Recording object (3)".
    AuditEntry.objects.create(
        at=clock.now(),
        role=actor.role,
        name=actor.name,
        user_id=actor.user_id,
        participant_id=participant_id or actor.participant_id,
        action=action,
        subject=str(subject)[:200],
        details=details,
    )


def entries(*, actor: Actor) -> QuerySet[AuditEntry]:
    """The market operator reads all; a participant what concerns it; anyone else their own deeds."""
    log = AuditEntry.objects.select_related("participant").order_by("-id")
    if actor.role is Role.MARKET_OPERATOR:
        return log
    if actor.role is Role.PARTICIPANT:
        return log.filter(participant_id=actor.require_participant())
    if actor.role is Role.SYSTEM_OPERATOR:
        return log.filter(role=actor.role)
    return log.filter(role=actor.role, user_id=actor.user_id or 0)


def search(
    *,
    actor: Actor,
    text: str = "",
    user: str = "",
    participant: str = "",
    action: str = "",
    since: datetime | None = None,
    until: datetime | None = None,
) -> QuerySet[AuditEntry]:
    """The entries that match all that is given. Each condition has an index."""
    conditions = {
        "words": text and wordsearch.beginning_with(text),
        "name": user,
        "participant__code": participant,
        "action__startswith": action,
        "at__gte": since,
        "at__lt": until,
    }
    log = entries(actor=actor).alias(words=wordsearch.Words("subject", "details"))
    return log.filter(**{lookup: value for lookup, value in conditions.items() if value})
