"""Pages of defaults, interest, system failures and disconnections."""

from functools import partial

from django.http import HttpRequest, HttpResponse

from mms.core import clock, rulebook, text, web
from mms.core.actors import Actor, Role
from mms.core.quantities import lira
from mms.core.text import in_my_language, msg
from mms.core.web import Column, fields
from mms.core.web.display import Tone
from settlement.defaults import operations, pdf, queries
from settlement.defaults.rules import parameters
from settlement.defaults.rules.stages import Stage

_ROLES = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
_TONES: dict[Stage, Tone] = {Stage.CALLED: "warn", Stage.SUSPENDED: "bad", Stage.ENFORCED: "bad", Stage.ENDED: "good"}
_ANNOUNCED = (parameters.MONTHLY_PERCENT.key, parameters.MINIMUM_BASE.key, parameters.MINIMUM_INTEREST.key)
_PARTICIPANT = Column("participant.code", msg("Participant"), search=True)


def _tabs(actor: Actor) -> web.Tabs | None:
    if actor.role not in _ROLES:
        return None
    links = [
        web.Link(msg("Defaults"), web.url("defaults:defaults")),
        web.Link(msg("Interest"), web.url("defaults:interest")),
        web.Link(msg("System failures"), web.url("defaults:failures")),
    ]
    if actor.role is Role.MARKET_OPERATOR:
        links.append(web.Link(msg("Disconnections"), web.url("defaults:disconnections")))
    return web.Tabs(*links)


class Defaults(web.Page):
    roles, title = _ROLES, msg("Defaults")
    subtitle = msg("A default begins when a payment is missed. Collateral then pays the debt, and must be made whole.")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.actor)
        if self.actor.role is Role.MARKET_OPERATOR:
            sure = msg("Take collateral for all that is overdue, and every other step that has fallen due?")
            yield web.Buttons(web.Action(msg("Review now"), partial(operations.review, actor=self.actor), confirm=sure))
        columns = [
            Column("id", msg("Number"), link=lambda row: web.url("defaults:default", row.pk)),
            _PARTICIPANT,
            Column(lambda row: web.Badge(row.stage.label, _TONES[row.stage]), msg("Stage")),
            Column("opened_at", msg("Since")),
            Column("remedy_by", msg("Remedy by")),
            Column("ended_at", msg("Ended at")),
        ]
        yield web.Table(
            msg("Defaults"), queries.defaults(actor=self.actor), columns, empty=msg("No payment was missed.")
        )


class Default(web.Page):
    roles, title = _ROLES, msg("Default")

    def blocks(self) -> web.Blocks:
        case = queries.default(actor=self.actor, default_id=self.kwargs["default_id"])
        self.title, self.subtitle = msg("Default {number}", number=case.pk), case.participant.name
        yield _tabs(self.actor)
        if case.stage is not Stage.ENDED:
            note = msg("The default ends at the first review at which nothing is overdue and the collateral is enough.")
            yield web.Note(note, tone="warn")
        steps = [
            (msg("Stage"), web.Badge(case.stage.label, _TONES[case.stage])),
            (msg("Since"), case.opened_at),
            (msg("Suspended at"), case.suspended_at),
            (msg("Suspension, unless remedied"), case.suspend_at if case.stage is Stage.CALLED else None),
            (msg("Remedy by"), case.remedy_by),
            (msg("Enforced at"), case.enforced_at),
            (msg("Return of remaining collateral"), case.returned_at or (None if case.ended_at else case.return_on)),
            (msg("Ended at"), case.ended_at),
        ]
        course = web.Facts(msg("Course"), [(label, value) for label, value in steps if value])
        if case.report:
            report = [(in_my_language(heading), in_my_language(body)) for heading, body in case.report]
            link = web.Link(msg("Download"), web.url("defaults:report", case.pk))
            yield web.Row(course, web.Facts(msg("Notice to the Authority"), [*report, ("PDF", link)]))
        else:
            yield course
        columns = [
            Column("item.reference", msg("Debt")),
            Column("item.outstanding_kurus", msg("Still owed"), "lira", total=True),
            Column("missed_at", msg("Was due")),
            Column("overdue_kurus", msg("Missed"), "lira", total=True),
            Column("collateral_kurus", msg("From collateral"), "lira", total=True),
            Column("shared_kurus", msg("Shared out"), "lira", total=True),
            Column("recovered_kurus", msg("Paid back"), "lira", total=True),
        ]
        yield web.Table(msg("Debts"), queries.arrears(case), columns)


class Report(web.Page):
    roles, title = _ROLES, msg("Notice to the Authority")

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
        case = queries.default(actor=self.actor, default_id=self.kwargs["default_id"])
        return web.download(pdf.report(case), f"default-{case.pk}.pdf")


def _interest_columns() -> list[Column]:
    return [
        Column("item.reference", msg("Debt")),
        Column("amount_kurus", msg("Amount"), "lira", total=True),
        Column("item.due_at", msg("Was due")),
        Column(lambda x: in_my_language(x.formula) if isinstance(x.formula, dict) else str(x.formula), msg("Formula")),
        Column(lambda row: row.total_kurus - row.amount_kurus, msg("Invoiced before"), "lira"),
    ]


_DEBTOR = Column(lambda row: (Role.MARKET_OPERATOR if row.by_operator else Role.PARTICIPANT).label, msg("Owed by"))


class Interest(web.Page):
    roles, title = _ROLES, msg("Default interest")

    def blocks(self) -> web.Blocks:
        rules = rulebook.on(clock.today())
        yield _tabs(self.actor)
        if not rules[parameters.MONTHLY_PERCENT]:
            yield web.Note(
                msg("No interest accrues until the market operator enters a rate in the rulebook."), tone="warn"
            )
        yield web.Tiles(
            *(
                web.Tile(each.title, rulebook.describe(each, rules[each]), note=each.cite(rules.entry(each)))
                for each in map(rulebook.find, _ANNOUNCED)
            )
        )
        yield web.Table(
            msg("Accrued, not yet invoiced"),
            queries.accruing(actor=self.actor),
            [Column("item.participant.code", msg("Participant"), search=True), _DEBTOR, *_interest_columns()],
            empty=msg("No interest has accrued."),
        )
        columns = [
            Column("number", msg("Number"), link=lambda row: web.url("defaults:interest-invoice", row.number)),
            _PARTICIPANT,
            Column("amount_kurus", msg("Amount"), "lira"),
            Column("month", msg("Month"), "month"),
            _DEBTOR,
            Column("due_at", msg("Due")),
        ]
        invoices = queries.interest_invoices(actor=self.actor)
        yield web.Table(msg("Interest invoices"), invoices, columns, empty=msg("No interest has been invoiced."))


class InterestInvoice(web.Page):
    roles, title = _ROLES, msg("Default interest")

    def blocks(self) -> web.Blocks:
        invoice = queries.interest_invoice(actor=self.actor, number=self.kwargs["number"])
        self.title, self.subtitle = (
            msg("Interest invoice {number}", number=invoice.number),
            f"{invoice.participant_name} · {text.month(invoice.month)}",
        )
        yield _tabs(self.actor)
        label = msg("Owed by the market operator") if invoice.by_operator else msg("Owed by the participant")
        yield web.Tiles(web.Tile(label, lira(invoice.amount_kurus)), web.Tile(msg("Due"), invoice.due_at))
        yield web.Buttons(web.Link(msg("Download PDF"), web.url("defaults:interest-pdf", invoice.number)))
        yield web.Table(
            msg("Interest by debt (DUY 132/D, 132/E)"), queries.interest_lines(invoice), _interest_columns()
        )


class InterestPdf(web.Page):
    roles, title = _ROLES, msg("Default interest")

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
        invoice = queries.interest_invoice(actor=self.actor, number=self.kwargs["number"])
        return web.download(pdf.interest_invoice(invoice), f"{invoice.number}.pdf")


class Failures(web.Page):
    roles, title = (*_ROLES, Role.BANK), msg("System failures")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.actor)
        yield web.Note(msg("What fell due during a failure has a new deadline, and bears no interest until then."))
        times = {
            "starts_at": msg("Began at"),
            "ends_at": msg("Ended at"),
            "payments_due_at": msg("New deadline for payments"),
            "payouts_due_at": msg("New deadline for payouts"),
        }
        columns = [*(Column(name, label) for name, label in times.items()), Column("reason", msg("Reason"))]
        yield web.Table(self.title, queries.failures(actor=self.actor), columns, empty=msg("None has been declared."))
        if self.actor.role is Role.MARKET_OPERATOR:
            yield web.Form(
                msg("Declare a system failure"),
                {
                    **{name: fields.Instant(label) for name, label in times.items()},
                    "reason": fields.Text(msg("Reason")),
                },
                submit=partial(operations.declare_failure, actor=self.actor),
                button=msg("Declare"),
                done=msg("The new deadlines are announced."),
            )


class Disconnections(web.Page):
    roles, title = (Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR, Role.METER_READER), msg("Disconnections")

    def blocks(self) -> web.Blocks:
        yield _tabs(self.actor)
        columns = [
            Column("default.participant.code", msg("Participant"), search=True),
            Column("unit.code", msg("Unit"), search=True),
            Column("meter.code", msg("Meter"), search=True),
            Column("default.enforced_at", msg("Requested at")),
            Column("default.ended_at", msg("Withdrawn at")),
        ]
        rows = queries.disconnections(actor=self.actor)
        yield web.Table(msg("Requests under DUY 132/E(4)"), rows, columns, empty=msg("Nothing is to be disconnected."))
