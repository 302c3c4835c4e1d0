"""Which units an agreement for a grid service covers, and who may read what is entered about them."""

from datetime import date

from markets.ancillary.models.agreements import Agreement, Suspension
from markets.ancillary.queries.qualification import READERS as READERS
from markets.ancillary.queries.qualification import agreements_during, certified
from markets.ancillary.rules.services import Service
from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import msg
from registration.models import Unit, UnitRegistration


def scope(actor: Actor, field: str = "participant_id") -> dict[str, int]:
    """A participant reads its own; an operator everybody's."""
    actor.require(*READERS)
    return {field: actor.require_participant()} if actor.role is Role.PARTICIPANT else {}


def covered(service: Service, first: date, end: date) -> dict[date, dict[int, Agreement]]:
    """By day and unit id. An agreement covers the unit named, or its company's certified ones, unless suspended."""
    agreements = sorted(agreements_during(service, first, end), key=lambda row: row.unit_id is not None)
    found: dict[date, dict[int, Agreement]] = {day: {} for day in calendar.days(first, end)}
    for agreement in agreements:
        for day, units in found.items():
            if not agreement.holds_on(day):
                continue
            if agreement.unit_id is not None:
                units[agreement.unit_id] = agreement
                continue
            for unit_id, certificate in certified(service, day).items():
                if certificate.participant_id == agreement.participant_id:
                    units[unit_id] = agreement
    for suspension in Suspension.objects.during(first, end).filter(service=service) if agreements else ():
        for day in filter(suspension.holds_on, found):
            found[day].pop(suspension.unit_id, None)
    return found


def covered_units(*, actor: Actor, service: Service, first: date, end: date) -> list[tuple[str, str]]:
    """The code and name of each unit that the actor may choose."""
    own = scope(actor).get("participant_id")
    days = covered(service, first, end).values()
    ids = {unit_id for units in days for unit_id, row in units.items() if own in (None, row.participant_id)}
    return [(unit.code, f"{unit.code} · {unit.name}") for unit in Unit.objects.filter(pk__in=ids).order_by("code")]


def require_covered(*, actor: Actor, service: Service, unit: str, first: date, end: date) -> UnitRegistration:
    """The unit's registration, if an agreement of its owner covers it on any of these days."""
    rows = UnitRegistration.objects.during(first, end).filter(unit__code=unit, **scope(actor))
    days = covered(service, first, end)
    for row in rows.select_related("unit", "participant").order_by("-valid_from"):
        for day, units in days.items():
            if row.holds_on(day) and row.unit_id in units and units[row.unit_id].participant_id == row.participant_id:
                return row
    message = msg("{service}: no agreement covers unit {unit} on {day}.", service=service.label, unit=unit, day=first)
    raise refusal(message, field="unit")
