"""The balancing power market's vocabulary."""

from enum import StrEnum

from mms.core.text import Message, msg


class Direction(StrEnum):
    """Of an offer or an instruction. Up is more generation or less consumption."""

    UP = "up"
    DOWN = "down"

    @property
    def sign(self) -> int:
        return 1 if self is Direction.UP else -1

    @property
    def label(self) -> Message:
        return msg("Up (YAL)") if self is Direction.UP else msg("Down (YAT)")


class SystemDirection(StrEnum):
    """Of a zone in an hour (DUY 101, TAG 5.2)."""

    DEFICIT = "deficit"
    SURPLUS = "surplus"
    BALANCED = "balanced"

    @property
    def label(self) -> Message:
        return _SYSTEM_LABELS[self]


_SYSTEM_LABELS = {
    SystemDirection.DEFICIT: msg("Deficit"),
    SystemDirection.SURPLUS: msg("Surplus"),
    SystemDirection.BALANCED: msg("Balanced"),
}


class PriceRule(StrEnum):
    """What sets an hour's direction and SMP."""

    TAG_0 = "tag_0"
    NET_VOLUME = "net_volume"

    @property
    def label(self) -> Message:
        if self is PriceRule.TAG_0:
            return msg("The offers accepted with tag 0")
        return msg("The net volume of all instructions, along all offers")


class Reason(StrEnum):
    """The grounds of an instruction (DUY 74; TAG 3.2.1, 3.2.2)."""

    SUPPLY_DEMAND_BALANCE = "supply_demand_balance"
    SCHEDULE_SYNCHRONISATION = "schedule_synchronisation"
    NATIONAL_SUPPLY_SECURITY = "national_supply_security"
    TRANSMISSION_FAILURE = "transmission_failure"
    TRANSMISSION_OVERLOAD = "transmission_overload"
    TRANSMISSION_MAINTENANCE = "transmission_maintenance"
    ANGULAR_STABILITY = "angular_stability"
    VOLTAGE_STABILITY = "voltage_stability"
    REACTIVE_POWER_SUPPORT = "reactive_power_support"
    INTERCONNECTION_SECURITY = "interconnection_security"
    SPECIAL_PROTECTION = "special_protection"
    REGIONAL_SUPPLY_SECURITY = "regional_supply_security"
    ANCILLARY_SERVICES = "ancillary_services"

    @property
    def tag(self) -> int:
        """0 for balancing the whole system, 1 for removing a congestion (TAG 2), 2 for ancillary services (DUY 74)."""
        return _REASONS[self][0]

    @property
    def label(self) -> Message:
        return _REASONS[self][1]


_REASONS = {
    Reason.SUPPLY_DEMAND_BALANCE: (0, msg("Supply and demand balance")),
    Reason.SCHEDULE_SYNCHRONISATION: (0, msg("Schedule synchronisation")),
    Reason.NATIONAL_SUPPLY_SECURITY: (0, msg("National security of supply")),
    Reason.TRANSMISSION_FAILURE: (1, msg("Transmission failure")),
    Reason.TRANSMISSION_OVERLOAD: (1, msg("Transmission overload")),
    Reason.TRANSMISSION_MAINTENANCE: (1, msg("Transmission maintenance")),
    Reason.ANGULAR_STABILITY: (1, msg("Angular stability")),
    Reason.VOLTAGE_STABILITY: (1, msg("Voltage stability")),
    Reason.REACTIVE_POWER_SUPPORT: (1, msg("Additional reactive power support")),
    Reason.INTERCONNECTION_SECURITY: (1, msg("Security of interconnection lines")),
    Reason.SPECIAL_PROTECTION: (1, msg("Special protection systems and relays")),
    Reason.REGIONAL_SUPPLY_SECURITY: (1, msg("Regional security of supply")),
    Reason.ANCILLARY_SERVICES: (2, msg("Ancillary services")),
}


class DoubtKind(StrEnum):
    """What is missing from a unit's submission, or looks wrong (DUY 68(1)(b))."""

    NO_SCHEDULE = "no_schedule"
    NO_OFFERS = "no_offers"
    NO_QUARTER_HOURS = "no_quarter_hours"
    CAPACITY_NOT_OFFERED = "capacity_not_offered"
    NOT_CORRECTED = "not_corrected"
    SIMILAR_DAY = "similar_day"


class Step(StrEnum):
    """The market's events on the timetable."""

    CLOSE_GATE = "balancing.close_gate"
    CONFIRM_SUBMISSIONS = "balancing.confirm_submissions"
    PUBLISH_PRICE = "balancing.publish_price"
    CLOSE_AGREEMENT = "balancing.close_agreement"


class State(StrEnum):
    """Of an instruction at a given time."""

    PENDING = "pending"
    IN_FORCE = "in_force"
    ENDED = "ended"
    CANCELLED = "cancelled"

    @property
    def label(self) -> Message:
        return _STATE_LABELS[self]


_STATE_LABELS = {
    State.PENDING: msg("Not yet begun"),
    State.IN_FORCE: msg("In force"),
    State.ENDED: msg("Ended"),
    State.CANCELLED: msg("Cancelled"),
}
