"""How the price of imbalance has changed."""

from typing import Any

from mms.core.parameters import Parameter, Rules
from mms.core.quantities import price
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg
from settlement.statements.rules import parameters as p


def _imbalance(rules: Rules) -> Message:
    if not rules[p.DUAL_IMBALANCE_PRICE]:
        return msg("One price, the SMP (SMF), for a deficit and a surplus alike.")
    along, against = ((100 * rules[each]).normalize() for each in (p.COEFFICIENT_WITH_SYSTEM, p.COEFFICIENT_OTHERWISE))
    if along == against and not rules[p.LOW_PRICE_THRESHOLD] and not rules[p.CAP_SURCHARGE]:
        return msg(
            "A deficit pays the higher of MCP (PTF) and SMP (SMF) plus {percent}%. "
            "A surplus gets the lower less {percent}%.",
            percent=along,
        )
    return msg(
        "A deficit pays the highest of MCP (PTF), SMP (SMF) and {threshold} plus a margin, and {surcharge}% more at "
        "the cap. A surplus gets the lower of the two prices less the margin, but below {threshold} it pays {charge} "
        "plus the margin. The margin is {along}% in the system's direction, and otherwise {against}%.",
        threshold=price(rules[p.LOW_PRICE_THRESHOLD]),
        surcharge=(100 * rules[p.CAP_SURCHARGE]).normalize(),
        charge=price(rules[p.LOW_PRICE_CHARGE]),
        along=along,
        against=against,
    )


_PRICING: list[Parameter[Any]] = [
    p.DUAL_IMBALANCE_PRICE,
    p.COEFFICIENT_WITH_SYSTEM,
    p.COEFFICIENT_OTHERWISE,
    p.LOW_PRICE_THRESHOLD,
    p.LOW_PRICE_CHARGE,
    p.CAP_SURCHARGE,
]
SUBJECTS = [Subject(70, msg("Imbalance price"), _PRICING, _imbalance, Dating.OUTSIDE)]
