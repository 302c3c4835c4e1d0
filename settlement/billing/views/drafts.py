"""The market operator's review of a month's drafts."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from mms.core import calendar, clock, text, timetable, web
from mms.core.actors import Role
from mms.core.quantities import lira
from mms.core.text import msg
from mms.core.web import Column, fields
from settlement.billing import operations, queries
from settlement.billing.operations.invoices import ISSUE_EVENT
from settlement.billing.queries import Draft, DraftStatus
from settlement.billing.rules.invoices import Amounts, Side
from settlement.billing.views.invoices import address, amount_tiles
from settlement.statements.rules.items import Item


class Drafts(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Invoice review")
    picker = "month"

    def default_date(self) -> date:
        return calendar.add_months(clock.today(), -1)

    def blocks(self) -> web.Blocks:
        self.subtitle = msg("Amounts include VAT. A positive net is owed to the participant.")
        drafts = queries.draft_summaries(actor=self.actor, month=self.month)
        due_at = timetable.due_at(ISSUE_EVENT, self.month)
        held = sum(draft.status is DraftStatus.HELD for draft in drafts)
        yield web.Tiles(
            web.Tile(msg("Time of issue"), due_at, countdown=due_at > clock.now()),
            web.Tile(msg("Payable, with VAT"), lira(sum(draft.payable_kurus for draft in drafts))),
            web.Tile(msg("Receivable, with VAT"), lira(sum(draft.receivable_kurus for draft in drafts))),
            web.Tile(msg("On hold"), held, tone="warn" if held else "muted"),
        )
        issuer = queries.current_issuer()
        if not (issuer and issuer.tax_number and issuer.iban):
            yield web.Note(
                msg("Invoices should carry your tax number and IBAN. Enter them under invoice details."), tone="warn"
            )
        yield web.Buttons(web.Link(msg("Invoice details"), web.url("billing:issuer")))
        yield web.Table(
            msg("Drafts"),
            drafts,
            [
                Column(
                    "participant",
                    msg("Participant"),
                    search=True,
                    link=lambda row: web.url("billing:draft", self.month, row.participant),
                ),
                Column("status", msg("Status"), choices=DraftStatus, tones={"held": "warn", "issued": "good"}),
                Column("net_kurus", msg("Net"), "lira", total=True),
                Column("payable_kurus", msg("Payable"), "lira", total=True),
                Column("receivable_kurus", msg("Receivable"), "lira", total=True),
                Column("previous_net_kurus", msg("Previous month's net"), "lira"),
                Column("change_kurus", msg("Change"), "lira"),
            ],
            empty=msg("Drafts appear when the month's final statements are published."),
            page_size=50,
        )


class DraftPage(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Draft invoice")

    def blocks(self) -> web.Blocks:
        review = queries.review(actor=self.actor, month=self.kwargs["month"], participant=self.kwargs["participant"])
        draft = review.draft
        self.subtitle = f"{draft.participant.name} · {text.month(draft.month)}"
        yield from self._decision(draft)
        yield amount_tiles(draft.amounts)
        now, before = _signed(draft.amounts), _signed(review.previous) if review.previous else {}
        yield web.Table(
            msg("Items before tax; positive when owed to the participant"),
            [
                {"item": item.label, "now": now.get(item, 0), "before": before.get(item, 0)}
                for item in Item
                if item in now or item in before
            ],
            [
                Column("item", msg("Item")),
                Column("now", msg("This month"), "lira", total=True),
                Column("before", msg("Previous month"), "lira", total=True),
                Column(lambda row: row["now"] - row["before"], msg("Change"), "lira", total=True),
            ],
        )
        if draft.status is DraftStatus.DRAFT:
            effect = msg("The timetable passes over a held draft. The participant does not see the reason.")
            yield web.Form(
                msg("Hold this draft back"),
                {"reason": fields.Text(msg("Reason"), lines=2, help=effect)},
                submit=partial(
                    operations.hold, actor=self.actor, month=draft.month, participant=draft.participant.code
                ),
                button=msg("Hold"),
                done=msg("The draft is on hold."),
            )

    def _decision(self, draft: Draft) -> Iterator[web.Block]:
        back = web.Link(msg("All drafts"), web.url("billing:drafts", month=f"{draft.month:%Y-%m}"))
        if draft.invoice:
            issued = msg("Issued as {number}", number=draft.invoice.number)
            yield web.Buttons(web.Link(issued, address(draft.invoice)), back)
        elif draft.hold:
            cause = msg("On hold since {time}: {reason}", time=draft.hold.held_at, reason=draft.hold.reason)
            yield web.Note(cause, tone="warn")
            label = msg("Release and issue now") if timetable.is_done(ISSUE_EVENT, draft.month) else msg("Release")
            release = partial(
                operations.release, actor=self.actor, month=draft.month, participant=draft.participant.code
            )
            yield web.Buttons(web.Action(label, release, done=msg("The draft is released.")), back)
        else:
            yield web.Buttons(back)


def _signed(amounts: Amounts) -> dict[Item, int]:
    return {x.item: x.amount_kurus if x.side is Side.RECEIVABLE else -x.amount_kurus for x in amounts.lines}
