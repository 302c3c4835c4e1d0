"""Who owes frequency control reserve, and on which unit (ASR 12-27)."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from typing import TypeVar

from markets.ancillary.rules.services import KW_PER_MW, Service
from markets.ancillary.rules.tenders import Step
from mms.core import calendar
from mms.core.quantities import WH_PER_KWH
from mms.core.text import Message, msg

_Key = TypeVar("_Key")


class Source(StrEnum):
    """How an obligation arose. A transferred one stays `TENDER`, the only kind that can be transferred."""

    TENDER = "tender"
    ADDITIONAL = "additional"
    PLATFORM = "platform"
    UNAVAILABLE = "unavailable"

    @property
    def label(self) -> Message:
        return {
            "tender": msg("Tender"),
            "additional": msg("Additional reserve"),
            "platform": msg("Bought on the platform"),
            "unavailable": msg("Called, but unavailable"),
        }[self]


@dataclass(frozen=True)
class Obligation:
    """Reserve that `participant_id` owes in an hour, and that `awardee_id` won and is paid for (ASR 19(2)(e)).

    It counts as not provided if it stands on no unit, or if it is `offered_in_balancing` (ASR 12(2), 20(3)).
    """

    service: Service
    day: date
    hour: int
    participant_id: int
    awardee_id: int
    unit_id: int | None
    reserve_kw: int
    price_kurus: int
    is_additional: bool = False
    offered_in_balancing: bool = False


def article(service: Service | str, primary: str, secondary: str) -> str:
    """The two services have the same rules under different numbers."""
    return f"ASR {primary if service == Service.PRIMARY else secondary}"


def last_moment(day: date, hour: int, ahead_minutes: int) -> datetime:
    """A deed at this very instant is still "at least so long before" the hour."""
    return calendar.hour_start(day, hour) - ahead_minutes * calendar.MINUTE


def draw(volume_kw: int, rooms_kw: Mapping[_Key, int]) -> dict[_Key, int]:
    """Take a volume from each in turn, as far as they reach."""
    drawn = {}
    for key, room_kw in rooms_kw.items():
        if (kw := min(volume_kw, room_kw)) > 0:
            drawn[key] = kw
            volume_kw -= kw
    return drawn


def spread(volumes_kw: Iterable[int], notified_kw: Mapping[int, int]) -> Iterator[list[tuple[int | None, int]]]:
    """For each obligation in turn, the notified units that carry it. What none carries stands under None."""
    left = dict(notified_kw)
    for volume_kw in volumes_kw:
        drawn = draw(volume_kw, left)
        for unit_id, kw in drawn.items():
            left[unit_id] -= kw
        rest_kw = volume_kw - sum(drawn.values())
        yield [*drawn.items(), *([(None, rest_kw)] if rest_kw else [])]


def resized(steps: Sequence[Step], volume_kw: int) -> list[Step]:
    """One hour's unselected steps with a new total: more goes on the lowest price, less comes off the highest."""
    rising = sorted(steps)
    kept = draw(volume_kw, {index: step.volume_kw for index, step in enumerate(rising)})
    lowest = min(kept, default=0)
    kept[lowest] = kept.get(lowest, 0) + volume_kw - sum(kept.values())
    return [step._replace(volume_kw=kept.get(index, 0)) for index, step in enumerate(rising)]


def room_kw(*, fdgs_wh: int, available_kw: int) -> tuple[int, int]:
    """How far a unit's load can rise from its schedule, and how far it can fall."""
    return available_kw - fdgs_wh // WH_PER_KWH, fdgs_wh // WH_PER_KWH


def offers_reserve(*, reserve_kw: int, fdgs_wh: int, available_kw: int, up_mw: int, down_mw: int) -> bool:
    """ASR 12(2), 20(3): a balancing offer reaches into the band that the reserve needs on either side."""
    rooms = zip((up_mw, down_mw), room_kw(fdgs_wh=fdgs_wh, available_kw=available_kw), strict=True)
    return reserve_kw > 0 and any(mw > 0 and mw * KW_PER_MW + reserve_kw > room for mw, room in rooms)
