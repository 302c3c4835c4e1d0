"""Announcements, emergency contacts and e-mail."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import announcements, api, contacts, mail, text
from mms.core.actors import ACCOUNT_ROLES, OPERATORS, Role
from mms.core.models import Announcement, EmergencyContact, Mail, MailChoice


class AnnouncementQuery(api.Shape):
    current = api.Flag(default=False, help_text="Only those that are on the home pages now.")


class NewAnnouncementShape(api.Shape):
    title = api.Text(max_length=200)
    text = api.Text()
    title_tr = api.Text(max_length=200, required=False, allow_blank=True)
    text_tr = api.Text(required=False, allow_blank=True)
    last_day = api.Day(help_text="Its last day on the home pages.")
    is_important = api.Flag(default=False)


class AnnouncementShape(api.Shape):
    id = serializers.IntegerField()
    at = api.Instant()
    role = api.Choice(Role)
    title = api.Wording()
    text = api.Wording()
    last_day = api.Day()
    is_important = api.Flag()
    withdrawn_at = api.Instant(allow_null=True)


class Announcements(api.Endpoint):
    roles = ACCOUNT_ROLES

    @api.handles(query=AnnouncementQuery, returns=AnnouncementShape, paged=True)
    def get(self, current: bool) -> QuerySet[Announcement]:
        """List the operators' announcements, newest first."""
        return announcements.current() if current else announcements.published()

    @api.handles(body=NewAnnouncementShape, returns=AnnouncementShape, status=201)
    def post(self, **values: Any) -> Announcement:
        """Announce something to everybody, as an operator."""
        return announcements.publish(actor=self.actor, **values)


class WithdrawAnnouncement(api.Endpoint):
    roles = OPERATORS

    @api.handles(returns=AnnouncementShape)
    def post(self, announcement_id: int) -> Announcement:
        """Withdraw an announcement."""
        return announcements.withdraw(actor=self.actor, announcement_id=announcement_id)


class NewContactShape(api.Shape):
    name = api.Text()
    phone = api.Text()
    fax = api.Text(required=False, allow_blank=True)
    email = api.Text(required=False, allow_blank=True)


class ContactShape(NewContactShape):
    id = serializers.IntegerField()
    role = api.Choice(Role)
    participant = api.Text(source="participant.code", allow_null=True)


class Contacts(api.Endpoint):
    roles = contacts.PARTIES

    @api.handles(returns=ContactShape, paged=True)
    def get(self) -> QuerySet[EmergencyContact]:
        """List the emergency contacts that I may see."""
        return contacts.visible_to(actor=self.actor)

    @api.handles(body=NewContactShape, returns=ContactShape, status=201)
    def post(self, **values: str) -> EmergencyContact:
        """Name an emergency contact (DUY 65(3), 76(3))."""
        return contacts.add(actor=self.actor, **values)


class OneContact(api.Endpoint):
    roles = contacts.PARTIES

    @api.handles()
    def delete(self, contact_id: int) -> None:
        """Remove one of my emergency contacts, unless it is the last."""
        contacts.remove(actor=self.actor, contact_id=contact_id)


class MailChoiceShape(api.Shape):
    level = api.Choice(MailChoice.Level)
    language = serializers.ChoiceField(text.LANGUAGES, required=False, help_text="Leave it out to follow the browser.")
    follows_browser = api.Flag(read_only=True)


class ChooseMail(api.Endpoint):
    roles = ACCOUNT_ROLES

    @api.handles(returns=MailChoiceShape)
    def get(self) -> MailChoice:
        """Say which notices I get by e-mail."""
        return mail.choice_of(actor=self.actor)

    @api.handles(body=MailChoiceShape, returns=MailChoiceShape)
    def put(self, level: MailChoice.Level, language: str | None = None) -> MailChoice:
        """Choose which notices I get by e-mail, and in which language."""
        return mail.choose(actor=self.actor, level=level, language=language)


class OutboxQuery(api.Shape):
    status = api.Choice(Mail.Status, required=False)


class MailShape(api.Shape):
    id = serializers.IntegerField()
    written_at = api.Instant()
    address = api.Text()
    subject = api.Text()
    status = api.Choice(Mail.Status)
    attempts = api.Whole()
    error = api.Text(allow_blank=True)


class Outbox(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(query=OutboxQuery, returns=MailShape, paged=True)
    def get(self, **filters: str) -> QuerySet[Mail]:
        """List the e-mail in the outbox, newest first, without its text."""
        return mail.outbox(actor=self.actor).filter(**filters)
