"""When contracts trade under the timetable, and the one lock that guards each."""

from collections.abc import Collection, Iterable
from datetime import datetime

from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.orders import Session
from mms.core import clock, locks
from mms.core.parameters import Rules
from mms.core.timetable import Slot, find_event
from mms.core.timetable.deadlines import Schedule, gate_lock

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


def hold(contracts: Iterable[Contract]) -> datetime:
    """Have these contracts to oneself until the transaction ends, and return the time of the write.

    This is the lock that the gate's own step takes, so an order is either seen by that step or refused.
    """
    locks.hold(*(gate_lock(GATE, *contract) for contract in contracts))
    return clock.now()
