from datetime import datetime

from django.db.models import QuerySet

from mms.core import api, clock
from mms.core.actors import ACCOUNT_ROLES
from mms.sandbox import bank, operations, queries
from mms.sandbox.models import Habit
from registration.models import Participant


class ClockState(api.Shape):
    now = api.Instant()
    moving_to = api.Instant(allow_null=True, help_text="Null once the clock has arrived.")


class ClockMove(api.Shape):
    to = api.Instant()


class Clock(api.Endpoint):
    roles = ACCOUNT_ROLES

    @api.handles(returns=ClockState)
    def get(self) -> dict[str, datetime | None]:
        """Read the sandbox's clock."""
        return _state()

    @api.handles(body=ClockMove, returns=ClockState, status=202)
    def post(self, to: datetime) -> dict[str, datetime | None]:
        """Move the sandbox's clock on. A worker runs every step on the way."""
        operations.move_clock(actor=self.actor, to=to)
        return _state()


class PayingHabit(api.Shape):
    participant = api.Text(source="code", max_length=64)
    habit = api.Choice(Habit)
    days_late = api.Whole(default=1, help_text="Working days, for the habit `late`.")


class Bank(api.Endpoint):
    roles = queries.BANK_USERS

    @api.handles(returns=PayingHabit, many=True)
    def get(self) -> QuerySet[Participant]:
        """List how the sandbox's bank pays for each company."""
        return queries.companies(actor=self.actor)

    @api.handles(body=PayingHabit)
    def post(self, code: str, habit: Habit, days_late: int) -> None:
        """Make a company pay on time, late or not at all."""
        bank.set_habit(actor=self.actor, participant=code, habit=habit, days_late=days_late)


def _state() -> dict[str, datetime | None]:
    return {"moving_to": queries.clock_target(), "now": clock.now()}
