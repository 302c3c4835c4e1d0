"""Since when there is a market in ancillary services."""

from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core.parameters import Rules
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg


def _market(rules: Rules) -> Message:
    if rules[IN_FORCE]:
        return msg("The system operator buys them by tender and agreement.")
    return msg("There is no market in ancillary services yet.")


SUBJECTS = [Subject(60, msg("Ancillary services"), [IN_FORCE], _market, Dating.TEXT)]
