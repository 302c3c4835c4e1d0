"""The timetable and its run log."""

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import api, calendar, clock, timetable
from mms.core.actors import USER_ROLES, Role
from mms.core.models import Run


class UpcomingQuery(api.Shape):
    hours = api.Whole(min_value=1, max_value=35 * 24, default=24, help_text="How far to look ahead.")


class OccurrenceShape(api.Shape):
    event = api.Text(source="event.name")
    title = api.Wording(source="event.title")
    article = api.Text(source="event.article", allow_blank=True)
    day = api.Day(source="slot.day", help_text="The delivery day, or the first day of the month.")
    hour = api.Whole(source="slot.hour", help_text="The delivery hour of an hourly event, otherwise 0.")
    due_at = api.Instant()


class Upcoming(api.Endpoint):
    roles = USER_ROLES

    @api.handles(query=UpcomingQuery, returns=OccurrenceShape, paged=True)
    def get(self, hours: int) -> list[timetable.Occurrence]:
        """List the coming gates and steps, soonest first."""
        return timetable.upcoming(until=clock.now() + hours * calendar.HOUR)


class RunQuery(api.Shape):
    event = api.Text(required=False)
    day = api.Day(required=False, help_text="The delivery day.")
    status = api.Choice(Run.Status, required=False)


class RunShape(api.Shape):
    id = serializers.IntegerField()
    event = api.Text()
    day = api.Day()
    hour = api.Whole()
    due_at = api.Instant()
    status = api.Choice(Run.Status)
    attempts = api.Whole()
    finished_at = api.Instant(allow_null=True)
    duration_ms = api.Whole(allow_null=True)
    outcome = api.Wording()


class Runs(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(query=RunQuery, returns=RunShape, paged=True)
    def get(self, **filters: object) -> QuerySet[Run]:
        """List the run log, newest first."""
        return Run.objects.filter(**filters).order_by("-due_at", "-id")


class Retry(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles()
    def post(self, run_id: int) -> None:
        """Have a failed or waiting step tried again now."""
        timetable.retry(actor=self.actor, run_id=run_id)
