"""A month's results, as billing and the replay read them. Nothing here is scoped: these are not for pages."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import Sum

from markets.balancing.rules.kinds import SystemDirection
from mms.core import calendar
from settlement.metering.rules.series import MISSING, unpack
from settlement.statements.models import Fee, Line, PassThrough, SettlementRun
from settlement.statements.rules.inputs import SYSTEM_OF_SIGN
from settlement.statements.rules.items import Item, RunKind


@dataclass(frozen=True)
class HourlyPrices:
    """A price is None in an hour for which none was published, and which settlement did not need."""

    zone: str
    day: date
    hour: int
    mcp_kurus: int | None
    smp_kurus: int | None
    direction: SystemDirection | None
    long_kurus: int | None
    short_kurus: int | None
    loss_factor_e8: int


def fee(month: date) -> Fee | None:
    return Fee.objects.filter(month=month).order_by("id").last()


def passed_through(month: date) -> list[PassThrough]:
    return list(PassThrough.objects.filter(month=month).select_related("debtor", "recovers").order_by("id"))


def latest_run(month: date) -> SettlementRun | None:
    return SettlementRun.objects.filter(month=month).order_by("number").last()


def final_run(month: date) -> SettlementRun | None:
    """The run that the month is invoiced by: its latest final one. Later corrections are carried forward."""
    return SettlementRun.objects.filter(month=month, kind=RunKind.FINAL).order_by("number").last()


def lines(run: SettlementRun) -> dict[int, dict[Item, int]]:
    """By participant id, the kuruş of each item that is not zero, all zones together, in the order of `Item`."""
    sums = Line.objects.filter(statement__run=run).values_list("statement__participant_id", "item")
    found: dict[int, dict[str, int]] = defaultdict(dict)
    for participant_id, item, amount in sums.annotate(amount=Sum("amount_kurus")).exclude(amount=0):
        found[participant_id][item] = int(amount)
    return {key: {item: own[item] for item in Item if item in own} for key, own in sorted(found.items())}


def item_totals(run: SettlementRun) -> dict[Item, int]:
    """The kuruş of each item over all statements."""
    sums = Line.objects.filter(statement__run=run).exclude(amount_kurus=0).values_list("item")
    totals = {item: int(amount) for item, amount in sums.annotate(amount=Sum("amount_kurus"))}
    return {item: totals[item] for item in Item if item in totals}


def differences(old: SettlementRun, new: SettlementRun) -> dict[int, int]:
    """By participant id, how many kuruş more it is owed in the new run, where that is not zero."""
    found: Counter[int] = Counter()
    for sign, run in ((-1, old), (1, new)):
        for participant_id, total in run.statements.values_list("participant_id", "total_kurus"):
            found[participant_id] += sign * total
    return {participant_id: difference for participant_id, difference in sorted(found.items()) if difference}


def hourly_prices(run: SettlementRun) -> list[HourlyPrices]:
    """Every settled hour of every zone."""
    hours, loss_factor, found = calendar.hours_of_month(run.month), unpack(run.loss_factor_e8).tolist(), []
    for row in run.prices.select_related("zone").order_by("zone_id"):
        series = (row.mcp_kurus, row.smp_kurus, row.direction, row.long_kurus, row.short_kurus)
        for (day, hour), loss, mcp, smp, direction, long, short in zip(
            hours, loss_factor, *(unpack(packed).tolist() for packed in series), strict=True
        ):
            if day < run.first_day:
                continue
            if MISSING in (mcp, smp):
                known = None if mcp == MISSING else mcp
                found.append(HourlyPrices(row.zone.code, day, hour, known, None, None, None, None, loss))
            else:
                system = SYSTEM_OF_SIGN[direction]
                found.append(HourlyPrices(row.zone.code, day, hour, mcp, smp, system, long, short, loss))
    return found
