"""The system operator's written warning of a deviation (DUY 69(6), 73(4))."""

from datetime import date

from django.db import transaction

from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.quantities import energy
from mms.core.text import msg
from registration.models import WrittenWarning
from registration.operations.violations import warn
from registration.rules.violations import INSTRUCTION_RULE, SCHEDULE_RULE
from settlement.metering.deviations import queries


@transaction.atomic
def warn_of_deviation(*, actor: Actor, unit: str, day: date) -> WrittenWarning:
    """Warn a unit's owner of one day's hours beyond the tolerance, with the figures as they now stand."""
    actor.require(Role.SYSTEM_OPERATOR)
    found = queries.unit_day(actor=actor, unit=unit, day=day)
    if not (beyond := found.beyond):
        message = msg("{unit} has no metered hour beyond the tolerance on {day}.", unit=unit, day=day)
        raise refusal(message, "DUY 69(5)")
    worst = max(beyond, key=lambda row: abs(row.deviation_wh or 0))
    violation = msg(
        "Unit {unit} left its schedule and instructions by more than the tolerance on {day}, in the hours from "
        "{hours}, by {total} in all. The largest deviation was in the hour from {hour}: {schedule} scheduled, "
        "{instructed} instructed and {metered} metered, with a tolerance of {tolerance}.",
        unit=unit,
        day=day,
        hours=", ".join(calendar.hour_label(day, row.hour) for row in beyond),
        total=energy(sum(abs(row.deviation_wh or 0) for row in beyond)),
        hour=calendar.hour_label(day, worst.hour),
        schedule=energy(worst.schedule_wh),
        instructed=energy(worst.instructed_wh),
        metered=energy(worst.metered_wh or 0),
        tolerance=energy(worst.tolerance_wh),
    )
    rule = INSTRUCTION_RULE if any(row.instructed_wh for row in beyond) else SCHEDULE_RULE
    return warn(
        actor=actor,
        participant=found.participant,
        rule=rule,
        violation=violation,
        occurred_on=day,
        reference=found.reference,
    )
