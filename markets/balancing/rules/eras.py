"""How balancing offers, tags and the SMP have changed."""

from markets.balancing.rules.kinds import PriceRule
from markets.balancing.rules.parameters.pricing import HAS_ANCILLARY_TAG, PRICE_RULE, TAG_0_MINUTES
from markets.balancing.rules.parameters.submissions import PRICE_SPREAD
from mms.core.parameters import Rules
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg


def price_spread_in_words(rules: Rules) -> Message:
    if percent := rules[PRICE_SPREAD]:
        return msg("Hydro aside, an offer's last price is within {percent}% of its first.", percent=percent)
    return msg("Hydro aside, an offer has one price for all its levels.")


def _pricing(rules: Rules) -> Message:
    tags = msg("Tags 0, 1 and 2") if rules[HAS_ANCILLARY_TAG] else msg("Tags 0 and 1")
    if rules[PRICE_RULE] is PriceRule.TAG_0:
        return msg(
            "{tags}. Tag 0 alone sets the direction and the SMP, from offers accepted for more than {minutes} minutes.",
            tags=tags,
            minutes=rules[TAG_0_MINUTES],
        )
    return msg("{tags}. The net volume of instructions sets the direction, and along all offers the SMP.", tags=tags)


SUBJECTS = [
    Subject(50, msg("Balancing offer prices"), [PRICE_SPREAD], price_spread_in_words, Dating.OURS),
    Subject(
        55, msg("Tags, direction and SMP (SMF)"), [PRICE_RULE, HAS_ANCILLARY_TAG, TAG_0_MINUTES], _pricing, Dating.TEXT
    ),
]
