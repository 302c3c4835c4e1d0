"""Lets later apps veto a new unit or group member (DUY 28(5), 29(2)), since the register may import none of them.

An app declares `VETOES` in its own `admission.py`: functions that take an `Admission` and yield their problems.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

from mms.core import discovery
from mms.core.errors import Problem, refuse_any


@dataclass(frozen=True)
class Admission:
    """From `day`, the participant also answers for a unit of its own, or for a member of its group."""

    participant_id: int
    day: date
    unit_code: str = ""
    member_id: int | None = None


Veto: TypeAlias = Callable[[Admission], Iterable[Problem]]


def require(admission: Admission) -> None:
    """Call it after writing the entry, in its transaction: a veto reads the register as it would be, and undoes it."""
    vetoes: list[Veto] = discovery.declared("admission", "VETOES")
    refuse_any(problem for veto in vetoes for problem in veto(admission))
