"""The inbox and its siblings: announcements, emergency contacts and e-mail."""

import re
from functools import partial

from django.conf import settings

from mms.core import announcements, calendar, clock, contacts, mail, notices, web
from mms.core.actors import ACCOUNT_ROLES, OPERATORS, Actor, Role
from mms.core.errors import not_found
from mms.core.models import Announcement, Mail, MailChoice
from mms.core.text import in_my_language, msg
from mms.core.web import Column, fields

_ON_HOME_PAGE = 3


def _tabs(actor: Actor) -> web.Tabs:
    pages = (
        (msg("Inbox"), "notices", ACCOUNT_ROLES),
        (msg("Announcements"), "announcements", ACCOUNT_ROLES),
        (msg("Emergency contacts"), "contacts", contacts.PARTIES),
        (msg("E-mail"), "mail-choice", ACCOUNT_ROLES),
        (msg("Outbox"), "outbox", Outbox.roles),
    )
    return web.Tabs(*(web.Link(text, web.url(f"core:{name}")) for text, name, roles in pages if actor.role in roles))


def _prose(text: str) -> web.Partial:
    return web.Partial("core/prose.html", {"text": text})


class Notices(web.Page):
    roles = ACCOUNT_ROLES
    title = msg("Notices")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.actor)
        inbox, last_read = notices.inbox(actor=self.actor), notices.last_read_id(actor=self.actor)
        if has_unread := inbox.filter(id__gt=last_read).exists():
            yield web.Buttons(web.Action(msg("Mark all as read"), lambda: notices.mark_read(actor=self.actor)))
        new = Column(lambda notice: web.Badge(msg("New"), "info") if notice.pk > last_read else None, msg("Unread"))
        columns = [
            Column("at", msg("Time")),
            Column("subject", msg("Subject"), "wording", link=lambda notice: notice.link),
            new if has_unread else None,
            Column("body", msg("Details"), "wording"),
        ]
        yield web.Table(msg("Inbox"), inbox, columns, empty=msg("You have no notices."))


def _mark(row: Announcement) -> web.Badge | None:
    if row.withdrawn_at:
        return web.Badge(msg("Withdrawn"), "muted")
    return web.Badge(msg("Important"), "warn") if row.is_important else None


def current_announcements(actor: Actor) -> web.Block | None:
    """The home page's panel."""
    rows = announcements.current().order_by("-is_important", "-id")[:_ON_HOME_PAGE]
    shown = [(row, Role(row.role).label, _mark(row)) for row in rows]
    return web.Partial("core/home/announcements.html", {"announcements": shown}) if shown else None


class Announcements(web.Page):
    roles = ACCOUNT_ROLES
    title = msg("Announcements")
    subtitle = msg("From the market operator and the system operator, to everybody.")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.actor)
        if self.actor.role in OPERATORS:
            yield web.Form(
                msg("New announcement"),
                {
                    "title": fields.Text(msg("Title")),
                    "text": fields.Text(msg("Text"), lines=4),
                    "title_tr": fields.Text(msg("Title in Turkish"), required=False),
                    "text_tr": fields.Text(msg("Text in Turkish"), lines=4, required=False),
                    "last_day": fields.Day(msg("On home pages until"), initial=clock.today() + 7 * calendar.DAY),
                    "is_important": fields.Flag(msg("Important")),
                },
                partial(announcements.publish, actor=self.actor),
                button=msg("Announce"),
                done=msg("Announced to everybody."),
                folded=True,
            )
        columns = [
            Column("at", msg("Time")),
            Column("title", msg("Title"), "wording", link=lambda row: web.url("core:announcement", row.pk)),
            Column("role", msg("From"), choices={role: role.label for role in OPERATORS}),
            Column("last_day", msg("On home pages until")),
            Column(_mark, msg("Status")),
        ]
        yield web.Table(
            msg("Announcements"), announcements.published(), columns, empty=msg("Nothing has been announced.")
        )


class OneAnnouncement(web.Page):
    roles = ACCOUNT_ROLES

    def blocks(self) -> web.Blocks:
        row = announcements.get(self.kwargs["announcement_id"])
        self.title = in_my_language(row.title)
        self.subtitle = msg("{operator}, {time}", operator=Role(row.role).label, time=row.at)
        yield _tabs(self.actor)
        if row.withdrawn_at:
            yield web.Note(msg("Withdrawn on {time}.", time=row.withdrawn_at), tone="warn")
        yield _prose(in_my_language(row.text))
        if row.role == self.actor.role and not row.withdrawn_at:
            withdraw = partial(announcements.withdraw, actor=self.actor, announcement_id=row.pk)
            yield web.Buttons(web.Action(msg("Withdraw"), withdraw, confirm=msg("Withdraw it, and tell everybody?")))


class Contacts(web.Page):
    roles = contacts.PARTIES
    title = msg("Emergency contacts")
    subtitle = msg("Whom to call while the system is down (DUY 65(3), 76(3)). Export the list, and keep it at hand.")

    def blocks(self) -> web.Blocks:
        actor, may_change = self.actor, contacts.may_change(self.actor)
        own = set(contacts.own(actor=actor))
        yield _tabs(actor)
        if not own:
            yield web.Note(msg("You have named nobody yet. At least one person must be reachable."), tone="warn")
        columns = [
            Column(
                lambda row: row.participant.code if row.participant else Role(row.role),
                msg("Party"),
                field="participant.code",
            ),
            Column("phone", msg("Telephone")),
            Column("name", msg("Name")),
            Column("fax", msg("Fax")),
            Column("email", msg("E-mail")),
            Column("role", msg("Role"), choices={role: role.label for role in contacts.PARTIES}),
        ]
        remove = web.RowAction(
            msg("Remove"), lambda row: contacts.remove(actor=actor, contact_id=row.pk), when=own.__contains__
        )
        named, empty = contacts.visible_to(actor=actor), msg("Nobody has been named yet.")
        yield web.Table(msg("Contacts"), named, columns, actions=[remove] * may_change, empty=empty)
        if may_change:
            yield web.Form(
                msg("Name a contact"),
                {
                    "name": fields.Text(msg("Name")),
                    "phone": fields.Text(msg("Telephone")),
                    "fax": fields.Text(msg("Fax"), required=False),
                    "email": fields.Text(msg("E-mail"), required=False),
                },
                partial(contacts.add, actor=actor),
                button=msg("Add"),
            )
        if actor.role in OPERATORS:
            yield web.Table(
                msg("Participants without a contact"),
                contacts.participants_without(actor=actor),
                [Column("code", msg("Code")), Column("name", msg("Name"))],
                empty=msg("Every participant has named somebody."),
            )


class ChooseMail(web.Page):
    roles = ACCOUNT_ROLES
    title = msg("Notices by e-mail")

    def blocks(self) -> web.Blocks:
        choice = mail.choice_of(actor=self.actor)
        yield _tabs(self.actor)
        if address := getattr(self.request.user, "email", ""):
            yield web.Note(msg("Your e-mail goes to {address}.", address=address))
        else:
            yield web.Note(msg("Your account has no e-mail address. Ask your administrator."), tone="warn")
        yield web.Form(
            msg("My choice"),
            {
                "level": fields.Choice(msg("Send me"), MailChoice.Level, initial=choice.level),
                "language": fields.Choice(
                    msg("Language"),
                    settings.LANGUAGES,
                    required=False,
                    initial=None if choice.follows_browser else choice.language,
                    help=msg("Left empty, it is the language in which you last used this site."),
                ),
            },
            partial(mail.choose, actor=self.actor),
            help=msg("All notices are important but the routine ones, such as each day's results."),
            done=msg("Saved."),
        )


class Outbox(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Outbox")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.actor)
        if settings.SANDBOX:
            yield web.Note(msg("A sandbox sends no e-mail. Open a subject to read what would have been sent."))
        elif not settings.EMAIL_HOST:
            yield web.Note(msg("No e-mail is sent until MMS_SMTP_HOST is set."), tone="bad")
        tones = {"waiting": "warn", "sent": "good", "failed": "bad"}
        columns = [
            Column("written_at", msg("Time")),
            Column("address", msg("To")),
            Column("subject", msg("Subject"), link=lambda m: web.url("core:mail", m.pk) if settings.SANDBOX else None),
            Column("status", msg("Status"), choices=Mail.Status, tones=tones),
            Column("attempts", msg("Attempts"), "number"),
            Column("error", msg("Last error")),
        ]
        yield web.Table(
            msg("Mail"), mail.outbox(actor=self.actor), columns, empty=msg("No e-mail has been written yet.")
        )


class OneMail(web.Page):
    """Only a sandbox shows a mail's text, which may hold a link that sets a password."""

    roles = (Role.MARKET_OPERATOR,)

    def blocks(self) -> web.Blocks:
        letter = mail.outbox(actor=self.actor).filter(pk=self.kwargs["mail_id"]).first()
        if letter is None or not settings.SANDBOX:
            raise not_found(msg("There is no such mail to read."))
        self.title, self.subtitle = letter.subject, letter.address
        yield _prose(letter.body)
        if link := re.search(rf"^{re.escape(settings.SITE_URL)}(/\w\S*)$", letter.body, re.MULTILINE):
            yield web.Buttons(web.Link(msg("Follow its link"), link[1]))
