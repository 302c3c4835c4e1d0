"""What hourly readings and monthly totals have in common: their timing, their record and their receipt."""

from dataclasses import dataclass
from datetime import date, datetime

from django.urls import reverse

from mms.core import audit, calendar, notices, rulebook, text, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import Message, msg
from settlement.metering.rules.readings import CORRECTIONS_DUE, READINGS_DUE, Timing, timing


@dataclass(frozen=True)
class Receipt:
    """`versions` counts the meters' months that changed.

    Of those, `late_versions` came after the 10th, and `above_capacity` show more than their unit's capacity.
    """

    readings: int
    versions: int
    late_versions: int
    above_capacity: int = 0

    def __add__(self, other: "Receipt") -> "Receipt":
        return Receipt(
            self.readings + other.readings,
            self.versions + other.versions,
            self.late_versions + other.late_versions,
            self.above_capacity + other.above_capacity,
        )

    @property
    def summary(self) -> Message:
        if not self.above_capacity:
            return self._stored
        return msg(
            "{stored} Meters above their unit's capacity, to be checked: {count}.",
            stored=self._stored,
            count=self.above_capacity,
        )

    @property
    def _stored(self) -> Message:
        if not self.versions:
            return msg("Readings: {readings}. All were already stored.", readings=self.readings)
        if self.late_versions:
            return msg(
                "Readings: {readings}. New versions: {versions}, of which {late} are past the deadline for "
                "corrections and count only when the month is settled again (DUY 82(4)).",
                readings=self.readings,
                versions=self.versions,
                late=self.late_versions,
            )
        return msg("Readings: {readings}. New versions: {count}.", readings=self.readings, count=self.versions)


@dataclass(frozen=True)
class Arrival:
    actor: Actor
    month: date
    at: datetime
    timing: Timing

    @classmethod
    def of(cls, actor: Actor, month: date, received_at: datetime | None) -> "Arrival":
        now, book = timetable.hold_gate(CORRECTIONS_DUE, month), rulebook.on(month)
        found = timing(
            now=received_at or now,
            readings_due_at=timetable.due_at(READINGS_DUE, month, rules=book),
            corrections_due_at=timetable.due_at(CORRECTIONS_DUE, month, rules=book),
        )
        return cls(actor, month, received_at or now, found)

    @property
    def fields(self) -> dict[str, object]:
        """What each version that it brings says of it."""
        return {
            "month": self.month,
            "timing": self.timing.value,
            "received_at": self.at,
            "received_from": self.actor.name,
        }

    def announce(self, action: str, *, meters: int) -> None:
        audit.record(self.actor, action, f"{self.month:%Y-%m}", meters=meters, timing=self.timing)
        if self.timing is Timing.LATE:
            subject = msg("Late readings for {month} have arrived", month=text.month(self.month))
            body = msg("They count only when the month is settled again (DUY 82(4), 134).")
            notices.to_role(Role.MARKET_OPERATOR, subject, body=body, link=list_page(self.month))


def require_month(month: date) -> None:
    if month.day != 1 or not calendar.EARLIEST_DAY <= month <= calendar.LATEST_DAY:
        raise refusal(msg("{day} does not begin a market month.", day=month), field="month")


def list_page(month: date) -> str:
    return f"{reverse('metering:meters')}?month={month:%Y-%m}"
