"""System failures: new deadlines, and so no interest and no default (DUY 132/Ç(12), 132/D(9), 132/E(5))."""

from collections.abc import Iterator
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from mms.core import audit, calendar, clock, locks, notices
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refuse_any
from mms.core.text import msg
from registration.rules.entries import check_text
from settlement.billing.models import OpenItem
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Counterparty
from settlement.collateral import operations as collateral
from settlement.defaults.models import Default, Extension, SystemFailure
from settlement.payments.operations import LOCK

MAX_DAYS = 30
MAX_AGE_DAYS = 366


@transaction.atomic
def declare_failure(
    *,
    actor: Actor,
    starts_at: datetime,
    ends_at: datetime,
    payments_due_at: datetime,
    payouts_due_at: datetime,
    reason: str,
) -> SystemFailure:
    """It may be declared afterwards: interest already invoiced is then taken back at the month's end."""
    actor.require(Role.MARKET_OPERATOR)
    failure = SystemFailure(
        starts_at=starts_at,
        ends_at=ends_at,
        payments_due_at=payments_due_at,
        payouts_due_at=payouts_due_at,
        reason=reason.strip(),
        declared_at=clock.now(),
    )
    refuse_any([*_check(failure), *check_text(reason, field="reason", limit=500)])
    locks.hold(LOCK)
    failure.save()
    extend_deadlines(actor)
    audit.record(actor, "defaults.declare_failure", failure.pk, reason=failure.reason)
    subject = msg(
        "System failure: payments due from {start} to {end} are now due by {due}",
        start=starts_at,
        end=ends_at,
        due=payments_due_at,
    )
    notices.to_everybody(subject, body=failure.reason, link=reverse("defaults:failures"))
    return failure


def extend_deadlines(actor: Actor) -> None:
    """Also reaches what was notified after a failure had been declared. The caller holds the lock."""
    recent = SystemFailure.objects.filter(declared_at__gte=clock.now() - 2 * MAX_DAYS * calendar.DAY)
    for failure in recent.order_by("ends_at"):
        period = (failure.starts_at, failure.ends_at)
        items = OpenItem.objects.filter(counterparty=Counterparty.MARKET_OPERATOR, due_at__range=period)
        Extension.objects.bulk_create(
            Extension(failure=failure, item=item, was_due_at=item.due_at)
            for item in items.select_for_update().order_by("id")
            if item.due_at
        )
        items.filter(side=Side.PAYABLE).update(due_at=failure.payments_due_at)
        items.filter(side=Side.RECEIVABLE).update(due_at=failure.payouts_due_at)
        collateral.extend_calls(actor=actor, period=period, to=failure.payments_due_at)
        for field in ("suspend_at", "remedy_by"):
            running = Default.objects.filter(ended_at=None, **{f"{field}__range": period})
            running.update(**{field: failure.payments_due_at})


def _check(failure: SystemFailure) -> Iterator[Problem]:
    now, longest = failure.declared_at, MAX_DAYS * calendar.DAY
    if not now - MAX_AGE_DAYS * calendar.DAY <= failure.starts_at <= now:
        message = msg("The failure must have begun within the last {count} days.", count=MAX_AGE_DAYS)
        yield Problem(message, place={"field": "starts_at"})
    elif not failure.starts_at < failure.ends_at <= failure.starts_at + longest:
        message = msg("The failure must end after it begins, and within {count} days.", count=MAX_DAYS)
        yield Problem(message, place={"field": "ends_at"})
    else:
        for field in ("payments_due_at", "payouts_due_at"):
            if not failure.ends_at < getattr(failure, field) <= failure.ends_at + longest:
                message = msg("A new deadline must follow the failure's end, within {count} days.", count=MAX_DAYS)
                yield Problem(message, "DUY 132/Ç(12)", {"field": field})
