"""What a settlement unit stands for, and whether it must balance (DUY 21, 22, 28, 31)."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from enum import StrEnum

from mms.core.errors import Problem
from mms.core.quantities import FACTOR_ONE
from mms.core.text import Message, msg
from registration.rules.kinds import Fuel, Licence, UnitKind

_EXEMPT_FUELS = {Fuel.RIVER, Fuel.WIND, Fuel.SOLAR, Fuel.WAVE, Fuel.TIDAL, Fuel.GEOTHERMAL}
_MOST_MINUTES = 7 * 24 * 60


class _Labelled(StrEnum):
    @property
    def label(self) -> Message:
        return _LABELS[self]


class Category(_Labelled):
    """The cases of DUY 21(2) and (5) that a unit's kind does not tell apart."""

    BALANCING_CONSUMER = "balancing_consumer"
    ELIGIBLE_CONSUMER = "eligible_consumer"
    AUTOPRODUCER_CONSUMER = "autoproducer_consumer"
    DISTRIBUTION_REGION = "distribution_region"
    COGENERATION = "cogeneration"
    SYNCHRONOUS = "synchronous"


class Obligation(_Labelled):
    OBLIGED = "obliged"
    EXEMPT = "exempt"
    ON_REQUEST = "on_request"
    EXCLUDED = "excluded"


class Stage(_Labelled):
    AWAITING_LEADER = "awaiting_leader"
    IN_REVIEW = "in_review"
    APPROVED = "approved"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"


class Paper(_Labelled):
    """DUY 28(1). The application itself is the registration form."""

    DIAGRAM = "diagram"
    CONNECTION_AGREEMENT = "connection_agreement"
    LICENCE = "licence"
    ACCEPTANCE = "acceptance"


ALWAYS_NEEDED = (Paper.DIAGRAM, Paper.CONNECTION_AGREEMENT)
OPEN_STAGES = (Stage.AWAITING_LEADER, Stage.IN_REVIEW)
_KINDS = {Category.COGENERATION: UnitKind.GENERATION, Category.SYNCHRONOUS: UnitKind.INTERCONNECTION}
_LABELS: dict[str, Message] = {
    Category.BALANCING_CONSUMER: msg("Consumption that must balance"),
    Category.ELIGIBLE_CONSUMER: msg("Eligible consumers"),
    Category.AUTOPRODUCER_CONSUMER: msg("An autoproducer's consumption"),
    Category.DISTRIBUTION_REGION: msg("Distribution region, or part of one"),
    Category.COGENERATION: msg("Cogeneration"),
    Category.SYNCHRONOUS: msg("Synchronous parallel connection"),
    Obligation.OBLIGED: msg("Must be a balancing unit (DUY 22(2))"),
    Obligation.EXEMPT: msg("Exempt, but may apply (DUY 22(4))"),
    Obligation.ON_REQUEST: msg("May apply (DUY 22(2))"),
    Obligation.EXCLUDED: msg("Cannot be a balancing unit"),
    Stage.AWAITING_LEADER: msg("Waits for the group's leader"),
    Stage.IN_REVIEW: msg("In review"),
    Stage.APPROVED: msg("Approved"),
    Stage.REFUSED: msg("Refused"),
    Stage.WITHDRAWN: msg("Withdrawn"),
    Paper.DIAGRAM: msg("Approved single line diagram"),
    Paper.CONNECTION_AGREEMENT: msg("Connection agreement"),
    Paper.LICENCE: msg("Generation licence, unless already given"),
    Paper.ACCEPTANCE: msg("Minute of provisional acceptance"),
}


@dataclass(frozen=True)
class Technical:
    """What the system operator reviews (DUY 31(3))."""

    min_stable_kw: int
    ramp_up_kw_per_minute: int
    ramp_down_kw_per_minute: int
    start_minutes: int
    min_up_minutes: int
    min_down_minutes: int


def obligation(kind: str, fuel: str, category: str) -> Obligation:
    if kind == UnitKind.INTERCONNECTION or category == Category.DISTRIBUTION_REGION:
        return Obligation.EXCLUDED
    if kind == UnitKind.GENERATION:
        return Obligation.EXEMPT if fuel in _EXEMPT_FUELS or category == Category.COGENERATION else Obligation.OBLIGED
    return Obligation.OBLIGED if category == Category.BALANCING_CONSUMER else Obligation.ON_REQUEST


def check_stage(stage: str, *allowed: Stage) -> Iterator[Problem]:
    if stage not in allowed:
        yield Problem(msg("That cannot be done now. The application's state is: {state}.", state=Stage(stage).label))


def needed_papers(kind: UnitKind) -> list[Paper]:
    return [*ALWAYS_NEEDED, *([Paper.ACCEPTANCE] if kind is UnitKind.GENERATION else [])]


def check_category(kind: UnitKind, category: Category | None) -> Iterator[Problem]:
    if category and _KINDS.get(category, UnitKind.CONSUMPTION) is not kind:
        message = msg(
            "“{category}” does not fit a unit of the kind “{kind}”.", category=category.label, kind=kind.label
        )
        yield Problem(message, "DUY 21(2)", {"field": "category"})


def check_holder(category: str, licence: str, *, is_balancing: bool) -> Iterator[Problem]:
    if category == Category.SYNCHRONOUS and licence != Licence.TRANSMISSION:
        message = msg("A synchronous connection stands in the transmission company's account.")
        yield Problem(message, "DUY 21(5)", {"field": "participant"})
    if category == Category.DISTRIBUTION_REGION and is_balancing:
        yield Problem(msg("A distribution region cannot be a balancing unit."), "DUY 22(2)", {"field": "is_balancing"})


def check_unlicensed(kind: str, licence: str, *, is_balancing: bool) -> Iterator[Problem]:
    if licence == Licence.UNLICENSED and (is_balancing or kind not in (UnitKind.STORAGE, UnitKind.CONSUMPTION)):
        message = msg("Without a licence, a company holds only storage or consumption, and no balancing unit.")
        yield Problem(message, "ASR 10(2)", {"field": "participant"})


def check_shares(shares_e8: Mapping[str, int]) -> Iterator[Problem]:
    if len(shares_e8) < 2 or min(shares_e8.values()) <= 0 or sum(shares_e8.values()) != FACTOR_ONE:
        message = msg("Give two or more participants, with shares above 0 that add up to 1.")
        yield Problem(message, "DUY 21(4)", {"field": "shares"})


def check_technical(technical: Technical, capacity_kw: int) -> Iterator[Problem]:
    for field, value in asdict(technical).items():
        if field.endswith("_minutes"):
            fits, message = 0 <= value <= _MOST_MINUTES, msg("Give 0 to {limit} minutes.", limit=_MOST_MINUTES)
        elif field.startswith("ramp"):
            fits, message = 0 < value <= capacity_kw, msg("Give more than 0, and at most the unit's capacity.")
        else:
            fits, message = 0 <= value <= capacity_kw, msg("Give 0 or more, and at most the unit's capacity.")
        if not fits:
            yield Problem(message, "DUY 31(2)", {"field": field})
