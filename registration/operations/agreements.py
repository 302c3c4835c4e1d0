"""The standard agreements, and the day-ahead participation that follows from one (DUY 25, 27(6), 32)."""

from django.db import transaction

from mms.core import audit, calendar, clock, locks, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.models import Agreement, AgreementAcceptance, Participant, UnitRegistration
from registration.operations import _periods, _restrictions
from registration.queries import agreements
from registration.rules import entries
from registration.rules.joining import MAX_AGREEMENT_TEXT, AgreementKind
from registration.rules.kinds import Licence
from registration.rules.standing import check_licensed

_CAUSE = "agreement"


@transaction.atomic
def publish(*, actor: Actor, kind: AgreementKind, text: str, approval: str, english_text: str = "") -> Agreement:
    """`text` is what the Authority approved. Those who read MMS in English also get `english_text`."""
    _periods.open_register(actor)
    refuse_any(
        [
            *entries.check_text(text, field="text", limit=MAX_AGREEMENT_TEXT),
            *entries.check_text(english_text, field="english_text", limit=MAX_AGREEMENT_TEXT, required=False),
            *entries.check_text(approval, field="approval", limit=200),
        ]
    )
    version = Agreement.objects.filter(kind=kind).count() + 1
    agreement = Agreement.objects.create(
        kind=kind, version=version, text=text, english_text=english_text, approval=approval, published_at=clock.now()
    )
    audit.record(actor, "registration.publish_agreement", kind, version=version)
    subject = msg("{agreement}: version {version} is published", agreement=kind.label, version=version)
    notices.to_role(Role.PARTICIPANT, subject, link="/register/agreements/")
    return agreement


@transaction.atomic
def accept(*, actor: Actor, kind: AgreementKind, version: int) -> AgreementAcceptance:
    """`version` is the one that the user has read."""
    own_id = actor.require_participant(Duty.ADMINISTER)
    locks.hold("register")
    company, agreement = Participant.objects.get(pk=own_id), agreements.current().get(kind)
    if agreement is None or agreement.version != version:
        raise refusal(msg("Version {version} is not the current agreement.", version=version), field="version")
    if company.acceptances.filter(agreement=agreement).exists():
        raise refusal(msg("You have already accepted this version."))
    now = clock.now()
    if kind is AgreementKind.MARKET:
        company.restrictions.filter(cause=_CAUSE, ends_at=None).update(ends_at=now)
    else:
        _enter_day_ahead(company)
    audit.record(actor, "registration.accept_agreement", kind, version=version)
    return company.acceptances.create(agreement=agreement, accepted_by=actor.name, accepted_at=now)


def bar_until_accepted(company: Participant) -> None:
    """Keep a newcomer out of every market until it accepts the market participation agreement."""
    reason = msg("the market participation agreement has not been accepted.")
    _restrictions.bar_from_every_market(company, cause=_CAUSE, reason=reason, rule="DUY 25(2)")


def _enter_day_ahead(company: Participant) -> None:
    refuse_any(check_licensed(company.licence, field="kind"))
    accepted = set(company.acceptances.values_list("agreement__kind", flat=True))
    if AgreementKind.MARKET not in accepted:
        raise refusal(msg("Accept the market participation agreement first."), "DUY 27(6)")
    # A new version never undoes what the market operator has entered.
    if AgreementKind.DAY_AHEAD in accepted or company.day_ahead_participations.exists():
        return
    first_day = max(clock.today() + calendar.DAY, company.valid_from)
    refuse_any(_periods.check_registered(company, first_day, field="kind"))
    units = UnitRegistration.objects.during(first_day, None).filter(participant=company)
    if company.licence != Licence.WHOLESALE and not units.exists():
        raise refusal(msg("Register your settlement units before you join the day-ahead market."), "DUY 32(1)")
    company.day_ahead_participations.create(valid_from=first_day, valid_to=company.valid_to)
    notices.to_participants([company.pk], msg("You take part in the day-ahead market from {day}", day=first_day))
