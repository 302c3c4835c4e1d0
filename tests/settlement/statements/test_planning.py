"""Day-ahead planning on the statements (DUY 93–98, 111, 114, 117). SGÖF is 1,000 TL and the SMP 1,200 TL."""

from datetime import date
from decimal import Decimal
from pathlib import Path

from markets.prices import prices_on
from mms.sandbox import replay
from settlement.billing.models import AdvanceNotice, Invoice
from settlement.statements.models import Line
from settlement.statements.queries.explanations import explain
from settlement.statements.rules.inputs import Planned
from settlement.statements.rules.items import Item
from tests import scenarios, world
from tests.settlement.statements.test_formulas import GAS, MWH, SHOP, TOWN, WEST, day, lira, month

DAY = date(2011, 6, 1)
PLAN = [
    Planned(GAS, WEST, 0, 60 * MWH, 100_000),
    Planned(TOWN, WEST, 0, -100 * MWH, 100_000),
    Planned(GAS, WEST, 0, 30 * MWH, 100_000, GAS),
    Planned(GAS, WEST, 0, 10 * MWH, 110_000, GAS, 1),
]


def planned(withdrawal=100, **more):
    days = [day(DAY, day_ahead=(GAS, TOWN))]
    return month(days=days, supply={GAS: 100}, withdrawal={TOWN: withdrawal}, planned=PLAN, **more)


def test_foreseen_imbalance_and_instructions_are_paid_at_their_prices():
    assert lira(planned(), Item.FORESEEN_SURPLUS) == {GAS: 60_000}
    assert lira(planned(), Item.FORESEEN_DEFICIT) == {TOWN: -100_000}
    assert lira(planned(), Item.PLANNING_SALES) == {GAS: 30_000 + 11_000}


def test_only_what_was_not_planned_is_imbalance_and_it_pays_the_smp():
    assert lira(planned(105), Item.IMBALANCE_DEFICIT) == {TOWN: -6_000}
    assert lira(planned(105), Item.IMBALANCE_SURPLUS) == {}


def test_what_planning_pays_beyond_its_takings_falls_on_the_residual():
    assert lira(planned(), Item.RESIDUAL) == {TOWN: -1_000}


def test_instructions_bear_the_fee_and_foreseen_imbalance_does_not():
    assert lira(planned(fee_kurus=240_000), Item.FEE_DAY_AHEAD) == {GAS: -100 - 600, TOWN: -100}


def test_an_hours_purchases_are_rounded_once():
    thirds = [Planned(SHOP, WEST, 0, -MWH // 3, 1, SHOP)] * 3
    assert lira(month(days=[day(DAY)], planned=thirds), Item.PLANNING_PURCHASES) == {SHOP: Decimal("-0.01")}


def test_a_planning_month_is_explained_published_and_invoiced_without_advances(db):
    replay.play(replay.read_case(Path(scenarios.__file__).parent / "day-ahead-planning"))

    def steps(code, item, *when):
        line = Line.objects.filter(statement__participant__code=code, item=item).latest("id")
        return explain(line, *when).steps

    june_30 = date(2011, 6, 30)
    assert steps("PEAK", Item.PLANNING_SALES, june_30, 12)[-1].working == "20.000 MWh × 150.00 TL/MWh"
    assert steps("SHOP", Item.FORESEEN_DEFICIT, june_30, 12)[-1].working == "-90.000 MWh × 150.00 TL/MWh"
    assert prices_on(zone_id=world.zone().pk, day=june_30)[12:14] == [15_000, 8_000]
    assert not AdvanceNotice.objects.exists()
    assert Invoice.objects.get(participant__code="PEAK").amounts.receivable.vat_kurus == 54_000  # 18% of 3,000 TL
