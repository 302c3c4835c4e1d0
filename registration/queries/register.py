"""The register as the markets and settlement read it. Nothing here is scoped: these are not for pages."""

from datetime import date

from django.db.models import QuerySet

from mms.core import reading
from mms.core.errors import refusal
from mms.core.text import msg
from registration.models import (
    DayAheadParticipation,
    Membership,
    Meter,
    Participant,
    Region,
    Unit,
    UnitRegistration,
    Zone,
)
from registration.rules.kinds import DEFAULT_ZONE


@reading.once
def _zones() -> tuple[Zone, ...]:
    return tuple(Zone.objects.order_by("id"))


def zones() -> list[Zone]:
    return list(_zones())


def zone(code: str = DEFAULT_ZONE) -> Zone:
    if found := next((zone for zone in _zones() if zone.code == code), None):
        return found
    raise refusal(msg("There is no trade zone {code}.", code=code), "DUY 51", field="zone")


def participant(code: str, *, field: str = "participant") -> Participant:
    if found := Participant.objects.filter(code=code).first():
        return found
    raise refusal(msg("No participant has the code {code}.", code=code), field=field)


def unit(code: str) -> Unit:
    if found := Unit.objects.select_related("zone").filter(code=code).first():
        return found
    raise refusal(msg("No unit has the code {code}.", code=code), field="unit")


def meter(code: str) -> Meter:
    if found := Meter.objects.filter(code=code).first():
        return found
    raise refusal(msg("No meter has the code {code}.", code=code), field="meter")


def region(code: str) -> Region:
    if found := Region.objects.filter(code=code).first():
        return found
    raise refusal(msg("No region has the code {code}.", code=code), field="region")


def participant_ids(day: date) -> set[int]:
    return set(Participant.objects.on(day).values_list("id", flat=True))


def day_ahead_participant_ids(day: date) -> set[int]:
    taking_part = DayAheadParticipation.objects.on(day).filter(participant__in=Participant.objects.on(day))
    return set(taking_part.values_list("participant_id", flat=True))


def leaders(day: date) -> dict[int, int]:
    """Each participant's balance responsible party, which outside a group is itself (DUY 20)."""
    members = dict(Membership.objects.on(day).values_list("member_id", "leader_id"))
    return {participant_id: members.get(participant_id, participant_id) for participant_id in participant_ids(day)}


def unit_registrations(day: date) -> QuerySet[UnitRegistration]:
    return UnitRegistration.objects.on(day).select_related("unit__zone", "participant").order_by("unit__code")
