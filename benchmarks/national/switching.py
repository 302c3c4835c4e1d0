"""A month's applications to change supplier."""

from datetime import date

from benchmarks.national import register
from benchmarks.national.cast import Cast
from mms.core import clock
from registration.operations.switching.applications import claim_consumers
from registration.rules.switching import Claim
from tests import world

CLAIMS, CLAIMANTS = 50_000, 10


def apply(cast: Cast, month: date) -> None:
    """A few suppliers share the claims, each for consumers of the others."""
    nation = cast.nation
    clock.move_to(world.at(month, 9))
    claimants = nation.suppliers[: min(CLAIMANTS, len(nation.suppliers) - 1)]
    numbers = range(1, nation.meters, nation.meters // nation.scaled(CLAIMS))
    for place, code in enumerate(claimants):
        claims = [
            Claim(register.meter_code(n), f"{code}-U", register.consumer_number(n), month)
            for n in numbers[place :: len(claimants)]
            if n % len(nation.suppliers) != place
        ]
        if claims:
            claim_consumers(actor=cast.actors[code], claims=claims)
