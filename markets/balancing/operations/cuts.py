"""Lowering instructions. An instruction's power is fixed, so it ends there and another carries on what is left."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction

from markets.balancing.models.instructions import Instruction
from markets.balancing.operations.notifying import instruction_link, tell_of_new_end
from markets.balancing.operations.unit_locks import hold_units
from markets.balancing.rules import dispatch
from markets.balancing.rules.kinds import Direction
from mms.core import audit, calendar, clock, notices
from mms.core.actors import Actor, Role
from mms.core.text import msg

_CARRIED_ON = ("unit", "participant_id", "day", "direction", "reason", "tag", "is_emergency", "is_settled", "is_formed")


@transaction.atomic
def cut_instructions(
    *,
    actor: Actor,
    unit_id: int,
    direction: Direction,
    total_mw: int,
    starts_at: datetime,
    ends_at: datetime | None = None,
) -> list[Instruction]:
    """Lower a unit's instructions of one direction to `total_mw` in all, pro rata (DUY 71/A(3)).

    The cut lasts until `ends_at`, by default the end of the day. Minutes that have passed, and those in which the
    instructions ask for no more than that, stay as they are. Returns the instructions that were cut.
    """
    actor.require(Role.SYSTEM_OPERATOR)
    day = calendar.day_of(starts_at)
    hold_units([(unit_id, day)])
    starts_at = max(starts_at, clock.now()).replace(second=0, microsecond=0)
    rows = Instruction.objects.filter(day=day, unit_id=unit_id, direction=direction, ends_at__gt=starts_at)
    ends_at = ends_at or calendar.day_start(day + calendar.DAY)
    return lower(actor, list(rows.select_related("unit").order_by("id")), max(total_mw, 0), starts_at, ends_at)


def lower(
    actor: Actor, rows: Sequence[Instruction], total_mw: int, starts_at: datetime, ends_at: datetime
) -> list[Instruction]:
    """The cut itself, for an operation that has checked the role and holds the unit's lock."""

    def minute(instant: datetime) -> int:
        return (instant - starts_at) // calendar.MINUTE

    calls = [dispatch.Call(row.pk, row.mw, minute(row.starts_at), minute(row.ends_at)) for row in rows]
    left = dispatch.cut(calls, total_mw=total_mw, first_minute=0, end_minute=minute(ends_at))
    changed = []
    for row, call in zip(rows, calls, strict=True):
        parts = [part for part in left if part.instruction_id == row.pk]
        if parts != [call] and row.starts_at < row.ends_at:
            _replace(actor, row, parts, starts_at)
            changed.append(row)
    return changed


def _replace(actor: Actor, row: Instruction, parts: list[dispatch.Call], origin: datetime) -> None:
    now, was = clock.now(), row.ends_at
    spans = [(p.mw, origin + p.first_minute * calendar.MINUTE, origin + p.end_minute * calendar.MINUTE) for p in parts]
    row.ends_at = spans.pop(0)[2] if spans and spans[0][:2] == (row.mw, row.starts_at) else row.starts_at
    row.ended_at, row.ended_by = now, actor.name
    row.save(update_fields=["ends_at", "ended_at", "ended_by"])
    audit.record(actor, "balancing.cut_instruction", row.pk, row.participant_id, was=was, ends_at=row.ends_at)
    tell_of_new_end(row)
    for mw, start, end in spans:
        rest = Instruction.objects.create(
            **{name: getattr(row, name) for name in _CARRIED_ON},
            continues=row,
            mw=mw,
            starts_at=start,
            ends_at=end,
            planned_end=end,
            issued_at=now,
            issued_by=actor.name,
        )
        audit.record(actor, "balancing.issue_instruction", rest.pk, row.participant_id, continues=row.pk, mw=mw)
        subject = msg(
            "Instruction {number} to {unit} carries on instruction {earlier} with {mw} MW, from {start} to {end}",
            number=rest.pk,
            unit=row.unit.code,
            earlier=row.pk,
            mw=mw,
            start=start,
            end=end,
        )
        notices.to_participants([row.participant_id], subject, link=instruction_link(rest.pk))
