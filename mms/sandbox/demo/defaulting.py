"""A supplier misses one advance. Its collateral pays, it is in default until the next morning, and it owes interest."""

from collections.abc import Callable
from datetime import date, datetime
from functools import partial

from mms.core import calendar, rulebook
from mms.core.actors import Actor
from mms.sandbox import bank, banking
from mms.sandbox.models import Habit
from registration.queries import register
from settlement.collateral import operations as collateral
from settlement.collateral.rules.assets import Asset
from settlement.collateral.rules.parameters import IN_FORCE
from settlement.defaults.rules.parameters import AFTERNOON_REVIEW

DEFAULTER = "ISIK"


def episodes(operator: Actor, *, first_day: date, opening_day: date) -> list[tuple[datetime, Callable[[], object]]]:
    """On the first working day on which an advance is due, if all is over before the sandbox opens."""
    day = calendar.add_working_days(first_day, 1)
    rules = rulebook.on(day)
    if not rules[IN_FORCE] or calendar.add_working_days(day, 1) >= opening_day:
        return []
    set_habit = partial(bank.set_habit, actor=operator, participant=DEFAULTER)
    review, taken_back = calendar.at(day, rules[AFTERNOON_REVIEW]), dict[Asset, int]()

    def take_back() -> None:
        """Excess cash would pay the advance, and avert the default (DUY 132/D(2))."""
        rows = collateral.return_surplus(actor=operator, participant_id=register.participant(DEFAULTER).pk)
        taken_back.update({Asset(row.asset): -row.amount_cents for row in rows})

    def make_good() -> None:
        set_habit(habit=Habit.ON_TIME)
        for asset, cents in taken_back.items():
            collateral.lodge(actor=operator, participant=DEFAULTER, asset=asset, amount_cents=cents)

    return [
        (calendar.at(day, banking.WORKS_AT) - calendar.MINUTE, partial(set_habit, habit=Habit.NEVER)),
        (review - calendar.MINUTE, take_back),
        (review + calendar.HOUR, make_good),
    ]
