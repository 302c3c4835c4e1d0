"""Leasing tenders, the leases that they led to, and what those earn or owe (ASR 52-58)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from django.db.models import QuerySet

from markets.ancillary.models.grid import CapacityNeed, Lease, LeaseMonth, MinimumHours, Prequalification
from markets.ancillary.models.tenders import Bid, Tender
from markets.ancillary.queries.readers import READERS, own_id, scope
from markets.ancillary.queries.tenders import standing_bids
from markets.ancillary.rules import leasing
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.services import KW_PER_MW, Service
from markets.balancing.models.submissions import Offer
from markets.balancing.queries.submissions import levels_of, standing
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import Levels
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, not_found
from mms.core.quantities import lira, price, rounded
from mms.core.text import msg
from registration.models import UnitRegistration


def tenders(*, actor: Actor) -> QuerySet[Tender]:
    actor.require(*READERS)
    return Tender.objects.filter(service=Service.LEASING).order_by("-id")


def tender(*, actor: Actor, tender_id: int) -> Tender:
    if (row := tenders(actor=actor).filter(pk=tender_id).first()) is None:
        raise not_found(msg("There is no leasing tender {number}.", number=tender_id))
    return row


def need(*, actor: Actor, tender_id: int) -> CapacityNeed | None:
    return CapacityNeed.objects.filter(tender=tender(actor=actor, tender_id=tender_id)).first()


def minimum_hours(*, actor: Actor, tender_id: int) -> QuerySet[MinimumHours]:
    return MinimumHours.objects.filter(tender=tender(actor=actor, tender_id=tender_id)).order_by("fuel")


def applications(*, actor: Actor, tender_id: int) -> QuerySet[Prequalification]:
    rows = Prequalification.objects.filter(tender=tender(actor=actor, tender_id=tender_id), **scope(actor))
    return rows.select_related("unit", "participant").order_by("id")


def qualified(tender_id: int, unit_id: int) -> Prequalification | None:
    rows = Prequalification.objects.filter(unit_id=unit_id, tender_id=tender_id, is_qualified=True)
    return rows.select_related("minimum").first()


def application_behind(bid: Bid) -> Prequalification:
    application = qualified(bid.tender_id, bid.unit_id or 0)
    assert application, "Only pre-qualified units bid, and a decision is never changed."
    return application


def unit_price(tender: Tender, bid: Bid) -> Fraction:
    """BKKBF, by which bids are ranked."""
    return _unit_price(tender, bid, application_behind(bid))


def _unit_price(tender: Tender, bid: Bid, application: Prequalification) -> Fraction:
    return leasing.unit_price(
        energy_kurus=bid.prices_kurus[0],
        annual_kurus=bid.terms["annual_price"],
        capacity_mw=bid.volumes_kw[0] // KW_PER_MW,
        year_hours=application.minimum.year_hours,
        k_e4=tender.terms["energy_weight"],
    )


class Ranked(NamedTuple):
    bid: Bid
    unit_price_kurus: int


def ranking(*, actor: Actor, tender_id: int) -> list[Ranked]:
    """Cheapest first. A bidder sees its own bids; the system operator sees all once bidding has closed."""
    row, own = tender(actor=actor, tender_id=tender_id), own_id(actor)
    if own is None and (actor.role is not Role.SYSTEM_OPERATOR or clock.now() < row.closes_at):
        return []
    invited = Prequalification.objects.filter(tender=row, is_qualified=True).select_related("minimum")
    behind: dict[int | None, Prequalification] = {each.unit_id: each for each in invited}
    priced = [(_unit_price(row, bid, behind[bid.unit_id]), bid) for bid in standing_bids(row, own)]
    return [Ranked(bid, rounded(exact)) for exact, bid in sorted(priced, key=lambda pair: pair[0])]


def leases_during(first: date, end: date, **only: object) -> QuerySet[Lease]:
    rows = Lease.objects.filter(agreement__valid_from__lt=end, agreement__valid_to__gt=first, **only)
    return rows.select_related("agreement__participant", "unit", "minimum").order_by("id")


def offer_problems(
    day: date, offers: Sequence[tuple[UnitRegistration, Levels]], mcp_kurus: Mapping[tuple[int, date], list[int]]
) -> list[Problem]:
    """A leased plant's up offers above its ceiling (ASR 52(7))."""
    prices = dict(leases_during(day, day + calendar.DAY).values_list("unit_id", "energy_price_kurus"))
    return [
        problem
        for row, levels in offers
        if row.unit_id in prices
        for problem in _above_ceiling(row.unit.code, levels, prices[row.unit_id], mcp_kurus[row.unit.zone_id, day])
    ]


def _above_ceiling(unit: str, levels: Levels, energy_kurus: int, mcp_kurus: Sequence[int]) -> Iterator[Problem]:
    for hour, mcp in enumerate(mcp_kurus):
        ceiling = leasing.offer_ceiling(energy_kurus=energy_kurus, mcp_kurus=mcp)
        for level, step in enumerate(levels.get((hour, Direction.UP), ()), 1):
            if step.price_kurus > ceiling:
                message = msg(
                    "Hour {hour}, level {level}: {unit} is leased, and may offer at no more than {ceiling}.",
                    hour=hour,
                    level=level,
                    unit=unit,
                    ceiling=price(ceiling),
                )
                place: dict[str, str | int] = {"unit": unit, "hour": hour, "level": level}
                yield Problem(message, "ASR 52(7)", {**place, "direction": Direction.UP.value, "field": "price"})


class LeasedMonth(NamedTuple):
    """A lease's month. `worked_hours` is None until it is entered; `unoffered` has the past days without offers."""

    lease: Lease
    month_hours: int
    worked_hours: int | None
    excused_days: list[date]
    unoffered: list[date]


def _months(month: date, **only: object) -> list[LeasedMonth]:
    end = calendar.add_months(month, 1)
    leases = list(leases_during(month, end, **only))
    if not leases:
        return []
    days, today, unit_ids = calendar.days(month, end), clock.today(), [lease.unit_id for lease in leases]
    offered = {(row.unit_id, row.day) for row in standing(Offer, days, unit_id__in=unit_ids) if levels_of(row)}
    entered = {row.unit_id: row for row in LeaseMonth.objects.filter(month=month, unit_id__in=unit_ids).order_by("id")}
    found = []
    for lease in leases:
        row, held = entered.get(lease.unit_id), [day for day in days if lease.agreement.holds_on(day)]
        excused = row.excused_days if row else []
        unoffered = [day for day in held if day <= today and day not in excused and (lease.unit_id, day) not in offered]
        share = Fraction(len(held), len(days))
        hours = rounded(lease.minimum.hours[month.month - 1] * share)
        found.append(LeasedMonth(lease, hours, row.worked_hours if row else None, excused, unoffered))
    return found


def leased_months(*, actor: Actor, month: date) -> list[LeasedMonth]:
    return _months(month, **scope(actor, "agreement__participant_id"))


def charges(month: date, **only: object) -> Iterator[Charge]:
    """BKKT and BKKYGB. A month that earns nothing has a charge of nothing, which says why."""
    for each in _months(month, **only):
        lease, worked, year_hours = each.lease, each.worked_hours, each.lease.minimum.year_hours
        who = (lease.agreement.participant_id, lease.unit_id, Service.LEASING)
        terms = {"annual_kurus": lease.annual_price_kurus, "month_hours": each.month_hours, "year_hours": year_hours}
        inputs = (
            (msg("Annual capacity price (YKTF)"), lira(lease.annual_price_kurus)),
            (msg("The month's minimum hours (AÜS)"), each.month_hours),
            (msg("The year's minimum hours (TYÜS)"), year_hours),
            (msg("Hours worked (FÜS)"), worked or 0),
            (msg("Days without a balancing offer"), len(each.unoffered)),
        )
        if worked is None:
            reason = msg("Not paid: the hours worked are not entered")
        elif each.unoffered:
            reason = msg("Not paid: no balancing offer for {day}", day=each.unoffered[0])
        elif not leasing.has_worked_enough(worked_hours=worked, month_hours=each.month_hours, rules=rulebook.on(month)):
            reason = msg("Not paid: too few hours worked")
        else:
            fee, title = leasing.capacity_fee(**terms), msg("Leased capacity (BKKT)")
            yield Charge(*who, "lease_capacity", title, fee, "YKTF × AÜS / TYÜS", inputs, "ASR 57")
            if fee := leasing.shortfall_fee(worked_hours=worked, **terms):
                title, formula = msg("Hours short of the minimum (BKKYGB)"), "−(AÜS − FÜS) × YKTF / TYÜS"
                yield Charge(*who, "lease_non_fulfilment", title, -fee, formula, inputs, "ASR 58(2)")
            continue
        yield Charge(*who, "lease_capacity", reason, 0, "0", inputs, "ASR 58(1)")


def own_charges(*, actor: Actor, month: date) -> list[Charge]:
    return list(charges(month, **scope(actor, "agreement__participant_id")))


CHARGES = [charges]
OFFER_CHECKS = [offer_problems]
