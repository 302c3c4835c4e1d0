"""The market operator's view of a month: its fee, its runs, and everybody's statements."""

from datetime import date
from functools import partial

from django.db.models import Sum

from mms.core import clock, timetable, web
from mms.core.actors import Role
from mms.core.models import Run as Step
from mms.core.quantities import lira
from mms.core.text import Message, in_my_language, msg
from mms.core.web import Column, fields
from settlement.statements import operations
from settlement.statements.queries import results
from settlement.statements.queries import statements as queries
from settlement.statements.rules import deadlines
from settlement.statements.rules.items import Item, RunKind
from settlement.statements.views.display import KIND_TONES, hour_column, run_name


def state_of(step: Step) -> Message:
    reason = in_my_language(step.outcome) or msg("It runs as soon as the steps before it are done.")
    return msg("{step}: {reason}", step=timetable.find_event(step.event).title, reason=reason)


class Runs(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Settlement runs")
    picker = "month"

    def default_date(self) -> date:
        return queries.month_to_settle()

    def blocks(self) -> web.Blocks:
        fee, runs = results.fee(self.month), queries.runs(actor=self.actor, month=self.month)
        amount = lira(fee.amount_kurus) if fee else msg("Not entered")
        yield web.Tiles(
            web.Tile(msg("Market operation fee"), amount, tone="" if fee else "warn"),
            self._deadline(msg("Preliminary statements"), deadlines.PRELIMINARY),
            self._deadline(msg("Final statements"), deadlines.FINAL),
            self._deadline(msg("Decisions on objections"), deadlines.DECISIONS),
        )
        if steps := queries.pending_steps(actor=self.actor, month=self.month):
            yield web.Live(*(web.Note(state_of(s), "bad" if s.status == Step.Status.FAILED else "warn") for s in steps))
        yield web.Table(
            msg("Runs"),
            runs,
            [
                Column(run_name, msg("Run"), link=lambda row: web.url("statements:run", row.pk)),
                Column("kind", msg("Status"), choices=RunKind, tones=KIND_TONES),
                Column("published_at", msg("Published")),
                Column("fee.amount_kurus", msg("Fee"), "lira"),
                Column("substituted_values", msg("Readings substituted"), "number"),
                Column("carried_to", msg("Carried to"), "month"),
            ],
            empty=msg("This month has not been settled yet."),
        )
        if passed := results.passed_through(self.month):
            columns = [
                Column("item", msg("Item"), choices=Item),
                Column("reference", msg("Reference")),
                Column("debtor.code", msg("Debtor")),
                Column("amount_kurus", msg("Amount"), "lira", total=True),
            ]
            yield web.Table(msg("Amounts passed through"), passed, columns)
        fee_form = web.Form(
            msg("Market operation fee"),
            {"amount_kurus": fields.Lira(msg("Fee for the month"))},
            partial(operations.set_fee, actor=self.actor, month=self.month),
            button=msg("Save fee"),
            done=msg("The month's next run takes this fee."),
            initial={"amount_kurus": fee.amount_kurus if fee else None},
            help=msg("Shared among the participants by their activities (DUY 116–119). No run starts without it."),
        )
        rerun_form = web.Form(
            msg("Settle this month again"),
            {"reason": fields.Text(msg("Reason"), lines=2)},
            partial(operations.request_rerun, actor=self.actor, month=self.month),
            button=msg("Run again"),
            done=msg("The month will be settled again in a moment."),
            help=msg("Once decisions on objections are due, differences go into a later statement (DUY 134)."),
        )
        yield web.Row(fee_form, rerun_form if runs else None)

    def _deadline(self, label: Message, event: str) -> web.Tile:
        due = timetable.due_at(event, self.month)
        return web.Tile(label, due, countdown=due > clock.now())


class Run(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Settlement run")

    def blocks(self) -> web.Blocks:
        run = queries.run(actor=self.actor, run_id=self.kwargs["pk"])
        self.subtitle = run_name(run)
        statements = queries.statements(actor=self.actor).filter(run=run)
        previous = queries.runs(actor=self.actor, month=run.month).filter(number=run.number - 1).first()
        changes = results.differences(previous, run) if previous else {}
        yield web.Buttons(
            web.Link(msg("All runs of this month"), web.url("statements:runs", month=run.month)),
            web.Link(msg("Compare with another run"), web.url("statements:comparison", run.pk)),
        )
        yield web.Tiles(
            web.Tile(msg("All statements"), lira(int(statements.aggregate(sum=Sum("total_kurus"))["sum"]))),
            web.Tile(msg("Market operation fee"), lira(run.fee.amount_kurus), note="DUY 116"),
            web.Tile(
                msg("System operator receives"), lira(run.congestion_kurus - run.ancillary_kurus), note="DUY 99, 114"
            ),
            web.Tile(msg("Readings substituted"), run.substituted_values, note="DUY 81"),
        )
        change = Column(lambda row: changes.get(row.participant_id, 0), msg("Change since the run before"), "lira")
        yield web.Table(
            msg("Statements"),
            statements,
            [
                Column(
                    "participant.code",
                    msg("Participant"),
                    search=True,
                    link=lambda row: web.url("statements:statement", row.pk),
                ),
                Column("participant.name", msg("Name"), search=True),
                Column("total_kurus", msg("Total"), "lira", total=True),
                *([change] if previous else []),
            ],
        )
        yield web.Table(
            msg("Items over all statements"),
            [
                {"item": item.label, "article": item.article, "sum": kurus}
                for item, kurus in results.item_totals(run).items()
            ],
            [
                Column("item", msg("Item")),
                Column("article", msg("Article")),
                Column("sum", msg("Amount"), "lira", total=True),
            ],
        )
        yield web.Table(
            msg("Prices and losses"),
            results.hourly_prices(run),
            [
                Column("zone", msg("Zone"), search=True),
                Column("day", msg("Day")),
                hour_column(),
                Column("mcp_kurus", msg("MCP (PTF)"), "price"),
                Column("smp_kurus", msg("SMP (SMF)"), "price"),
                Column("direction", msg("System")),
                Column("long_kurus", msg("Surplus price"), "price"),
                Column("short_kurus", msg("Deficit price"), "price"),
                Column("loss_factor_e8", msg("Loss factor (İSKK)"), "factor"),
            ],
            page_size=24,
        )
