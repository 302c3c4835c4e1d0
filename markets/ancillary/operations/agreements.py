"""The system operator records the agreements that it has signed (ASR 16, 24, 41, 49)."""

from datetime import date

from django.db import transaction

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.models.tenders import Award
from markets.ancillary.queries import qualification
from markets.ancillary.rules.qualification import force_problems, kind_problems, period_problems
from markets.ancillary.rules.services import MAX_KURUS, MAX_KW, SIGNED_DIRECTLY, Service
from mms.core import audit, clock, locks, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import not_found, refusal, refuse_any
from mms.core.text import msg
from registration.queries import register

LINK = "/ancillary/qualification/"


@transaction.atomic
def sign(
    *,
    actor: Actor,
    participant: str,
    service: Service,
    valid_from: date,
    valid_to: date | None = None,
    unit: str = "",
    reference: str = "",
    reserve_kw: int = 0,
    price_kurus: int = 0,
    award: Award | None = None,
) -> Agreement:
    actor.require(Role.SYSTEM_OPERATOR, Role.TIMETABLE)
    provider = register.participant(participant)
    refuse_any([*force_problems(rulebook.on(valid_from)), *period_problems(valid_from, valid_to)])
    if not (0 <= reserve_kw <= MAX_KW and 0 <= price_kurus <= MAX_KURUS):
        raise refusal(msg("The capacity or the price is negative or too large."))
    if price_kurus and service in SIGNED_DIRECTLY and service != Service.BLACK_START:
        raise refusal(msg("Only an agreement for black start has a monthly fee."), "ASR 50", field="price_kurus")
    plant = qualification.own_unit(provider.pk, unit, valid_from).unit if unit else None
    refuse_any(kind_problems(service, plant.kind) if plant else ())
    locks.hold(f"ancillary:agreements:{provider.pk}")
    if qualification.agreements_during(service, valid_from, valid_to).filter(participant=provider, unit=plant).exists():
        message = msg("{provider} already has this agreement for some of the period.", provider=unit or participant)
        raise refusal(message, field="valid_from")
    agreement = Agreement.objects.create(
        participant=provider,
        service=service,
        unit=plant,
        valid_from=valid_from,
        valid_to=valid_to,
        reference=reference,
        reserve_kw=reserve_kw,
        price_kurus=price_kurus,
        award=award,
    )
    audit.record(actor, "ancillary.sign_agreement", agreement.pk, provider.pk, service=service, unit=unit)
    subject = msg("{service}: your agreement holds from {day}.", service=service.label, day=valid_from)
    notices.to_participants([provider.pk], subject, link=LINK)
    return agreement


@transaction.atomic
def end(*, actor: Actor, agreement_id: int, valid_to: date) -> Agreement:
    """End an agreement early. Days that have begun stay covered, and obligations already won stand."""
    actor.require(Role.SYSTEM_OPERATOR)
    agreement = Agreement.objects.select_for_update().filter(pk=agreement_id).first()
    if agreement is None:
        raise not_found(msg("There is no such agreement."))
    refuse_any(period_problems(agreement.valid_from, valid_to))
    if valid_to <= clock.today() or (agreement.valid_to and valid_to >= agreement.valid_to):
        raise refusal(msg("Give a day after today, and before the agreement's present end."), field="valid_to")
    agreement.valid_to = valid_to
    agreement.save(update_fields=["valid_to"])
    audit.record(actor, "ancillary.end_agreement", agreement.pk, agreement.participant_id, valid_to=str(valid_to))
    label = Service(agreement.service).label
    subject = msg("{service}: your agreement no longer holds from {day}.", service=label, day=valid_to)
    notices.to_participants([agreement.participant_id], subject, link=LINK)
    return agreement
