"""Reviews after downtime, in which the bank could report no payment and nobody could lodge (DUY 132/D(9))."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import F
from django.urls import reverse

from mms.core import calendar, clock, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.models import Notice, Run
from mms.core.text import msg
from settlement.billing.queries import outstanding
from settlement.billing.rules.invoices import Side
from settlement.defaults.models import Default
from settlement.defaults.operations.reviewing import review
from settlement.defaults.rules.parameters import CATCH_UP_MINUTES

MORNING_EVENT = "defaults.morning"
AFTERNOON_EVENT = "defaults.afternoon"

# Steps that wait for nobody, so only a standstill makes them late. The hourly one shows a stop between two reviews.
_PUNCTUAL = (MORNING_EVENT, AFTERNOON_EVENT, "intraday.gate")


@transaction.atomic
def review_if_on_time(*, actor: Actor, due_at: datetime) -> int | None:
    """As `review`. One that is late, or closely follows a standstill, takes no step and returns nothing."""
    actor.require(Role.TIMETABLE)
    now = clock.now()
    grace = rulebook.on(calendar.day_of(now))[CATCH_UP_MINUTES] * calendar.MINUTE
    if now <= due_at + grace and not _has_just_caught_up(now, grace):
        return review(actor=actor)
    link = reverse("defaults:failures")
    if Notice.objects.filter(role=Role.MARKET_OPERATOR, link=link, at__gt=now - grace).exists():
        return None
    if outstanding(side=Side.PAYABLE, due_by=now).exists() or Default.objects.filter(ended_at=None).exists():
        body = msg(
            "No collateral is taken and nobody is suspended until the next review that runs on time. "
            "If participants could not pay or lodge, declare a system failure before then."
        )
        subject = msg("The timetable stood still: the review of defaults is put off")
        notices.to_role(Role.MARKET_OPERATOR, subject, body=body, link=link)
    return None


def _has_just_caught_up(now: datetime, grace: timedelta) -> bool:
    recent = Run.objects.filter(event__in=_PUNCTUAL, finished_at__gt=now - grace)
    return recent.filter(finished_at__gt=F("due_at") + grace).exists()
