"""Reactive power instructions, how they were followed, and what compensation earns (ASR 42-46)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from django.db.models import F, QuerySet

from markets.ancillary.models.grid import Compensation, ReactiveBreach, ReactiveInstruction, ReactiveRecord
from markets.ancillary.queries.readers import scope
from markets.ancillary.rules import reactive
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.parameters.grid import COMPENSATION_COEFFICIENT
from markets.ancillary.rules.reactive import Band, Breach, Mode, Tally
from markets.ancillary.rules.services import Service
from markets.balancing.queries.published import system_prices
from markets.balancing.rules.kinds import SystemDirection
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.parameters import Rules
from mms.core.quantities import Figure, energy, lira, price, rounded
from mms.core.text import msg
from registration.models import Participant, Unit


@dataclass(frozen=True)
class JudgedHour:
    unit: Unit
    participant: Participant
    day: date
    tally: Tally
    has_record: bool
    is_provided: bool


class Standing(NamedTuple):
    """A unit's month against one threshold. `cases` are the day and hour of each failure; a whole day has no hour."""

    unit: Unit
    participant: Participant
    kind: Breach
    cases: list[tuple[date, int | None]]
    threshold: int

    @property
    def failures(self) -> int:
        return len(self.cases)

    @property
    def is_breach(self) -> bool:
        return self.failures >= self.threshold


def instructed(first: date, end: date, **only: object) -> QuerySet[ReactiveInstruction]:
    rows = ReactiveInstruction.objects.filter(
        starts_at__lt=calendar.day_start(end), ends_at__gt=calendar.day_start(first), **only
    )
    return rows.filter(ends_at__gt=F("starts_at")).select_related("unit", "participant").order_by("-starts_at", "id")


def instructions(*, actor: Actor, month: date) -> QuerySet[ReactiveInstruction]:
    return instructed(month, calendar.add_months(month, 1), **scope(actor))


def _judge(month: date, **only: object) -> list[JudgedHour]:
    """Every instructed hour of a month that has ended."""
    end, now = calendar.add_months(month, 1), clock.now()
    bands: dict[tuple[Unit, Participant, date], list[Band]] = defaultdict(list)
    for row in instructed(month, end, **only):
        last = calendar.day_of(row.ends_at - calendar.MINUTE)
        for day in calendar.days(max(month, calendar.day_of(row.starts_at)), min(end, last + calendar.DAY)):
            start = calendar.day_start(day)
            minutes = (max(row.starts_at, start), min(row.ends_at, calendar.day_start(day + calendar.DAY)))
            first, stop = ((instant - start) // calendar.MINUTE for instant in minutes)
            band = Band(Mode(row.mode), first, stop, row.target_e3, row.tolerance_e3)
            bands[row.unit, row.participant, day].append(band)
    if not bands:
        return []
    rules, judged = rulebook.on(month), []
    stored = ReactiveRecord.objects.filter(day__gte=month, day__lt=end, **only)
    latest = stored.order_by("unit_id", "day", "-is_operators", "-id").distinct("unit_id", "day")
    records = {(record.unit_id, record.day): record for record in latest}
    for (unit, company, day), asked in bands.items():
        record = records.get((unit.pk, day))
        for tally in reactive.tallies(
            asked, volts=record.volts if record else (), kvars=record.kvars if record else ()
        ):
            if calendar.hour_start(day, tally.hour + 1) <= now:
                judged.append(JudgedHour(unit, company, day, tally, bool(record), tally.is_provided(rules.on(day))))
    return sorted(judged, key=lambda each: (each.unit.code, each.day, each.tally.hour))


def instructed_units(*, actor: Actor, month: date) -> list[str]:
    return list(
        instructions(actor=actor, month=month).order_by("unit__code").values_list("unit__code", flat=True).distinct()
    )


def hours(*, actor: Actor, month: date, unit: str = "") -> list[JudgedHour]:
    """Of one unit, or of all. Each unit's month is 43,200 minutes to judge."""
    return _judge(month, **scope(actor), **({"unit__code": unit} if unit else {}))


def standings_of(judged: list[JudgedHour], month: date) -> list[Standing]:
    """Each instructed unit against the thresholds that concern it. A day's record is owed once the day is over."""
    cases: dict[tuple[Unit, Participant, Breach], set[tuple[date, int | None]]] = {}
    today, rules = clock.today(), rulebook.on(month)
    for each in judged:
        kind = Breach.COMPENSATION if each.tally.is_compensation else Breach.CONTROL
        failed = cases.setdefault((each.unit, each.participant, kind), set())
        unrecorded = cases.setdefault((each.unit, each.participant, Breach.RECORDS), set())
        if not each.is_provided:
            failed.add((each.day, each.tally.hour))
        if not each.has_record and each.day < today:
            unrecorded.add((each.day, None))
    return [Standing(*key, sorted(found), key[2].threshold(rules)) for key, found in cases.items()]


def standings(*, actor: Actor, month: date, unit: str = "") -> list[Standing]:
    return standings_of(hours(actor=actor, month=month, unit=unit), month)


def breaches(*, actor: Actor) -> QuerySet[ReactiveBreach]:
    return ReactiveBreach.objects.filter(**scope(actor)).select_related("unit", "participant").order_by("-id")


def _latest(month: date, **only: object) -> QuerySet[Compensation]:
    rows = Compensation.objects.filter(month=month, **only).select_related("unit", "participant")
    return rows.order_by("unit_id", "-id").distinct("unit_id")


def _negative_imbalance_coefficient(rules: Rules, direction: SystemDirection) -> Decimal:
    """k of DUY 110. Settlement declares it, and lies above the markets, so it is found by its key."""
    key = "coefficient_with_system" if direction is SystemDirection.DEFICIT else "coefficient_otherwise"
    return Decimal(rules[rulebook.find(f"statements.{key}")])


def charges(month: date, **only: object) -> Iterator[Charge]:
    """SKT, ASR 45: each hour's energy, and each unit's service fee. An hour that was not provided earns nothing."""
    rows = list(_latest(month, **only))
    if not rows:
        return
    rules, prices = rulebook.on(month), system_prices(month, calendar.add_months(month, 1))
    judged = _judge(month, unit_id__in=[row.unit_id for row in rows])
    for row in rows:
        total, earned = Fraction(), False
        for each in judged:
            if each.unit != row.unit or not (each.tally.is_compensation and each.is_provided):
                continue
            day, hour, earned = each.day, each.tally.hour, True
            if not (withdrawn_wh := row.withdrawn_wh[calendar.month_hour(day, hour)]):
                continue
            if (published := prices.get((row.unit.zone_id, day, hour))) is None:
                message = msg("Compensation needs the SMP of {day}, hour {hour}, first.", day=day, hour=hour)
                raise refusal(message, "ASR 45(1)")
            k = _negative_imbalance_coefficient(rules.on(day), published.direction)
            cost = reactive.energy_cost(
                mcp_kurus=published.mcp_kurus, smp_kurus=published.smp_kurus, k=k, withdrawn_wh=withdrawn_wh
            )
            total += cost
            yield Charge(
                each.participant.pk,
                row.unit_id,
                Service.REACTIVE,
                "compensation_energy",
                msg("Energy withdrawn as a synchronous compensator"),
                rounded(cost),
                "max(NPTF, SMF) × (1 + k) × AEEÇM",
                (
                    (msg("Market clearing price (NPTF)"), price(published.mcp_kurus)),
                    (msg("System marginal price (SMF)"), price(published.smp_kurus)),
                    (msg("Negative imbalance coefficient (k)"), Figure(k)),
                    (msg("Energy withdrawn (AEEÇM)"), energy(withdrawn_wh)),
                ),
                "ASR 45(1)",
                day=day,
                hour=hour,
            )
        fee = rounded(reactive.service_fee(cost_kurus=total, usage_fee_kurus=row.usage_fee_kurus, rules=rules))
        if earned and fee:
            yield Charge(
                row.participant_id,
                row.unit_id,
                Service.REACTIVE,
                "compensation_fee",
                msg("Synchronous compensation service fee (SKHB)"),
                fee,
                "Σ max(NPTF, SMF) × (1 + k) × AEEÇM × h + TSKB",
                (
                    (msg("The month's energy cost"), lira(rounded(total))),
                    (msg("Coefficient (h)"), Figure(rules[COMPENSATION_COEFFICIENT])),
                    (msg("System usage and operating fee (TSKB)"), lira(row.usage_fee_kurus)),
                ),
                "ASR 45(3)",
            )


def own_charges(*, actor: Actor, month: date) -> list[Charge]:
    return list(charges(month, **scope(actor)))


CHARGES = [charges]
