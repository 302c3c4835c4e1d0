from collections.abc import Iterator

from django.db.models import Count, Min

from mms.core.actors import Actor, Role
from mms.core.text import msg
from mms.core.web import Task, Waiting, url
from registration.queries import unit_requests
from registration.rules.units import Stage


def _units(actor: Actor) -> Iterator[Task]:
    rows, link = unit_requests.unit_applications(actor=actor), url("registration:unit-applications")
    if actor.role is Role.MARKET_OPERATOR:
        if count := rows.filter(stage=Stage.IN_REVIEW).count():
            yield Task(msg("Applications for units to complete: {count}", count=count), link)
    elif count := rows.filter(stage=Stage.AWAITING_LEADER, leader=actor.participant_id).count():
        yield Task(msg("Members' applications for units to countersign: {count}", count=count), link)


def _balancing_units(actor: Actor) -> Iterator[Task]:
    rows = unit_requests.balancing_applications(actor=actor).filter(stage=Stage.IN_REVIEW)
    found = rows.aggregate(count=Count("pk"), day=Min("due_on"))
    if found["count"]:
        text = msg("Balancing units to review: {count}, the first by {day}", count=found["count"], day=found["day"])
        yield Task(text, url("registration:balancing-applications"))


WAITING = [
    Waiting((Role.MARKET_OPERATOR, Role.PARTICIPANT), _units),
    Waiting((Role.SYSTEM_OPERATOR,), _balancing_units),
]
