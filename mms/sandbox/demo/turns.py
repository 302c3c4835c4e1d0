"""One round of the invented people's work."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from mms.core.actors import Actor
from mms.core.errors import Problem, Refusal
from mms.core.text import Message, msg
from mms.sandbox.demo import cast

logger = logging.getLogger(__name__)


class Turn:
    """People use the same market, so an invented trader can be refused like anyone. That stops only its own step."""

    def __init__(self, *, is_busy: bool) -> None:
        self.is_busy = is_busy
        self.accepted = 0
        self.refusals: list[Problem] = []

    @cached_property
    def actors(self) -> dict[str, Actor]:
        return cast.actors()

    def companies(self) -> list[tuple[cast.Company, Actor]]:
        return [(each, self.actors[each.username]) for each in cast.COMPANIES if each.username in self.actors]

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except Refusal as refused:
            logger.info("An invented user was refused: %s", refused)
            self.refusals.append(refused.problems[0])
        else:
            self.accepted += 1

    def outcome(self) -> Message:
        if not self.refusals:
            return msg("Submissions: {count}.", count=self.accepted)
        return msg(
            "Submissions: {count}. Refused: {refused}, the first because: {reason}",
            count=self.accepted,
            refused=len(self.refusals),
            reason=self.refusals[0],
        )
