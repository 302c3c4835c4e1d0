"""What each participant's trades come to, as advances and statements must repeat it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from mms.auditing.examination import Examination, rows
from mms.core.text import Message, msg
from settlement.statements.rules.items import Item

DAY_AHEAD = (Item.DAY_AHEAD_SALES, Item.DAY_AHEAD_PURCHASES, Item.DAY_AHEAD_DIFFERENCE)
INTRADAY = (Item.INTRADAY_SALES, Item.INTRADAY_PURCHASES)

_CONFIRMED = """
SELECT participant_id,
    sum((SELECT sum(kurus) FROM unnest(sales_kurus) AS kurus)),
    sum((SELECT sum(kurus) FROM unnest(purchases_kurus) AS kurus)),
    sum(sales_funding_kurus + purchases_funding_kurus + rounding_kurus)
FROM dayahead_confirmation JOIN dayahead_finalresult USING (auction_id) WHERE day BETWEEN %s AND %s GROUP BY 1"""

_MATCHED = """
SELECT participant_id, is_sale, trade_id IS NOT NULL, kurus > 0, sum(kurus)
FROM intraday_trade AS trade LEFT JOIN intraday_tradecancellation ON trade_id = trade.id,
    LATERAL (VALUES (seller_id, true, amount_kurus), (buyer_id, false, -amount_kurus))
        AS half (participant_id, is_sale, kurus)
WHERE day BETWEEN %s AND %s GROUP BY 1, 2, 3, 4"""


@dataclass
class Traded:
    """A cancelled trade may have been billed before it was cancelled, so an amount has a least and a most."""

    binding_kurus: int = 0
    cancelled_debts_kurus: int = 0
    cancelled_claims_kurus: int = 0

    def allows(self, kurus: int) -> bool:
        return self.cancelled_debts_kurus <= kurus - self.binding_kurus <= self.cancelled_claims_kurus


def day_ahead(first: date, last: date) -> dict[tuple[int, Item], Traded]:
    return {
        (whose, item): Traded(int(kurus))
        for whose, *sums in rows(_CONFIRMED, (first, last))
        for item, kurus in zip(DAY_AHEAD, sums, strict=True)
    }


def intraday(first: date, last: date) -> dict[tuple[int, Item], Traded]:
    found: dict[tuple[int, Item], Traded] = defaultdict(Traded)
    for whose, is_sale, is_cancelled, is_claim, kurus in rows(_MATCHED, (first, last)):
        own = found[whose, Item.INTRADAY_SALES if is_sale else Item.INTRADAY_PURCHASES]
        if not is_cancelled:
            own.binding_kurus += int(kurus)
        elif is_claim:
            own.cancelled_claims_kurus += int(kurus)
        else:
            own.cancelled_debts_kurus += int(kurus)
    return found


def compare(
    exam: Examination,
    place: Message,
    billed_kurus: Mapping[tuple[int, Item], int],
    trades: Mapping[tuple[int, Item], Traded],
) -> None:
    for whose, item in sorted(billed_kurus.keys() | trades.keys()):
        kurus, due = billed_kurus.get((whose, item), 0), trades.get((whose, item), Traded())
        if not due.allows(kurus):
            cause = msg("{item}: {found} is billed, but the trades come to {expected}.", item=item.label)
            exam.compare(msg("{place}, {code}", place=place, code=exam.code(whose)), kurus, due.binding_kurus, cause)
