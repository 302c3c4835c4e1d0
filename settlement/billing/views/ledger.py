"""The market operator's books, and its own details on invoices."""

from datetime import date
from functools import partial

from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import Column, fields
from settlement.billing import operations, queries
from settlement.billing.rules.accounts import Account


class Ledger(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title, picker = msg("Ledger"), "month"

    def default_date(self) -> date:
        return calendar.day_of(queries.last_posted_at(actor=self.actor) or clock.now())

    def blocks(self) -> web.Blocks:
        yield web.Table(
            msg("Trial balance"),
            queries.trial_balance(actor=self.actor),
            [
                Column("account.label", msg("Account")),
                Column("balance_kurus", msg("Balance"), "lira", total=True),
                Column("debit_kurus", msg("Debit"), "lira", total=True),
                Column("credit_kurus", msg("Credit"), "lira", total=True),
            ],
            help=msg("Of all postings up to now, whichever month is chosen."),
        )
        yield web.Table(
            msg("Postings"),
            queries.postings(actor=self.actor, month=self.month),
            [
                Column("transaction.at", msg("Time")),
                Column("transaction.reference", msg("Document"), search=True),
                Column("amount_kurus", msg("Debit less credit"), "lira", total=True),
                Column("account", msg("Account"), choices=Account),
                Column("participant.code", msg("Participant"), search=True),
            ],
            empty=msg("Nothing was posted in this month."),
        )


class IssuerPage(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Invoice details")

    def blocks(self) -> web.Blocks:
        self.subtitle = msg("Later invoices carry these details. Those already issued keep theirs.")
        inputs = {
            "name": fields.Text(msg("Legal name")),
            "address": fields.Text(msg("Address"), required=False),
            "tax_office": fields.Text(msg("Tax office"), required=False),
            "tax_number": fields.Text(msg("Tax number (VKN)"), required=False),
            "iban": fields.Text(msg("IBAN for payments"), required=False),
        }
        issuer = queries.current_issuer()
        yield web.Form(
            msg("The market operator"),
            inputs,
            submit=partial(operations.set_issuer, actor=self.actor),
            button=msg("Save"),
            done=msg("Saved."),
            initial={name: getattr(issuer, name, "") for name in inputs},
        )
