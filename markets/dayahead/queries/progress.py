"""Where a delivery day stands. Nothing here is scoped to who is asking."""

from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Exists, OuterRef, QuerySet

from markets.dayahead.models import Auction, Intervention, Publication
from markets.dayahead.rules.kinds import Deadline, Step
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


def deadlines(rules: Rules) -> dict[Deadline, datetime]:
    return {deadline: timetable.due_at(deadline.steps[0], rules.day, rules=rules) for deadline in Deadline}


def usual_deadlines(rules: Rules) -> dict[Deadline, datetime]:
    """As the rulebook has them, whatever was moved."""
    dues = {deadline: timetable.find_event(deadline.steps[0]).due for deadline in Deadline}
    return {deadline: due(timetable.Slot(rules.day), rules) for deadline, due in dues.items() if due}


def interventions(day: date) -> QuerySet[Intervention]:
    """What the market operator has announced about this day, the latest first."""
    return Intervention.objects.filter(day=day).order_by("-id")


def standing_run(day: date) -> Auction | None:
    """The day's latest run, unless the gate has been reopened since."""
    voided = Exists(Intervention.objects.filter(day=day, voids_runs__gte=OuterRef("number")))
    return Auction.objects.filter(~voided, day=day).order_by("number").last()


def is_short_of_supply(day: date) -> bool:
    """DUY 60(4): whether the standing run had to cut purchases, or to reject orders to balance an hour."""
    if (auction := standing_run(day)) is None:
        return False
    cuts = auction.zone_results.values_list("curtailed_lots", flat=True)
    return bool(auction.waived_hours) or any(lots > 0 for series in cuts for lots in series)


def publication(day: date) -> Publication | None:
    """The day's latest announced auction, unless the gate has been reopened since."""
    voided = Exists(Intervention.objects.filter(day=day, voids_runs__gte=OuterRef("auction__number")))
    return Publication.objects.filter(~voided, auction__day=day).select_related("auction__final").order_by("id").last()


def objections_until(published: Publication) -> datetime:
    if published.auction.similar_to_id:
        return published.published_at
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
