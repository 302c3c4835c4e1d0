"""Who the caller is, its notices and its audit log."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import api, audit, clock, notices
from mms.core.actors import ACCOUNT_ROLES, USER_ROLES, Duty, Role
from mms.core.models import AuditEntry, Notice


class CallerShape(api.Shape):
    user = api.Text()
    role = api.Choice(Role)
    participant = api.Text(allow_null=True)
    duties = serializers.ListField(child=api.Choice(Duty))
    market_time = api.Instant()


class Caller(api.Endpoint):
    roles = ACCOUNT_ROLES

    @api.handles(returns=CallerShape)
    def get(self) -> dict[str, object]:
        """Say who is calling, and what the market clock shows."""
        return {
            "user": self.actor.name,
            "role": self.actor.role,
            "participant": getattr(self.request.user, "participant", None),
            "duties": sorted(self.actor.duties),
            "market_time": clock.now(),
        }


class NoticeQuery(api.Shape):
    unread = api.Flag(default=False, help_text="Only those that have not been marked as read.")


class NoticeShape(api.Shape):
    id = serializers.IntegerField()
    at = api.Instant()
    subject = api.Wording()
    body = api.Wording()
    link = api.Text(allow_blank=True)
    is_important = api.Flag()


class Notices(api.Endpoint):
    roles = ACCOUNT_ROLES

    @api.handles(query=NoticeQuery, returns=NoticeShape, paged=True)
    def get(self, unread: bool) -> QuerySet[Notice]:
        """List my notices, newest first."""
        return notices.unread(actor=self.actor) if unread else notices.inbox(actor=self.actor)


class NoticesRead(api.Endpoint):
    roles = ACCOUNT_ROLES

    @api.handles()
    def post(self) -> None:
        """Mark all my notices as read."""
        notices.mark_read(actor=self.actor)


class AuditQuery(api.Shape):
    text = api.Text(required=False, help_text="Words, or their beginnings, in the subject or the details.")
    user = api.Text(required=False)
    participant = api.Text(required=False)
    action = api.Text(required=False, help_text="An action or its beginning.")
    since = api.Instant(required=False)
    until = api.Instant(required=False)


class AuditEntryShape(api.Shape):
    id = serializers.IntegerField()
    at = api.Instant()
    user = api.Text(source="name")
    role = api.Choice(Role)
    participant = api.Text(source="participant.code", allow_null=True)
    action = api.Text()
    subject = api.Text()
    details = serializers.DictField()


class AuditLog(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=AuditQuery, returns=AuditEntryShape, paged=True)
    def get(self, **filters: Any) -> QuerySet[AuditEntry]:
        """List the audit entries that I may read, newest first."""
        return audit.search(actor=self.actor, **filters)
