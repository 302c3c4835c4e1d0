"""How balancing offers, tags and the SMP have changed."""

from markets.balancing.rules.parameters.submissions import PRICE_SPREAD
from mms.core.parameters import Rules
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg


def _offers(rules: Rules) -> Message:
    if percent := rules[PRICE_SPREAD]:
        return msg("Hydro aside, an offer's last price is within {percent}% of its first.", percent=percent)
    return msg("Hydro aside, an offer has one price for all its levels.")


SUBJECTS = [
    Subject(50, msg("Balancing offer prices"), [PRICE_SPREAD], _offers, Dating.OURS),
]
