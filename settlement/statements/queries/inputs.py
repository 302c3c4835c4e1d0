"""Gathers what a run reads from the register, metering and the markets. Nothing here is scoped."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from operator import attrgetter

import numpy as np

from markets.ancillary.queries import demand
from markets.balancing import queries as balancing
from markets.bilateral import queries as bilateral
from markets.dayahead import queries as dayahead
from markets.intraday import queries as intraday
from markets.planning.queries import final as planning
from markets.prices import final_prices
from mms.core import calendar
from mms.core.parameters import Rules
from registration.models import DayAheadParticipation, Membership, Participant, Unit, UnitRegistration, Zone
from registration.rules.kinds import DEFAULT_ZONE, Connection, UnitKind
from settlement.metering.rules.readings import hour_span
from settlement.metering.rules.series import Series, missing, zeros
from settlement.metering.rules.volumes import Totals
from settlement.statements.models import Line, PassThrough, SettlementRun
from settlement.statements.queries.results import differences, latest_run, passed_through
from settlement.statements.rules.inputs import (
    SIGN_OF_SYSTEM,
    Acceptance,
    Contract,
    Day,
    DayAheadDay,
    Holding,
    IntradayTrade,
    MarketPrices,
    MonthInputs,
    Planned,
    Pot,
    Reduction,
    day_hours,
)
from settlement.statements.rules.items import Item

_CONFIRMED = attrgetter(*DayAheadDay._fields)


def settled_days(first: date, end: date) -> list[Day]:
    participants, members = Participant.objects.during(first, end), Membership.objects.during(first, end)
    traders = DayAheadParticipation.objects.during(first, end)
    balancing_units = UnitRegistration.objects.during(first, end).filter(is_balancing=True)
    days = []
    for day in calendar.days(first, end):
        present = {row.pk for row in participants if row.holds_on(day)}
        leaders = {row.member_id: row.leader_id for row in members if row.holds_on(day)}
        days.append(
            Day(
                day,
                leaders={participant_id: leaders.get(participant_id, participant_id) for participant_id in present},
                day_ahead=frozenset(row.participant_id for row in traders if row.holds_on(day)) & present,
                balancing=frozenset(row.participant_id for row in balancing_units if row.holds_on(day)) & present,
            )
        )
    return days


def month_inputs(*, days: list[Day], rules: Rules, fee_kurus: int, metered: Totals) -> MonthInputs:
    first, month = days[0].day, calendar.month_of(days[0].day)
    end = calendar.add_months(month, 1)
    loss_bearing = Unit.objects.filter(kind=UnitKind.GENERATION, connection=Connection.TRANSMISSION)
    registrations = UnitRegistration.objects.during(first, end).order_by("id")
    foreseen = planning.foreseen_imbalances(first=first, end=end)
    return MonthInputs(
        month=month,
        rules=rules,
        days=[_with_planners(day, foreseen) for day in days],
        fee_kurus=fee_kurus,
        prices=_prices(first, end),
        metered=metered,
        holdings=[
            Holding(unit_id, participant_id, zone_id, *hour_span(month, max(since, first), until))
            for unit_id, participant_id, zone_id, since, until in registrations.values_list(
                "unit_id", "participant_id", "unit__zone_id", "valid_from", "valid_to"
            )
        ],
        loss_bearing=frozenset(loss_bearing.values_list("id", flat=True)),
        day_ahead=[DayAheadDay._make(_CONFIRMED(row)) for row in dayahead.final_trades(first=first, end=end)],
        planned=_planned(first, end, foreseen),
        congestion_kurus=sum(dayahead.congestion_income(first=first, end=end).values()),
        contracts=[
            Contract(row.seller_id, row.buyer_id, row.zone_id, row.day, row.volumes_lots)
            for row in bilateral.confirmed_contracts(first=first, end=end)
        ],
        intraday=_intraday(first, end),
        acceptances=_acceptances(first, end),
        reductions=[
            Reduction(row.unit_id, calendar.month_hour(row.day, row.hour), row.energy_wh)
            for row in demand.reductions(first, end)
        ],
        carried_kurus=_carried(month),
        pots=[
            Pot(row.pk, Item(row.item), row.reference, row.amount_kurus, row.debtor_id, _charged_by(row))
            for row in passed_through(month)
        ],
    )


def _with_planners(day: Day, foreseen: list[planning.Foreseen]) -> Day:
    """DUY 117: under planning, those in the day's plan take part in day-ahead balancing."""
    planners = frozenset(row.participant_id for row in foreseen if row.day == day.day)
    return replace(day, day_ahead=planners) if planners else day


def _planned(first: date, end: date, foreseen: list[planning.Foreseen]) -> list[Planned]:
    """DUY 97 knows no zones, so foreseen imbalance is booked in the default one."""
    starts = {day: calendar.month_hour(day) for day in calendar.days(first, end)}
    zone_id = Zone.objects.get(code=DEFAULT_ZONE).pk
    parts = [
        Planned(row.participant_id, zone_id, hour, wh, kurus)
        for row in foreseen
        for hour, (wh, kurus) in enumerate(zip(row.energy_wh, row.prices_kurus, strict=True), starts[row.day])
        if wh
    ]
    for row in planning.instructed(first=first, end=end):
        hour, wh = starts[row.day] + row.hour, row.energy_wh if row.is_sale else -row.energy_wh
        parts.append(Planned(row.participant_id, row.zone_id, hour, wh, row.price_kurus, row.unit_id, row.tag))
    return parts


def _prices(first: date, end: date) -> dict[int, MarketPrices]:
    hours = calendar.hours_in_month(first)
    zone_ids = Zone.objects.order_by("id").values_list("id", flat=True)
    prices = {zone_id: MarketPrices(missing(hours), missing(hours), zeros(hours)) for zone_id in zone_ids}
    for (zone_id, day), mcp in final_prices(first=first, end=end).items():
        prices[zone_id].mcp_kurus[day_hours(day)] = mcp
    for (zone_id, day, hour), published in balancing.system_prices(first, end).items():
        index = calendar.month_hour(day, hour)
        prices[zone_id].smp_kurus[index] = published.smp_kurus
        prices[zone_id].direction[index] = SIGN_OF_SYSTEM[published.direction]
    return prices


def _intraday(first: date, end: date) -> Series:
    tables = [zeros(0, len(IntradayTrade._fields))]
    for day, columns in intraday.trade_columns(first=first, end=end, names=IntradayTrade._fields).items():
        table = np.array(columns, dtype=np.int64).T
        table[:, IntradayTrade._fields.index("hour")] += calendar.month_hour(day)
        tables.append(table)
    return np.concatenate(tables)


def _acceptances(first: date, end: date) -> list[Acceptance]:
    starts = {day: calendar.month_hour(day) for day in calendar.days(first, end)}
    return [
        Acceptance(
            instruction_id=row.instruction_id,
            unit_id=row.unit_id,
            participant_id=row.participant_id,
            zone_id=row.zone_id,
            hour=starts[row.day] + row.hour,
            direction=row.direction,
            tag=row.tag,
            offer_kurus=row.price_kurus,
            mw=row.mw,
            minutes=row.minutes,
        )
        for row in balancing.accepted_slices(first, end)
    ]


def _carried(month: date) -> dict[int, dict[int, int]]:
    carried: dict[int, dict[int, int]] = defaultdict(dict)
    for run in SettlementRun.objects.filter(carried_to=month).select_related("corrects").order_by("id"):
        assert run.corrects is not None
        for participant_id, difference in differences(run.corrects, run).items():
            carried[participant_id][run.pk] = difference
    return carried


def _charged_by(row: PassThrough) -> dict[int, int] | None:
    """DUY 132/E(4)(g): for an amount collected late, the weights by which an earlier month charged it."""
    if row.recovers is None or row.recovers.month == row.month:
        return None
    lines = Line.objects.filter(statement__run=latest_run(row.recovers.month), item=row.item)
    return {
        participant_id: note["weight"]
        for participant_id, workings in lines.values_list("statement__participant_id", "workings")
        for note in workings["0"]
        if note["pass_through_id"] == row.recovers_id
    }
