"""A participant's position and account statement, and the market operator's exposures."""

from functools import partial

from mms.core import web
from mms.core.actors import Duty, Role
from mms.core.quantities import lira
from mms.core.text import msg
from mms.core.web import Column, fields
from settlement.billing import queries as billing
from settlement.billing.rules.invoices import Side
from settlement.payments.operations import payouts, receipts
from settlement.payments.queries import accounts, positions, transfers
from settlement.payments.views import parts


class PositionPage(web.Page):
    roles, title = (Role.PARTICIPANT,), msg("Payments")

    def blocks(self) -> web.Blocks:
        actor, position = self.actor, positions.position(actor=self.actor)
        yield parts.tabs(actor)
        yield parts.position_tiles(position)
        if position.overpaid_kurus:
            text = msg(
                "You have overpaid {amount}. It goes against your next debts.", amount=lira(position.overpaid_kurus)
            )
            yield web.Note(text, tone="info")
            if Duty.FINANCE in actor.duties:
                refund = partial(receipts.request_refund, actor=actor)
                yield web.Buttons(web.Action(msg("Have it paid back"), refund))
        owed, coming = (transfers.due(actor=actor, side=side) for side in (Side.PAYABLE, Side.RECEIVABLE))
        yield parts.items_table(msg("To pay"), owed, empty=msg("You owe nothing."), first=[])
        yield parts.items_table(msg("To receive"), coming, empty=msg("You are owed nothing."), first=[])
        issuer = billing.current_issuer()
        yield web.Facts(
            msg("Bank details"),
            [
                (msg("Pay to IBAN"), issuer.iban if issuer and issuer.iban else msg("Ask the market operator")),
                (
                    msg("Write in the transfer"),
                    msg("The debt's reference, or just {code}", code=position.participant.code),
                ),
                (msg("You are paid to"), position.iban or msg("The account that the bank has on file")),
            ],
        )
        if Duty.FINANCE in actor.duties:
            yield web.Form(
                msg("Change the account to which you are paid"),
                {"iban": fields.Text("IBAN")},
                submit=partial(payouts.set_payout_account, actor=actor),
                button=msg("Notify"),
                done=msg("The bank and the market operator have been told."),
                folded=True,
            )


class StatementPage(web.Page):
    roles, title, picker = (Role.PARTICIPANT, Role.MARKET_OPERATOR), msg("Account statement"), "month"
    subtitle = msg("Amounts in the participant's favour are positive. Collateral is kept apart.")

    def blocks(self) -> web.Blocks:
        yield parts.tabs(self.actor)
        codes = [(code, code) for code in accounts.holders(actor=self.actor).values_list("code", flat=True)]
        if not codes:
            yield web.Note(msg("No participant is registered yet."), tone="muted")
            return
        code = self.choose("participant", msg("Participant"), codes) if self.actor.role is Role.MARKET_OPERATOR else ""
        statement = accounts.statement(actor=self.actor, month=self.month, participant=code)
        yield web.Tiles(
            web.Tile(msg("Opening balance"), lira(statement.opening_kurus)),
            web.Tile(msg("Closing balance"), lira(statement.closing_kurus)),
        )
        yield web.Table(
            msg("Movements"),
            statement.movements,
            [
                Column("at", msg("Booked")),
                Column("label", msg("Kind")),
                Column("amount_kurus", msg("Amount"), "lira", total=True),
                Column("balance_kurus", msg("Balance"), "lira"),
                Column("reference", msg("Reference")),
            ],
            empty=msg("Nothing was booked in this month."),
            page_size=100,
        )


class Exposures(web.Page):
    roles, title = (Role.MARKET_OPERATOR,), msg("Exposures")
    subtitle = msg("Uncovered is what a participant owes beyond its overpayments and the value of its collateral.")

    def blocks(self) -> web.Blocks:
        rows = positions.exposures(actor=self.actor)
        overdue, late = sum(x.payable.overdue_kurus for x in rows), sum(x.receivable.overdue_kurus for x in rows)
        due = web.url("payments:due")
        yield parts.tabs(self.actor)
        yield web.Tiles(
            web.Tile(msg("Due from participants"), lira(sum(x.payable.total_kurus for x in rows)), link=due),
            web.Tile(msg("Of that, overdue"), lira(overdue), tone="bad" if overdue else "good", link=due),
            web.Tile(msg("Due to participants"), lira(sum(x.receivable.total_kurus for x in rows)), link=due),
            web.Tile(msg("Of that, overdue"), lira(late), tone="bad" if late else "good", link=due),
        )
        yield web.Table(
            msg("Participants"),
            rows,
            [
                Column(
                    "participant.code",
                    msg("Participant"),
                    search=True,
                    link=lambda row: web.url("payments:statement", participant=row.participant.code),
                ),
                Column("payable.total_kurus", msg("Owes"), "lira", total=True),
                Column("payable.overdue_kurus", msg("Overdue"), "lira", total=True),
                Column("uncovered_kurus", msg("Uncovered"), "lira", total=True),
                Column("receivable.total_kurus", msg("Is owed"), "lira", total=True),
                Column("overpaid_kurus", msg("Overpaid"), "lira", total=True),
                Column("cover.value_kurus", msg("Collateral"), "lira", total=True),
                Column("cover.shortfall_kurus", msg("Short by"), "lira", total=True),
            ],
            empty=msg("No participant is registered yet."),
        )
