"""The prices of imbalance (DUY 110), in kuruş per MWh. The rulebook's values make the three eras."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from mms.core.parameters import Rules
from mms.core.quantities import rounded
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import Message, msg
from settlement.statements.rules import parameters


@dataclass(frozen=True)
class Terms:
    """An imbalance price as a base price times its factors. `basis` says why the base is what it is."""

    base_kurus: int
    basis: Message
    factors: tuple[Decimal, ...] = ()

    @property
    def price_kurus(self) -> int:
        """Rounded to the kuruş last of all."""
        exact = Fraction(self.base_kurus)
        for factor in self.factors:
            exact *= Fraction(factor)
        return rounded(exact)


def coefficient(rules: Rules, *, with_system: bool) -> Decimal:
    return rules[parameters.COEFFICIENT_WITH_SYSTEM if with_system else parameters.COEFFICIENT_OTHERWISE]


def long_terms(*, rules: Rules, mcp_kurus: int, smp_kurus: int, direction: str) -> Terms:
    """min(MCP, SMP) × (1 − l); below the threshold V, a charge × (1 + l). At first, simply the SMP."""
    if not rules[parameters.DUAL_IMBALANCE_PRICE]:
        return Terms(smp_kurus, msg("The SMP"))
    lower, margin = min(mcp_kurus, smp_kurus), coefficient(rules, with_system=direction == "surplus")
    if lower < rules[parameters.LOW_PRICE_THRESHOLD]:
        basis = msg("A charge, since the lower of MCP and SMP is below the threshold")
        return Terms(-rules[parameters.LOW_PRICE_CHARGE], basis, (1 + margin,))
    return Terms(lower, msg("The lower of MCP and SMP"), (1 - margin,))


def short_terms(*, rules: Rules, mcp_kurus: int, smp_kurus: int, direction: str) -> Terms:
    """max(V, MCP, SMP) × (1 + k), with a surcharge at the cap. At first, simply the SMP."""
    if not rules[parameters.DUAL_IMBALANCE_PRICE]:
        return Terms(smp_kurus, msg("The SMP"))
    higher, surcharge = max(mcp_kurus, smp_kurus), rules[parameters.CAP_SURCHARGE]
    factors = [1 + coefficient(rules, with_system=direction == "deficit")]
    if surcharge and higher >= rules[PRICE_CAP]:
        factors.append(1 + surcharge)
    if higher < (threshold := rules[parameters.LOW_PRICE_THRESHOLD]):
        return Terms(threshold, msg("The threshold, since MCP and SMP are below it"), tuple(factors))
    return Terms(higher, msg("The higher of MCP and SMP"), tuple(factors))


def long_price(*, rules: Rules, mcp_kurus: int, smp_kurus: int, direction: str) -> int:
    """What a surplus is paid. `direction` is the system's: "deficit", "surplus" or "balanced"."""
    return long_terms(rules=rules, mcp_kurus=mcp_kurus, smp_kurus=smp_kurus, direction=direction).price_kurus


def short_price(*, rules: Rules, mcp_kurus: int, smp_kurus: int, direction: str) -> int:
    """What a deficit pays. `direction` is the system's: "deficit", "surplus" or "balanced"."""
    return short_terms(rules=rules, mcp_kurus=mcp_kurus, smp_kurus=smp_kurus, direction=direction).price_kurus


def depends_on_direction(rules: Rules) -> bool:
    """Whether the prices can be known only with the system's direction."""
    return coefficient(rules, with_system=True) != coefficient(rules, with_system=False)
