"""What the system operator enters for publication."""

from datetime import date

from django.db import transaction

from mms.core import audit, clock
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refuse_any
from mms.core.text import msg
from mms.transparency.models import ReservoirLevel
from registration.queries import register

_FULL_BP = 10_000
_HIGHEST_CM = 500_000
_LONGEST_NAME = 100


@transaction.atomic
def enter_reservoir_level(
    *, actor: Actor, zone: str, day: date, reservoir: str, level_cm: int, fullness_bp: int
) -> ReservoirLevel:
    """DUY 136(1). It is public at once; entering the same day and name again corrects it."""
    actor.require(Role.SYSTEM_OPERATOR)
    name = " ".join(reservoir.split())
    checks = (
        ("day", day <= clock.today(), msg("A level cannot be entered for a day that has not begun.")),
        (
            "reservoir",
            0 < len(name) <= _LONGEST_NAME and name.isprintable(),
            msg("Name the reservoir in at most {count} printable characters.", count=_LONGEST_NAME),
        ),
        (
            "level_cm",
            0 <= level_cm <= _HIGHEST_CM,
            msg("The level must be from 0 to {most} m.", most=_HIGHEST_CM // 100),
        ),
        ("fullness_bp", 0 <= fullness_bp <= _FULL_BP, msg("The fullness must be from 0 to 100 per cent.")),
    )
    refuse_any(Problem(cause, "DUY 136(1)", {"field": field}) for field, holds, cause in checks if not holds)
    entry = ReservoirLevel.objects.create(
        zone=register.zone(zone),
        day=day,
        reservoir=name,
        level_cm=level_cm,
        fullness_bp=fullness_bp,
        entered_at=clock.now(),
        entered_by=actor.name,
    )
    audit.record(actor, "transparency.enter_reservoir_level", name, day=day, level_cm=level_cm, fullness_bp=fullness_bp)
    return entry
