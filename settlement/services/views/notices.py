"""Payment notices, from the list down to an hour's formula."""

from functools import partial

from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.services import Service
from mms.core import calendar, clock, text, web
from mms.core.actors import OPERATORS, Actor, Duty, Role
from mms.core.quantities import lira
from mms.core.text import Message, in_my_language, msg
from mms.core.web import Column, fields
from settlement.billing.rules.invoices import Side, Totals
from settlement.services.models import PaymentNotice
from settlement.services.operations import runs
from settlement.services.operations.invoices import send_invoice
from settlement.services.queries import invoices
from settlement.services.queries import notices as queries
from settlement.services.rules import deadlines
from settlement.services.views.invoices import invoice_table, tabs
from settlement.statements.rules.items import RunKind


class Notices(web.Page):
    roles = READERS
    title = msg("Ancillary payment notices")

    def blocks(self) -> web.Blocks:
        yield tabs(self.actor)
        yield web.Table(
            msg("Notices"),
            queries.notices(actor=self.actor),
            [
                Column("run.month", msg("Month"), "month", link=lambda row: web.url("services:notice", row.pk)),
                Column("participant.code", msg("Provider"), search=True),
                Column("receivable_kurus", msg("Payments"), "lira"),
                Column("payable_kurus", msg("Fees"), "lira"),
                Column("run.kind", msg("Kind"), choices=RunKind, tones={"final": "good", "correction": "warn"}),
                Column("run.number", msg("Run"), "number"),
                Column("run.published_at", msg("Published")),
            ],
            empty=msg("A month's notices are published early in the next month."),
        )
        if self.actor.role not in OPERATORS:
            return
        yield web.Form(
            msg("Calculate a month again"),
            {"month": fields.Month(msg("Month")), "reason": fields.Text(msg("Reason"))},
            submit=partial(runs.recalculate, actor=self.actor),
            button=msg("Calculate"),
            done=msg("Calculated. A correction is published only if an amount has changed."),
            folded=True,
        )
        yield web.Table(
            msg("Runs"),
            queries.runs(actor=self.actor),
            [
                Column("month", msg("Month"), "month"),
                Column("number", msg("Run"), "number"),
                Column("kind", msg("Kind"), choices=RunKind),
                Column("published_at", msg("Published")),
                Column("reason", msg("Reason"), "wording"),
            ],
            empty=msg("No runs yet."),
        )


class Notice(web.Page):
    roles = READERS
    title = msg("Payment notice")

    def blocks(self) -> web.Blocks:
        notice = queries.notice(actor=self.actor, notice_id=self.kwargs["notice_id"])
        self.subtitle = _name(notice)
        yield web.Tiles(
            _tile(msg("Payments, with VAT"), notice.receivable), _tile(msg("Fees, with VAT"), notice.payable)
        )
        yield web.Note(_what_next(notice))
        yield web.Table(
            msg("Amounts before tax"),
            list(queries.lines(notice)),
            [
                Column("title", msg("Item"), "wording", link=lambda row: web.url("services:line", notice.pk, row.pk)),
                Column(lambda row: max(row.amount_kurus, 0), msg("Payments"), "lira", total=True),
                Column(lambda row: max(-row.amount_kurus, 0), msg("Fees"), "lira", total=True),
                Column("service", msg("Service"), choices=Service),
                Column(lambda row: row.unit.code if row.unit else "", msg("Unit")),
            ],
            empty=msg("Nothing is charged."),
        )
        if notice.run.kind == RunKind.CORRECTION:
            yield web.Table(
                msg("What changed"),
                list(notice.adjustments.all()),
                [
                    Column("service", msg("Service"), choices=Service),
                    Column("side", msg("Side"), choices=Side),
                    Column("before_kurus", msg("Before"), "lira"),
                    Column("after_kurus", msg("After"), "lira"),
                    Column("amount_kurus", msg("Difference"), "lira", total=True),
                ],
            )
        if notice.run.kind == RunKind.FINAL and self.actor.role in invoices.PARTIES:
            yield invoice_table(invoices.invoices(actor=self.actor).filter(notice=notice))
            yield _invoice_form(self.actor, notice)
        last_day = deadlines.last_correction_day(notice.run.month, invoices.rules_of(notice))
        if Duty.FINANCE in self.actor.duties and clock.today() <= last_day:
            kinds = [(msg("Object to the payments"), deadlines.PAYMENT_OBJECTION)]
            kinds += [(msg("Object to the fees"), deadlines.FEE_OBJECTION)] if notice.payable_kurus else []
            yield web.Buttons(*(web.Link(label, web.url("core:object", kind, notice.pk)) for label, kind in kinds))


class Line(web.Page):
    roles = READERS
    title = msg("Explain this amount")

    def blocks(self) -> web.Blocks:
        line = queries.line(actor=self.actor, notice_id=self.kwargs["notice_id"], line_id=self.kwargs["line_id"])
        workings = queries.workings(line)
        self.subtitle = in_my_language(line.title)
        facts = [
            (msg("Notice"), web.Link(_name(line.notice), web.url("services:notice", line.notice_id))),
            (msg("Service"), Service(line.service).label),
            (msg("Amount"), lira(line.amount_kurus)),
            (msg("Rule"), ", ".join(sorted({x.article for x in workings}))),
        ]
        if line.unit:
            facts.insert(2, (msg("Unit"), line.unit.code))
        if line.carries:
            facts.append(
                (msg("Correction"), web.Link(_name(line.carries), web.url("services:notice", line.carries.pk)))
            )
        yield web.Facts(msg("The line"), facts)
        yield web.Table(
            msg("How it adds up"),
            workings,
            [
                Column("day", msg("Day")),
                Column(lambda x: "" if x.hour is None else calendar.hour_label(x.day, x.hour), msg("Hour")),
                Column("amount_kurus", msg("Amount"), "lira", total=True),
                Column("formula", msg("Formula")),
                Column("inputs", msg("Inputs"), "wording"),
            ],
        )


def _name(notice: PaymentNotice) -> Message:
    run = notice.run
    return msg(
        "{code}, {month}, run {number} ({kind})",
        code=notice.participant.code,
        month=text.month(run.month),
        number=run.number,
        kind=RunKind(run.kind).label,
    )


def _tile(label: Message, totals: Totals) -> web.Tile:
    note = msg("{amount} and VAT of {vat}", amount=lira(totals.before_tax_kurus), vat=lira(totals.vat_kurus))
    return web.Tile(label, lira(totals.total_kurus), note=note)


def _what_next(notice: PaymentNotice) -> Message:
    run, rules = notice.run, invoices.rules_of(notice)
    if run.kind == RunKind.PRELIMINARY:
        last_day = deadlines.last_objection_day(calendar.day_of(run.published_at), rules)
        return msg("Objections made by {day} are decided before the final notice (ASR 60(8)).", day=last_day)
    if run.kind == RunKind.CORRECTION:
        return msg("This notice is not invoiced. The next final notice carries what changed (ASR 63).")
    first, last = deadlines.invoicing_days(run.month, rules)
    return msg(
        "From {first} to {last}, the provider invoices the payments and the system operator the fees (ASR 61).",
        first=first,
        last=last,
    )


def _invoice_form(actor: Actor, notice: PaymentNotice) -> web.Block | None:
    may_send = actor.role is Role.SYSTEM_OPERATOR or Duty.FINANCE in actor.duties
    first_day, _ = deadlines.invoicing_days(notice.run.month, invoices.rules_of(notice))
    if not (may_send and clock.today() >= first_day and invoices.awaiting_invoice(actor=actor).filter(pk=notice.pk)):
        return None
    return web.Form(
        msg("The provider's invoice"),
        {
            "own_number": fields.Text(msg("Invoice number")),
            "before_tax_kurus": fields.Lira(msg("Before tax")),
            "vat_kurus": fields.Lira(msg("VAT")),
        },
        submit=partial(send_invoice, actor=actor, notice_id=notice.pk),
        button=msg("Record invoice"),
        done=msg("Recorded."),
        then=lambda invoice: web.url("services:invoice", invoice.number),
    )
