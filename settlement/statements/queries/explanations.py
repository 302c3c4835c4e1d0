"""From one amount of a line to its formula, with the numbers that the run took."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from django.urls import reverse

from markets.balancing.rules.kinds import SystemDirection
from markets.dayahead import queries as dayahead
from markets.dayahead.rules.parameters import IN_TURN
from markets.intraday import queries as intraday
from mms.core import calendar, rulebook, text
from mms.core.objections import Step
from mms.core.quantities import energy, factor, lira, number, price, rounded, volume
from mms.core.text import Message, msg
from registration.models import Unit
from settlement.metering.rules.series import MISSING, unpack
from settlement.statements.models import Line, SettlementRun, Statement
from settlement.statements.queries import statements, volumes
from settlement.statements.rules import imbalance_price
from settlement.statements.rules.inputs import SYSTEM_OF_SIGN
from settlement.statements.rules.items import Item


@dataclass(frozen=True)
class Explanation:
    item: Item
    formula: Message
    steps: list[Step]
    amount_kurus: int


class _Prices(NamedTuple):
    mcp_kurus: int
    smp_kurus: int
    system: SystemDirection


@dataclass(frozen=True)
class _Amount:
    """The amount to explain. `notes` are its line's workings, whose keys depend on the item."""

    line: Line
    item: Item
    day: date
    hour: int
    amount_kurus: int
    volume_wh: int
    notes: list[dict[str, Any]]

    def unit_codes(self) -> dict[int, str]:
        return dict(Unit.objects.filter(pk__in=[note["unit_id"] for note in self.notes]).values_list("pk", "code"))

    def prices(self) -> _Prices:
        row, index = self.line.statement.run.prices.get(zone=self.line.zone), calendar.month_hour(self.day, self.hour)
        mcp, smp, sign = (int(unpack(packed)[index]) for packed in (row.mcp_kurus, row.smp_kurus, row.direction))
        return _Prices(mcp, smp, SYSTEM_OF_SIGN[sign])


def explain(line: Line, day: date | None = None, hour: int | None = None) -> Explanation:
    """An hourly item takes a day and an hour, a daily one a day, and a monthly one neither."""
    item, index = Item(line.item), statements.index_of(line, day, hour)
    amount, volume_wh = int(unpack(line.amounts_kurus)[index]), int(unpack(line.volumes_wh)[index])
    notes = line.workings.get(str(index), [])
    formula, steps = _FORMULAS[item]
    if not (amount or volume_wh or notes):
        return Explanation(item, formula, [], 0)
    at = _Amount(line, item, day or line.statement.run.month, hour or 0, amount, volume_wh, notes)
    return Explanation(item, formula, list(steps(at)), amount)


def _confirmation_page(at: _Amount) -> str:
    participant_id = at.line.statement.participant_id
    own = dayahead.final_trades(first=at.day, end=at.day + calendar.DAY, participant_id=participant_id)
    (trades,) = (row for row in own if row.zone_id == at.line.zone_id)
    return reverse("dayahead:confirmation", args=[trades.confirmation_id])


def _day_ahead(at: _Amount) -> Iterator[Step]:
    mcp, shortfall = at.prices().mcp_kurus, sum(note["shortfall_kurus"] for note in at.notes)
    selling = at.item is Item.DAY_AHEAD_SALES
    term = msg("Volume sold (SSM)") if selling else msg("Volume bought (SAM)")
    yield Step(term, energy(at.volume_wh), msg("From the confirmation"), _confirmation_page(at))
    if mcp != MISSING:
        yield Step(msg("Market clearing price (PTF)"), price(mcp))
        product = f"{'' if selling else '−'}{energy(at.volume_wh)} × {price(mcp)}"
        yield Step(msg("At the hour's price"), lira(at.amount_kurus - shortfall), product)
    if shortfall and rulebook.on(at.day)[IN_TURN]:
        yield Step(msg("Block or flexible order price less PTF"), lira(shortfall), "DUY 94" if selling else "DUY 96")
    elif shortfall:
        yield Step(msg("Shortfall paid on block and flexible orders"), lira(shortfall), "DAP 12, 13")


def _difference(at: _Amount) -> Iterator[Step]:
    yield Step(msg("Volume traded"), energy(at.volume_wh), msg("From the confirmation"), _confirmation_page(at))
    for note in at.notes:
        yield Step(msg("Share in shortfalls on sales"), lira(note["sales_funding_kurus"]), msg("By lots bought"))
        yield Step(msg("Share in shortfalls on purchases"), lira(note["purchases_funding_kurus"]), msg("By lots sold"))
        yield Step(msg("Share in the rounding difference"), lira(note["rounding_kurus"]), msg("By lots traded"))


def _planned(at: _Amount) -> Iterator[Step]:
    selling = at.item is Item.PLANNING_SALES
    units = at.unit_codes()
    yield Step(msg("Day-ahead price (SGÖF)"), price(at.prices().mcp_kurus))
    for note in at.notes:
        term = msg("Instruction to {unit}, tag {tag}", unit=units[note["unit_id"]], tag=note["tag"])
        yield Step(term, energy(abs(note["energy_wh"])), link=_records(at))
        term = msg("Its price (SSF)") if selling else msg("Its price (SAF)")
        yield Step(term, price(note["price_kurus"]), "DUY 94" if selling else "DUY 96")
    total = " + ".join(f"{energy(abs(note['energy_wh']))} × {price(note['price_kurus'])}" for note in at.notes)
    yield Step(msg("Volumes times prices"), lira(at.amount_kurus), total if selling else f"−({total})")


def _foreseen(at: _Amount) -> Iterator[Step]:
    wh, day_ahead = at.volume_wh * (1 if at.item is Item.FORESEEN_SURPLUS else -1), at.prices().mcp_kurus
    how = msg("Schedules (GÜP) + contracts, bought less sold − consumption forecast")
    yield Step(msg("Foreseen imbalance (ÖEDM)"), energy(wh), how, _records(at))
    yield Step(msg("Day-ahead price (SGÖF)"), price(day_ahead))
    yield Step(msg("Volume times price"), lira(at.amount_kurus), f"{energy(wh)} × {price(day_ahead)}")


def _records(at: _Amount) -> str:
    return reverse("statements:sources", args=[at.line.statement_id, at.day, at.hour])


def _intraday(at: _Amount) -> Iterator[Step]:
    own, selling = at.line.statement.participant_id, at.item is Item.INTRADAY_SALES
    for trade in intraday.trades_for_delivery(first=at.day, end=at.day + calendar.DAY, participant_id=own):
        side = (trade.seller_id, trade.seller_zone_id) if selling else (trade.buyer_id, trade.buyer_zone_id)
        if trade.hour == at.hour and side == (own, at.line.zone_id):
            yield Step(
                msg("Trade {number}", number=trade.id),
                lira(trade.amount_kurus if selling else -trade.amount_kurus),
                f"{'' if selling else '−'}{volume(trade.volume_lots)} × {price(trade.price_kurus)}",
                reverse("intraday:trade", args=[trade.id]),
            )


def _regulation(at: _Amount) -> Iterator[Step]:
    prices, is_up = at.prices(), at.item is Item.UP_REGULATION
    units = at.unit_codes()
    yield Step(msg("System direction"), prices.system.label)
    yield Step(msg("System marginal price (SMF)"), price(prices.smp_kurus))
    products = []
    for note in at.notes:
        losses = f" × (1 − {factor(note['loss_factor_e8'])})" if note["loss_factor_e8"] else ""
        yield Step(
            msg(
                "Instruction {number}, {unit}, tag {tag}",
                number=note["instruction_id"],
                unit=units[note["unit_id"]],
                tag=note["tag"],
            ),
            energy(note["energy_wh"]),
            f"{number(note['mw'])} MW{losses} × {note['minutes']} / 60",
            reverse("balancing:instruction", args=[note["instruction_id"]]),
        )
        offer, smp = price(note["offer_kurus"]), price(prices.smp_kurus)
        if prices.system is (SystemDirection.DEFICIT if is_up else SystemDirection.SURPLUS):
            how: Message | str = f"{'max' if is_up else 'min'}({offer}; {smp})"
        else:
            how = msg("As offered")
        yield Step(msg("Its price (YALF)") if is_up else msg("Its price (YATF)"), price(note["price_kurus"]), how)
        products.append(f"{energy(note['energy_wh'])} × {price(note['price_kurus'])}")
    total = " + ".join(products)
    yield Step(msg("Volumes times prices"), lira(at.amount_kurus), total if is_up else f"−({total})")


_TERMS = {
    "supply_wh": msg("Supply after losses (UEVM)"),
    "withdrawal_wh": msg("Withdrawal (UEÇM)"),
    "contracts_wh": msg("Bilateral contracts, bought less sold"),
    "day_ahead_wh": msg("Day ahead, bought less sold"),
    "intraday_wh": msg("Intraday market, bought less sold"),
    "regulation_wh": msg("Regulation, down (YAT) less up (YAL)"),
    "demand_reserve_wh": msg("Less demand-side reserve delivered on instruction (ASR 31/A(5))"),
}


def _imbalance(at: _Amount) -> Iterator[Step]:
    assert at.line.zone_id is not None
    terms = volumes.group_terms(at.line.statement, at.line.zone_id, at.day, at.hour)
    records = _records(at)
    for name, wh in terms.items():
        if wh or name != "demand_reserve_wh":
            yield Step(_TERMS[name], energy(wh), link=records if wh else "")
    if volumes.is_substituted(at.line.statement, at.day, at.hour):
        yield Step(msg("Readings"), msg("Partly substituted"), "DUY 81", records)
    imbalance, (mcp, smp, system) = sum(terms.values()), at.prices()
    yield Step(msg("Imbalance of the group (EDM)"), energy(imbalance), msg("The sum of the terms above"))
    yield Step(msg("Market clearing price (PTF)"), price(mcp))
    yield Step(msg("System marginal price (SMF)"), price(smp))
    yield Step(msg("System direction"), system.label)
    terms_of = imbalance_price.long_terms if imbalance > 0 else imbalance_price.short_terms
    parts = terms_of(rules=rulebook.on(at.day), mcp_kurus=mcp, smp_kurus=smp, direction=system)
    yield Step(msg("Base price"), price(parts.base_kurus), parts.basis)
    working = " × ".join([str(price(parts.base_kurus)), *map(number, parts.factors)])
    yield Step(msg("Imbalance price"), price(parts.price_kurus), working)
    yield Step(msg("Volume times price"), lira(at.amount_kurus), f"{energy(imbalance)} × {price(parts.price_kurus)}")


def _residual(at: _Amount) -> Iterator[Step]:
    note = at.notes[0]
    pot = -note["regulation_kurus"] - note["imbalance_kurus"] - note["planning_kurus"]
    yield Step(msg("Paid for regulation in the whole market, net"), lira(note["regulation_kurus"]), "DUY 102, 105")
    yield Step(msg("Paid for imbalance in the whole market, net"), lira(note["imbalance_kurus"]), "DUY 110")
    if planning := note["planning_kurus"]:
        yield Step(msg("Paid in day-ahead planning in the whole market, net"), lira(planning), "DUY 93–98")
    how = msg("Minus the sum of the three above") if planning else msg("Minus the sum of the two above")
    yield Step(msg("Residual (SBDT)"), lira(pot), how)
    yield Step(msg("Withdrawal of the group (UEÇM)"), energy(at.volume_wh))
    yield Step(msg("Withdrawal of all groups"), energy(note["total_wh"]))
    part = f"× {energy(at.volume_wh)} / {energy(note['total_wh'])}" if note["total_wh"] > 0 else f"/ {note['parties']}"
    yield Step(msg("Share, by largest remainder"), lira(at.amount_kurus), f"{lira(pot)} {part}")


def _fee(at: _Amount) -> Iterator[Step]:
    note, fee = at.notes[0], at.line.statement.run.fee.amount_kurus
    pot, payers, total, fixed = note["pot_kurus"], note["payers"], note["total_wh"], Decimal(note["fixed_part"])
    yield Step(msg("Fee of the month (PİÜ)"), lira(fee), "DUY 116")
    yield Step(msg("Its part for this activity and day"), lira(pot), f"{lira(fee)} / 3 / {note['days']}")
    per_head = Fraction(fixed) * pot / payers
    yield Step(msg("Fixed share"), lira(rounded(per_head)), f"{lira(pot)} × {number(fixed)} / {payers}")
    if total:
        own, part = Fraction(at.volume_wh, total), f"× {energy(at.volume_wh)} / {energy(total)}"
    else:
        own, part = Fraction(1, payers), f"/ {payers}"
    variable = lira(rounded((1 - Fraction(fixed)) * pot * own))
    yield Step(msg("Variable share"), variable, f"{lira(pot)} × {number(1 - fixed)} {part}")
    yield Step(msg("Both, by largest remainder"), lira(-at.amount_kurus))


def _correction(at: _Amount) -> Iterator[Step]:
    runs = SettlementRun.objects.in_bulk([note["run_id"] for note in at.notes])
    own = Statement.objects.filter(run__in=list(runs), participant_id=at.line.statement.participant_id)
    pages = {run_id: reverse("statements:statement", args=[pk]) for run_id, pk in own.values_list("run_id", "pk")}
    for note in at.notes:
        run = runs[note["run_id"]]
        yield Step(
            msg("{month}, run {number}", month=text.month(run.month), number=run.number),
            lira(note["difference_kurus"]),
            msg("Its total less that of run {number}", number=run.number - 1),
            pages.get(run.pk, ""),
        )


def _passed_through(at: _Amount) -> Iterator[Step]:
    for note in at.notes:
        working = f"{lira(note['pot_kurus'])} × {number(note['weight'])} / {number(note['total_weight'])}"
        yield Step(msg("Share in {reference}", reference=note["reference"]), lira(note["share_kurus"]), working)


_SHARED = msg("Σ amount to share × own weight / all weights")
_FEE = msg("−(fixed part / those registered + variable part × own volume / all volume)")
_IMBALANCE = msg("Imbalance of the group (EDM) × imbalance price")
_FORESEEN = msg("Foreseen imbalance (ÖEDM) × day-ahead price (SGÖF)")
_FORMULAS: dict[Item, tuple[Message, Callable[[_Amount], Iterator[Step]]]] = {
    Item.DAY_AHEAD_SALES: (msg("Volume sold × PTF + shortfall payments"), _day_ahead),
    Item.DAY_AHEAD_PURCHASES: (msg("−Volume bought × PTF + shortfall payments"), _day_ahead),
    Item.DAY_AHEAD_DIFFERENCE: (msg("Shares in funding the day's shortfall payments and rounding"), _difference),
    Item.PLANNING_SALES: (
        msg("Σ volume sold × the day-ahead price (for a block, its mean), or the offer if higher"),
        _planned,
    ),
    Item.PLANNING_PURCHASES: (
        msg("−Σ volume bought × the day-ahead price (for a block, its mean), or the bid if lower"),
        _planned,
    ),
    Item.FORESEEN_SURPLUS: (_FORESEEN, _foreseen),
    Item.FORESEEN_DEFICIT: (_FORESEEN, _foreseen),
    Item.INTRADAY_SALES: (msg("Σ volume sold × the trade's price"), _intraday),
    Item.INTRADAY_PURCHASES: (msg("−Σ volume bought × the trade's price"), _intraday),
    Item.UP_REGULATION: (msg("Σ MW × (1 − loss factor) × minutes / 60 × YALF"), _regulation),
    Item.DOWN_REGULATION: (msg("−Σ MW × (1 − loss factor) × minutes / 60 × YATF"), _regulation),
    Item.IMBALANCE_SURPLUS: (_IMBALANCE, _imbalance),
    Item.IMBALANCE_DEFICIT: (_IMBALANCE, _imbalance),
    Item.RESIDUAL: (msg("Residual × the group's withdrawal / all withdrawal"), _residual),
    Item.FEE_DAY_AHEAD: (_FEE, _fee),
    Item.FEE_BALANCING: (_FEE, _fee),
    Item.FEE_IMBALANCE: (_FEE, _fee),
    Item.UNPAID_RECEIVABLES: (_SHARED, _passed_through),
    Item.DEFAULT_INTEREST: (_SHARED, _passed_through),
    Item.RETROSPECTIVE_CORRECTION: (msg("Σ corrected total − total before, of earlier months"), _correction),
}
