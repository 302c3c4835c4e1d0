"""What a service earns or costs, with its working."""

from dataclasses import dataclass
from datetime import date

from markets.ancillary.rules.services import Service
from mms.core.text import Message


@dataclass(frozen=True)
class Charge:
    """One amount of a month: above zero the provider receives it, below zero it pays.

    `item` is the kind of amount, the same in every month. `inputs` name the values that `formula` was worked with.
    """

    participant_id: int
    unit_id: int | None
    service: Service
    item: str
    title: Message
    amount_kurus: int
    formula: str
    inputs: tuple[tuple[Message | str, object], ...]
    article: str
    day: date | None = None
    hour: int | None = None
    reserve_kw: int | None = None
    price_kurus: int | None = None
