"""Written warnings and reports, scoped to who is asking."""

from django.db.models import Q, QuerySet

from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import AuthorityReport, WrittenWarning

READERS = (Role.PARTICIPANT, *OPERATORS)


def warnings(*, actor: Actor) -> QuerySet[WrittenWarning]:
    """Newest first. The system operator reads only its own, since the market operator's may speak of money."""
    actor.require(*READERS, Role.TIMETABLE)
    rows = WrittenWarning.objects.select_related("participant", "report").order_by("-id")
    if actor.role is Role.PARTICIPANT:
        return rows.filter(participant_id=actor.require_participant())
    return rows.filter(issuer=actor.role) if actor.role is Role.SYSTEM_OPERATOR else rows


def warning(*, actor: Actor, warning_id: int) -> WrittenWarning:
    if found := warnings(actor=actor).filter(pk=warning_id).first():
        return found
    raise not_found(msg("There is no warning {number}.", number=warning_id))


def to_report(*, actor: Actor) -> list[WrittenWarning]:
    """This operator's warnings whose report is due."""
    unsettled = Q(remedied_at=None) | Q(repeats__isnull=False)
    rows = warnings(actor=actor).filter(unsettled, issuer=actor.role, report=None)
    return [row for row in rows if row.state.is_reportable]


def report(*, actor: Actor, warning_id: int) -> AuthorityReport:
    if found := AuthorityReport.objects.filter(warning=warning(actor=actor, warning_id=warning_id)).first():
        return found
    raise not_found(msg("Warning {number} has not been reported.", number=warning_id))
