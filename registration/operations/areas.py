"""Trade zones and meter readers' regions."""

from django.db import transaction

from mms.core import audit, notices
from mms.core.actors import OPERATORS, Actor
from mms.core.errors import refuse_any
from mms.core.text import msg
from registration.models import Region, Zone
from registration.operations import _periods
from registration.rules import entries

MAX_ZONE_CODE_LENGTH = 10


@transaction.atomic
def add_zone(*, actor: Actor, code: str, name: str) -> Zone:
    """The system operator determines the zones, and the market operator announces them (DUY 51)."""
    _periods.open_register(actor, OPERATORS)
    refuse_any(
        [
            *entries.check_code(code, field="code", limit=MAX_ZONE_CODE_LENGTH),
            *_periods.check_unused(Zone, code, field="code"),
            *entries.check_text(name, field="name", limit=100),
        ]
    )
    audit.record(actor, "registration.add_zone", code)
    notices.to_everybody(msg("New trade zone {code}: {name}", code=code, name=name))
    return Zone.objects.create(code=code, name=name)


@transaction.atomic
def add_region(*, actor: Actor, code: str, name: str) -> Region:
    _periods.open_register(actor)
    refuse_any(
        [
            *entries.check_code(code, field="code"),
            *_periods.check_unused(Region, code, field="code"),
            *entries.check_text(name, field="name", limit=100),
        ]
    )
    audit.record(actor, "registration.add_region", code)
    return Region.objects.create(code=code, name=name)
