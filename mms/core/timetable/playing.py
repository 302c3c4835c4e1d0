"""Running the timetable in this process, under a clock that is moved from step to step."""

import time
from collections.abc import Callable, Collection, Iterable
from datetime import date, datetime

from mms.core import calendar, clock
from mms.core.timetable.runs import Agenda, execute, ready_among, unfinished_in_order

OTHER_WORKER_SECONDS = 0.05


class Player:
    """Reads the rulebook and the moved deadlines once per market day. With `strict`, a step's error is raised.

    With `last_day`, the market ends there: steps about later delivery days and months are left out. So are the
    events named in `without`, for which no step then waits.
    """

    def __init__(
        self,
        *,
        strict: bool = True,
        on_step: Callable[[datetime], object] | None = None,
        last_day: date = date.max,
        without: Collection[str] = (),
    ) -> None:
        self._strict, self._on_step, self._without = strict, on_step, without
        self._agenda = Agenda(clock.now(), last_day, without)

    def run_due(self) -> datetime | None:
        """Run, in order, all that is due, waiting for what another worker has. Return when the next step is."""
        now = clock.now()
        if self._agenda.day != calendar.day_of(now):
            self._agenda = Agenda(now, self._agenda.last_day, self._without)
        self._agenda.enter_due(now)
        while ready := ready_among(waiting := unfinished_in_order(), clock.now()):
            done = [execute(run.pk, strict=self._strict) for run in ready]
            if not any(done):
                time.sleep(OTHER_WORKER_SECONDS)
        moved = (run.due_at for run in waiting if run.due_at > now)
        coming = (each.due_at for each in self._agenda.next if each.slot.day <= self._agenda.last_day)
        return min([*coming, *moved], default=None)

    def play_until(self, end: datetime) -> None:
        self._play(self.run_due(), end)

    def play_around(self, deeds: Iterable[tuple[datetime, Callable[[], object]]]) -> None:
        """Do each deed at its time, after the steps that are due by then. No deed may add or move a step."""
        next_due = self.run_due()
        for at, deed in deeds:
            next_due = self._play(next_due, at)
            deed()

    def _play(self, next_due: datetime | None, end: datetime) -> datetime | None:
        while next_due is not None and next_due <= end:
            _move_on(next_due)
            if self._on_step:
                self._on_step(next_due)
            next_due = self.run_due()
        _move_on(end)
        return next_due


def run_due(*, strict: bool = True) -> datetime | None:
    """Run here all that is due now, and return when the next step is."""
    return Player(strict=strict).run_due()


def play_until(end: datetime, *, strict: bool = True) -> None:
    """Move a sandbox's or a frozen clock on to `end`, stopping at each step on the way to run it at its own time."""
    Player(strict=strict).play_until(end)


def _move_on(instant: datetime) -> None:
    if instant > clock.now():
        clock.move_to(instant)
