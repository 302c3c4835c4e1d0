"""The register as each role may read it.

Who is a participant is known to all who sign in. Units, meters and groups are shown to their own participants and to
the operators; a meter reader sees its own region's meters or, if it has no region, those that have none.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import or_

from django.db.models import Exists, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce

from mms.core import calendar
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import (
    DayAheadParticipation,
    InterconnectionShare,
    Membership,
    Meter,
    Participant,
    Region,
    TechnicalParameters,
    Unit,
    UnitMeter,
    UnitRegistration,
)
from registration.rules.units import Obligation, obligation


def participants(*, day: date | None = None) -> QuerySet[Participant]:
    """All that were ever registered or, given a day, those of that day, each with `day_ahead`."""
    if day is None:
        return Participant.objects.order_by("code")
    day_ahead = Exists(DayAheadParticipation.objects.on(day).filter(participant=OuterRef("pk")))
    return Participant.objects.on(day).annotate(day_ahead=day_ahead).order_by("code")


def participant(*, actor: Actor, code: str) -> Participant:
    """A participant's own file."""
    files = Participant.objects.all()
    if actor.role not in OPERATORS:
        files = files.filter(pk=actor.require_participant())
    if found := files.filter(code=code).first():
        return found
    raise not_found(msg("No participant has the code {code}.", code=code))


def own_participant(*, actor: Actor) -> Participant:
    return Participant.objects.get(pk=actor.require_participant())


@dataclass(frozen=True)
class ParticipantDay:
    """What held for a participant on one day. `leader` is None outside another's group."""

    day: date
    is_registered: bool
    day_ahead: bool
    leader: str | None
    members: list[str]
    units: list[str]


def participant_day(*, actor: Actor, company: Participant, day: date) -> ParticipantDay:
    groups, owned = memberships(actor=actor, day=day), unit_registrations(actor=actor, day=day)
    return ParticipantDay(
        day=day,
        is_registered=company.holds_on(day),
        day_ahead=DayAheadParticipation.objects.on(day).filter(participant=company).exists(),
        leader=groups.filter(member=company).values_list("leader__code", flat=True).first(),
        members=list(groups.filter(leader=company).values_list("member__code", flat=True)),
        units=list(owned.filter(participant=company).values_list("unit__code", flat=True)),
    )


def memberships(*, actor: Actor, day: date | None = None) -> QuerySet[Membership]:
    rows = Membership.objects.on(day) if day else Membership.objects.all()
    if actor.role not in OPERATORS:
        own = actor.require_participant()
        rows = rows.filter(Q(member_id=own) | Q(leader_id=own))
    return rows.select_related("member", "leader").order_by("leader__code", "member__code", "valid_from")


def unit_registrations(*, actor: Actor, day: date | None = None) -> QuerySet[UnitRegistration]:
    rows = UnitRegistration.objects.on(day) if day else UnitRegistration.objects.all()
    if actor.role not in OPERATORS:
        rows = rows.filter(participant_id=actor.require_participant())
    return rows.select_related("unit__zone", "participant").order_by("unit__code", "valid_from")


def units_by_obligation(*, actor: Actor, day: date, among: Collection[Obligation]) -> QuerySet[UnitRegistration]:
    """The rule is applied to each sort of unit, so that the units themselves stay in the database."""
    rows = unit_registrations(actor=actor, day=day)
    sorts = rows.order_by().values("unit__kind", "unit__fuel", "unit__category").distinct()
    wanted = [
        Q(**sort)
        for sort in sorts
        if obligation(sort["unit__kind"], sort["unit__fuel"], sort["unit__category"]) in among
    ]
    return rows.filter(reduce(or_, wanted)) if wanted else rows.none()


def unit(*, actor: Actor, code: str) -> Unit:
    units = Unit.objects.select_related("zone").filter(code=code)
    if actor.role not in OPERATORS:
        units = units.filter(registrations__participant_id=actor.require_participant())
    if found := units.first():
        return found
    raise not_found(msg("No unit has the code {code}.", code=code))


def technical_parameters(*, actor: Actor, code: str, day: date | None = None) -> QuerySet[TechnicalParameters]:
    rows = TechnicalParameters.objects.on(day) if day else TechnicalParameters.objects.all()
    if actor.role not in OPERATORS:
        rows = rows.filter(participant_id=actor.require_participant())
    return rows.filter(unit=unit(actor=actor, code=code)).order_by("valid_from")


def interconnection_shares(*, actor: Actor, day: date | None = None) -> QuerySet[InterconnectionShare]:
    rows = InterconnectionShare.objects.on(day) if day else InterconnectionShare.objects.all()
    if actor.role not in OPERATORS:
        rows = rows.filter(participant_id=actor.require_participant())
    return rows.select_related("unit", "participant").order_by("unit__code", "valid_from", "participant__code")


def unit_meters(*, actor: Actor, day: date | None = None) -> QuerySet[UnitMeter]:
    """A participant sees a meter's place only where the unit was its own at some time in that period."""
    rows = (UnitMeter.objects.on(day) if day else UnitMeter.objects.all()).select_related("meter", "unit")
    rows = rows.order_by("meter_id", "unit_id", "valid_from")
    if actor.role is Role.PARTICIPANT:
        owned = (UnitRegistration.objects.on(day) if day else UnitRegistration.objects.all()).filter(
            Q(valid_to=None) | Q(valid_to__gt=OuterRef("valid_from")),
            unit=OuterRef("unit"),
            participant_id=actor.require_participant(),
        )
        not_yet_ended = Q(valid_from__lt=Coalesce(OuterRef("valid_to"), Value(calendar.LATEST_DAY)))
        return rows.filter(Exists(owned.filter(not_yet_ended)))
    return rows.filter(meter__region=actor.region_id) if actor.role is Role.METER_READER else rows


def meters(*, actor: Actor, day: date | None = None) -> QuerySet[Meter]:
    """There may be millions: lists use `queries.meters.find`."""
    rows = (Meter.objects.on(day) if day else Meter.objects.all()).select_related("region").order_by("code")
    if actor.role is Role.PARTICIPANT:
        return rows.filter(pk__in=unit_meters(actor=actor, day=day).values("meter"))
    return rows.filter(region=actor.region_id) if actor.role is Role.METER_READER else rows


def meter(*, actor: Actor, code: str) -> Meter:
    if found := meters(actor=actor).filter(code=code).first():
        return found
    raise not_found(msg("No meter has the code {code}.", code=code))


def regions() -> QuerySet[Region]:
    return Region.objects.order_by("code")
