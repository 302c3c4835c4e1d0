"""What the bank reports, and how money received is spread over debts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.quantities import KURUS_PER_LIRA, lira
from mms.core.text import Message, msg
from settlement.payments.rules.parameters import REFUND_TIME

LARGEST_KURUS = 10**12 * KURUS_PER_LIRA
BANK_REFERENCE_LENGTH = 64
TEXT_LENGTH = 200


class ReceiptStatus(StrEnum):
    CREDITED = "credited"
    UNIDENTIFIED = "unidentified"
    RETURNED = "returned"

    @property
    def label(self) -> Message:
        return {"credited": msg("Credited"), "unidentified": msg("Unidentified"), "returned": msg("Returned")}[self]


class PayoutStatus(StrEnum):
    LISTED = "listed"
    PAID = "paid"
    WITHDRAWN = "withdrawn"

    @property
    def label(self) -> Message:
        return {"listed": msg("To pay"), "paid": msg("Paid"), "withdrawn": msg("Withdrawn")}[self]


@dataclass(frozen=True, kw_only=True)
class Incoming:
    """Money that reached the market operator's account. `reference` is what the payer wrote."""

    bank_reference: str
    amount_kurus: int
    received_at: datetime
    reference: str = ""
    payer: str = ""

    def problems(self, now: datetime) -> Iterator[Problem]:
        found = list(_bank_problems(self.bank_reference, "received_at", self.received_at, now))
        if not 0 < self.amount_kurus <= LARGEST_KURUS:
            message = msg("The amount must be above zero and at most {limit}.", limit=lira(LARGEST_KURUS))
            found.append(Problem(message, place={"field": "amount_kurus"}))
        for field, text in (("reference", self.reference), ("payer", self.payer)):
            if len(text) > TEXT_LENGTH or "\0" in text:
                message = msg("Give plain text of at most {limit} characters.", limit=TEXT_LENGTH)
                found.append(Problem(message, place={"field": field}))
        return (problem.at(bank_reference=self.bank_reference) for problem in found)


@dataclass(frozen=True, kw_only=True)
class Confirmation:
    """The bank has made a payout of the list, in full."""

    payout_id: int
    bank_reference: str
    paid_at: datetime

    def problems(self, now: datetime) -> Iterator[Problem]:
        found = _bank_problems(self.bank_reference, "paid_at", self.paid_at, now)
        return (problem.at(payout_id=self.payout_id) for problem in found)


def _bank_problems(bank_reference: str, field: str, at: datetime, now: datetime) -> Iterator[Problem]:
    if not (bank_reference.strip() and bank_reference.isprintable() and len(bank_reference) <= BANK_REFERENCE_LENGTH):
        message = msg("Give the bank's reference, in at most {limit} characters.", limit=BANK_REFERENCE_LENGTH)
        yield Problem(message, place={"field": "bank_reference"})
    if at > now:
        yield Problem(msg("This time has not yet come."), place={"field": field})


def quoted(reference: str) -> set[str]:
    """The words of a payer's text that could be references, as written and in capitals."""
    words = [word.strip(".") for word in re.split(r"[\s,;:()]+", reference)]
    return {*words, *(word.upper() for word in words)} - {""}


def spread(amount_kurus: int, debts_kurus: Sequence[int]) -> tuple[list[int], int]:
    """What each debt gets, in their order, and what is left over."""
    parts = []
    for debt in debts_kurus:
        parts.append(min(debt, amount_kurus))
        amount_kurus -= parts[-1]
    return parts, amount_kurus


def refund_due(*, day: date, rules: Rules) -> datetime:
    return calendar.at(calendar.add_working_days(day, 1), rules[REFUND_TIME])
