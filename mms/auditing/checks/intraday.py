"""Intraday trades against their orders."""

from markets.intraday.models import Order, Trade
from mms.auditing.examination import Examination, rows
from mms.core.quantities import LOTS_PER_MWH, price, volume
from mms.core.text import msg

_AMOUNTS = f"""
SELECT id, amount_kurus, due FROM intraday_trade, round(price_kurus::numeric * volume_lots / {LOTS_PER_MWH}) AS due
WHERE day BETWEEN %s AND %s AND amount_kurus <> due ORDER BY id"""

_STRANGERS = """
SELECT trade.id, order_id FROM intraday_trade AS trade
CROSS JOIN LATERAL (
    VALUES (buy_order_id, 'buy', buyer_id, buyer_zone_id), (sell_order_id, 'sell', seller_id, seller_zone_id)
) AS half (order_id, side, participant_id, zone_id)
LEFT JOIN intraday_order AS own ON own.id = order_id
WHERE trade.day BETWEEN %s AND %s AND (
    (own.side, own.participant_id, own.zone_id, own.day)
        IS DISTINCT FROM (half.side, half.participant_id, half.zone_id, trade.day)
    OR trade.hour - own.hour NOT BETWEEN 0 AND greatest(own.block_hours, 1) - 1
) ORDER BY 1, 2"""

# An order's price may be changed later, so its limit is the one in its history.
_BEYOND_LIMITS = """
SELECT trade.id, trade.price_kurus, event.order_id, event.price_kurus
FROM intraday_trade AS trade JOIN intraday_orderevent AS event ON event.trade_id = trade.id AND step = 'traded'
WHERE day BETWEEN %s AND %s AND CASE order_id
    WHEN buy_order_id THEN trade.price_kurus > event.price_kurus ELSE trade.price_kurus < event.price_kurus END
ORDER BY 1, 3"""

_FILLS = """
SELECT id, filled, coalesce(traded, 0)
FROM (SELECT id, filled_lots * greatest(block_hours, 1)::bigint AS filled FROM intraday_order
      WHERE day BETWEEN %s AND %s) AS orders
LEFT JOIN (SELECT order_id, sum(volume_lots) AS traded
           FROM intraday_trade, LATERAL (VALUES (buy_order_id), (sell_order_id)) AS half (order_id)
           WHERE day BETWEEN %s AND %s GROUP BY 1) AS trades ON order_id = id
WHERE filled <> coalesce(traded, 0) ORDER BY id"""


def examine(exam: Examination) -> None:
    days = exam.period.days
    exam.examined = Order.objects.filter(day__range=days).count() + Trade.objects.filter(day__range=days).count()
    for trade, amount, due in rows(_AMOUNTS, days):
        cause = msg("Its amount is {found}, but its price times its volume is {expected}.")
        exam.compare(msg("Intraday trade {number}", number=trade), amount, due, cause)
    for trade, order in rows(_STRANGERS, days):
        cause = msg("Its party, side, zone or contract is not that of order {order}.", order=order)
        exam.find(msg("Intraday trade {number}", number=trade), cause)
    for trade, traded_kurus, order, limit_kurus in rows(_BEYOND_LIMITS, days):
        cause = msg(
            "Its price of {price} is beyond the limit of order {order}, {limit}.",
            price=price(traded_kurus),
            order=order,
            limit=price(limit_kurus),
        )
        exam.find(msg("Intraday trade {number}", number=trade), cause)
    for order, filled, traded in rows(_FILLS, (*days, *days)):
        cause = msg(
            "{filled} of it is filled, but its trades add up to {traded}.",
            filled=volume(filled),
            traded=volume(int(traded)),
        )
        exam.find(msg("Intraday order {number}", number=order), cause)
