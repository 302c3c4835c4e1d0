"""What an app declares about a timed step."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from enum import Enum, StrEnum
from functools import cache
from typing import NamedTuple

from mms.core import calendar, discovery
from mms.core.actors import Role
from mms.core.errors import not_found
from mms.core.models import Run
from mms.core.parameters import Rules
from mms.core.text import Message, msg


class Slot(NamedTuple):
    """What one occurrence is about: a delivery hour, a day, or a month by its first day."""

    day: date
    hour: int = 0


class Cadence(Enum):
    HOURLY = "hourly"
    DAILY = "daily"
    MONTHLY = "monthly"

    def slot_of(self, day: date) -> Slot:
        return Slot(calendar.month_of(day) if self is Cadence.MONTHLY else day)

    def after(self, slot: Slot) -> Slot:
        if self is Cadence.HOURLY and slot.hour + 1 < calendar.hours_in_day(slot.day):
            return Slot(slot.day, slot.hour + 1)
        return Slot(calendar.add_months(slot.day, 1) if self is Cadence.MONTHLY else slot.day + calendar.DAY)


class Queue(StrEnum):
    """Each has worker processes of its own."""

    GATES = "gates"
    AUCTION = "auction"
    SLOW = "slow"


class NotReady(Exception):
    """Raised by a step that must wait for somebody. It is undone and tried again, and does not count as failed."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True)
class Event:
    """A step that recurs. `run` works in one transaction with its row in the run log, so it takes effect once.

    `due` and `applies` get the rules of the slot's day. An event without `due` runs only on `request`.
    A run waits for its own event's earlier runs, and for every run of the events that it `needs` that was due no
    later than itself. `precedes` says the same from the other side, for an app that the later event's may not import.
    `concerns` names the roles whose home page counts down to it. A `slow` step goes to a queue of its own, so that
    it never delays a gate. One that is also `urgent`, as the auction is, does not wait behind the other slow ones.
    """

    name: str
    title: Message
    cadence: Cadence
    due: Callable[[Slot, Rules], datetime] | None
    run: Callable[[Run], Message | None]
    article: str = ""
    needs: tuple[str, ...] = ()
    precedes: tuple[str, ...] = ()
    applies: Callable[[Slot, Rules], bool] | None = None
    concerns: tuple[Role, ...] = ()
    slow: bool = False
    urgent: bool = False

    @property
    def queue(self) -> Queue:
        if not self.slow:
            return Queue.GATES
        return Queue.AUCTION if self.urgent else Queue.SLOW

    def applies_to(self, slot: Slot, rules: Rules) -> bool:
        return self.applies is None or self.applies(slot, rules.on(slot.day))


@cache
def all_events() -> dict[str, Event]:
    return {event.name: event for event in discovery.declared("jobs", "EVENTS")}


def find_event(name: str) -> Event:
    if name not in all_events():
        raise not_found(msg("The timetable has no event {name}.", name=name))
    return all_events()[name]


def prerequisites(event: Event) -> set[str]:
    return {*event.needs, *(other.name for other in all_events().values() if event.name in other.precedes)}
