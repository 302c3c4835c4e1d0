"""Schedules and offers. A function without an `actor` is not scoped, and is not for pages."""

from collections.abc import Collection, Sequence
from datetime import date
from typing import NamedTuple, TypeVar

from django.db.models import F, Func, Q, QuerySet

from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import Level, Levels, Pairs
from mms.core.actors import OPERATORS, Actor, Duty, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Unit, UnitRegistration
from registration.queries import register
from registration.rules.kinds import Fuel, UnitKind

READERS = (Role.PARTICIPANT, *OPERATORS)

_Submission = TypeVar("_Submission", Schedule, Offer)


def scope(actor: Actor) -> dict[str, int]:
    """The filter for what an actor may read: a participant its own, an operator everybody's."""
    actor.require(*READERS)
    return {"participant_id": actor.require_participant()} if actor.role is Role.PARTICIPANT else {}


def is_trader(actor: Actor) -> bool:
    """Whether this user may submit, ask for changes and answer instructions."""
    return actor.role is Role.PARTICIPANT and Duty.TRADE in actor.duties


def standing(model: type[_Submission], days: Collection[date], **only: object) -> QuerySet[_Submission]:
    """The latest version for each unit and day."""
    rows = model.objects.filter(day__in=days, **only)
    return rows.order_by("day", "unit_id", "-version").distinct("day", "unit_id")


def _steps(mws: Sequence[int], prices_kurus: Sequence[int]) -> list[Level]:
    return [Level(mw, kurus) for mw, kurus in zip(mws, prices_kurus, strict=True) if mw]


def levels_of(offer: Offer | None) -> Levels:
    if offer is None:
        return {}
    arrays = {
        Direction.UP: (offer.up_mw, offer.up_price_kurus),
        Direction.DOWN: (offer.down_mw, offer.down_price_kurus),
    }
    return {
        (hour, direction): steps
        for hour in range(len(offer.up_mw))
        for direction, (mws, prices) in arrays.items()
        if (steps := _steps(mws[hour], prices[hour]))
    }


class HourOffer(NamedTuple):
    unit_id: int
    unit: str
    zone_id: int
    levels: dict[Direction, Pairs]


def hour_offers(day: date, hour: int, **only: object) -> list[HourOffer]:
    """Each unit's standing offers for one hour. Only that hour leaves the database."""

    def pairs(mws: list[int], prices_kurus: list[int]) -> Pairs:
        return list(zip(filter(None, mws), prices_kurus, strict=False))  # The padding comes last.

    names = ("up_mw", "up_price_kurus", "down_mw", "down_price_kurus")
    columns = [Func(F(name), template=f"%(expressions)s[{hour + 1:d}:{hour + 1:d}]") for name in names]
    rows = standing(Offer, [day], **only).values_list("unit_id", "unit__code", "unit__zone_id", *columns)
    return [
        HourOffer(unit_id, unit, zone_id, {Direction.UP: pairs(up, ups), Direction.DOWN: pairs(down, downs)})
        for unit_id, unit, zone_id, [up], [ups], [down], [downs] in rows
    ]


def consumes(unit: Unit) -> bool:
    return unit.kind == UnitKind.CONSUMPTION


def is_hydro(unit: Unit) -> bool:
    return unit.fuel in (Fuel.HYDRO, Fuel.RIVER)


def must_schedule(registration: UnitRegistration) -> bool:
    """Every generation unit and every balancing unit gives an FDGS (DUY 69(2))."""
    return registration.is_balancing or registration.unit.kind == UnitKind.GENERATION


def due_units(day: date, **only: object) -> QuerySet[UnitRegistration]:
    """Those that `must_schedule`, by code."""
    return register.unit_registrations(day).filter(Q(is_balancing=True) | Q(unit__kind=UnitKind.GENERATION), **only)


def scheduled_units(*, actor: Actor, day: date) -> QuerySet[UnitRegistration]:
    return due_units(day, **scope(actor))


def unit_choices(*, actor: Actor, day: date) -> list[tuple[str, str]]:
    """For a drop-down of `scheduled_units`: each code, with the unit's name beside it."""
    rows = scheduled_units(actor=actor, day=day).values_list("unit__code", "unit__name")
    return [(code, f"{code} · {name}") for code, name in rows]


def incomplete_units(day: date, **only: object) -> QuerySet[UnitRegistration]:
    """Those that lack a schedule or, being balancing units, offers."""
    scheduled = Q(unit_id__in=Schedule.objects.filter(day=day).values("unit_id"))
    offered = Q(unit_id__in=Offer.objects.filter(day=day).values("unit_id"))
    return due_units(day, **only).exclude(scheduled & (offered | Q(is_balancing=False)))


def schedules(*, actor: Actor, day: date) -> QuerySet[Schedule]:
    return standing(Schedule, [day], **scope(actor)).select_related("unit", "participant")


def offers(*, actor: Actor, day: date) -> QuerySet[Offer]:
    return standing(Offer, [day], **scope(actor)).select_related("unit", "participant")


def versions(model: type[_Submission], *, actor: Actor, unit: str, day: date) -> QuerySet[_Submission]:
    """Newest first."""
    rows = model.objects.filter(day=day, unit__code=unit, **scope(actor))
    return rows.select_related("unit", "participant").order_by("-version")


def version(model: type[_Submission], *, actor: Actor, unit: str, day: date, number: int | None = None) -> _Submission:
    """The version with this number, or the one that stands."""
    rows = versions(model, actor=actor, unit=unit, day=day)
    if found := (rows if number is None else rows.filter(version=number)).first():
        return found
    raise not_found(msg("No such submission was found for unit {unit} on {day}.", unit=unit, day=day))


class UnitStatus(NamedTuple):
    """What a unit has given for a day. A version of None means that nothing was."""

    registration: UnitRegistration
    schedule_version: int | None
    offer_version: int | None

    @property
    def is_complete(self) -> bool:
        return bool(self.schedule_version and (self.offer_version or not self.registration.is_balancing))


def statuses(day: date, **only: int) -> list[UnitStatus]:
    scheduled = dict(standing(Schedule, [day], **only).values_list("unit_id", "version"))
    offered = dict(standing(Offer, [day], **only).values_list("unit_id", "version"))
    return [UnitStatus(row, scheduled.get(row.unit_id), offered.get(row.unit_id)) for row in due_units(day, **only)]


def unit_statuses(*, actor: Actor, day: date) -> list[UnitStatus]:
    return statuses(day, **scope(actor))
