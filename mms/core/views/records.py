"""The notices and the audit log."""

from mms.core import audit, calendar, notices, web
from mms.core.actors import ACCOUNT_ROLES, USER_ROLES, Role
from mms.core.text import msg
from mms.core.web import Column


class Notices(web.Page):
    roles = ACCOUNT_ROLES
    title = msg("Notices")

    def blocks(self) -> web.Blocks:
        inbox, last_read = notices.inbox(actor=self.actor), notices.last_read_id(actor=self.actor)
        if inbox.filter(id__gt=last_read).exists():
            yield web.Buttons(web.Action(msg("Mark all as read"), lambda: notices.mark_read(actor=self.actor)))
        columns = [
            Column("at", msg("Time")),
            Column("subject", msg("Subject"), "wording", link=lambda notice: notice.link),
            Column("body", msg("Details"), "wording"),
            Column(lambda n: web.Badge(msg("New"), "info") if n.pk > last_read else None, msg("Unread")),
        ]
        yield web.Table(msg("Inbox"), inbox, columns, empty=msg("You have no notices."))


class AuditLog(web.Page):
    roles = USER_ROLES
    title = msg("Audit log")
    subtitle = msg("Who did what, and when. No entry can be changed or removed.")
    picker = "month"

    def blocks(self) -> web.Blocks:
        start, end = (calendar.day_start(calendar.add_months(self.month, step)) for step in (0, 1))
        columns = [
            Column("at", msg("Time")),
            Column("name", msg("User")),
            Column("role", msg("Role"), choices=Role),
            Column("participant.code", msg("Participant")),
            Column("action", msg("Action")),
            Column("subject", msg("Subject")),
            Column("details", msg("Details")),
        ]
        entries = audit.entries(actor=self.actor).filter(at__gte=start, at__lt=end)
        yield web.Table(msg("Entries"), entries, columns, page_size=50)
