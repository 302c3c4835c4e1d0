"""One service's obligations on one day, locked while an operation changes them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from functools import cached_property

from markets.ancillary.models.agreements import Certificate
from markets.ancillary.models.frequency import Holding, Notification
from markets.ancillary.queries import obligations, qualification
from markets.ancillary.queries.obligations import Lot, Place
from markets.ancillary.rules import frequency
from markets.ancillary.rules.frequency import Source
from markets.ancillary.rules.services import FREQUENCY_CONTROL, KW_PER_MW, MAX_KW, Service, power
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from mms.core import calendar, clock, locks, rulebook
from mms.core.errors import Problem, refusal
from mms.core.parameters import Parameter
from mms.core.text import msg


def require_whole_megawatts(volume_kw: int) -> None:
    if not 0 < volume_kw <= MAX_KW or volume_kw % KW_PER_MW:
        raise refusal(msg("Give whole megawatts, from 1 MW to {most}.", most=power(MAX_KW)), field="volume_kw")


class Book:
    """Changes are kept in memory until `save`."""

    def __init__(self, service: Service, day: date) -> None:
        if service not in FREQUENCY_CONTROL:
            raise refusal(msg("Choose primary or secondary frequency control."), field="service")
        locks.hold(f"ancillary:reserve:{day}")
        self.service, self.day, self.hours = service, day, calendar.hours_in_day(day)
        self.now, self.rules = clock.now(), rulebook.on(day)
        self._held = obligations.held(day, day + calendar.DAY, service=service)
        self._notified: dict[int, list[int]] = defaultdict(lambda: [0] * self.hours)
        self._other: dict[int, list[int]] = defaultdict(lambda: [0] * self.hours)
        self._owners: dict[int, int] = {}
        for row in obligations.notifications(day, day + calendar.DAY):
            (self._notified if row.service == service else self._other)[row.unit_id] = row.reserve_kw
            self._owners[row.unit_id] = row.participant_id
        self._entries: list[Holding] = []
        self._changed: set[int] = set()

    @cached_property
    def certificates(self) -> dict[int, Certificate]:
        return qualification.qualified(self.service, self.day)

    @cached_property
    def _schedules(self) -> dict[int, Schedule]:
        return {row.unit_id: row for row in standing(Schedule, [self.day], unit_id__in=self.certificates)}

    def article(self, primary: str, secondary: str) -> str:
        return frequency.article(self.service, primary, secondary)

    def require_hour(self, hour: int, field: str = "hour") -> None:
        if not 0 <= hour < self.hours:
            raise refusal(msg("The day's hours are 0 to {last}.", last=self.hours - 1), field=field)

    def require_series(self, volumes_kw: Sequence[int]) -> None:
        if len(volumes_kw) != self.hours:
            raise refusal(msg("Give a value for each of the day's {hours} hours.", hours=self.hours))

    def lateness(self, hour: int, ahead: Parameter[int], article: str) -> Problem | None:
        last = frequency.last_moment(self.day, hour, self.rules[ahead])
        message = msg("Hour {hour}: this was possible until {time}.", hour=hour, time=last)
        return Problem(message, article, {"hour": hour}) if self.now > last else None

    def lots(self, participant_id: int, hour: int) -> dict[Lot, int]:
        return self._held.setdefault(Place(self.service, self.day, hour, participant_id), {})

    def owed_kw(self, participant_id: int, hour: int) -> int:
        return sum(kw for lot, kw in self.lots(participant_id, hour).items() if lot.source is not Source.UNAVAILABLE)

    def notified_kw(self, participant_id: int, hour: int) -> dict[int, int]:
        return {unit: self._notified[unit][hour] for unit, owner in self._owners.items() if owner == participant_id}

    def certified_kw(self, participant_id: int) -> dict[int, int]:
        return {
            unit: row.capacity_kw for unit, row in self.certificates.items() if row.participant_id == participant_id
        }

    def free_kw(self, participant_id: int, hour: int, unit_id: int | None = None) -> dict[int, int]:
        """The certified capacity that each unit has left, once all that the participant owes is provided for."""
        certified = self.certified_kw(participant_id)
        rooms = {unit: kw - self._notified[unit][hour] for unit, kw in certified.items() if unit_id in (None, unit)}
        left_kw = sum(certified.values()) - self.owed_kw(participant_id, hour)
        return {unit: min(kw, left_kw) for unit, kw in rooms.items()}

    def operable_kw(self, unit_id: int, hour: int) -> int:
        """The further reserve for which a unit's KGÜP leaves room on both sides. Without one, nothing limits it."""
        if (schedule := self._schedules.get(unit_id)) is None:
            return MAX_KW
        room = min(frequency.room_kw(fdgs_wh=schedule.fdgs_wh[hour], available_kw=schedule.available_kw[hour]))
        return (room - self._notified[unit_id][hour] - self._other[unit_id][hour]) // KW_PER_MW * KW_PER_MW

    def enter(self, participant_id: int, entries: Mapping[int, tuple[Lot, int]]) -> None:
        """Add volumes of one source and awardee, by hour."""
        volumes_kw, prices_kurus = [0] * self.hours, [0] * self.hours
        for hour, (lot, kw) in entries.items():
            lots = self.lots(participant_id, hour)
            lots[lot] = lots.get(lot, 0) + kw
            volumes_kw[hour], prices_kurus[hour] = kw, lot.price_kurus
        origin, _ = next(iter(entries.values()))
        self._entries.append(
            Holding(
                service=self.service,
                day=self.day,
                participant_id=participant_id,
                awardee_id=origin.awardee_id,
                source=origin.source,
                volumes_kw=volumes_kw,
                prices_kurus=prices_kurus,
            )
        )

    def put_on(self, participant_id: int, unit_id: int, hour: int, change_kw: int) -> None:
        self._notified[unit_id][hour] += change_kw
        self._owners[unit_id] = participant_id
        self._changed.add(unit_id)

    def save(self) -> None:
        Holding.objects.bulk_create(self._entries)
        Notification.objects.bulk_create(
            Notification(
                service=self.service,
                day=self.day,
                participant_id=self._owners[unit_id],
                unit_id=unit_id,
                reserve_kw=self._notified[unit_id],
                notified_at=self.now,
            )
            for unit_id in sorted(self._changed)
        )
