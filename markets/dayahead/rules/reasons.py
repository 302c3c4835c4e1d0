"""Why a block or flexible order was accepted or rejected, in words that say nothing of other participants' orders."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from fractions import Fraction

from markets.dayahead.rules.auction import (
    IndivisibleOrder,
    acceptance_price_kurus,
    average_price_kurus,
    is_in_the_money,
)
from mms.core.quantities import LOTS_PER_MWH, lira, price, rounded
from mms.core.text import Message, msg


class Verdict(StrEnum):
    """How a block or flexible order fared."""

    IN_THE_MONEY = "in_the_money"
    AT_A_LOSS = "at_a_loss"
    CARRIED = "carried"
    OUT_OF_THE_MONEY = "out_of_the_money"
    PARENT_REJECTED = "parent_rejected"
    EARLIER_TWIN = "earlier_twin"
    WAIVED = "waived"
    LEFT_OUT = "left_out"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Verdict.IN_THE_MONEY: msg("Accepted"),
    Verdict.AT_A_LOSS: msg("Accepted at a loss"),
    Verdict.CARRIED: msg("Carried by its family"),
    Verdict.OUT_OF_THE_MONEY: msg("Rejected on price"),
    Verdict.PARENT_REJECTED: msg("Parent rejected"),
    Verdict.EARLIER_TWIN: msg("Earlier twin first"),
    Verdict.WAIVED: msg("Could not be balanced"),
    Verdict.LEFT_OUT: msg("Left out"),
}


def explain(
    order: IndivisibleOrder,
    own: Sequence[IndivisibleOrder],
    accepted: Mapping[str, int],
    prices_kurus: Sequence[int],
    shortfall_kurus: int,
    *,
    is_waived: bool,
) -> tuple[Verdict, Message]:
    """`own` are its owner's orders in its zone, in registration order; `accepted` gives first hours by name."""
    if order.name in accepted:
        return _accepted(order, own, accepted, prices_kurus, shortfall_kurus)
    if order.parent and order.parent not in accepted:
        return Verdict.PARENT_REJECTED, msg(
            "Rejected because {parent}, to which it is linked, was rejected. Its own price does not count then "
            "(DAP 10(4)).",
            parent=order.parent,
        )
    terms = _terms(order, prices_kurus)
    if is_waived:
        return Verdict.WAIVED, msg(
            "Rejected although {terms}: with it, no cut in the hourly orders could have made supply and demand "
            "equal ({rule}).",
            terms=terms,
            rule="DAP 11(4)" if order.is_flexible else "DAP 10(3)",
        )
    if twin := _accepted_twin(order, own, accepted):
        return Verdict.EARLIER_TWIN, msg(
            "Rejected: {terms} ({rule}). Your identical order {twin} was accepted because it was entered earlier "
            "and so comes first (DAP 8(2)).",
            terms=terms,
            rule=_rule(order),
            twin=twin,
        )
    return Verdict.OUT_OF_THE_MONEY, msg("Rejected: {terms} ({rule}).", terms=terms, rule=_rule(order))


def explain_turn(
    order: IndivisibleOrder,
    accepted: Mapping[str, int],
    prices_kurus: Sequence[int],
    shortfall_kurus: int,
    *,
    is_waived: bool,
) -> tuple[Verdict, Message]:
    """The same for an auction that evaluated orders in turn (DUY 61, 62)."""
    rule = "DUY 62" if order.is_flexible else "DUY 61"
    if order.name in accepted:
        return _accepted_in_turn(order, average_price_kurus(order, accepted[order.name], prices_kurus), shortfall_kurus)
    if order.parent and order.parent not in accepted:
        return Verdict.PARENT_REJECTED, msg(
            "Rejected because {parent}, to which it is linked, was rejected (DUY 55(6)).", parent=order.parent
        )
    terms = _terms(order, prices_kurus)
    if is_waived:
        return Verdict.WAIVED, msg(
            "Rejected although {terms}: with it, no cut in the hourly orders could have made supply and demand "
            "equal ({rule}).",
            terms=terms,
            rule="DUY 60(4)",
        )
    return Verdict.OUT_OF_THE_MONEY, msg("Rejected: {terms} ({rule}).", terms=terms, rule=rule)


def _accepted_in_turn(
    order: IndivisibleOrder, average_kurus: Fraction, shortfall_kurus: int
) -> tuple[Verdict, Message]:
    rule = "DUY 62, 94(1)" if order.is_flexible else "DUY 61, 96(3)" if order.buys else "DUY 61, 94(3)"
    average = _beside(order, average_kurus)
    if (order.price_kurus - average_kurus) * sum(order.lots) >= 0:
        return Verdict.IN_THE_MONEY, msg(
            "Accepted in its turn. All of it trades at the mean PTF of its hours, {average} ({rule}).",
            average=average,
            rule=rule,
        )
    return Verdict.AT_A_LOSS, msg(
        "Accepted in its turn, but the mean PTF of its hours ended at {average}. All of it trades at its own price, "
        "{own}, which is {amount} in your favour ({rule}).",
        average=average,
        own=price(order.price_kurus),
        amount=lira(shortfall_kurus),
        rule=rule,
    )


def explain_exclusion(cause: str) -> tuple[Verdict, Message]:
    return Verdict.LEFT_OUT, msg("Left out at the check before the auction (DUY 57(4)). {cause}", cause=cause)


def _accepted(
    order: IndivisibleOrder,
    own: Sequence[IndivisibleOrder],
    accepted: Mapping[str, int],
    prices_kurus: Sequence[int],
    shortfall_kurus: int,
) -> tuple[Verdict, Message]:
    def gain_kurus(one: IndivisibleOrder) -> Fraction:
        average = average_price_kurus(one, accepted[one.name], prices_kurus)
        return (one.price_kurus - average) * sum(one.lots) / LOTS_PER_MWH

    def carriers(one: IndivisibleOrder) -> dict[str, Fraction]:
        """Its accepted children whose ÜF or TF is positive, DAP 12(3), 13(3)."""
        children = [child for child in own if child.parent == one.name and child.name in accepted]
        surpluses = {child.name: gain_kurus(child) + sum(carriers(child).values()) for child in children}
        return {name: kurus for name, kurus in surpluses.items() if kurus > 0}

    terms, loss, carried_by = _terms(order, prices_kurus), -gain_kurus(order), carriers(order)
    if loss <= 0:
        return Verdict.IN_THE_MONEY, msg(
            "Accepted: its price meets the condition, as {terms} ({rule}).", terms=terms, rule=_rule(order)
        )
    rule, names = "DAP 13" if order.buys else "DAP 12", ", ".join(carried_by)
    if sum(carried_by.values()) >= loss:
        return Verdict.CARRIED, msg(
            "Accepted although {terms}. The gain of {names}, linked to it, covers its loss, so no shortfall is paid "
            "({rule}).",
            terms=terms,
            names=names,
            rule=rule,
        )
    if not shortfall_kurus:
        payment = msg("The shortfall is less than half a kuruş, so nothing is paid ({rule}).", rule=rule)
    elif carried_by:
        payment = msg(
            "The gain of {names}, linked to it, covers part of the loss; the other {amount} is paid to you ({rule}).",
            names=names,
            amount=lira(shortfall_kurus),
            rule=rule,
        )
    else:
        payment = msg("The shortfall of {amount} is paid to you ({rule}).", amount=lira(shortfall_kurus), rule=rule)
    if is_in_the_money(order, prices_kurus):
        return Verdict.AT_A_LOSS, msg(
            "Accepted, as {terms} ({rule}), but placed at a loss in hours that average {average}. {payment}",
            terms=terms,
            rule=_rule(order),
            average=_beside(order, average_price_kurus(order, accepted[order.name], prices_kurus)),
            payment=payment,
        )
    return Verdict.AT_A_LOSS, msg(
        "Accepted at a loss, which the auction may do: {terms} ({rule}). {payment}",
        terms=terms,
        rule=_rule(order),
        payment=payment,
    )


def _accepted_twin(order: IndivisibleOrder, own: Sequence[IndivisibleOrder], accepted: Mapping[str, int]) -> str | None:
    """DAP 8(2), 8(3): linked blocks have no priority."""
    linked = {name for other in own if other.parent for name in (other.name, other.parent)}
    twins = (
        o.name for o in own if o.name in accepted and o.name not in linked and replace(o, name=order.name) == order
    )
    return None if order.name in linked else next(twins, None)


def _rule(order: IndivisibleOrder) -> str:
    return "DAP 11(1)" if order.is_flexible else "DAP 10(2)"


def _terms(order: IndivisibleOrder, prices_kurus: Sequence[int]) -> Message:
    own, condition = price(order.price_kurus), _beside(order, acceptance_price_kurus(order, prices_kurus))
    if is_in_the_money(order, prices_kurus):
        if order.buys:
            return msg("it bids {own} and its condition price is {condition}", own=own, condition=condition)
        return msg("it asks {own} and its condition price is {condition}", own=own, condition=condition)
    if order.buys:
        return msg("it bids less ({own}) than its condition price ({condition})", own=own, condition=condition)
    return msg("it asks more ({own}) than its condition price ({condition})", own=own, condition=condition)


def _beside(order: IndivisibleOrder, average_kurus: Fraction) -> object:
    """An average that rounds to the order's own price must not look equal to it."""
    shown = price(rounded(average_kurus))
    if rounded(average_kurus) != order.price_kurus or average_kurus == order.price_kurus:
        return shown
    if average_kurus > order.price_kurus:
        return msg("just over {price}", price=shown)
    return msg("just under {price}", price=shown)
