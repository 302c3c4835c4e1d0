"""Who reads what is recorded of ancillary services: a participant its own, and the operators everybody's."""

from mms.core.actors import OPERATORS, Actor, Role

READERS = (Role.PARTICIPANT, *OPERATORS)


def own_id(actor: Actor) -> int | None:
    """The only participant whose rows the actor reads; None for an operator."""
    actor.require(*READERS)
    return actor.require_participant() if actor.role is Role.PARTICIPANT else None


def scope(actor: Actor, field: str = "participant_id") -> dict[str, int]:
    """The same, as a filter."""
    own = own_id(actor)
    return {} if own is None else {field: own}
