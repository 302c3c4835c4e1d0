"""Reads of collateral. A participant sees its own, and the market operator and the bank everybody's."""

from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from django.db.models import Model, QuerySet, Sum

from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Participant
from settlement.collateral.models import Calculation, Call, IncreaseRate, Lodging, RateEntry
from settlement.collateral.queries.held import covers, open_calls
from settlement.collateral.rules.assets import Asset
from settlement.collateral.rules.cover import Cover

READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR, Role.BANK)

_Row = TypeVar("_Row", bound=Model)


@dataclass(frozen=True)
class Holding:
    participant: str
    name: str
    asset: Asset
    amount_cents: int

    @property
    def currency(self) -> str:
        return self.asset.currency


@dataclass(frozen=True)
class Position:
    participant: Participant
    cover: Cover
    call: Call | None


def _visible(actor: Actor, rows: QuerySet[_Row]) -> QuerySet[_Row]:
    actor.require(*READERS)
    rows = rows.select_related("participant").order_by("-id")
    return rows.filter(participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else rows


def lodgings(*, actor: Actor) -> QuerySet[Lodging]:
    return _visible(actor, Lodging.objects.select_related("reversal"))


def calls(*, actor: Actor) -> QuerySet[Call]:
    return _visible(actor, Call.objects.all())


def calculations(*, actor: Actor, month: date | None = None) -> QuerySet[Calculation]:
    found = _visible(actor, Calculation.objects.all())
    return found.filter(day__gte=month, day__lt=calendar.add_months(month, 1)) if month else found


def calculation(*, actor: Actor, calculation_id: int) -> Calculation:
    if found := calculations(actor=actor).filter(pk=calculation_id).first():
        return found
    raise not_found(msg("There is no collateral requirement {number}.", number=calculation_id))


def increase_rates(*, actor: Actor) -> QuerySet[IncreaseRate]:
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    return _visible(actor, IncreaseRate.objects.all())


def rate_entries(*, actor: Actor) -> QuerySet[RateEntry]:
    actor.require(*READERS)
    return RateEntry.objects.order_by("-id")


def holdings(*, actor: Actor) -> list[Holding]:
    """What each participant has lodged of each asset, in the asset's own currency."""
    keys = ("participant__code", "participant__name", "asset")
    sums = lodgings(actor=actor).order_by(*keys).values_list(*keys).annotate(total=Sum("amount_cents"))
    return [Holding(code, name, Asset(asset), int(total)) for code, name, asset, total in sums if total]


def positions(*, actor: Actor, code: str | None = None) -> list[Position]:
    """Each participant's cover and open call, the largest shortfall first."""
    actor.require(*READERS)
    rows = Participant.objects.order_by("code")
    if actor.role is Role.PARTICIPANT:
        rows = rows.filter(pk=actor.require_participant())
    companies = list(rows if code is None else rows.filter(code=code))
    is_everybody = code is None and actor.role is not Role.PARTICIPANT
    held, called = covers(None if is_everybody else [company.pk for company in companies]), open_calls()
    found = [Position(company, held[company.pk], called.get(company.pk)) for company in companies]
    return sorted(found, key=lambda row: -row.cover.shortfall_kurus)


def position(*, actor: Actor, code: str) -> Position:
    if found := positions(actor=actor, code=code):
        return found[0]
    raise not_found(msg("No participant has the code {code}.", code=code))
