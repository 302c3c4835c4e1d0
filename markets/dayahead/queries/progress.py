"""Where a delivery day stands. Nothing here is secret."""

from dataclasses import dataclass
from datetime import date, datetime

from markets.dayahead.models import Publication
from markets.dayahead.rules.kinds import Step
from markets.dayahead.rules.parameters import DAYS_AHEAD
from mms.core import calendar, timetable
from mms.core.models import Run
from mms.core.parameters import Rules


@dataclass(frozen=True)
class Gate:
    """The bid submission period, DUY 57(1). It is shut at its closing instant."""

    opens_at: datetime
    closes_at: datetime

    def is_open(self, now: datetime) -> bool:
        return self.opens_at <= now < self.closes_at


def gate(rules: Rules) -> Gate:
    opens_at = calendar.day_start(rules.day - rules[DAYS_AHEAD] * calendar.DAY)
    return Gate(opens_at, timetable.due_at(Step.CLOSE_GATE, rules.day, rules=rules))


def publication(day: date) -> Publication | None:
    """The day's latest announced auction."""
    return Publication.objects.filter(auction__day=day).select_related("auction__final").order_by("id").last()


def objections_until(published: Publication) -> datetime:
    scheduled = timetable.due_at(Step.CLOSE_OBJECTIONS, published.auction.day)
    return max(scheduled, published.extended_to or scheduled)


@dataclass(frozen=True)
class Stage:
    """One of a day's steps, with its latest run once it has fallen due."""

    event: timetable.Event
    due_at: datetime
    run: Run | None


def stages(rules: Rules) -> list[Stage]:
    runs = {run.event: run for run in Run.objects.filter(event__in=list(Step), day=rules.day).order_by("sequence")}
    return [
        Stage(timetable.find_event(step), timetable.due_at(step, rules.day, rules=rules), runs.get(step))
        for step in Step
    ]
