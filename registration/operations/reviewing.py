"""The market operator's review of applications to join the market (DUY 27)."""

from django.db import transaction

from mms.core import audit, clock, locks, mail, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import Message, msg
from registration.models import Application
from registration.operations import agreements, applying, invitations, participants
from registration.queries import applications
from registration.rules import entries
from registration.rules.joining import MAX_TEXT, ApplicationState
from registration.rules.kinds import Licence
from registration.rules.parameters import COMPLETION_DAYS


@transaction.atomic
def ask(*, actor: Actor, application_id: int, missing: str) -> Application:
    application = _hold_in_review(actor, application_id)
    refuse_any(entries.check_text(missing, field="missing", limit=MAX_TEXT))
    applying.move(application, ApplicationState.INCOMPLETE, missing, period=COMPLETION_DAYS)
    body = msg(
        "Supply the following on your application's page by {day}, or you will not be registered: {missing}",
        day=application.due_on,
        missing=missing,
    )
    _record(actor, "registration.ask_applicant", application, body)
    return application


@transaction.atomic
def accept(*, actor: Actor, application_id: int, code: str) -> Application:
    """Register the company from today and invite its administrator. It trades once it has accepted the agreement."""
    application = _hold_in_review(actor, application_id)
    company = application.participant = participants.register_participant(
        actor=actor,
        code=code,
        name=application.name,
        licence=Licence(application.licence),
        tax_number=application.tax_number,
        address=application.address,
        valid_from=clock.today(),
    )
    agreements.bar_until_accepted(company)
    applying.move(application, ApplicationState.ACCEPTED)
    invitations.invite(
        actor=actor,
        email=application.email,
        role=Role.PARTICIPANT,
        participant=code,
        duties=tuple(Duty),
        language=application.language,
    )
    body = msg("You are registered as {code}, with the EIC {eic}.", code=code, eic=company.eic)
    _record(actor, "registration.accept_application", application, body)
    return application


@transaction.atomic
def refuse(*, actor: Actor, application_id: int, reason: str) -> Application:
    application = applying.require_open(_hold(actor, application_id))
    refuse_any(entries.check_text(reason, field="reason", limit=MAX_TEXT))
    applying.move(application, ApplicationState.REFUSED, reason)
    body = msg("Your application is refused: {reason}", reason=reason)
    _record(actor, "registration.refuse_application", application, body)
    return application


@transaction.atomic
def lapse(*, actor: Actor) -> int:
    """Close the applications that were not completed in time, and return how many (DUY 27(4))."""
    actor.require(Role.TIMETABLE)
    locks.hold(applying.LOCK)
    late = list(Application.objects.filter(state=ApplicationState.INCOMPLETE, due_on__lt=clock.today()))
    for application in late:
        applying.move(application, ApplicationState.LAPSED)
        body = msg("Your application was not completed in time and has lapsed. The Authority will be informed.")
        _record(actor, "registration.lapse_application", application, body)
        subject = msg("The application of {name} has lapsed: inform the Authority", name=application.name)
        notices.to_role(Role.MARKET_OPERATOR, subject, link=f"/register/applications/{application.pk}/")
    return len(late)


@transaction.atomic
def record_authority_informed(*, actor: Actor, application_id: int, reference: str) -> Application:
    application = _hold(actor, application_id)
    if application.state != ApplicationState.LAPSED or application.authority_informed_at:
        raise refusal(msg("The Authority is informed once, of an application that has lapsed."), "DUY 27(4)")
    refuse_any(entries.check_text(reference, field="reference", limit=200))
    application.authority_informed_at, application.authority_letter = clock.now(), reference
    application.save(update_fields=["authority_informed_at", "authority_letter"])
    audit.record(actor, "registration.inform_authority", application.pk, reference=reference)
    return application


def _hold(actor: Actor, application_id: int) -> Application:
    actor.require(Role.MARKET_OPERATOR)
    locks.hold(applying.LOCK)
    return applications.one(actor=actor, application_id=application_id)


def _hold_in_review(actor: Actor, application_id: int) -> Application:
    application = applying.require_open(_hold(actor, application_id))
    if application.state != ApplicationState.IN_REVIEW:
        raise refusal(msg("The applicant has until {day} to complete it.", day=application.due_on), "DUY 27(2)")
    return application


def _record(actor: Actor, action: str, application: Application, news: Message) -> None:
    audit.record(actor, action, application.pk, application.participant_id, company=application.name)
    subject = msg("Your application {number} to join the market", number=application.pk)
    mail.to_address(application.email, subject, news, language=application.language)
