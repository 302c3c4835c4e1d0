"""Gathers the terms of the requirements from the register, the markets and the statements."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import Q

from markets.dayahead.queries import final_trades
from markets.intraday.queries import trade_columns
from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.quantities import FACTOR_ONE
from registration.models import DayAheadParticipation, Membership, Participant, UnitRegistration
from registration.rules.kinds import Licence
from settlement.collateral.models import IncreaseRate
from settlement.collateral.rules import deadlines, requirements
from settlement.collateral.rules.parameters import IN_FORCE
from settlement.collateral.rules.requirements import ImbalanceMonth, Purchase, Requirement
from settlement.metering.rules.series import MISSING, Series, unpack
from settlement.statements.models import Line, SettlementRun, ZonePrices
from settlement.statements.rules.items import Item, RunKind


def calculate(rules: Rules, ids: Collection[int] | None = None, *, as_of: date | None = None) -> dict[int, Requirement]:
    """For the day of the `rules`, by participant id. With `as_of`, under the register as it will be on that day."""
    if not rules[IN_FORCE]:
        return {}
    day, registered_on = rules.day, as_of or rules.day
    # Whoever has left still answers for its last purchases, and whoever is about to start needs its minimum.
    companies = {company.pk: company for company in Participant.objects.all()}
    leaders = dict(Membership.objects.on(registered_on).values_list("member_id", "leader_id"))
    traders = set(DayAheadParticipation.objects.on(registered_on).values_list("participant_id", flat=True))
    risk_months = deadlines.risk_months(day, rules)
    capacities = _capacities_kw(registered_on, counted_month=risk_months[-1])
    increases = dict(IncreaseRate.objects.order_by("id").values_list("participant_id", "rate_e8"))
    period = requirements.risk_period(day, rules)
    bought, months = _purchases_kurus(period[0], day + calendar.DAY), _imbalances(risk_months, leaders)
    shares, found = requirements.shares_e8(rules), {}
    for key in companies if ids is None else ids:
        company = companies[key]
        minimum = requirements.minimum(
            licence=Licence(company.licence),
            capacity_kw=capacities[key],
            in_day_ahead=key in traders,
            is_member=key in leaders,
            rules=rules,
        )
        has_left = company.valid_to is not None and company.valid_to <= registered_on
        found[key] = Requirement(
            day,
            requirements.Minimum() if has_left else minimum,
            tuple(Purchase(each, bought[key, each]) for each in period),
            months.get(key, ()),
            increase_e8=increases.get(key, FACTOR_ONE),
            **shares,
        )
    return found


def _purchases_kurus(first: date, end: date) -> Counter[tuple[int, date]]:
    """By participant and delivery day. What one market pays a buyer is not set against the other's purchases."""
    day_ahead, intraday = Counter[tuple[int, date]](), Counter[tuple[int, date]]()
    for trades in final_trades(first=first, end=end):
        day_ahead[trades.participant_id, trades.day] -= sum(trades.purchases_kurus)
    for day, columns in trade_columns(first=first, end=end, names=("buyer_id", "amount_kurus")).items():
        for buyer_id, kurus in zip(*columns, strict=True):
            intraday[buyer_id, day] += kurus
    return +day_ahead + +intraday


def _capacities_kw(day: date, *, counted_month: date) -> Counter[int]:
    """DUY 127(5): a rise in a unit's capacity waits until its month counts. A new unit and a fall count at once."""
    since = calendar.add_months(counted_month, 1)
    rows = UnitRegistration.objects.filter(Q(valid_to=None) | Q(valid_to__gte=min(since, day)), valid_from__lte=day)
    least: dict[tuple[int, int], int] = {}
    total = Counter[int]()
    for key, unit_id, kw, valid_to in rows.order_by("valid_from").values_list(
        "participant_id", "unit_id", "capacity_kw", "valid_to"
    ):
        least[key, unit_id] = min(kw, least.get((key, unit_id), kw))
        if valid_to is None or valid_to > day:
            total[key] += least[key, unit_id]
    return total


def _imbalances(months: list[date], leaders: dict[int, int]) -> dict[int, tuple[ImbalanceMonth, ...]]:
    """Each party's settled months from its first on. A member's past imbalances go to its leader (DUY 129(8))."""
    settled = SettlementRun.objects.filter(month__in=months, kind__in=(RunKind.FINAL, RunKind.CORRECTION))
    runs = dict(settled.order_by("month", "-number").distinct("month").values_list("id", "month"))
    if not runs:
        return {}
    deficits: dict[int, Counter[date]] = defaultdict(Counter)
    for run_id, participant_id in SettlementRun.objects.filter(pk__in=runs).values_list(
        "id", "statements__participant"
    ):
        deficits[leaders.get(participant_id, participant_id)][runs[run_id]] += 0
    sizes: dict[tuple[int, int | None], Series] = {}
    lines = Line.objects.filter(statement__run__in=runs, item__in=(Item.IMBALANCE_DEFICIT, Item.IMBALANCE_SURPLUS))
    for run_id, participant_id, zone_id, item, packed in lines.values_list(
        "statement__run_id", "statement__participant_id", "zone_id", "item", "volumes_wh"
    ):
        hourly, sign = unpack(packed), 1 if item == Item.IMBALANCE_DEFICIT else -1
        deficits[leaders.get(participant_id, participant_id)][runs[run_id]] += sign * int(hourly.sum())
        sizes[run_id, zone_id] = hourly + sizes.get((run_id, zone_id), 0)
    smp = _weighted_prices(runs, sizes)
    return {
        key: tuple(ImbalanceMonth(month, own[month], smp[month]) for month in runs.values() if month >= min(own))
        for key, own in deficits.items()
    }


def _weighted_prices(runs: dict[int, date], sizes: dict[tuple[int, int | None], Series]) -> dict[date, int]:
    weights: dict[int, list[int]] = defaultdict(list)
    prices: dict[int, list[int]] = defaultdict(list)
    for run_id, zone_id, packed in ZonePrices.objects.filter(run__in=runs).values_list("run", "zone", "smp_kurus"):
        if (hourly := sizes.get((run_id, zone_id))) is not None:
            smp = unpack(packed)
            weights[run_id] += hourly[smp != MISSING].tolist()
            prices[run_id] += smp[smp != MISSING].tolist()
    return {month: requirements.weighted_smp(weights[key], prices[key]) for key, month in runs.items()}
