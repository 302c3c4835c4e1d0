"""Missing and doubtful submissions, for the check between the gate and the confirmation (DUY 68(1)(b))."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import F, Func

from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import changes, other_markets
from markets.balancing.queries.fallback import fallbacks
from markets.balancing.queries.submissions import consumes, due_units, is_hydro, scope, standing
from markets.balancing.rules.kinds import Direction, DoubtKind
from markets.balancing.rules.parameters.submissions import DETAIL_STEP, MIN_OFFER
from markets.balancing.rules.submissions import KW_PER_MW, room_mw, steep_hours
from markets.balancing.rules.wording import hours_in_words
from mms.core import calendar, rulebook
from mms.core.actors import Actor
from mms.core.text import Message, msg
from registration.models import UnitRegistration


class Doubt(NamedTuple):
    unit: str
    participant: str
    kind: DoubtKind
    why: Message
    rule: str

    @property
    def is_missing(self) -> bool:
        return self.kind in (DoubtKind.NO_SCHEDULE, DoubtKind.NO_OFFERS)

    @property
    def is_about_offers(self) -> bool:
        return self.kind in (DoubtKind.NO_OFFERS, DoubtKind.CAPACITY_NOT_OFFERED)


_FirstLevels = dict[Direction, list[list[int]]]


def _first_levels(day: date, **only: object) -> dict[int, _FirstLevels]:
    """By unit id, each hour's first level, which tells whether it has an offer. The others stay in the database."""
    columns = [Func(F(name), template="%(expressions)s[:][1:1]") for name in ("up_mw", "down_mw")]
    rows = standing(Offer, [day], **only).values_list("unit_id", *columns)
    return {unit_id: {Direction.UP: up, Direction.DOWN: down} for unit_id, up, down in rows}


def _undetailed_hours(schedule: Schedule, before_wh: int | None, step_mwh: int) -> list[int]:
    steep = steep_hours(schedule.fdgs_wh, before_wh=before_wh, step_mwh=step_mwh)
    return [hour for hour in steep if hour not in schedule.quarters]


def _unoffered(
    row: UnitRegistration, schedule: Schedule, offer: _FirstLevels, least_mw: int, reserved_kw: Counter[tuple[int, int]]
) -> Iterator[Message]:
    for way, mws in offer.items():
        hours = [
            hour
            for hour, (wh, kw) in enumerate(zip(schedule.fdgs_wh, schedule.available_kw, strict=True))
            if not mws[hour][0]
            and (room_mw(direction=way, fdgs_wh=wh, limit_kw=kw, consumes=consumes(row.unit)) - least_mw) * KW_PER_MW
            >= reserved_kw[row.unit_id, hour]
        ]
        if hours:
            yield msg(
                "{direction}: there is room but no offer in these hours: {hours}.",
                direction=way.label,
                hours=hours_in_words(schedule.day, hours),
            )


def doubts(*, actor: Actor, day: date, unit: str = "") -> Sequence[Doubt]:
    """Everything that is missing or looks wrong, the missing first."""
    only, rules = {**scope(actor), **({"unit__code": unit} if unit else {})}, rulebook.on(day)
    schedules, eve = {row.unit_id: row for row in standing(Schedule, [day], **only)}, day - calendar.DAY
    last_hour = f"fdgs_wh__{calendar.hours_in_day(eve) - 1}"
    before_wh = dict(standing(Schedule, [eve], **only).values_list("unit_id", last_hour))
    offers, asked = _first_levels(day, **only), changes.outstanding_corrections(actor=actor, day=day)
    borrowed = {code: row.similar_day for row in fallbacks(day) for code in row.units}
    reserved_kw, step_mwh, least_mw = other_markets.reserved_kw(day), rules[DETAIL_STEP], rules[MIN_OFFER]

    def about(row: UnitRegistration) -> Iterator[tuple[DoubtKind, Message, str]]:
        schedule, offer = schedules.get(row.unit_id), offers.get(row.unit_id)
        if schedule is None:
            yield DoubtKind.NO_SCHEDULE, msg("No FDGS or available capacity was given."), "DUY 69(2)"
        if offer is None and row.is_balancing:
            yield DoubtKind.NO_OFFERS, msg("No offers were given."), "DUY 71(1)"
        before = before_wh.get(row.unit_id)
        if schedule and row.is_balancing and (hours := _undetailed_hours(schedule, before, step_mwh)):
            why = msg(
                "The FDGS moves by {step} MWh or more without quarter-hour detail, so these hours count as flat: "
                "{hours}.",
                step=step_mwh,
                hours=hours_in_words(day, hours),
            )
            yield DoubtKind.NO_QUARTER_HOURS, why, "DUY 69(3)"
        if schedule and offer and not is_hydro(row.unit):
            for why in _unoffered(row, schedule, offer, least_mw, reserved_kw):
                yield DoubtKind.CAPACITY_NOT_OFFERED, why, "DUY 70(6)"
        if request := asked.get(row.unit_id):
            why = msg("A correction is outstanding: {reason}", reason=request.reason)
            yield DoubtKind.NOT_CORRECTED, why, "DUY 68(1)(b)"
        if row.unit.code in borrowed:
            why = msg("What was missing was taken from {day}.", day=borrowed[row.unit.code])
            yield DoubtKind.SIMILAR_DAY, why, "DUY 76(1)"

    rows = due_units(day, **only)
    found = [Doubt(row.unit.code, row.participant.code, *doubt) for row in rows for doubt in about(row)]
    return sorted(found, key=lambda doubt: (not doubt.is_missing, doubt.unit))
