"""The daily advance notices (DUY 132)."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

import numpy as np
from django.db import transaction
from django.urls import reverse

from markets.dayahead import queries as dayahead
from markets.intraday import queries as intraday
from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.text import msg
from settlement.billing.models import AdvanceLine, AdvanceNotice
from settlement.billing.operations import open_items
from settlement.billing.rules import advances
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.advances import Market
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind
from settlement.metering.rules.series import Series, zeros

ADVANCE_EVENT = "billing.advances"


@transaction.atomic
def notify_advances(*, actor: Actor, day: date) -> list[AdvanceNotice]:
    """Notify the day-ahead trades for `day`, and the intraday trades of the last day that is over."""
    actor.require(Role.TIMETABLE)
    lines: dict[int, list[AdvanceLine]] = defaultdict(list)
    for line in (*_day_ahead(day), *_intraday(advances.intraday_day(day))):
        lines[line.participant_id].append(line)
    if not lines:
        return []
    locks.hold("advances")
    if AdvanceNotice.objects.filter(day=day).exists():
        return []
    issued = [_notice(day, participant_id, own) for participant_id, own in sorted(lines.items())]
    _raise_items(day, [notice for notice in issued if notice.net_kurus])
    AdvanceNotice.objects.bulk_create(issued)
    AdvanceLine.objects.bulk_create(line for own in lines.values() for line in own)
    audit.record(actor, ADVANCE_EVENT, day.isoformat(), notices=len(issued))
    link = reverse("billing:advances")
    notices.to_participants(lines, msg("Your advance notice for {day} is issued", day=day), link=link, routine=True)
    notices.to_role(Role.BANK, msg("The advance notices for {day} are issued", day=day), link=link, routine=True)
    return issued


def _notice(day: date, participant_id: int, lines: list[AdvanceLine]) -> AdvanceNotice:
    payable, receivable = advances.deductions(
        kurus for line in lines for kurus in (line.sales_kurus, line.purchases_kurus, line.difference_kurus)
    )
    notice = AdvanceNotice(
        number=advances.number(day, participant_id),
        participant_id=participant_id,
        day=day,
        notified_at=clock.now(),
        payable_kurus=payable,
        receivable_kurus=receivable,
    )
    for line in lines:
        line.notice = notice
    return notice


def _raise_items(day: date, owing: list[AdvanceNotice]) -> None:
    rules = rulebook.on(day)
    due = {side: advances.due_time(notified_on=clock.today(), side=side, rules=rules) for side in Side}
    sides = [Side.RECEIVABLE if notice.net_kurus > 0 else Side.PAYABLE for notice in owing]
    items = open_items.create(
        [
            open_items.NewItem(
                participant_id=notice.participant_id,
                side=side,
                kind=ItemKind.ADVANCE,
                reference=notice.number,
                amount_kurus=abs(notice.net_kurus),
                due_at=due[side],
                against=Account.ADVANCES,
            )
            for notice, side in zip(owing, sides, strict=True)
        ]
    )
    for notice, item in zip(owing, items, strict=True):
        notice.item = item


def _day_ahead(day: date) -> Iterator[AdvanceLine]:
    tables = _tables(day)
    differences: dict[int, int] = defaultdict(int)
    for row in dayahead.final_trades(first=day, end=day + calendar.DAY):
        tables[row.participant_id] += np.array([row.sold_lots, row.bought_lots, row.sales_kurus, row.purchases_kurus])
        differences[row.participant_id] += row.sales_funding_kurus + row.purchases_funding_kurus + row.rounding_kurus
    for participant_id, table in tables.items():
        if table.any() or differences[participant_id]:
            yield _line(participant_id, Market.DAY_AHEAD, day, table, differences[participant_id])


def _intraday(day: date) -> Iterator[AdvanceLine]:
    tables, names = _tables(day), ("seller_id", "buyer_id", "hour", "volume_lots", "amount_kurus")
    columns = intraday.trade_columns(first=day, end=day + calendar.DAY, names=names).get(day, ())
    for seller_id, buyer_id, hour, lots, kurus in zip(*columns, strict=True):
        tables[seller_id][:, hour] += (lots, 0, kurus, 0)
        tables[buyer_id][:, hour] += (0, lots, 0, -kurus)
    for participant_id, table in tables.items():
        yield _line(participant_id, Market.INTRADAY, day, table, 0)


def _tables(day: date) -> dict[int, Series]:
    """For each participant, by hour: lots sold, lots bought, sales and purchases."""
    hours = calendar.hours_in_day(day)
    return defaultdict(lambda: zeros(4, hours))


def _line(participant_id: int, market: Market, day: date, table: Series, difference_kurus: int) -> AdvanceLine:
    sold, bought, sales, purchases = table.tolist()
    return AdvanceLine(
        participant_id=participant_id,
        market=market,
        day=day,
        sold_lots=sold,
        bought_lots=bought,
        hourly_sales_kurus=sales,
        hourly_purchases_kurus=purchases,
        sales_kurus=sum(sales),
        purchases_kurus=sum(purchases),
        difference_kurus=difference_kurus,
    )
