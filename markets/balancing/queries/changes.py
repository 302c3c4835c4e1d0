"""Changes after the gate, corrections and the confirmation."""

from datetime import date, datetime

from django.db.models import Case, Exists, F, OuterRef, QuerySet, Value, When

from markets.balancing.models.changes import Change, CorrectionRequest, SubmissionConfirmation
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.submissions import scope
from markets.balancing.rules.changes import ChangeState
from mms.core import calendar, clock
from mms.core.actors import Actor
from mms.core.errors import not_found
from mms.core.text import msg


def _visible(actor: Actor) -> QuerySet[Change]:
    lapsed = When(status=ChangeState.PENDING, decide_by__lt=clock.now(), then=Value(ChangeState.LAPSED.value))
    rows = Change.objects.filter(**scope(actor)).select_related("unit", "participant")
    return rows.annotate(state=Case(lapsed, default=F("status")))


def changes(*, actor: Actor, day: date) -> QuerySet[Change]:
    """A day's requests, newest first, each with its `state`."""
    return _visible(actor).filter(day=day).order_by("-id")


def pending_changes(*, actor: Actor) -> QuerySet[Change]:
    recent = _visible(actor).filter(day__gte=clock.today() - calendar.DAY)
    return recent.filter(status=ChangeState.PENDING, decide_by__gte=clock.now()).order_by("decide_by", "id")


def change(*, actor: Actor, change_id: int) -> Change:
    if found := _visible(actor).filter(pk=change_id).first():
        return found
    raise not_found(msg("There is no change request {number}.", number=change_id))


def corrections(*, actor: Actor, day: date) -> QuerySet[CorrectionRequest]:
    rows = CorrectionRequest.objects.filter(day=day, **scope(actor))
    return rows.select_related("unit", "participant").order_by("-id")


def outstanding_corrections(*, actor: Actor, day: date) -> dict[int, CorrectionRequest]:
    """By unit id, the latest request since which nothing has been submitted."""
    rows = corrections(actor=actor, day=day)
    for model, seen in ((Schedule, "schedule_version"), (Offer, "offer_version")):
        rows = rows.filter(~Exists(model.objects.filter(day=day, unit=OuterRef("unit"), version__gt=OuterRef(seen))))
    return {row.unit_id: row for row in rows.reverse()}


def confirmation(day: date) -> SubmissionConfirmation | None:
    return SubmissionConfirmation.objects.filter(day=day).order_by("id").last()


def reopened_units(day: date) -> set[str]:
    """The codes of the units that may be corrected until the checks end."""
    return set(CorrectionRequest.objects.filter(day=day).values_list("unit__code", flat=True))


def raised_hours(day: date, now: datetime, **only: object) -> dict[str, set[int]]:
    """By unit code, the hours yet to begin whose up offers an approved increase has reopened (DUY 71/A(4))."""
    found: dict[str, set[int]] = {}
    for code, hours in Change.objects.filter(day=day, **only).values_list("unit__code", "raised_hours"):
        if coming := {hour for hour in hours if calendar.hour_start(day, hour) > now}:
            found.setdefault(code, set()).update(coming)
    return found
