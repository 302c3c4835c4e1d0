"""Which units may provide which service (ASR 8, 11)."""

import calendar as months
from collections.abc import Iterator
from datetime import date
from enum import StrEnum

from markets.ancillary.rules.parameters.qualification import IN_FORCE, PLANT_SIZE, RENEWAL_MONTHS, REPORT_DAYS
from markets.ancillary.rules.services import KW_PER_MW, Service, power
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from registration.rules.kinds import Connection, UnitKind


class Status(StrEnum):
    SUBMITTED = "submitted"
    ACCEPTED = "accepted"
    REJECTED = "rejected"

    @property
    def label(self) -> Message:
        return {"submitted": msg("Submitted"), "accepted": msg("Accepted"), "rejected": msg("Rejected")}[self]


class Ground(StrEnum):
    """Why a unit is suspended."""

    RENEWAL = "renewal"
    MISLEADING = "misleading"

    @property
    def label(self) -> Message:
        return msg("Renewal requested") if self is Ground.RENEWAL else msg("Misleading information")

    @property
    def article(self) -> str:
        return "ASR 8(3)" if self is Ground.RENEWAL else "ASR 63/A"


_PLANTS = (UnitKind.GENERATION, UnitKind.STORAGE)
_PROVIDERS = {
    Service.PRIMARY: _PLANTS,
    Service.SECONDARY: _PLANTS,
    Service.DEMAND_RESERVE: (UnitKind.CONSUMPTION,),
    Service.INSTANT_DEMAND: (UnitKind.CONSUMPTION,),
    Service.REACTIVE: _PLANTS,
    Service.BLACK_START: _PLANTS,
    Service.LEASING: (UnitKind.GENERATION,),
}


def force_problems(rules: Rules, field: str = "valid_from") -> Iterator[Problem]:
    if not rules[IN_FORCE]:
        message = msg("The Ancillary Services Regulation does not apply on {day}.", day=rules.day)
        yield Problem(message, place={"field": field})


def period_problems(valid_from: date, valid_to: date | None) -> Iterator[Problem]:
    if valid_to is not None and valid_to <= valid_from:
        yield Problem(msg("The period must end after it begins."), place={"field": "valid_to"})


def kind_problems(service: Service, kind: str) -> Iterator[Problem]:
    if kind not in _PROVIDERS[service]:
        message = msg("This kind of unit cannot provide this service: {service}.", service=service.label)
        yield Problem(message, "ASR 11(2)", {"field": "unit"})


def unit_problems(
    service: Service, *, kind: str, connection: str, capacity_kw: int, is_balancing: bool, rules: Rules
) -> Iterator[Problem]:
    """Storage qualifies at any size and connection; a plant or a consumer does not."""
    yield from kind_problems(service, kind)
    place = {"field": "unit"}
    if kind != UnitKind.STORAGE and connection != Connection.TRANSMISSION:
        yield Problem(msg("The unit must be connected to the transmission system."), "ASR 11(2), 31/A, 32", place)
    least_kw = rules[PLANT_SIZE] * KW_PER_MW
    if kind == UnitKind.GENERATION and not (is_balancing and capacity_kw > least_kw):
        message = msg("A plant must be a balancing unit of more than {size}.", size=power(least_kw))
        yield Problem(message, "ASR 11(2)(a)", place)


def follow_up_day(ground: Ground, rules: Rules) -> date:
    """The last day to renew the certificate (ASR 8(3)), or to report to the Authority (ASR 63/A)."""
    if ground is Ground.MISLEADING:
        return calendar.add_working_days(rules.day, rules[REPORT_DAYS])
    month = calendar.add_months(rules.day, rules[RENEWAL_MONTHS])
    return month.replace(day=min(rules.day.day, months.monthrange(month.year, month.month)[1]))
