"""Carrying out a proposal, all of it or none (TAG 3.1)."""

from django.db import transaction

from markets.balancing.models.desk import SkippedOffer
from markets.balancing.operations.cuts import lower
from markets.balancing.operations.instructions import hold_for_instructions, issue_instruction
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.proposals import Need, Proposal, propose
from markets.balancing.rules.kinds import Reason
from mms.core import audit, calendar, clock
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.text import msg
from registration.models import Unit


def _as_seen(actor: Actor, need: Need, token: str) -> Proposal:
    proposal = propose(actor=actor, need=need)
    if proposal.token != token:
        raise refusal(msg("The offers or instructions have changed since this proposal. Ask again."), "DUY 72(1)")
    return proposal


@transaction.atomic
def confirm_proposal(*, actor: Actor, need: Need, reason: Reason, token: str) -> Proposal:
    """`token` is that of the proposal which the dispatcher saw. It is checked again once the units are locked."""
    seen = _as_seen(actor, need, token)
    if not seen.moves:
        raise refusal(msg("Nothing is on offer. Use order formation."), "TAG 3.2.4")
    hold_for_instructions(actor=actor, targets=[(move.unit, seen.starts_at) for move in seen.moves])
    proposal = _as_seen(actor, need, token)
    start, end = proposal.starts_at, proposal.ends_at
    for move in proposal.moves:
        if move.instruction_id:
            lower(actor, [reads.instruction(actor=actor, instruction_id=move.instruction_id)], move.left_mw, start, end)
        else:
            issue_instruction(
                actor=actor,
                unit=move.unit,
                direction=need.direction,
                mw=move.mw,
                reason=reason,
                starts_at=need.starts_at,
                ends_at=end,
            )
    skips, day = {skip.unit: skip for skip in need.skips}, calendar.day_of(start)
    SkippedOffer.objects.bulk_create(
        SkippedOffer(
            unit=unit,
            day=day,
            direction=need.direction,
            starts_at=start,
            ends_at=end,
            ground=skips[unit.code].ground,
            note=skips[unit.code].note,
            skipped_at=clock.now(),
            skipped_by=actor.name,
        )
        for unit in Unit.objects.filter(code__in=skips)
    )
    audit.record(actor, "balancing.confirm_proposal", day, direction=need.direction, mw=need.mw, skipped=list(skips))
    return proposal
