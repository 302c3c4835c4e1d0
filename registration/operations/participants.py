"""Participants and their place in the day-ahead market (DUY 26, 27, 32, 33)."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction

from mms.core import audit, notices
from mms.core.actors import Actor
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from registration.models import DayAheadParticipation, Membership, Participant, UnitRegistration
from registration.operations import _periods, _restrictions
from registration.queries import applications, register
from registration.rules import eic, entries
from registration.rules.kinds import Licence
from registration.rules.standing import check_licensed


@transaction.atomic
def register_participant(
    *,
    actor: Actor,
    code: str,
    name: str,
    licence: Licence,
    valid_from: date,
    valid_to: date | None = None,
    tax_number: str = "",
    address: str = "",
    day_ahead: bool = False,
) -> Participant:
    _periods.open_register(actor)
    refuse_any(
        [
            *entries.check_code(code, field="code"),
            *_periods.check_unused(Participant, code, field="code"),
            *_check_details(name, tax_number, address),
            *_check_tax_number_free(code, tax_number, valid_from, valid_to),
            *entries.check_period(valid_from, valid_to),
            *(check_licensed(licence, field="day_ahead") if day_ahead else ()),
        ]
    )
    period = {"valid_from": valid_from, "valid_to": valid_to}
    participant = Participant.objects.create(
        code=code, name=name, licence=licence, tax_number=tax_number, address=address, **period
    )
    participant.eic = eic.assign(eic.Kind.PARTY, participant.pk)
    participant.save(update_fields=["eic"])
    if day_ahead:
        DayAheadParticipation.objects.create(participant=participant, **period)
    if licence == Licence.UNLICENSED:
        reason = msg("a company without a licence provides ancillary services only.")
        _restrictions.bar_from_every_market(participant, cause="no_licence", reason=reason, rule="ASR 10(2)")
    audit.record(actor, "registration.register_participant", code, participant.pk, day_ahead=day_ahead, **period)
    return participant


@transaction.atomic
def amend_participant(*, actor: Actor, code: str, name: str, tax_number: str, address: str) -> Participant:
    """DUY 33(1)(a). Invoices already issued keep the details that they were issued with."""
    _periods.open_register(actor)
    participant = register.participant(code)
    taken = _check_tax_number_free(code, tax_number, participant.valid_from, participant.valid_to)
    refuse_any([*_check_details(name, tax_number, address), *taken])
    before = {"name": participant.name, "tax_number": participant.tax_number, "address": participant.address}
    participant.name, participant.tax_number, participant.address = name, tax_number, address
    participant.save()
    audit.record(actor, "registration.amend_participant", code, participant.pk, before=before)
    return participant


@transaction.atomic
def end_participant(*, actor: Actor, code: str, valid_to: date) -> Participant:
    """End a registration, once no unit and no group member depends on it."""
    _periods.open_register(actor)
    participant = register.participant(code)
    if unit := UnitRegistration.objects.during(valid_to, None).filter(participant=participant).first():
        message = msg("The unit {unit} still stands in this account. End or move it first.", unit=unit.unit.code)
        raise refusal(message, "DUY 21(3)", field="valid_to")
    if member := Membership.objects.during(valid_to, None).filter(leader=participant).first():
        message = msg("{member} is still in this participant's group. End that first.", member=member.member.code)
        raise refusal(message, "DUY 34", field="valid_to")
    _periods.end(participant, valid_to)
    _periods.cut(participant.day_ahead_participations.all(), valid_to)
    _periods.cut(participant.memberships.all(), valid_to)
    audit.record(actor, "registration.end_participant", code, participant.pk, valid_to=valid_to)
    notices.to_participants([participant.pk], msg("Your registration ends on {day}", day=valid_to))
    return participant


@transaction.atomic
def set_day_ahead(*, actor: Actor, code: str, takes_part: bool, valid_from: date) -> Participant:
    """From this day, the participant takes part in the day-ahead market, or does not."""
    _periods.open_register(actor)
    participant = register.participant(code)
    refuse_any(_periods.check_registered(participant, valid_from, field="valid_from"))
    refuse_any(check_licensed(participant.licence, field="takes_part") if takes_part else ())
    _periods.cut(participant.day_ahead_participations.all(), valid_from)
    if takes_part:
        participant.day_ahead_participations.create(valid_from=valid_from, valid_to=participant.valid_to)
    audit.record(actor, "registration.set_day_ahead", code, participant.pk, takes_part=takes_part, day=valid_from)
    subject = (
        msg("You take part in the day-ahead market from {day}", day=valid_from)
        if takes_part
        else msg("You no longer take part in the day-ahead market from {day}", day=valid_from)
    )
    notices.to_participants([participant.pk], subject)
    return participant


def _check_tax_number_free(code: str, tax_number: str, first: date, end: date | None) -> Iterator[Problem]:
    if holder := applications.tax_number_holders(tax_number, first, end).exclude(code=code).first():
        yield Problem(
            msg("{code} is registered under this tax number.", code=holder.code), "DUY 26", {"field": "tax_number"}
        )


def _check_details(name: str, tax_number: str, address: str) -> Iterator[Problem]:
    yield from entries.check_text(name, field="name", limit=200)
    yield from entries.check_tax_number(tax_number)
    yield from entries.check_text(address, field="address", limit=300, required=False)
