"""Advance notices against their lines, their open items and the trades. One day at a time."""

from collections import Counter
from datetime import date

from mms.auditing.checks import traded
from mms.auditing.examination import Examination
from mms.core.text import msg
from settlement.billing.models import AdvanceNotice
from settlement.billing.rules import advances
from settlement.billing.rules.advances import Market
from settlement.billing.rules.invoices import Side
from settlement.statements.rules.items import Item


def examine(exam: Examination) -> None:
    days = AdvanceNotice.objects.filter(day__range=exam.period.days).values_list("day", flat=True)
    for day in days.order_by("day").distinct():
        _examine_day(exam, day)


def _examine_day(exam: Examination, day: date) -> None:
    billed: Counter[tuple[int, Item]] = Counter()
    for notice in AdvanceNotice.objects.filter(day=day).select_related("item").prefetch_related("lines").order_by("id"):
        exam.examined += 1
        place, net = msg("Advance notice {number}", number=notice.number), 0
        for line in notice.lines.all():
            cause = msg("The amount is {found}, but its hours add up to {expected}.")
            exam.compare(place, line.sales_kurus, sum(line.hourly_sales_kurus), cause)
            exam.compare(place, line.purchases_kurus, sum(line.hourly_purchases_kurus), cause)
            amounts = (line.sales_kurus, line.purchases_kurus, line.difference_kurus)
            items = traded.DAY_AHEAD if line.market == Market.DAY_AHEAD else traded.INTRADAY
            billed.update({(notice.participant_id, item): kurus for item, kurus in zip(items, amounts, strict=False)})
            net += sum(amounts)
        exam.compare(place, notice.net_kurus, net, msg("The total is {found}, but its lines add up to {expected}."))
        item = notice.item
        raised = 0 if item is None else item.amount_kurus if item.side == Side.RECEIVABLE else -item.amount_kurus
        exam.compare(place, raised, notice.net_kurus, msg("Its open item is for {found}, but it leaves {expected}."))
    earlier = advances.intraday_day(day)
    trades = traded.day_ahead(day, day) | traded.intraday(earlier, earlier)
    traded.compare(exam, msg("Advance notices for {day}", day=day), billed, trades)
