"""Demand-side reserve (ASR 31/A–31/F) and instant demand control (ASR 32–38)."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from markets.ancillary.rules.parameters.demand import FINE_HOURS, OUTAGE_NOTICE, SHORTEST_AGREEMENT
from markets.ancillary.rules.services import KW_PER_MW, Service, power
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_KWH, divide
from mms.core.text import Message, msg

SERVICES = (Service.DEMAND_RESERVE, Service.INSTANT_DEMAND)
NOMINAL_MHZ, LOWEST_MHZ = 50_000, 45_000
MAX_REASON = 500


class Decision(StrEnum):
    PENDING = "pending"
    ACCEPTED = "accepted"
    REJECTED = "rejected"

    @property
    def label(self) -> Message:
        return {"pending": msg("Pending"), "accepted": msg("Accepted"), "rejected": msg("Rejected")}[self]


class Outcome(StrEnum):
    AWAITED = "awaited"
    DELIVERED = "delivered"
    SHORT = "short"
    AT_FAULT = "at_fault"
    CANCELLED = "cancelled"

    @property
    def label(self) -> Message:
        return {
            "awaited": msg("Not recorded yet"),
            "delivered": msg("Delivered"),
            "short": msg("Short"),
            "at_fault": msg("At fault"),
            "cancelled": msg("Cancelled"),
        }[self]


class Terms(NamedTuple):
    """What the tender document settles (ASR 31/B(1)(b), 33). A term that it leaves out does not bind."""

    notice_minutes: int = 0
    max_instructions: int | None = None
    tolerance_percent: int = 0
    shortfall_fee_kurus: int = 0
    trigger_mhz: int = NOMINAL_MHZ
    least_consumption_mwh: int = 0


def minutes_by_hour(starts_at: datetime, ends_at: datetime) -> Iterator[tuple[date, int, int]]:
    """TTYHS and TKHS: the day, hour and minutes of each hour that a span touches."""
    while starts_at < ends_at:
        day, hour = calendar.hour_of(starts_at)
        until = min(ends_at, calendar.hour_start(day, hour + 1))
        yield day, hour, (until - starts_at) // calendar.MINUTE
        starts_at = until


def load_change(*, baseline_kw: int, load_kw: int, called_kw: int) -> int:
    """TTYTM and TKKYM: the fall from the basic consumption value, up to what was called for (ASR 31/B(1)(f))."""
    return min(max(baseline_kw - load_kw, 0), called_kw)


def energy_wh(*, kw: int, minutes: int) -> int:
    return divide(kw * WH_PER_KWH * minutes, 60)


def amount(*, kw: int, price_kurus: int, minutes: int) -> int:
    """MW × price × minutes / 60, the shape of every term of ASR 31/D and 37."""
    return divide(kw * price_kurus * minutes, KW_PER_MW * 60)


def reserve_energy_price(*, mcp_kurus: int, smp_kurus: int) -> int:
    """maks(NPTF, SMF), ASR 31/D."""
    return max(mcp_kurus, smp_kurus)


def chargeable_shortfall(*, called_kw: int, delivered_kw: int, tolerance_percent: int) -> int:
    """ASR 31/F: nothing up to the agreement's tolerance; beyond it, all that is missing."""
    missing_kw = called_kw - delivered_kw
    return missing_kw if missing_kw * 100 > called_kw * tolerance_percent else 0


def fine(*, rules: Rules, reserve_kw: int, price_kurus: int) -> int:
    """ASR 38(1): one hour's service at the bid's volume and price."""
    return amount(kw=reserve_kw, price_kurus=price_kurus, minutes=60 * rules[FINE_HOURS])


def consumption_problems(*, annual_mwh: int, least_mwh: int, article: str) -> Iterator[Problem]:
    if annual_mwh <= least_mwh:
        message = msg("Only a facility that consumes more than {least} MWh a year may bid.", least=least_mwh)
        yield Problem(message, article, {"field": "annual_consumption_mwh"})


def reserve_tender_problems(terms: Mapping[str, int]) -> Iterator[Problem]:
    if terms.get("tolerance_percent", 0) > 100:
        yield Problem(msg("The tolerance is at most 100%."), "ASR 31/F", {"field": "tolerance_percent"})
    if terms.get("notice_minutes", 0) > 7 * 24 * 60:
        yield Problem(msg("The notice is at most a week."), place={"field": "notice_minutes"})
    if terms.get("max_instructions") == 0:
        yield Problem(msg("Allow at least one instruction."), place={"field": "max_instructions"})


def frequency_problems(mhz: int, field: str) -> Iterator[Problem]:
    if not LOWEST_MHZ <= mhz < NOMINAL_MHZ:
        yield Problem(msg("Give a frequency from 45 Hz, and below 50 Hz."), "ASR 33(1)(d)", {"field": field})


def duration_problems(*, rules: Rules, valid_from: date, valid_to: date) -> Iterator[Problem]:
    months = rules[SHORTEST_AGREEMENT]
    if valid_to < calendar.add_months(valid_from, months) + (valid_from.day - 1) * calendar.DAY:
        message = msg("An agreement for instant demand control covers at least {months} months.", months=months)
        yield Problem(message, "ASR 36(2)(a)", {"field": "valid_to"})


def span_problems(
    starts_at: datetime, ends_at: datetime, *, valid_from: date, valid_to: date | None, by_hour: bool
) -> Iterator[Problem]:
    if ends_at <= starts_at:
        yield Problem(msg("The end must come after the start."), place={"field": "ends_at"})
    for field, instant in (("starts_at", starts_at), ("ends_at", ends_at)):
        if instant.second or instant.microsecond or (by_hour and instant.minute):
            message = msg("Give a whole hour.") if by_hour else msg("Give a whole minute.")
            yield Problem(message, place={"field": field})
        if not calendar.day_start(valid_from) <= instant <= calendar.day_start(valid_to or calendar.LATEST_DAY):
            yield Problem(msg("This is outside the agreement's period."), place={"field": field})


def instruction_problems(
    *, terms: Terms, now: datetime, starts_at: datetime, ends_at: datetime, kw: int, reserve_kw: int, given: int
) -> Iterator[Problem]:
    """`given` counts the agreement's instructions so far."""
    earliest = now.replace(second=0, microsecond=0) + terms.notice_minutes * calendar.MINUTE
    if starts_at < earliest:
        message = msg("With the agreed notice, the earliest start is {time}.", time=earliest)
        yield Problem(message, "ASR 31/B(1)(b)", {"field": "starts_at"})
    if ends_at - starts_at > calendar.DAY:
        yield Problem(msg("One instruction lasts at most 24 hours."), place={"field": "ends_at"})
    if not 0 < kw <= reserve_kw:
        message = msg("Instruct a reduction above zero, and at most the reserve of {most}.", most=power(reserve_kw))
        yield Problem(message, "ASR 31/B(1)(f)", {"field": "called_kw"})
    if terms.max_instructions is not None and given >= terms.max_instructions:
        message = msg("The agreement's instructions are used up: it allows {count}.", count=terms.max_instructions)
        yield Problem(message, "ASR 31/B(1)(b)")


def change_problems(*, rules: Rules, now: datetime, starts_at: datetime, kw: int, most_kw: int) -> Iterator[Problem]:
    if not 0 <= kw <= most_kw or kw % KW_PER_MW:
        message = msg("Give whole megawatts, from 0 to {most}.", most=power(most_kw))
        yield Problem(message, "ASR 34(2)", {"field": "reserve_kw"})
    if kw == 0 and starts_at - now < rules[OUTAGE_NOTICE] * calendar.HOUR:
        message = msg("Hours without service are notified {hours} hours ahead.", hours=rules[OUTAGE_NOTICE])
        yield Problem(message, "ASR 38(2)", {"field": "starts_at"})
    elif starts_at < now:
        yield Problem(msg("A volume can change only for hours yet to begin."), "ASR 34(3)", {"field": "starts_at"})


def reason_problems(reason: str, *, required: bool = True) -> Iterator[Problem]:
    if (required and not reason.strip()) or len(reason) > MAX_REASON or "\0" in reason:
        yield Problem(
            msg("Give the reason, in at most {limit} characters.", limit=MAX_REASON), place={"field": "reason"}
        )
