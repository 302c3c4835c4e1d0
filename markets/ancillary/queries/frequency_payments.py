"""A month's charges for frequency control, one for each obligation and hour, with their working."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from markets.ancillary.queries.monitoring import Verdict, judged
from markets.ancillary.rules import frequency_payments, imbalance_refund
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.monitoring import Outcome
from markets.ancillary.rules.parameters.monitoring import PRIMARY_FEE
from markets.ancillary.rules.services import Service, capacity_price, power
from mms.core import calendar, rulebook
from mms.core.parameters import Rules
from mms.core.quantities import Figure, energy, lira, price
from mms.core.text import Message, msg
from registration.models import UnitRegistration

_Inputs = tuple[tuple[Message | str, object], ...]


def _findings(verdict: Verdict) -> _Inputs:
    found: _Inputs = ((msg("Monitoring"), verdict.outcome.label),)
    if verdict.reading is None or verdict.source is None:
        return found
    outside = verdict.reading.outside_seconds
    return (*found, (msg("Seconds outside the band"), outside), (msg("Data from"), verdict.source.label))


def _payment(verdict: Verdict) -> Charge:
    """It goes to the company that won the reserve. After a transfer, it says nothing of the other's unit."""
    owed, provided = verdict.obligation, verdict.outcome is Outcome.PROVIDED
    is_own, is_primary = owed.awardee_id == owed.participant_id, owed.service == Service.PRIMARY
    volume, rate = ("PRM", "PKB") if is_primary else ("SRM", "SKB")
    return Charge(
        participant_id=owed.awardee_id,
        unit_id=owed.unit_id if is_own else None,
        service=Service(owed.service),
        item="additional_capacity" if owed.is_additional else "capacity",
        title=msg("Additional reserve, paid as bid") if owed.is_additional else msg("Capacity payment"),
        amount_kurus=frequency_payments.capacity_payment_kurus(
            reserve_kw=owed.reserve_kw, price_kurus=owed.price_kurus, provided=provided
        ),
        formula=f"{volume} × {rate} × KS",
        inputs=(
            (volume, power(owed.reserve_kw)),
            (rate, capacity_price(owed.price_kurus)),
            ("KS", int(provided)),
            *(_findings(verdict) if is_own else ((msg("Transferred to"), verdict.participant),)),
        ),
        article="ASR 19" if is_primary else "ASR 27",
        day=owed.day,
        hour=owed.hour,
        reserve_kw=owed.reserve_kw,
        price_kurus=owed.price_kurus,
    )


def _primary_fee(verdict: Verdict, rules: Rules) -> Charge:
    owed, percent = verdict.obligation, Figure(Decimal(rules[PRIMARY_FEE]), "%")
    fee_kurus = frequency_payments.primary_fee_kurus(
        reserve_kw=owed.reserve_kw, price_kurus=owed.price_kurus, rules=rules
    )
    return Charge(
        participant_id=owed.participant_id,
        unit_id=owed.unit_id,
        service=Service.PRIMARY,
        item="non_fulfilment",
        title=msg("Non-fulfilment fee"),
        amount_kurus=-fee_kurus,
        formula=f"−PRM × PKB × {rules[PRIMARY_FEE]}%",
        inputs=(
            ("PRM", power(owed.reserve_kw)),
            ("PKB", capacity_price(owed.price_kurus)),
            (msg("Rate of the fee"), percent),
            *_findings(verdict),
        ),
        article="ASR 30(1)",
        day=owed.day,
        hour=owed.hour,
        reserve_kw=owed.reserve_kw,
        price_kurus=owed.price_kurus,
    )


def _replacement_costs(secondary: Sequence[Verdict]) -> Iterator[Charge]:
    """For one hour's secondary obligations. The working gives totals, and nobody's bid by name."""
    failed = [verdict for verdict in secondary if verdict.outcome.is_breach]
    bought = [v for v in secondary if v.obligation.is_additional and v.outcome is Outcome.PROVIDED]
    additional_kw = sum(verdict.obligation.reserve_kw for verdict in bought)
    additional_kurus = sum(_payment(verdict).amount_kurus for verdict in bought)
    failed_kw = [verdict.obligation.reserve_kw for verdict in failed]
    shares = frequency_payments.replacement_shares_kurus(
        failed_kw=failed_kw, additional_kw=additional_kw, additional_kurus=additional_kurus
    )
    for verdict, share_kurus in zip(failed, shares, strict=True):
        if share_kurus:
            owed = verdict.obligation
            yield Charge(
                participant_id=owed.participant_id,
                unit_id=owed.unit_id,
                service=Service.SECONDARY,
                item="replacement",
                title=msg("Cost of replacement reserve"),
                amount_kurus=-share_kurus,
                formula="−C × SRM / max(A, F)",
                inputs=(
                    (msg("C, paid for the hour's additional reserve"), lira(additional_kurus)),
                    (msg("SRM, the reserve not provided"), power(owed.reserve_kw)),
                    (msg("A, the hour's additional reserve"), power(additional_kw)),
                    (msg("F, all reserve not provided in the hour"), power(sum(failed_kw))),
                    *_findings(verdict),
                ),
                article="ASR 31(2)",
                day=owed.day,
                hour=owed.hour,
                reserve_kw=owed.reserve_kw,
            )


def frequency_charges(month: date) -> Iterator[Charge]:
    """An hour that was not provided keeps its payment of zero, which says why."""
    if not (verdicts := judged(month, calendar.add_months(month, 1))):
        return
    rules = rulebook.on(month)
    secondary: dict[tuple[date, int], list[Verdict]] = defaultdict(list)
    for verdict in verdicts:
        owed = verdict.obligation
        yield _payment(verdict)
        if owed.service == Service.SECONDARY:
            secondary[owed.day, owed.hour].append(verdict)
        elif verdict.outcome.is_breach:
            yield _primary_fee(verdict, rules.on(owed.day))
    for of_hour in secondary.values():
        yield from _replacement_costs(of_hour)


CHARGES = [frequency_charges]


class RefundBasis(NamedTuple):
    """An hour in which a balancing unit provided secondary control, and the energy of its response."""

    participant_id: int
    unit_id: int
    unit: str
    day: date
    hour: int
    reserve_kw: int
    response_wh: int


class RefundFacts(NamedTuple):
    """What the energy settlement knows of that hour: DM, the prices and the imbalance coefficients."""

    imbalance_wh: int
    mcp_kurus: int
    smp_kurus: int
    k: Decimal
    l: Decimal  # noqa: E741


def refund_bases(month: date) -> list[RefundBasis]:
    """ASR 28(1), (3). The refund goes to the unit's owner, whose imbalance it is."""
    end = calendar.add_months(month, 1)
    provided: dict[RefundBasis, int] = defaultdict(int)
    for verdict in judged(month, end):
        owed, reading = verdict.obligation, verdict.reading
        if owed.service == Service.SECONDARY and verdict.outcome is Outcome.PROVIDED and reading and owed.unit_id:
            key = RefundBasis(
                owed.participant_id, owed.unit_id, verdict.unit, owed.day, owed.hour, 0, reading.response_wh
            )
            provided[key] += owed.reserve_kw
    balancing: dict[int, list[UnitRegistration]] = defaultdict(list)
    registrations = UnitRegistration.objects.during(month, end)
    for row in registrations.filter(is_balancing=True, unit_id__in={basis.unit_id for basis in provided}):
        balancing[row.unit_id].append(row)
    return [
        basis._replace(reserve_kw=reserve_kw)
        for basis, reserve_kw in provided.items()
        if any(row.holds_on(basis.day) for row in balancing[basis.unit_id])
    ]


def refund_charges(month: date, facts: Callable[[RefundBasis], RefundFacts | None]) -> Iterator[Charge]:
    """The caller brings the facts, since markets know nothing of settlement. None means no refund for that hour."""
    for basis in refund_bases(month):
        if not basis.response_wh or (known := facts(basis)) is None:
            continue
        energy_wh = imbalance_refund.refundable_wh(
            response_wh=basis.response_wh, reserve_kw=basis.reserve_kw, imbalance_wh=known.imbalance_wh
        )
        if not energy_wh:
            continue
        is_short = energy_wh < 0
        yield Charge(
            participant_id=basis.participant_id,
            unit_id=basis.unit_id,
            service=Service.SECONDARY,
            item="imbalance_refund",
            title=msg("Imbalance refund"),
            amount_kurus=imbalance_refund.refund_kurus(
                energy_wh=energy_wh, mcp_kurus=known.mcp_kurus, smp_kurus=known.smp_kurus, k=known.k, l=known.l
            ),
            formula="GÖDM × (PTF − max(SMF, PTF) × (1 + k))" if is_short else "GÖDM × (PTF − min(SMF, PTF) × (1 − l))",
            inputs=(
                (msg("Response to the AGC signal"), energy(basis.response_wh)),
                (msg("Secondary reserve"), power(basis.reserve_kw)),
                (msg("DM, the unit's imbalance"), energy(known.imbalance_wh)),
                (msg("GÖDM, the smallest of the three"), energy(energy_wh)),
                ("PTF", price(known.mcp_kurus)),
                ("SMF", price(known.smp_kurus)),
                ("k", Figure(known.k)) if is_short else ("l", Figure(known.l)),
            ),
            article="ASR 28",
            day=basis.day,
            hour=basis.hour,
        )
