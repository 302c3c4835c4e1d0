"""Since when collateral is required."""

from mms.core.parameters import Rules
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg
from settlement.collateral.rules.parameters import IN_FORCE


def _required(rules: Rules) -> Message:
    return msg("Participants must keep collateral.") if rules[IN_FORCE] else msg("No collateral is required yet.")


SUBJECTS = [Subject(80, msg("Collateral"), [IN_FORCE], _required, Dating.OUTSIDE)]
