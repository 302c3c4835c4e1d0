"""What notifying and answering share: putting versions in force, and telling the other side."""

from collections.abc import Sequence
from datetime import datetime

from django.db.models import Exists, OuterRef, QuerySet

from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.queries.contracts import describe
from markets.bilateral.rules.kinds import Status
from mms.core import audit, notices
from mms.core.actors import Actor
from mms.core.text import Message, msg


def put_in_force(actor: Actor, versions: Sequence[ContractVersion], now: datetime) -> None:
    """Record the second side's consent to these pending versions, whose locks the caller holds."""
    same_contract = rows_of(versions).filter(
        seller=OuterRef("seller"), buyer=OuterRef("buyer"), zone=OuterRef("zone"), day=OuterRef("day")
    )
    ContractVersion.objects.filter(
        Exists(same_contract), status=Status.CONFIRMED, day__in={version.day for version in versions}
    ).update(status=Status.SUPERSEDED)
    rows_of([v for v in versions if not v.is_cancellation]).update(status=Status.CONFIRMED, decided_at=now)
    rows_of([v for v in versions if v.is_cancellation]).update(status=Status.CANCELLED, decided_at=now)
    for number, one in {version.notification_id: version for version in versions}.items():
        days = [version.day for version in versions if version.notification_id == number]
        audit.record(actor, "bilateral.confirm", number, days=days)
        subject = (
            msg("Cancellation confirmed: {contract}", contract=describe(one, days))
            if all(version.is_cancellation for version in versions if version.notification_id == number)
            else msg("Contract confirmed: {contract}", contract=describe(one, days))
        )
        tell(one.notification.notifier_id, one.notification, subject)


def tell(participant_id: int, notification: Notification, subject: Message) -> None:
    notices.to_participants([participant_id], subject, link=f"/bilateral/notifications/{notification.pk}/")


def rows_of(versions: Sequence[ContractVersion]) -> QuerySet[ContractVersion]:
    return ContractVersion.objects.filter(pk__in=[version.pk for version in versions])
