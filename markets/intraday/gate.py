"""When contracts trade under the timetable, and the one lock that guards a day's books."""

from collections.abc import Collection, Iterable
from datetime import date, datetime

from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.orders import Session
from mms.core import clock, locks
from mms.core.parameters import Rules
from mms.core.timetable import Slot, find_event
from mms.core.timetable.deadlines import Schedule

OPENING = "intraday.opening"
GATE = "intraday.gate"


def sessions(contracts: Collection[Contract], rules: Rules) -> dict[Contract, Session]:
    schedule = Schedule(rules, event__in=[OPENING, GATE], day__in={contract.day for contract in contracts})
    return {
        contract: Session(
            schedule.occurrence(find_event(OPENING), Slot(contract.day)).due_at,
            schedule.occurrence(find_event(GATE), Slot(*contract)).due_at,
        )
        for contract in contracts
    }


def hold(days: Iterable[date], *, shared: bool = False) -> datetime:
    """Have these delivery days' books to oneself until the transaction ends, and return the time of the write.

    A gate's own step takes this lock too, so an order is either seen by that step or refused.
    """
    locks.hold(*(f"intraday:{day}" for day in days), shared=shared)
    return clock.now()
