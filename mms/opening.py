"""Opening a market in an empty database."""

from datetime import date

from django.conf import settings
from django.db import transaction

from mms.core import audit, calendar, clock
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.models import Market
from mms.core.text import msg
from registration.models import User
from registration.operations import areas, users
from registration.rules.kinds import DEFAULT_ZONE

_INSTALLER = Actor(Role.MARKET_OPERATOR, "installation")


@transaction.atomic
def open_market(*, first_day: date, operator: str, password: str | None, email: str = "") -> User:
    """The market, its first zone and its first market operator, who registers everybody else."""
    # The day-ahead gate of an earlier day has closed, or is about to, with nobody registered to trade.
    if first_day < (earliest := clock.today() + 2 * calendar.DAY):
        message = msg(
            "The first delivery day can be {day} at the earliest: its orders are due the day before.", day=earliest
        )
        raise refusal(message)
    Market.objects.create(id=1, first_day=first_day, is_sandbox=settings.SANDBOX)
    audit.record(_INSTALLER, "core.open_market", first_day)
    areas.add_zone(actor=_INSTALLER, code=DEFAULT_ZONE, name="Türkiye")
    return users.create_user(
        actor=_INSTALLER, username=operator, role=Role.MARKET_OPERATOR, password=password, email=email
    )
