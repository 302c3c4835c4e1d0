"""Missing and doubtful submissions, for the check between the gate and the confirmation (DUY 68(1)(b))."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import changes, other_markets
from markets.balancing.queries.fallback import fallbacks
from markets.balancing.queries.submissions import scheduled_units, scope, standing
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.parameters.submissions import DETAIL_STEP, MIN_OFFER
from markets.balancing.rules.submissions import room_mw, steep_hours
from mms.core import calendar, rulebook
from mms.core.actors import Actor
from mms.core.text import Message, msg
from registration.models import UnitRegistration
from registration.rules.kinds import Fuel, UnitKind


class Doubt(NamedTuple):
    unit: str
    participant: str
    kind: str
    why: Message
    rule: str

    @property
    def is_missing(self) -> bool:
        return self.kind in ("no_schedule", "no_offers")


def _listed(hours: Iterable[int]) -> str:
    """Runs of hours, as in "0–5, 9"."""
    runs: list[list[int]] = []
    for hour in hours:
        if runs and runs[-1][-1] == hour - 1:
            runs[-1].append(hour)
        else:
            runs.append([hour])
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _undetailed_hours(schedule: Schedule, before: Schedule | None, step_mwh: int) -> list[int]:
    steep = steep_hours(schedule.fdgs_wh, before_wh=before.fdgs_wh[-1] if before else None, step_mwh=step_mwh)
    return [hour for hour in steep if hour not in schedule.quarters]


def _unoffered(
    row: UnitRegistration, schedule: Schedule, offer: Offer, least_mw: int, reserved_kw: Counter[tuple[int, int]]
) -> Iterator[Message]:
    consumes = row.unit.kind == UnitKind.CONSUMPTION
    for way, mws in ((Direction.UP, offer.up_mw), (Direction.DOWN, offer.down_mw)):
        hours = [
            hour
            for hour, (wh, kw) in enumerate(zip(schedule.fdgs_wh, schedule.available_kw, strict=True))
            if not mws[hour][0]
            and (room_mw(direction=way, fdgs_wh=wh, limit_kw=kw, consumes=consumes) - least_mw) * 1000
            >= reserved_kw[row.unit_id, hour]
        ]
        if hours:
            yield msg(
                "{direction}: there is room but no offer in these hours: {hours}.",
                direction=way.label,
                hours=_listed(hours),
            )


def doubts(*, actor: Actor, day: date, unit: str = "") -> Sequence[Doubt]:
    """Everything that is missing or looks wrong, the missing first."""
    only, rules = {**scope(actor), **({"unit__code": unit} if unit else {})}, rulebook.on(day)
    schedules = {(row.unit_id, row.day): row for row in standing(Schedule, [day - calendar.DAY, day], **only)}
    offers = {row.unit_id: row for row in standing(Offer, [day], **only).defer("up_price_kurus", "down_price_kurus")}
    asked = {row.unit_id: row for row in changes.corrections(actor=actor, day=day).reverse()}
    borrowed = {code: row.similar_day for row in fallbacks(day) for code in row.units}
    reserved_kw = other_markets.reserved_kw(day)

    def about(row: UnitRegistration) -> Iterator[tuple[str, Message, str]]:
        schedule, offer = schedules.get((row.unit_id, day)), offers.get(row.unit_id)
        if schedule is None:
            yield "no_schedule", msg("No FDGS or available capacity was given."), "DUY 69(2)"
        if offer is None and row.is_balancing:
            yield "no_offers", msg("No offers were given."), "DUY 71(1)"
        before = schedules.get((row.unit_id, day - calendar.DAY))
        if schedule and row.is_balancing and (hours := _undetailed_hours(schedule, before, rules[DETAIL_STEP])):
            why = msg(
                "The FDGS moves by {step} MWh or more without quarter-hour detail, so these hours count as flat: "
                "{hours}.",
                step=rules[DETAIL_STEP],
                hours=_listed(hours),
            )
            yield "no_quarter_hours", why, "DUY 69(3)"
        if schedule and offer and row.unit.fuel not in (Fuel.HYDRO, Fuel.RIVER):
            for why in _unoffered(row, schedule, offer, rules[MIN_OFFER], reserved_kw):
                yield "capacity_not_offered", why, "DUY 70(6)"
        request = asked.get(row.unit_id)
        versions = (schedule.version if schedule else 0, offer.version if offer else 0)
        if request and versions == (request.schedule_version, request.offer_version):
            yield "not_corrected", msg("A correction is outstanding: {reason}", reason=request.reason), "DUY 68(1)(b)"
        if row.unit.code in borrowed:
            why = msg("What was missing was taken from {day}.", day=borrowed[row.unit.code])
            yield "similar_day", why, "DUY 76(1)"

    rows = [row for row in scheduled_units(actor=actor, day=day) if unit in ("", row.unit.code)]
    found = [Doubt(row.unit.code, row.participant.code, *doubt) for row in rows for doubt in about(row)]
    return sorted(found, key=lambda doubt: (not doubt.is_missing, doubt.unit))
