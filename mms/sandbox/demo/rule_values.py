"""The values that the sandbox's market operator enters in the rulebook."""

from datetime import date
from decimal import Decimal
from functools import partial

from mms.core import rulebook
from mms.core.actors import Actor
from mms.core.text import msg
from mms.sandbox.demo.wording import example_source, typed
from mms.transparency.rules.parameters import FEWEST_PRODUCERS
from settlement.defaults.rules.parameters import MONTHLY_PERCENT


def enter_examples(operator: Actor, first_day: date) -> None:
    enter = partial(rulebook.enter_value, actor=operator, first_day=first_day)
    enter(parameter=MONTHLY_PERCENT, value=Decimal(3), source=example_source())
    enter(parameter=FEWEST_PRODUCERS, value=1, source=typed(msg("An example: invented companies have no secrets")))
