"""The sandbox's rate of default interest."""

from decimal import Decimal

from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor
from mms.sandbox.demo.wording import example_source
from settlement.defaults.rules.parameters import MONTHLY_PERCENT


def enter_example_rate(operator: Actor) -> None:
    first_day = clock.today() + 2 * calendar.DAY
    rulebook.enter_value(
        actor=operator, parameter=MONTHLY_PERCENT, first_day=first_day, value=Decimal(3), source=example_source()
    )
