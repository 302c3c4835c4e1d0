"""Reads of collateral. A participant sees its own, and the market operator everybody's."""

from dataclasses import dataclass

from django.db.models import QuerySet, Sum

from mms.core.actors import Actor, Role
from settlement.collateral.models import Lodging
from settlement.collateral.rules.assets import Asset


@dataclass(frozen=True)
class Holding:
    participant: str
    name: str
    asset: Asset
    amount_cents: int

    @property
    def currency(self) -> str:
        return self.asset.currency


def lodgings(*, actor: Actor) -> QuerySet[Lodging]:
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    found = Lodging.objects.select_related("participant", "reversal").order_by("-id")
    return found.filter(participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else found


def holdings(*, actor: Actor) -> list[Holding]:
    """What each participant has lodged of each asset, in the asset's own currency."""
    keys = ("participant__code", "participant__name", "asset")
    sums = lodgings(actor=actor).order_by(*keys).values_list(*keys).annotate(total=Sum("amount_cents"))
    return [Holding(code, name, Asset(asset), int(total)) for code, name, asset, total in sums if total]
