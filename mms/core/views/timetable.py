"""The timetable: what is coming, and the log of what has run."""

from datetime import timedelta

from mms.core import calendar, citations, clock, timetable, web
from mms.core.actors import USER_ROLES, Role
from mms.core.models import Run
from mms.core.text import msg
from mms.core.timetable import Health, Occurrence, Pending, Slot, State
from mms.core.web import Column, frame

_AHEAD = {"day": timedelta(days=1), "week": timedelta(days=7), "month": timedelta(days=35)}
_TONES = {"due": "warn", "done": "good", "failed": "bad"}
_WORST_FIRST = (State.FAILED, State.LATE, State.RUNNING, State.WAITING)
_STATE_TONES = {State.WAITING: "muted", State.RUNNING: "info", State.LATE: "warn", State.FAILED: "bad"}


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
            Column(lambda step: citations.worded(step.event.article), msg("Article")),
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
        health = timetable.health()
        run_late = web.Action(
            msg("Run the late steps now"),
            lambda: timetable.run_late(actor=self.actor),
            done=msg("The steps were sent to the workers. None can take effect twice."),
        )
        yield web.Live(
            _silence(health),
            _figures(health),
            web.Buttons(run_late) if health.count(State.LATE) else None,
            self._unfinished(sorted(health.steps, key=lambda step: _WORST_FIRST.index(step.state))),
            self._of_the_day(),
        )

    def _unfinished(self, steps: list[Pending]) -> web.Table:
        columns = [
            Column("event.title", msg("Step")),
            Column("state", msg("Status"), choices=State, tones=_STATE_TONES),
            Column(lambda step: _slot(step.run), msg("For")),
            Column("run.due_at", msg("Due")),
            Column("reason", msg("Reason")),
            Column("run.attempts", msg("Attempts"), "number"),
        ]
        retry = web.RowAction(
            msg("Retry"),
            lambda step: timetable.retry(actor=self.actor, run_id=step.run.pk),
            when=lambda step: step.run.retry_at is not None and step.state is not State.RUNNING,
            done=msg("A worker will try the step again now."),
        )
        restart = web.RowAction(
            msg("Restart"),
            lambda step: timetable.restart(actor=self.actor, run_id=step.run.pk),
            when=lambda step: step.state is State.RUNNING,
            confirm=msg("Undo what this step has done so far, and run it from the start?"),
            done=msg("The step was stopped, and will be tried again."),
        )
        empty = msg("Every step that is due has run.")
        return web.Table(msg("Not finished"), steps, columns, actions=[retry, restart], key="run.pk", empty=empty)

    def _of_the_day(self) -> web.Table:
        events = timetable.all_events()
        columns = [
            Column("due_at", msg("Due")),
            Column("event", msg("Step"), choices={name: event.title for name, event in events.items()}),
            Column(_slot, msg("For"), field="day"),
            Column("status", msg("Status"), choices=Run.Status, tones=_TONES),
            Column("attempts", msg("Attempts"), "number"),
            Column("duration_ms", msg("Took (ms)"), "number"),
            Column("outcome", msg("Outcome"), "wording"),
        ]
        start, end = calendar.day_start(self.day), calendar.day_start(self.day + calendar.DAY)
        runs = Run.objects.filter(event__in=events, due_at__gte=start, due_at__lt=end).order_by("-due_at", "-id")
        return web.Table(msg("Due on this day"), runs, columns, page_size=50)


def _slot(run: Run) -> str:
    return frame.slot_label(timetable.find_event(run.event).cadence, Slot(run.day, run.hour))


def _silence(health: Health) -> web.Note | None:
    if health.is_ticking:
        return None
    warning = msg(
        "The timetable has stopped: beat, Redis or the workers of the queue “gates” are down. Gates still close on "
        "time. The steps catch up by themselves once those are back."
    )
    return web.Note(warning, "bad")


def _figures(health: Health) -> web.Tiles:
    heard = msg("Unknown")
    if health.last_tick:
        seconds = max(0, int((clock.real_now() - health.last_tick).total_seconds()))
        heard = msg("{count} s ago", count=seconds) if seconds < 120 else msg("{count} min ago", count=seconds // 60)
    late, failed = health.count(State.LATE), health.count(State.FAILED)
    return web.Tiles(
        web.Tile(msg("Timetable last checked"), heard, tone="good" if health.is_ticking else "bad"),
        web.Tile(State.FAILED.label, failed, tone="bad" if failed else ""),
        web.Tile(State.LATE.label, late, tone="warn" if late else ""),
        web.Tile(State.RUNNING.label, health.count(State.RUNNING)),
        web.Tile(State.WAITING.label, health.count(State.WAITING)),
    )
