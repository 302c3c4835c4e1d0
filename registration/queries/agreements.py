"""The standard agreements, and who has accepted which."""

from django.db.models import QuerySet

from mms.core.actors import Actor, Role
from registration.models import Agreement, AgreementAcceptance
from registration.rules.joining import AgreementKind


def versions() -> QuerySet[Agreement]:
    return Agreement.objects.order_by("-kind", "-version")


def current() -> dict[AgreementKind, Agreement]:
    return {AgreementKind(row.kind): row for row in versions().distinct("kind")}


def acceptances(*, actor: Actor) -> QuerySet[AgreementAcceptance]:
    rows = AgreementAcceptance.objects.select_related("participant", "agreement")
    rows = rows.defer("agreement__text", "agreement__english_text")
    if actor.role is not Role.MARKET_OPERATOR:
        rows = rows.filter(participant_id=actor.require_participant())
    return rows.order_by("-id")


def to_accept(*, actor: Actor) -> list[AgreementKind]:
    """The agreements whose current version this participant has not accepted."""
    accepted = set(acceptances(actor=actor).values_list("agreement_id", flat=True))
    latest = versions().distinct("kind").values_list("kind", "id")
    return [AgreementKind(kind) for kind, agreement_id in latest if agreement_id not in accepted]
