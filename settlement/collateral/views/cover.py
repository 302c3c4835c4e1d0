"""Is the collateral enough: for one participant, and for all."""

from functools import partial

from mms.core import clock, rulebook, web
from mms.core.actors import Actor, Duty, Role
from mms.core.quantities import FACTOR_ONE, lira, rounded
from mms.core.text import msg
from mms.core.web import Column, fields
from registration.models import Participant
from settlement.collateral import operations, queries
from settlement.collateral.rules import parameters
from settlement.collateral.rules.assets import Asset, unit_value
from settlement.collateral.rules.workings import plain
from settlement.collateral.views import parts


class Overview(web.Page):
    roles = queries.READERS
    title = msg("Collateral")

    def blocks(self) -> web.Blocks:
        yield parts.tabs()
        positions = queries.positions(actor=self.actor)
        if self.actor.role is Role.PARTICIPANT:
            yield from _position(self.actor, positions[0])
            return
        short = [row.cover.shortfall_kurus for row in positions if row.cover.is_short]
        yield web.Tiles(
            web.Tile(msg("Participants short"), len(short), tone="bad" if short else "good"),
            web.Tile(msg("Missing"), lira(sum(short))),
            web.Tile(msg("Required"), lira(sum(row.cover.required_kurus for row in positions))),
        )
        yield web.Table(
            msg("Cover"),
            positions,
            [
                Column(
                    "participant.code",
                    msg("Participant"),
                    search=True,
                    link=lambda row: web.url("collateral:cover", row.participant.code),
                ),
                Column("cover.shortfall_kurus", msg("Short by"), "lira", total=True),
                Column("cover.required_kurus", msg("Required"), "lira", total=True),
                Column("cover.counted_kurus", msg("Collateral that counts"), "lira", total=True),
                Column("cover.cash_floor_kurus", msg("Least in lira cash"), "lira"),
                Column("cover.cash_kurus", msg("Lira cash"), "lira", total=True),
                Column(lambda row: row.call.due_at if row.call else None, msg("Call due")),
            ],
            empty=msg("No participant is registered."),
        )


class OneCover(web.Page):
    roles = queries.READERS
    title = msg("Collateral")

    def blocks(self) -> web.Blocks:
        position = queries.position(actor=self.actor, code=self.kwargs["code"])
        self.title = msg("Collateral of {code}", code=position.participant.code)
        self.subtitle = position.participant.name
        yield parts.tabs()
        yield from _position(self.actor, position)


def _position(actor: Actor, position: queries.Position) -> web.Blocks:
    cover = position.cover
    if call := position.call:
        text = msg(
            "{why} Letters of guarantee are due by {letters}, other assets by {others}. Whoever is short at the "
            "day-ahead check has its orders left out, and may not trade intraday until it is covered.",
            why=cover.why_short(),
            letters=call.letters_due_at,
            others=call.due_at,
        )
        yield web.Note(text, tone="bad")
    yield parts.cover_tiles(cover)
    if cover.uncounted_letters_kurus:
        beyond = lira(cover.uncounted_letters_kurus)
        yield web.Note(msg("Letters worth {amount} are beyond the limit on letters, and do not count.", amount=beyond))
    for asset in cover.holdings:
        if not unit_value(asset, cover.rates_e8):
            text = msg("{asset}: counts for nothing until its price and coefficient are entered.", asset=asset.label)
            yield web.Note(text, tone="warn")
    yield web.Table(
        msg("Holdings"),
        [{"asset": asset} for asset in cover.holdings],
        [
            Column("asset", msg("Asset"), choices=Asset),
            Column(lambda row: cover.value_of(row["asset"]), msg("Value"), "lira", total=True),
            Column(lambda row: row["asset"].figure(cover.holdings[row["asset"]]).value, msg("Amount"), "number"),
            Column(lambda row: row["asset"].currency, msg("Currency")),
            Column(
                lambda row: plain(rounded(unit_value(row["asset"], cover.rates_e8) * FACTOR_ONE)),
                msg("Price × coefficient"),
                "number",
            ),
            Column(
                lambda row: row["asset"].figure(cover.free_cents(row["asset"])).value, msg("Can be withdrawn"), "number"
            ),
        ],
        empty=msg("No collateral is lodged."),
    )
    if Duty.FINANCE in actor.duties and cover.holdings:
        yield _withdrawal(actor, list(cover.holdings))
    if actor.role is Role.MARKET_OPERATOR:
        yield _increase(actor, position.participant)
    if actor.role is not Role.BANK:
        yield from parts.formulas(cover.requirement)


def _withdrawal(actor: Actor, assets: list[Asset]) -> web.Form:
    rules = rulebook.on(clock.today())
    window = msg(
        "On working days from {start}: cash until {cash}, other assets until {others}.",
        start=rules[parameters.WITHDRAWALS_OPEN],
        cash=rules[parameters.CASH_WITHDRAWALS_CLOSE],
        others=rules[parameters.OTHER_WITHDRAWALS_CLOSE],
    )
    return web.Form(
        msg("Withdraw collateral"),
        {
            "asset": fields.Choice(msg("Asset"), [(asset.value, asset.label) for asset in assets], help=window),
            "amount_cents": fields.Units(msg("Amount"), places=2, help=msg("In the asset's own currency.")),
        },
        submit=partial(operations.withdraw, actor=actor),
        button=msg("Withdraw"),
        done=msg("The collateral is released."),
        folded=True,
    )


def _increase(actor: Actor, company: Participant) -> web.Form:
    return web.Form(
        msg("Set the increase rate"),
        {
            "rate_e8": fields.Units(
                msg("Increase rate"), places=8, help=msg("Multiplies the total. 1 is no increase.")
            ),
            "reason": fields.Text(msg("Reason"), help=msg("The participant reads it.")),
        },
        submit=partial(operations.set_increase_rate, actor=actor, participant=company.code),
        button=msg("Set the rate"),
        done=msg("The increase rate is set."),
        folded=True,
    )
