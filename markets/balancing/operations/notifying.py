"""The notices that several operations send about an instruction."""

from markets.balancing.models.instructions import Instruction
from mms.core import notices
from mms.core.text import msg


def instruction_link(instruction_id: int) -> str:
    return f"/balancing/instructions/{instruction_id}/"


def tell_of_new_end(row: Instruction) -> None:
    if row.ends_at == row.starts_at:
        subject = msg("Instruction {number} to {unit} is cancelled", number=row.pk, unit=row.unit.code)
    else:
        subject = msg(
            "Instruction {number} to {unit} ends at {end}", number=row.pk, unit=row.unit.code, end=row.ends_at
        )
    notices.to_participants([row.participant_id], subject, link=instruction_link(row.pk))
