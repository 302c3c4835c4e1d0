"""Reads of audits. Findings name participants and their money, so only the market operator sees them."""

from django.db.models import QuerySet

from mms.auditing.models import Audit, Finding
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg


def audits(*, actor: Actor) -> QuerySet[Audit]:
    """Newest first."""
    actor.require(Role.MARKET_OPERATOR)
    return Audit.objects.select_related("step").order_by("-id")


def audit(*, actor: Actor, audit_id: int) -> Audit:
    if found := audits(actor=actor).filter(pk=audit_id).first():
        return found
    raise not_found(msg("There is no audit {number}.", number=audit_id))


def latest_finished(*, actor: Actor) -> Audit | None:
    return audits(actor=actor).exclude(snapshot_at=None).first()


def findings(*, actor: Actor, audit_id: int) -> QuerySet[Finding]:
    of_audit = Finding.objects.filter(result__audit=audit(actor=actor, audit_id=audit_id))
    return of_audit.select_related("result").order_by("id")
