"""What was found of black-start units, and what they earn or owe (ASR 50, 51)."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

from markets.ancillary.models.grid import BlackStartFinding, BlackStartUse
from markets.ancillary.queries.coverage import covered
from markets.ancillary.queries.readers import own_id, scope
from markets.ancillary.rules import black_start
from markets.ancillary.rules.black_start import Finding
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.parameters.grid import BLACK_START_FEE_SHARE
from markets.ancillary.rules.services import Service, power
from markets.dayahead.queries import prices_on
from mms.core import calendar, rulebook
from mms.core.actors import Actor
from mms.core.quantities import Figure, divide, energy, lira, price, to_decimal
from mms.core.text import msg


def found(month: date, **only: object) -> list[BlackStartFinding]:
    """The latest finding for each day and unit."""
    rows = BlackStartFinding.objects.filter(day__gte=month, day__lt=calendar.add_months(month, 1), **only)
    return list(rows.select_related("unit", "participant").order_by("day", "unit_id", "-id").distinct("day", "unit_id"))


def findings(*, actor: Actor, month: date) -> list[BlackStartFinding]:
    return found(month, **scope(actor))


def _use_charge(use: BlackStartUse) -> Charge:
    who = (use.participant_id, use.unit_id, Service.BLACK_START)
    if not use.energy_wh:
        return Charge(
            *who,
            "black_start_fuel",
            msg("Fuel used for a black start"),
            black_start.fuel_cost(fuel_e3=use.fuel_e3, price_kurus=use.fuel_price_kurus),
            "KYM × BYBF",
            (
                (msg("Fuel used (KYM)"), Figure(to_decimal(use.fuel_e3, 3))),
                (msg("Fuel price (BYBF)"), lira(use.fuel_price_kurus)),
            ),
            "ASR 50(1)",
            day=use.day,
        )
    mcp = prices_on(zone_id=use.unit.zone_id, day=use.day)
    assert mcp, "Electricity is declared only for a day with final prices."
    return Charge(
        *who,
        "black_start_electricity",
        msg("Stored electricity used for a black start"),
        black_start.electricity_cost(energy_wh=use.energy_wh, mcp_kurus=mcp),
        "KEM × OPTF = KEM × Σ PTF / n",
        (
            (msg("Electricity used (KEM)"), energy(use.energy_wh)),
            (msg("Sum of the day's prices (Σ PTF)"), price(sum(mcp))),
            (msg("Hours in the day (n)"), len(mcp)),
        ),
        "ASR 50(3)",
        day=use.day,
    )


def _fee_charge(row: BlackStartFinding) -> Charge:
    rules = rulebook.on(row.day)
    return Charge(
        row.participant_id,
        row.unit_id,
        Service.BLACK_START,
        "black_start_non_fulfilment",
        msg("Black start not provided, so nothing is paid for the month"),
        -black_start.non_fulfilment_fee(tariff_kurus=row.tariff_kurus, capacity_kw=row.capacity_kw, rules=rules),
        "−s × T × P",
        (
            (msg("Share (s)"), Figure(rules[BLACK_START_FEE_SHARE])),
            (msg("Highest fixed system usage tariff, per MW and year (T)"), lira(row.tariff_kurus)),
            (msg("Installed power (P)"), power(row.capacity_kw)),
        ),
        "ASR 51(1)",
        day=row.day,
    )


def charges(month: date) -> Iterator[Charge]:
    """OSTT. A company with a violation is paid nothing for the month, and owes one fee for each unit at fault."""
    end = calendar.add_months(month, 1)
    days, seen = covered(Service.BLACK_START, month, end), found(month)
    faults: dict[tuple[int, int], BlackStartFinding] = {}
    for row in seen:
        if black_start.is_violation(Finding(row.finding), is_excused=bool(row.excuse)):
            faults.setdefault((row.participant_id, row.unit_id), row)
    yield from map(_fee_charge, faults.values())
    unpaid = {participant_id for participant_id, _ in faults}
    for (unit_id, agreement), count in Counter(pair for units in days.values() for pair in units.items()).items():
        if agreement.participant_id not in unpaid and agreement.price_kurus:
            yield Charge(
                agreement.participant_id,
                unit_id,
                Service.BLACK_START,
                "black_start_fee",
                msg("Black-start service fee (OSTHB)"),
                divide(agreement.price_kurus * count, len(days)),
                "OSTHB × d / n",
                (
                    (msg("Monthly fee in the agreement (OSTHB)"), lira(agreement.price_kurus)),
                    (msg("Days covered (d)"), count),
                    (msg("Days in the month (n)"), len(days)),
                ),
                "ASR 50",
            )
    started = {(row.day, row.unit_id) for row in seen if row.finding == Finding.RESTORED}
    uses = BlackStartUse.objects.filter(day__gte=month, day__lt=end).select_related("unit")
    for use in uses.order_by("day", "unit_id", "-id").distinct("day", "unit_id"):
        if (use.day, use.unit_id) in started and use.participant_id not in unpaid:
            yield _use_charge(use)


def own_charges(*, actor: Actor, month: date) -> list[Charge]:
    own = own_id(actor)
    return [charge for charge in charges(month) if own in (None, charge.participant_id)]


CHARGES = [charges]
