"""Emergency contacts: participants and operators each name somebody, and tell the other (DUY 65(3), 76(3))."""

import re

from django.apps import apps
from django.db import transaction
from django.db.models import Model, Q, QuerySet
from django.urls import reverse

from mms.core import audit, clock, mail, notices
from mms.core.actors import OPERATORS, Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.models import PARTICIPANT, EmergencyContact
from mms.core.text import msg

PARTIES = (Role.PARTICIPANT, *OPERATORS)
MAX_PER_PARTY = 10
_RULE = "DUY 65(3), 76(3)"


def _current() -> QuerySet[EmergencyContact]:
    rows = EmergencyContact.objects.filter(removed_at=None).select_related("participant")
    return rows.order_by("role", "participant__code", "id")


def own(*, actor: Actor) -> QuerySet[EmergencyContact]:
    return _current().filter(role=actor.role, participant=actor.participant_id)


def visible_to(*, actor: Actor) -> QuerySet[EmergencyContact]:
    """An operator sees all; a participant its own and the operators'."""
    actor.require(*PARTIES)
    if actor.role in OPERATORS:
        return _current()
    return _current().filter(Q(participant=None) | Q(participant=actor.require_participant()))


def participants_without(*, actor: Actor) -> QuerySet[Model]:
    actor.require(*OPERATORS)
    named = _current().exclude(participant=None).values("participant")
    participants: QuerySet[Model] = apps.get_model(PARTICIPANT).objects.on(clock.today())
    return participants.exclude(pk__in=named).order_by("code")


def may_change(actor: Actor) -> bool:
    return actor.role in OPERATORS or Duty.ADMINISTER in actor.duties


@transaction.atomic
def add(*, actor: Actor, name: str, phone: str, fax: str = "", email: str = "") -> EmergencyContact:
    _require_right(actor)
    not_a_number = msg("Give a number with its area code, such as +90 312 000 00 00.")
    faults = (
        ("name", not 0 < len(name.strip()) <= 150, msg("Give a name of at most {count} characters.", count=150)),
        ("phone", not _is_number(phone), not_a_number),
        ("fax", fax and not _is_number(fax), not_a_number),
        ("email", email and not mail.is_address(email), msg("“{text}” is not an e-mail address.", text=email[:60])),
    )
    refuse_any(Problem(message, place={"field": field}) for field, is_wrong, message in faults if is_wrong)
    if own(actor=actor).count() >= MAX_PER_PARTY:
        raise refusal(msg("At most {count} contacts can be named. Remove one first.", count=MAX_PER_PARTY))
    contact = EmergencyContact.objects.create(
        role=actor.role,
        participant_id=actor.participant_id,
        name=name.strip(),
        phone=phone,
        fax=fax,
        email=email,
        added_at=clock.now(),
    )
    _tell(actor, "notices.add_contact", contact)
    return contact


@transaction.atomic
def remove(*, actor: Actor, contact_id: int) -> None:
    _require_right(actor)
    named = {contact.pk: contact for contact in own(actor=actor).select_for_update(of=["self"])}
    if contact_id not in named:
        raise not_found(msg("You have no contact {number}.", number=contact_id))
    if len(named) == 1:
        raise refusal(msg("At least one person must be reachable. Name another first."), _RULE)
    EmergencyContact.objects.filter(pk=contact_id).update(removed_at=clock.now())
    _tell(actor, "notices.remove_contact", named[contact_id])


def _require_right(actor: Actor) -> None:
    if actor.role not in OPERATORS:
        actor.require_participant(Duty.ADMINISTER)


def _is_number(typed: str) -> bool:
    return bool(re.fullmatch(r"\+?[0-9 ()-]{7,29}", typed)) and 7 <= sum(map(str.isdigit, typed)) <= 15


def _tell(actor: Actor, action: str, contact: EmergencyContact) -> None:
    audit.record(actor, action, contact.name, phone=contact.phone)
    party = contact.participant.code if contact.participant else actor.role.label
    subject = msg("Emergency contacts changed: {party}", party=party)
    for role in OPERATORS if contact.participant else PARTIES:
        if role is not actor.role:
            notices.to_role(role, subject, link=reverse("core:contacts"))
