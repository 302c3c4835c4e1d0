"""The audit log."""

from django import forms
from django.db.models.expressions import RawSQL

from mms.core import audit, calendar, web
from mms.core.actors import USER_ROLES, Role
from mms.core.text import msg
from mms.core.web import Column, fields

_MOST_LISTED = 2000


class AuditLog(web.Page):
    roles = USER_ROLES
    title = msg("Audit log")
    subtitle = msg("Who did what, and when. No entry can be changed or removed.")

    def _search(self) -> forms.Form:
        form = forms.Form(self.request.GET)
        form.fields = {
            "text": fields.Text(msg("Words"), required=False, help=msg("In the subject or the details.")),
            "user": fields.Text(msg("User"), required=False),
            "participant": fields.Text(msg("Participant code"), required=False),
            "action": fields.Text(msg("Action"), required=False, help=msg("Or its beginning, such as dayahead.")),
            "first_day": fields.Day(msg("First day"), required=False),
            "last_day": fields.Day(msg("Last day"), required=False),
        }
        return form

    def blocks(self) -> web.Blocks:
        form = self._search()
        yield web.Partial("core/audit_search.html", {"form": form})
        if not form.is_valid():
            return
        asked = dict(form.cleaned_data)
        first_day, last_day = asked.pop("first_day"), asked.pop("last_day")
        found = audit.search(
            actor=self.actor,
            since=first_day and calendar.day_start(first_day),
            until=last_day and calendar.day_start(last_day + calendar.DAY),
            **asked,
        )
        newest = list(found.values_list("pk", flat=True)[: _MOST_LISTED + 1])
        if len(newest) > _MOST_LISTED:
            yield web.Note(msg("These are the newest {count} entries. Narrow the search for more.", count=_MOST_LISTED))
        columns = [
            Column("at", msg("Time")),
            Column("name", msg("User")),
            Column("role", msg("Role"), choices=Role),
            Column("participant.code", msg("Participant")),
            Column("action", msg("Action")),
            Column("subject", msg("Subject")),
            Column("details", msg("Details")),
        ]
        listed = RawSQL("SELECT unnest(%s::bigint[])", [newest[:_MOST_LISTED]])  # One parameter, and not 2,000.
        entries = audit.entries(actor=self.actor).filter(pk__in=listed)
        yield web.Table(msg("Entries"), entries, columns, page_size=50, empty=msg("No entry matches."))
