"""A new unit or group member needs its collateral first (DUY 28, 29(2), 129(1))."""

from collections.abc import Iterator
from dataclasses import replace

from mms.core import calendar, clock, rulebook
from mms.core.errors import Problem
from mms.core.text import msg
from registration.admission import Admission
from settlement.collateral import queries
from settlement.collateral.queries import exposure


def _collateral_first(admission: Admission) -> Iterator[Problem]:
    key, rules = admission.participant_id, rulebook.on(clock.today() + calendar.DAY)
    if (coming := exposure.calculate(rules, [key], as_of=admission.day).get(key)) is None:
        return
    held = queries.cover(key)
    # Before tomorrow's auction is final, the purchases that count are those of the requirement in force.
    cover = replace(held, requirement=replace(coming, purchases=held.requirement.purchases))
    if cover.is_short:
        yield Problem(msg("More collateral must be lodged first. {why}", why=cover.why_short()), "DUY 129(1)")


VETOES = [_collateral_first]
