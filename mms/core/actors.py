"""Who is asking. Every operation and scoped query takes an `Actor`, whichever door it came through."""

from dataclasses import dataclass
from enum import StrEnum

from mms.core.errors import Forbidden, Problem
from mms.core.text import Message, msg


class Role(StrEnum):
    PARTICIPANT = "participant"
    SYSTEM_OPERATOR = "system_operator"
    MARKET_OPERATOR = "market_operator"
    METER_READER = "meter_reader"
    BANK = "bank"
    TIMETABLE = "timetable"
    """The system itself, running a timed step. No user has this role."""

    @property
    def label(self) -> Message:
        return _ROLE_LABELS[self]


class Duty(StrEnum):
    """What a participant's user may do beyond reading."""

    ADMINISTER = "administer"
    TRADE = "trade"
    FINANCE = "finance"

    @property
    def label(self) -> Message:
        return _DUTY_LABELS[self]


_ROLE_LABELS = {
    Role.PARTICIPANT: msg("Participant"),
    Role.SYSTEM_OPERATOR: msg("System operator"),
    Role.MARKET_OPERATOR: msg("Market operator"),
    Role.METER_READER: msg("Meter reader"),
    Role.BANK: msg("Central settlement bank"),
    Role.TIMETABLE: msg("Timetable"),
}
_DUTY_LABELS = {Duty.ADMINISTER: msg("Administrator"), Duty.TRADE: msg("Trader"), Duty.FINANCE: msg("Finance")}

ACCOUNT_ROLES = tuple(role for role in Role if role is not Role.TIMETABLE)
"""Everybody who signs in."""
USER_ROLES = tuple(role for role in ACCOUNT_ROLES if role is not Role.BANK)
"""Those who take part in the market or run it. The bank gets only what names it."""
OPERATORS = (Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR)


@dataclass(frozen=True)
class Actor:
    """`participant_id` is set for a participant's user; `region_id` for a meter reader bound to one region."""

    role: Role
    name: str
    user_id: int | None = None
    participant_id: int | None = None
    region_id: int | None = None
    duties: frozenset[Duty] = frozenset()

    def require(self, *roles: Role) -> None:
        if self.role not in roles:
            raise Forbidden(Problem(msg("This is not open to your role, {role}.", role=self.role.label)))

    def require_participant(self, duty: Duty | None = None) -> int:
        """The id of the participant that this user acts for. Writing takes a duty; reading takes none."""
        self.require(Role.PARTICIPANT)
        if duty is not None and duty not in self.duties:
            raise Forbidden(Problem(msg("This needs the {duty} right. Ask your administrator.", duty=duty.label)))
        assert self.participant_id is not None
        return self.participant_id


TIMETABLE = Actor(Role.TIMETABLE, "timetable")
