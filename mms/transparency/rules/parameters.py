"""What the public data withholds."""

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

FEWEST_PRODUCERS = Parameter(
    "transparency.fewest_producers",
    msg("Transparency: fewest participants behind a fuel's published figure"),
    "",
    [Since(ALWAYS, 3, "Our ruling, after DUY 136(2)")],
    bounds=(1, 100),
)
