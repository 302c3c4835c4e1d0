"""The timetable: what is coming, and the log of what has run."""

from datetime import timedelta

from mms.core import calendar, clock, timetable, web
from mms.core.actors import USER_ROLES, Role
from mms.core.models import Run
from mms.core.text import msg
from mms.core.timetable import Occurrence, Slot
from mms.core.timetable.runs import unfinished
from mms.core.web import Column, frame

_AHEAD = {"day": timedelta(days=1), "week": timedelta(days=7), "month": timedelta(days=35)}
_TONES = {"due": "warn", "done": "good", "failed": "bad"}


class Upcoming(web.Page):
    roles = USER_ROLES
    title = msg("Timetable")
    subtitle = msg("All times are market time, Europe/Istanbul.")

    def blocks(self) -> web.Blocks:
        spans = {"day": msg("24 hours"), "week": msg("7 days"), "month": msg("35 days")}
        steps = timetable.upcoming(until=clock.now() + _AHEAD[self.choose("ahead", msg("Next"), spans.items())])
        columns = [
            Column("due_at", msg("Due")),
            Column(lambda step: web.Countdown(step.due_at), msg("Time left")),
            Column("event.title", msg("Step")),
            Column(_delivery, msg("For")),
            Column("event.cadence.value", msg("Recurs"), choices=_cadences()),
            Column("event.article", msg("Article")),
        ]
        yield web.Table(msg("Coming up"), steps, columns, page_size=50)


def _delivery(step: Occurrence) -> str:
    return frame.slot_label(step.event.cadence, step.slot)


def _cadences() -> dict[str, object]:
    return {"hourly": msg("Hourly"), "daily": msg("Daily"), "monthly": msg("Monthly")}


class RunLog(web.Page):
    """For the market operator alone, since a step's outcome may name a participant's volumes or money."""

    roles = (Role.MARKET_OPERATOR,)
    title = msg("Run log")
    picker = "day"

    def blocks(self) -> web.Blocks:
        events = timetable.all_events()
        columns = [
            Column("due_at", msg("Due")),
            Column("event", msg("Step"), choices={name: event.title for name, event in events.items()}),
            Column(
                lambda run: frame.slot_label(events[run.event].cadence, Slot(run.day, run.hour)),
                msg("For"),
                field="day",
            ),
            Column("status", msg("Status"), choices=Run.Status, tones=_TONES),
            Column("attempts", msg("Attempts"), "number"),
            Column("duration_ms", msg("Took (ms)"), "number"),
            Column("outcome", msg("Outcome"), "wording"),
        ]
        retry = web.RowAction(
            msg("Retry"),
            lambda run: timetable.retry(actor=self.actor, run_id=run.pk),
            when=lambda run: run.retry_at is not None,
            done=msg("A worker will try the step again now."),
        )
        start, end = calendar.day_start(self.day), calendar.day_start(self.day + calendar.DAY)
        of_day = Run.objects.filter(event__in=events, due_at__gte=start, due_at__lt=end).order_by("-due_at", "-id")
        late = unfinished().order_by("due_at", "id")
        yield web.Live(
            web.Table(
                msg("Not finished"), late, columns, actions=[retry], empty=msg("Every step that is due has run.")
            ),
            web.Table(msg("Due on this day"), of_day, columns, page_size=50),
        )
