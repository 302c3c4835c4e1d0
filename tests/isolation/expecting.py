"""The words in which `expectations/` says who may open what. `docs/extending.md` explains them."""

from dataclasses import dataclass
from enum import Flag, auto


class Who(Flag):
    OWNER = auto()
    """GAS, whose objects the addresses name."""
    OTHER = auto()
    """TOWN, another participant."""
    MARKET = auto()
    SYSTEM = auto()
    READER = auto()
    BANK = auto()
    VISITOR = auto()


OWNER, OTHER, MARKET, SYSTEM, READER, BANK, VISITOR = Who
PARTICIPANTS, OPERATORS = OWNER | OTHER, MARKET | SYSTEM
USERS = PARTICIPANTS | OPERATORS | READER
ACCOUNTS = USERS | BANK
ANYBODY = ACCOUNTS | VISITOR


@dataclass(frozen=True)
class Expectation:
    who: Who
    address: str
    method: str = "GET"
    body: dict | None = None


def pages(who, addresses):
    """Exactly these get the pages. Addresses are parted by white space, and their {gaps} filled from the scene."""
    return [Expectation(who, address) for address in addresses.split()]


def reads(who, addresses):
    """The same, under /api/v1/."""
    return [Expectation(who, f"/api/v1/{address}") for address in addresses.split()]


def writes(who, addresses, method="POST", **body):
    """Exactly these are not turned away. Where the owner matters, give a `body` that gets as far as the operation."""
    return [Expectation(who, f"/api/v1/{address}", method, body) for address in addresses.split()]


def posts(who, addresses, **form):
    """For the site's addresses that take only a POST."""
    return [Expectation(who, address, "POST", form) for address in addresses.split()]
