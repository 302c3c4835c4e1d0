"""The records behind one hour of a statement: readings, orders, contracts, trades and instructions."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from django.urls import reverse

from markets.bilateral import queries as bilateral
from markets.dayahead import queries as dayahead
from markets.dayahead.queries import orders
from markets.intraday import queries as intraday
from mms.core import calendar, text
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.quantities import FACTOR_ONE, WH_PER_LOT, energy, factor, price
from mms.core.text import Message, msg
from settlement.metering.rules.series import unpack
from settlement.statements.models import Statement
from settlement.statements.queries import readings, statements
from settlement.statements.rules.items import PLANNED, Item


class SourceKind(StrEnum):
    UNIT = "unit"
    READING = "reading"
    CONTRACT = "contract"
    CONFIRMATION = "confirmation"
    ORDER = "order"
    PLANNING = "planning"
    TRADE = "trade"
    INSTRUCTION = "instruction"
    DEMAND_RESERVE = "demand_reserve"

    @property
    def label(self) -> Message:
        return {
            "unit": msg("Unit"),
            "reading": msg("Meter reading"),
            "contract": msg("Bilateral contract"),
            "confirmation": msg("Day-ahead confirmation"),
            "order": msg("Day-ahead order"),
            "planning": msg("Day-ahead planning"),
            "trade": msg("Intraday trade"),
            "instruction": msg("Instruction"),
            "demand_reserve": msg("Demand-side reserve"),
        }[self]


@dataclass(frozen=True)
class Source:
    """`energy_wh` is what it adds to the participant's own imbalance. Readings and orders only stand behind that."""

    kind: SourceKind
    reference: str
    energy_wh: int | None
    detail: Message | str = ""
    link: str = ""
    substituted: bool = False


def of_hour(*, actor: Actor, statement_id: int, day: date, hour: int) -> list[Source]:
    statement = statements.statement(actor=actor, statement_id=statement_id)
    if day not in statements.settled_days(statement.run) or not 0 <= hour < calendar.hours_in_day(day):
        raise not_found(msg("Name a settled day and one of its hours."))
    return [
        *_metered(actor, statement, day, hour),
        *_contracts(statement.participant_id, day, hour),
        *_day_ahead(actor, statement.participant_id, day, hour),
        *_planning(statement, calendar.month_hour(day, hour)),
        *_trades(statement.participant_id, day, hour),
        *_instructions(statement, calendar.month_hour(day, hour)),
        *_demand_reserve(statement, calendar.month_hour(day, hour)),
    ]


def _metered(actor: Actor, statement: Statement, day: date, hour: int) -> Iterator[Source]:
    index, is_operator = calendar.month_hour(day, hour), actor.role is Role.MARKET_OPERATOR
    units = list(statement.unit_volumes.select_related("unit").order_by("unit__code"))
    taken = readings.of_units(statement, [row.unit_id for row in units], day, hour)
    months = {month: text.month(month) for month in {each.month for own in taken.values() for each in own}}
    for row in units:
        metered, supply, withdrawal, substituted = (
            int(unpack(packed)[index])
            for packed in (row.metered_supply_wh, row.supply_wh, row.withdrawal_wh, row.substituted)
        )
        detail = _flows(metered, withdrawal)
        if supply != metered:
            loss = factor(int(unpack(statement.run.loss_factor_e8)[index]))
            detail = msg("{flows}; loss factor (İSKK) {loss}", flows=detail, loss=loss)
        page = f"{reverse('statements:volumes', args=[statement.pk])}?unit={row.unit.code}"
        yield Source(SourceKind.UNIT, row.unit.code, supply - withdrawal, detail, page, bool(substituted))
        own = taken.get(row.unit_id, [])
        # A meter that is deducted from a unit measures somebody else.
        for reading in (reading for reading in own if is_operator or reading.sign > 0):
            if is_operator:
                page = f"{reverse('metering:meter', args=[reading.meter_id])}?day={day}"
            else:
                page = f"{reverse('metering:own-meter', args=[reading.meter_id])}?month={day:%Y-%m}"
            detail = _read(reading, months[reading.month])
            yield Source(SourceKind.READING, reading.meter, None, detail, page, reading.substituted)
        if not is_operator and (deducted := [reading for reading in own if reading.sign < 0]):
            detail = msg("Less the meters of others: {count}", count=len(deducted))
            is_substituted = any(reading.substituted for reading in deducted)
            yield Source(SourceKind.READING, row.unit.code, None, detail, substituted=is_substituted)


def _flows(supply_wh: int, withdrawal_wh: int) -> Message:
    return msg("Supply {supply}, withdrawal {withdrawal}", supply=energy(supply_wh), withdrawal=energy(withdrawal_wh))


def _read(reading: readings.Taken, month: Message) -> Message:
    words = msg(
        "{flows}; version {version} of {month}",
        flows=_flows(reading.supply_wh, reading.withdrawal_wh),
        version=reading.version,
        month=month,
    )
    if reading.kept_e8 != FACTOR_ONE:
        words = msg("{reading}; (1 − TKK) × (1 − HKK) = {kept}", reading=words, kept=factor(reading.kept_e8))
    return words if reading.sign > 0 else msg("Deducted: {reading}", reading=words)


def _contracts(own: int, day: date, hour: int) -> Iterator[Source]:
    for contract in bilateral.confirmed_contracts(first=day, end=day + calendar.DAY, participant_id=own):
        if wh := contract.volumes_lots[hour] * WH_PER_LOT * ((contract.buyer_id == own) - (contract.seller_id == own)):
            page = reverse("bilateral:contract", args=[contract.id])
            yield Source(SourceKind.CONTRACT, str(contract.id), wh, msg("Bought") if wh > 0 else msg("Sold"), page)


def _day_ahead(actor: Actor, own: int, day: date, hour: int) -> Iterator[Source]:
    for row in dayahead.final_trades(first=day, end=day + calendar.DAY, participant_id=own):
        bought, sold = row.bought_lots[hour] * WH_PER_LOT, row.sold_lots[hour] * WH_PER_LOT
        detail = msg("Bought {bought}, sold {sold}", bought=energy(bought), sold=energy(sold))
        page = reverse("dayahead:confirmation", args=[row.confirmation_id])
        yield Source(SourceKind.CONFIRMATION, str(row.confirmation_id), bought - sold, detail, page)
    for order in orders.in_force(actor=actor, day=day).filter(participant_id=own):
        if order.first_hour is None:
            covers = any(curve_hour == hour for curve_hour, _ in order.curves)
        else:
            covers = (
                order.first_hour <= hour <= max(order.window_end or 0, order.first_hour + len(order.profile_lots) - 1)
            )
        if covers:
            page = reverse("dayahead:order", args=[order.pk])
            yield Source(SourceKind.ORDER, str(order.pk), None, order.name or msg("Hourly order"), page)


def _planning(statement: Statement, index: int) -> Iterator[Source]:
    for line in statement.lines.filter(item__in=PLANNED).select_related("zone").order_by("id"):
        if wh := int(unpack(line.volumes_wh)[index]):
            is_sale = line.item in (Item.PLANNING_SALES, Item.FORESEEN_SURPLUS)
            yield Source(
                SourceKind.PLANNING, str(line.zone and line.zone.code), -wh if is_sale else wh, Item(line.item).label
            )


def _trades(own: int, day: date, hour: int) -> Iterator[Source]:
    for trade in intraday.trades_for_delivery(first=day, end=day + calendar.DAY, participant_id=own):
        if trade.hour == hour:
            wh = trade.volume_lots * WH_PER_LOT * ((trade.buyer_id == own) - (trade.seller_id == own))
            page = reverse("intraday:trade", args=[trade.id])
            yield Source(SourceKind.TRADE, str(trade.id), wh, str(price(trade.price_kurus)), page)


def _demand_reserve(statement: Statement, index: int) -> Iterator[Source]:
    """As the run took it, whatever was recorded since."""
    for zone, packed in statement.positions.order_by("zone_id").values_list("zone__code", "demand_reserve_wh"):
        if wh := int(unpack(packed)[index]):
            yield Source(SourceKind.DEMAND_RESERVE, zone, wh, msg("Cut on instruction, so no imbalance (ASR 31/A(5))"))


def _instructions(statement: Statement, index: int) -> Iterator[Source]:
    for line in statement.lines.filter(item__in=(Item.UP_REGULATION, Item.DOWN_REGULATION)).order_by("id"):
        for note in line.workings.get(str(index), []):
            wh = abs(note["energy_wh"]) * (-1 if line.item == Item.UP_REGULATION else 1)
            detail = msg("{item} at {price}", item=Item(line.item).label, price=price(note["price_kurus"]))
            page = reverse("balancing:instruction", args=[note["instruction_id"]])
            yield Source(SourceKind.INSTRUCTION, str(note["instruction_id"]), wh, detail, page)
