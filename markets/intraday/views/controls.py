"""What holds trading back: the market operator's halts, and a participant's own limits."""

from functools import partial

from markets.intraday import operations
from markets.intraday.operations.controls import MAX_REASON_LENGTH
from markets.intraday.queries import board, controls
from markets.intraday.views import listings
from mms.core import clock, web
from mms.core.actors import Actor, Duty, Role
from mms.core.quantities import price
from mms.core.text import msg
from mms.core.web import Column, fields

HALTED = web.Badge(msg("Halted"), "bad")
_HALT_HELP = msg("Nothing trades in a halted contract, nor in a block that covers it. Every trader sees the reason.")


def halt_note(line: board.Listing) -> web.Note | None:
    if line.halt is None:
        return None
    text = msg("Trading in {contract} is halted: {reason}", contract=line.contract, reason=line.halt.reason)
    return web.Note(text, "bad")


def halt_or_resume(actor: Actor, line: board.Listing) -> web.Form:
    if line.is_halted:
        resume = partial(operations.resume, actor=actor, contract=line.contract)
        return web.Form(msg("Resume this contract"), {}, resume, button=msg("Resume"), done=msg("Trading has resumed."))
    halt = partial(operations.halt, actor=actor, contract=line.contract)
    return web.Form(
        msg("Halt this contract"),
        {"reason": fields.Text(msg("Reason"), max_length=MAX_REASON_LENGTH)},
        halt,
        button=msg("Halt"),
        help=_HALT_HELP,
        done=msg("Trading is halted."),
    )


class Halts(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Intraday halts")

    def blocks(self) -> web.Blocks:
        yield listings.tabs(self.actor, self.day)
        columns = [
            Column(
                lambda row: str(row.contract),
                msg("Contract"),
                link=lambda row: web.url("intraday:contract", str(row.contract)),
            ),
            Column("reason", msg("Reason")),
            Column("halted_at", msg("Since")),
        ]
        resume = web.RowAction(
            msg("Resume"),
            lambda row: operations.resume(actor=self.actor, contract=row.contract),
            done=msg("Trading has resumed."),
        )
        halts = controls.halts(actor=self.actor)
        yield web.Table(msg("Halted contracts"), halts, columns, actions=[resume], empty=msg("No contract is halted."))
        halted = {halt.contract for halt in halts}
        if running := [(contract, str(contract)) for contract in board.open_contracts() if contract not in halted]:
            yield web.Form(
                msg("Halt a contract"),
                {
                    "contract": fields.Choice(msg("Contract"), running),
                    "reason": fields.Text(msg("Reason"), max_length=MAX_REASON_LENGTH),
                },
                partial(operations.halt, actor=self.actor),
                button=msg("Halt"),
                help=_HALT_HELP,
                done=msg("Trading is halted."),
            )


class Limits(web.Page):
    roles = (Role.PARTICIPANT,)
    title = msg("My intraday limits")

    def blocks(self) -> web.Blocks:
        yield listings.tabs(self.actor, clock.today())
        held = controls.own_limits(actor=self.actor)
        limits = {
            "max_buy_lots": fields.Whole(msg("Largest purchase"), unit=str(msg("lots")), required=False),
            "max_sell_lots": fields.Whole(msg("Largest sale"), unit=str(msg("lots")), required=False),
            "max_buy_price_kurus": fields.Price(msg("Highest bid"), required=False),
            "min_sell_price_kurus": fields.Price(msg("Lowest offer"), required=False),
        }
        values = {name: getattr(held, name, None) for name in limits}
        if Duty.TRADE in self.actor.duties:
            yield web.Form(
                msg("Limits on each order"),
                limits,
                partial(operations.set_limits, actor=self.actor),
                initial=values,
                help=msg("An order beyond these is refused, on the screen and through the API. Empty means no limit."),
                done=msg("Your limits are saved."),
            )
        else:
            shown = {name: price(v) if name.endswith("kurus") else v for name, v in values.items() if v is not None}
            facts = [(field.wording, shown.get(name, msg("No limit"))) for name, field in limits.items()]
            yield web.Facts(msg("Limits on each order"), facts)
