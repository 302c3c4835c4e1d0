"""The tags of instructions, and how they lead to the direction and the SMP."""

from datetime import date

from markets.balancing.rules.kinds import PriceRule
from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

_TAG_PROCEDURE = date(2020, 5, 11)

PRICE_RULE = Parameter(
    "balancing.price_rule",
    msg("The system's direction and the SMP follow from"),
    "",
    [Since(ALWAYS, PriceRule.TAG_0, "DUY 101, 109"), Since(_TAG_PROCEDURE, PriceRule.NET_VOLUME, "TAG 5")],
)
HAS_ANCILLARY_TAG = Parameter(
    "balancing.has_ancillary_tag",
    msg("Instructions can be given for ancillary services, with tag 2"),
    "",
    [Since(ALWAYS, True, "DUY 74"), Since(_TAG_PROCEDURE, False, "TAG 2")],
)
TAG_0_MINUTES = Parameter(
    "balancing.tag_0_minutes",
    msg("Where tag 0 alone sets the SMP, an offer counts once accepted without a break for longer than"),
    "minutes",
    [Since(ALWAYS, 15, "DUY 74"), Since(_TAG_PROCEDURE, 0, "TAG 5")],
    bounds=(0, 59),
)
