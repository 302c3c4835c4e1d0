"""Eligible consumers' changes of supplier (DUY 30/A): the vocabulary, the deadlines, and what may be applied for."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from registration.rules import entries, parameters

APPLY = "registration.switching_applications"
PROCESS = "registration.switching_processing"
ANNOUNCE = "registration.switching_announcement"
ANSWER = "registration.switching_answers"
EFFECT = "registration.switching_effect"

MAX_BATCH = 200_000
MAX_INDEX_WH = 10**15

_BEFORE_DAY = {
    APPLY: parameters.SWITCH_APPLY,
    PROCESS: parameters.SWITCH_PROCESS,
    ANNOUNCE: parameters.SWITCH_ANNOUNCE,
    ANSWER: parameters.SWITCH_ANSWER,
}


def deadline(event: str, month: date, rules: Rules) -> datetime:
    """On the last business day before the step's day or, if the month has had none by then, on its first."""
    last = calendar.add_working_days(month.replace(day=rules[_BEFORE_DAY[event]]), -1)
    return calendar.at(max(last, calendar.add_working_days(month - calendar.DAY, 1)), rules[parameters.SWITCH_TIME])


class _Labelled(StrEnum):
    @property
    def label(self) -> Message:
        return _LABELS[self]


class SwitchKind(_Labelled):
    NEW = "new"
    CHANGE = "change"
    REMOVAL = "removal"


class SwitchState(_Labelled):
    ENTERED = "entered"
    PROCESSED = "processed"
    APPROVED = "approved"
    EFFECTIVE = "effective"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"
    LOST = "lost"
    LAPSED = "lapsed"


class Verdict(_Labelled):
    NOT_NEEDED = "not_needed"
    AWAITED = "awaited"
    APPROVED = "approved"
    SILENT = "silent"
    REJECTED = "rejected"


OPEN = (SwitchState.ENTERED, SwitchState.PROCESSED)
ALIVE = (*OPEN, SwitchState.APPROVED)
GRANTED = (SwitchState.APPROVED, SwitchState.EFFECTIVE)

_LABELS: dict[str, Message] = {
    SwitchKind.NEW: msg("New consumer"),
    SwitchKind.CHANGE: msg("Change of supplier"),
    SwitchKind.REMOVAL: msg("Removal"),
    SwitchState.ENTERED: msg("Entered"),
    SwitchState.PROCESSED: msg("Processed"),
    SwitchState.APPROVED: msg("Approved"),
    SwitchState.EFFECTIVE: msg("In effect"),
    SwitchState.REJECTED: msg("Rejected"),
    SwitchState.WITHDRAWN: msg("Withdrawn"),
    SwitchState.LOST: msg("Another claim prevailed"),
    SwitchState.LAPSED: msg("Lapsed"),
    Verdict.NOT_NEEDED: msg("Not needed"),
    Verdict.AWAITED: msg("Awaited"),
    Verdict.SILENT: msg("Approved by silence"),
}


class Claim(NamedTuple):
    """A supplier's wish to take a consumer into `unit`. A meter not yet registered needs the fields with defaults."""

    meter: str
    unit: str
    consumer_number: str
    signed_on: date
    consumer_name: str = ""
    region_unit: str = ""
    profile_group: str = ""
    transformer_loss_e8: int = 0
    line_loss_e8: int = 0


class Answer(NamedTuple):
    meter: str
    approve: bool
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Supply:
    """How a registered meter stands from a day on. `is_plain` is false if it ends, or a change is already entered."""

    region_id: int | None
    consumer_name: str
    consumer_number: str
    added_to: list[int]
    subtracted_from: list[int]
    is_plain: bool


def problem(meter: str, field: str, message: Message, rule: str = "DUY 30/A") -> Problem:
    return Problem(message, rule, {"meter": meter, "field": field})


def check_claim(claim: Claim, *, is_registered: bool, today: date) -> Iterator[Problem]:
    if claim.signed_on > today:
        yield problem(claim.meter, "signed_on", msg("The notification form cannot be dated in the future."))
    if is_registered:
        return
    found = [
        *entries.check_code(claim.meter, field="meter"),
        *entries.check_text(claim.consumer_number, field="consumer_number", limit=200),
        *entries.check_consumer(claim.consumer_name, claim.consumer_number),
        *(entries.check_code(claim.profile_group, field="profile_group") if claim.profile_group else ()),
        *entries.check_losses(transformer_loss_e8=claim.transformer_loss_e8, line_loss_e8=claim.line_loss_e8),
    ]
    yield from (each.at(meter=claim.meter) for each in found)
