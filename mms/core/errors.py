"""How anything is refused. Pages, the API and commands all show these same errors."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from mms.core import citations
from mms.core.text import Message, msg


@dataclass(frozen=True)
class Problem:
    """One thing to mend: the cause, the rule behind it, and where it is.

    `place` lets a door point at the spot. A form reads `field`; a grid reads its own keys, such as `hour` and
    `level`; `file`, `row` and `column` are put in front of the message.
    """

    message: Message
    rule: str = ""
    place: Mapping[str, str | int] = field(default_factory=dict, hash=False)

    def at(self, **place: str | int) -> "Problem":
        """The same problem with more known about its place. What it knew already stands."""
        return replace(self, place={**place, **self.place})

    def __str__(self) -> str:
        where = [str(self.place["file"])] if "file" in self.place else []
        if "row" in self.place:
            where.append(str(msg("row {row}", row=self.place["row"])))
        if "column" in self.place:
            where.append(str(msg("column {column}", column=self.place["column"])))
        cause = str(self.message)
        if self.rule:
            cause = f"{cause.removesuffix('.')} ({citations.worded(self.rule)})."
        return f"{', '.join(where)}: {cause}" if where else cause


class Refusal(Exception):
    """The input breaks a rule. Nothing was stored."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def at(self, **place: str | int) -> "Refusal":
        return type(self)(*(problem.at(**place) for problem in self.problems))

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


class Forbidden(Refusal):
    """The actor's role does not allow this."""


class NotFound(Refusal):
    """There is no such thing, or it is another participant's: the two are never told apart."""


def refusal(message: Message, rule: str = "", /, **place: str | int) -> Refusal:
    """A refusal with one problem: `raise refusal(msg("…"), "DUY 70", field="price")`."""
    return Refusal(Problem(message, rule, place))


def not_found(message: Message) -> NotFound:
    return NotFound(Problem(message))


def refuse_any(problems: Iterable[Problem]) -> None:
    """Refuse with all the problems at once, if there are any."""
    if found := tuple(problems):
        raise Refusal(*found)
