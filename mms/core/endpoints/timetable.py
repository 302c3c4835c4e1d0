"""The timetable and its run log."""

from dataclasses import asdict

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
    interruptions = api.Whole(help_text="The attempts that were cut off.")
    finished_at = api.Instant(allow_null=True)
    duration_ms = api.Whole(allow_null=True)
    outcome = api.Wording()


class Runs(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(query=RunQuery, returns=RunShape, paged=True)
    def get(self, **filters: object) -> QuerySet[Run]:
        """List the run log, newest first."""
        return Run.objects.filter(**filters).order_by("-due_at", "-id")


class PendingShape(api.Shape):
    id = serializers.IntegerField(source="run.pk", allow_null=True, help_text="Null until it is in the run log.")
    event = api.Text(source="event.name")
    title = api.Wording(source="event.title")
    day = api.Day(source="run.day")
    hour = api.Whole(source="run.hour")
    due_at = api.Instant(source="run.due_at")
    queue = api.Choice(timetable.Queue, source="event.queue")
    state = api.Choice(timetable.State)
    reason = api.Wording()
    attempts = api.Whole(source="run.attempts")


class Unfinished(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=PendingShape, paged=True)
    def get(self) -> list[timetable.Pending]:
        """List the steps that are waiting, running, late or failed, oldest first."""
        return timetable.health().steps


class QueueShape(api.Shape):
    queue = api.Choice(timetable.Queue)
    waiting = api.Whole()
    running = api.Whole()
    late = api.Whole()
    failed = api.Whole()
    lateness_seconds = api.Whole(help_text="How long ago the oldest late or failed step was due.")


class TimetableHealthShape(api.Shape):
    last_tick = api.Instant(allow_null=True, help_text="In real time, also in a sandbox.")
    is_ticking = api.Flag(help_text="False if beat, Redis or the workers of the gates are down.")
    queues = QueueShape(many=True)


class Health(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=TimetableHealthShape)
    def get(self) -> dict[str, object]:
        """Say whether the timetable runs, and how each queue is doing."""
        health = timetable.health()
        queues = [
            {"queue": queue, "lateness_seconds": figures.lateness.total_seconds(), **asdict(figures)}
            for queue, figures in health.queues.items()
        ]
        return {"last_tick": health.last_tick, "is_ticking": health.is_ticking, "queues": queues}


class RunLate(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles()
    def post(self) -> None:
        """Send every step that is ready to the workers, without waiting for beat."""
        timetable.run_late(actor=self.actor)


class Restart(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles()
    def post(self, run_id: int) -> None:
        """Undo a running step, and have it run from the start."""
        timetable.restart(actor=self.actor, run_id=run_id)


class Retry(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles()
    def post(self, run_id: int) -> None:
        """Have a failed or waiting step tried again now."""
        timetable.retry(actor=self.actor, run_id=run_id)
