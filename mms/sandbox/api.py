from datetime import datetime

from mms.core import api, clock
from mms.core.actors import ACCOUNT_ROLES
from mms.sandbox import operations, queries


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


def _state() -> dict[str, datetime | None]:
    return {"moving_to": queries.clock_target(), "now": clock.now()}
