"""Settlement in the menu and on the home page."""

from collections.abc import Iterator

from mms.core import calendar, clock, text, timetable, web
from mms.core.actors import Actor, Role
from mms.core.quantities import lira
from mms.core.text import msg
from settlement.statements.queries import results
from settlement.statements.queries import statements as queries
from settlement.statements.rules import deadlines
from settlement.statements.views.display import run_name
from settlement.statements.views.runs import state_of


def _latest_statement(actor: Actor) -> web.Block | None:
    if (statement := queries.statements(actor=actor).first()) is None:
        return None
    net = statement.total_kurus
    return web.Facts(
        msg("Latest statement"),
        [
            (msg("Statement"), web.Link(run_name(statement.run), web.url("statements:statement", statement.pk))),
            (msg("Published"), statement.run.published_at),
            (msg("Net receivable") if net >= 0 else msg("Net payable"), lira(abs(net))),
        ],
    )


def _latest_run(actor: Actor) -> web.Block | None:
    if (run := queries.runs(actor=actor).first()) is None:
        return None
    return web.Facts(
        msg("Latest settlement"),
        [
            (msg("Run"), web.Link(run_name(run), web.url("statements:run", run.pk))),
            (msg("Published"), run.published_at),
            (msg("Statements"), run.statements.count()),
            (msg("Readings substituted"), run.substituted_values),
        ],
    )


def _to_check(actor: Actor) -> Iterator[web.Task]:
    statement = queries.statements(actor=actor).first()
    if statement and clock.now() < (due := timetable.due_at(deadlines.OBJECTIONS, statement.run.month)):
        words = msg("Check your statement for {month} by {time}", month=text.month(statement.run.month), time=due)
        yield web.Task(words, web.url("statements:statement", statement.pk), "info")


def _to_provide(actor: Actor) -> Iterator[web.Task]:
    for step in queries.pending_steps(actor=actor).exclude(outcome={}):
        yield web.Task(state_of(step), web.url("statements:runs", month=step.day), "bad")
    month = queries.month_to_settle()
    if month < calendar.month_of(clock.today()) and results.fee(month) is None:
        words = msg("Enter the market operation fee for {month}", month=text.month(month))
        yield web.Task(words, web.url("statements:runs", month=month))


MENU = [
    web.Entry(web.Section.SETTLEMENT, msg("Statement"), "statements:mine"),
    web.Entry(web.Section.SETTLEMENT, msg("Volumes"), "statements:my-volumes"),
    web.Entry(web.Section.SETTLEMENT, msg("Imbalance"), "statements:my-imbalance"),
    web.Entry(web.Section.SETTLEMENT, msg("Settlement runs"), "statements:runs"),
]
PANELS = [
    web.Panel((Role.PARTICIPANT,), _latest_statement, order=70),
    web.Panel((Role.MARKET_OPERATOR,), _latest_run, order=70),
]
WAITING = [web.Waiting((Role.PARTICIPANT,), _to_check), web.Waiting((Role.MARKET_OPERATOR,), _to_provide)]
