"""The audit log."""

import json
import re
from contextlib import suppress
from datetime import date, datetime

from django import forms
from django.db.models.expressions import RawSQL

from mms.core import audit, calendar, quantities, web
from mms.core.actors import USER_ROLES, Role
from mms.core.models import AuditEntry
from mms.core.text import msg
from mms.core.views._actions import MEANINGS
from mms.core.web import Column, fields

_MOST_LISTED = 2000
_TECHNICAL = re.compile(r"[a-z][a-z0-9_.]*")
_DAY_OR_INSTANT = re.compile(r"20\d\d-\d\d-\d\d(T.+(Z|\+\d\d:\d\d))?")


def _readable(value: object) -> object:
    """A value that was stored as JSON: times as the reader writes them, and a program's words marked as such."""
    match value:
        case list():
            return [_readable(item) for item in value]
        case dict() if value:
            return web.Code(json.dumps(value, ensure_ascii=False))
        case str() if _TECHNICAL.fullmatch(value):
            return web.Code(value)
        case str() if found := _DAY_OR_INSTANT.fullmatch(value):
            with suppress(ValueError):  # A user may have typed it.
                return (datetime if found[1] else date).fromisoformat(value)
    return value


def _details(entry: AuditEntry) -> dict[str, object]:
    shown: dict[str, object] = {}
    for key, value in entry.details.items():
        name, _, unit = key.rpartition("_")
        if unit in ("kurus", "lots") and type(value) is int:
            money = quantities.price if name == "price" else quantities.lira
            shown[name or "amount"] = (money if unit == "kurus" else quantities.volume)(value)
        elif value not in (None, "", [], {}):
            shown[key] = _readable(value)
    return shown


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
            "action": fields.Text(
                msg("Action's code"), required=False, help=msg("Or its beginning, such as dayahead.")
            ),
            "first_day": fields.Day(msg("First day"), required=False),
            "last_day": fields.Day(msg("Last day"), required=False),
        }
        if self.actor.role is Role.PARTICIPANT:
            del form.fields["participant"]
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
            count = quantities.number(_MOST_LISTED)
            yield web.Note(msg("These are the newest {count} entries. Narrow the search for more.", count=count))
        columns = [
            Column("at", msg("Time")),
            Column(lambda row: web.Code(row.action, MEANINGS.get(row.action, "")), msg("Action"), field="action"),
            Column(lambda row: _readable(row.subject), msg("Subject"), field="subject"),
            None if self.actor.role is Role.PARTICIPANT else Column("participant.code", msg("Participant")),
            Column(lambda row: None if row.role == Role.TIMETABLE else row.name, msg("User"), field="name"),
            Column("role", msg("Role"), choices=Role),
            Column(_details, msg("Details")),
        ]
        listed = RawSQL("SELECT unnest(%s::bigint[])", [newest[:_MOST_LISTED]])  # One parameter, and not 2,000.
        entries = audit.entries(actor=self.actor).filter(pk__in=listed)
        yield web.Table(msg("Entries"), entries, columns, page_size=50, empty=msg("No entry matches."))
