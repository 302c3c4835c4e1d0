"""Giving schedules and offers (DUY 69-71). One call may cover many units, and stores all of them or none."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db import transaction

from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.operations import versions
from markets.balancing.operations.unit_locks import hold_units
from markets.balancing.queries.changes import raised_hours, reopened_units
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.gate import gate
from markets.balancing.queries.other_markets import offer_refusals, offer_warnings
from markets.balancing.queries.submissions import (
    consumes,
    incomplete_units,
    is_hydro,
    levels_of,
    must_schedule,
    standing,
)
from markets.balancing.rules import submissions
from markets.balancing.rules.kinds import Direction, Step
from markets.balancing.rules.submissions import Levels, UnitOffers, UnitSchedule
from mms.core import audit, notices, rulebook, timetable
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.parameters import Rules
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.queries import register
from registration.queries import standing as participant_standing
from registration.rules.kinds import Activity


@dataclass(frozen=True)
class _Admitted:
    """A write that is inside the gate, for units that are the participant's own, with their locks held.

    `up_only` has the units that only an increase in capacity lets in, with the hours whose up offers may change.
    """

    actor: Actor
    participant_id: int
    day: date
    now: datetime
    rules: Rules
    units: dict[str, UnitRegistration]
    up_only: dict[str, set[int]]

    @property
    def unit_ids(self) -> list[int]:
        return [row.unit_id for row in self.units.values()]

    def stamp(self, code: str, last_version: int) -> dict[str, object]:
        return versions.stamp(self.actor, self.units[code], self.day, self.now, last_version)


def _admit(actor: Actor, day: date, codes: list[str], *, are_offers: bool = False) -> _Admitted:
    participant_id = actor.require_participant(Duty.TRADE)
    if not codes:
        raise refusal(msg("There is nothing to submit."))
    now, rules = timetable.hold_gate(Step.CLOSE_GATE, day), rulebook.on(day)
    times = gate(day, rules)
    if now < times.opens_at:
        message = msg("Schedules and offers for {day} are taken from {time}.", day=day, time=times.opens_at)
        raise refusal(message, "DUY 68(1)", field="date")
    up_only = {}
    if now >= times.closes_at:
        now = timetable.hold_gate(Step.CONFIRM_SUBMISSIONS, day)
        closed = set(codes) - (reopened_units(day) if now < times.instructions_from else set())
        raised = raised_hours(day, now, participant_id=participant_id) if are_offers else {}
        if closed - raised.keys():
            message = msg("The gate for {day} closed at {time}.", day=day, time=times.closes_at)
            raise refusal(message, "DUY 68(1)(a)", field="date")
        up_only = {code: raised[code] for code in closed}
    own = register.unit_registrations(day).filter(participant_id=participant_id, unit__code__in=codes)
    units, problems = {row.unit.code: row for row in own}, []
    for code, count in Counter(codes).items():
        place = {"unit": code, "field": "unit"}
        if code not in units:
            problems.append(Problem(msg("You have no unit {unit} on {day}.", unit=code, day=day), "DUY 21", place))
        elif count > 1:
            problems.append(Problem(msg("Unit {unit} is given more than once.", unit=code), place=place))
    refuse_any(problems)
    hold_units((row.unit_id, day) for row in units.values())
    return _Admitted(actor, participant_id, day, now, rules, units, up_only)


def _about(code: str, problems: Iterable[Problem], *, named: bool) -> list[Problem]:
    """The problems with their unit; where a call has several units, the message names it too."""
    return [
        Problem(
            msg("Unit {unit}. {cause}", unit=code, cause=problem.message) if named else problem.message,
            problem.rule,
            {"unit": code, **problem.place},
        )
        for problem in problems
    ]


@transaction.atomic
def submit_schedules(*, actor: Actor, day: date, schedules: Sequence[UnitSchedule]) -> list[Schedule]:
    """Give the FDGS and available capacity of one's units (DUY 69). Each replaces the unit's earlier version."""
    write = _admit(actor, day, [schedule.unit for schedule in schedules])
    participant_standing.require_registered(participant_id=write.participant_id, activity=Activity.BALANCING, day=day)
    last = dict(standing(Schedule, [day], unit_id__in=write.unit_ids).values_list("unit_id", "version"))
    offered = {offer.unit_id: offer for offer in standing(Offer, [day], unit_id__in=write.unit_ids)}
    problems = []
    for schedule in schedules:
        row = write.units[schedule.unit]
        if must_schedule(row):
            found = list(submissions.schedule_problems(schedule, day=day, capacity_kw=row.capacity_kw))
        else:
            found = [Problem(msg("Only generation units and balancing units have an FDGS."), "DUY 69(2)")]
        if not found:
            levels = levels_of(offered.get(row.unit_id))
            found = list(submissions.stranded_offer_problems(schedule, levels, consumes=consumes(row.unit)))
        problems += _about(schedule.unit, found, named=len(schedules) > 1)
    refuse_any(problems)
    stored = Schedule.objects.bulk_create(
        versions.schedule_row(schedule, write.stamp(schedule.unit, last.get(write.units[schedule.unit].unit_id, 0)))
        for schedule in schedules
    )
    audit.record(actor, "balancing.submit_schedules", day, versions={row.unit.code: row.version for row in stored})
    return stored


@transaction.atomic
def submit_offers(*, actor: Actor, day: date, offers: Sequence[UnitOffers]) -> list[Offer]:
    """Give the up and down offers of one's balancing units (DUY 70, 71(1)). Each makes a new version of the day."""
    write = _admit(actor, day, [offer.unit for offer in offers], are_offers=True)
    if any(offer.levels for offer in offers):
        participant_standing.require_standing(
            participant_id=write.participant_id, activity=Activity.BALANCING, day=day, at=write.now
        )
    before = {row.unit_id: row for row in standing(Offer, [day], unit_id__in=write.unit_ids)}
    last = {unit_id: row.version for unit_id, row in before.items()}
    offers = [
        UnitOffers(offer.unit, offer.over(levels_of(before.get(write.units[offer.unit].unit_id)))) for offer in offers
    ]
    scheduled = {row.unit_id: row for row in standing(Schedule, [day], unit_id__in=write.unit_ids)}
    prices, problems = reference_prices(day), []
    for offer in offers:
        row = write.units[offer.unit]
        checked, found = offer, list[Problem]()
        if offer.unit in write.up_only:
            checked, found = _after_increase(write, offer, levels_of(before.get(row.unit_id)))
        found += offer_problems(
            checked, row, scheduled.get(row.unit_id), prices.get((row.unit.zone_id, day)), write.rules
        )
        problems += _about(offer.unit, found, named=len(offers) > 1)
    refuse_any(problems)
    refuse_any(offer_refusals(day, [(write.units[offer.unit], offer.levels) for offer in offers], prices))
    stored = Offer.objects.bulk_create(
        versions.offer_row(offer.levels, day, write.stamp(offer.unit, last.get(write.units[offer.unit].unit_id, 0)))
        for offer in offers
    )
    audit.record(actor, "balancing.submit_offers", day, versions={row.unit.code: row.version for row in stored})
    for warning in offer_warnings(day, write.unit_ids):
        link = f"/balancing/offers/?day={day}&unit={warning.place['unit']}"
        subject = msg("A warning about your balancing offers for {day} ({rule}).", day=day, rule=warning.rule)
        notices.to_participants([write.participant_id], subject, body=warning.message, link=link)
    return stored


def _after_increase(write: _Admitted, offer: UnitOffers, before: Levels) -> tuple[UnitOffers, list[Problem]]:
    """What differs from the offers that stand, and why any of it may not (DUY 71/A(4))."""
    changed = {
        key: steps
        for key in sorted({*before, *offer.levels})
        if (steps := list(offer.levels.get(key, ()))) != list(before.get(key, ()))
    }
    problems = [
        Problem(
            msg(
                "Hour {hour}, {direction}: only up offers can change now, in coming hours whose capacity was raised.",
                hour=hour,
                direction=way.label,
            ),
            "DUY 71/A(4)",
            {"hour": hour, "direction": way.value},
        )
        for hour, way in changed
        if way is not Direction.UP or hour not in write.up_only[offer.unit]
    ]
    problems += versions.instructed_problems(write.units[offer.unit].unit_id, write.day, before, offer.levels)
    return UnitOffers(offer.unit, changed), problems


def offer_problems(
    offer: UnitOffers, row: UnitRegistration, schedule: Schedule | None, mcp_kurus: list[int] | None, rules: Rules
) -> Iterable[Problem]:
    if not row.is_balancing:
        return [Problem(msg("Only balancing units make offers."), "DUY 70(1)")]
    if schedule is None:
        return [Problem(msg("Give the unit's FDGS and available capacity first: offers start from them."), "DUY 70(2)")]
    if mcp_kurus is None:
        return [Problem(msg("The day-ahead prices for {day} are not final yet.", day=rules.day), "DUY 68(1)")]
    return submissions.offer_problems(
        offer.levels,
        schedule=UnitSchedule(offer.unit, schedule.fdgs_wh, schedule.available_kw),
        mcp_kurus=mcp_kurus,
        is_hydro=is_hydro(row.unit),
        consumes=consumes(row.unit),
        rules=rules,
    )


@transaction.atomic
def close_gate(*, actor: Actor, day: date) -> list[str]:
    """Tell the system operator and the owners which units lack a schedule or offers (DUY 68(1)(b)), and return them."""
    actor.require(Role.TIMETABLE)
    missing = list(incomplete_units(day))
    codes = [row.unit.code for row in missing]
    if missing:
        notices.to_role(
            Role.SYSTEM_OPERATOR,
            msg("Units without a schedule or offers for {day}: {count}", day=day, count=len(codes)),
            body=", ".join(codes),
            link=f"/balancing/submissions/?day={day}",
        )
        notices.to_participants(
            sorted({row.participant_id for row in missing}),
            msg("The gate for {day} closed without a schedule or offers for some of your units.", day=day),
            link=f"/balancing/submissions/?day={day}",
        )
    return codes
