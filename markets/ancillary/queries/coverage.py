"""Which units an agreement for a grid service covers."""

from datetime import date

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.queries.qualification import agreements_during, certified_by_day, usable_units
from markets.ancillary.queries.readers import own_id, scope
from markets.ancillary.rules.services import Service
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.text import msg
from registration.models import Unit, UnitRegistration


def covered(service: Service, first: date, end: date) -> dict[date, dict[int, Agreement]]:
    """By day and unit id. An agreement covers the unit named, or else its company's certified ones.

    It does so only while the unit is the company's, and is not suspended.
    """
    agreements = list(agreements_during(service, first, end))
    by_company = [row for row in agreements if row.unit_id is None]
    by_unit = [(row.unit_id, row) for row in agreements if row.unit_id is not None]
    certified = certified_by_day(service, first, end) if by_company else {}
    found = {}
    for day, owners in usable_units(service, {unit_id for unit_id, _ in by_unit}, first, end).items():
        signed = {row.participant_id: row for row in by_company if row.holds_on(day)}
        found[day] = {
            unit_id: signed[row.participant_id]
            for unit_id, row in certified.get(day, {}).items()
            if row.participant_id in signed
        } | {
            unit_id: row for unit_id, row in by_unit if row.holds_on(day) and owners.get(unit_id) == row.participant_id
        }
    return found


def covered_units(*, actor: Actor, service: Service, first: date, end: date) -> list[tuple[str, str]]:
    """The code and name of each unit that the actor may choose."""
    own = own_id(actor)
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
