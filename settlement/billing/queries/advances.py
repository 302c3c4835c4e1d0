"""Reads of advance notices. The bank sees their amounts, but no volumes or hours (DUY 132(3))."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet, Sum

from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Participant
from settlement.billing.models import AdvanceLine, AdvanceNotice
from settlement.billing.rules import advances
from settlement.billing.rules.advances import Market

ADVANCE_READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR, Role.BANK)


@dataclass(frozen=True)
class AdvanceHour:
    market: Market
    day: date
    hour: int
    sold_lots: int
    sales_kurus: int
    bought_lots: int
    purchases_kurus: int


def advance_notices(*, actor: Actor, day: date | None = None, month: date | None = None) -> QuerySet[AdvanceNotice]:
    actor.require(*ADVANCE_READERS)
    found = AdvanceNotice.objects.select_related("participant", "item").order_by("-day", "participant__code")
    if actor.role is Role.PARTICIPANT:
        found = found.filter(participant_id=actor.require_participant())
    if month:
        found = found.filter(day__gte=month, day__lt=calendar.add_months(month, 1))
    return found.filter(day=day) if day else found


def advance_notice(*, actor: Actor, number: str) -> AdvanceNotice:
    visible = advance_notices(actor=actor)
    if number.isalnum() and (found := visible.filter(number=number).first()):
        return found
    raise not_found(msg("There is no advance notice {number}.", number=number))


def advance_hours(*, actor: Actor, number: str) -> list[AdvanceHour]:
    """DUY 132(2): the hours in which the participant traded."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    return [
        AdvanceHour(Market(line.market), line.day, hour, *figures)
        for line in advance_notice(actor=actor, number=number).lines.all()
        for hour, figures in enumerate(
            zip(line.sold_lots, line.hourly_sales_kurus, line.bought_lots, line.hourly_purchases_kurus, strict=True)
        )
        if any(figures)
    ]


def advances_to_deduct(month: date, companies: QuerySet[Participant] | None = None) -> dict[int, tuple[int, int]]:
    """By participant, for the payable side and the receivable. Not scoped: this is for operations."""
    lines = AdvanceLine.objects.filter(day__gte=month, day__lt=calendar.add_months(month, 1)).order_by()
    if companies is not None:
        lines = lines.filter(participant__in=companies)
    sums = lines.values_list("participant_id", "market").annotate(
        Sum("sales_kurus"), Sum("purchases_kurus"), Sum("difference_kurus")
    )
    advanced: dict[int, list[int]] = defaultdict(list)
    for participant_id, _, *items_kurus in sums:
        advanced[participant_id] += map(int, items_kurus)
    return {participant_id: advances.deductions(kurus) for participant_id, kurus in advanced.items()}
