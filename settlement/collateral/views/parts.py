"""Blocks that several pages show."""

from mms.core import citations, web
from mms.core.quantities import lira
from mms.core.text import msg
from mms.core.web import Column
from settlement.collateral.rules import workings
from settlement.collateral.rules.cover import Cover
from settlement.collateral.rules.requirements import Requirement


def tabs() -> web.Tabs:
    return web.Tabs(
        web.Link(msg("Cover"), web.url("collateral:holdings")),
        web.Link(msg("Movements"), web.url("collateral:movements")),
        web.Link(msg("Requirements and calls"), web.url("collateral:requirements")),
        web.Link(msg("Rates"), web.url("collateral:rates")),
    )


def cover_tiles(cover: Cover) -> web.Tiles:
    if cover.is_short:
        verdict = web.Tile(msg("Short by"), lira(cover.shortfall_kurus), tone="bad")
    else:
        verdict = web.Tile(
            msg("Enough, with a surplus of"), lira(cover.counted_kurus - cover.required_kurus), tone="good"
        )
    floor = msg("At least {amount}", amount=lira(cover.cash_floor_kurus))
    return web.Tiles(
        verdict,
        web.Tile(msg("Required"), lira(cover.required_kurus), note=msg("For {day}", day=cover.requirement.day)),
        web.Tile(msg("Collateral that counts"), lira(cover.counted_kurus)),
        web.Tile(msg("Lira cash"), lira(cover.cash_kurus), note=floor),
    )


def formulas(required: Requirement) -> web.Blocks:
    yield web.Table(
        msg("How the requirement is worked out"),
        workings.steps(required),
        [
            Column(lambda step: str(step.title), msg("Term")),
            Column("amount_kurus", msg("Amount"), "lira"),
            Column(lambda step: str(step.formula), msg("Formula")),
            Column(lambda step: citations.worded(step.article), msg("Rule")),
        ],
    )
    yield web.Row(
        web.Table(
            msg("Day-ahead and intraday purchases"),
            list(required.purchases),
            [Column("day", msg("Delivery day")), Column("amount_kurus", msg("Amount"), "lira", total=True)],
            empty=msg("No purchases count."),
        ),
        web.Table(
            msg("Imbalances"),
            list(required.months),
            [
                Column("month", msg("Month"), "month"),
                Column("deficit_wh", msg("Net deficit"), "energy"),
                Column("smp_kurus", msg("Weighted SMP (SMF)"), "price"),
            ],
            empty=msg("No settled month counts yet."),
        ),
    )
