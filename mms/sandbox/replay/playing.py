"""The month itself, on an empty database and under a clock that moves only from one step to the next."""

import heapq
from collections.abc import Callable, Iterator
from datetime import date, datetime
from functools import partial

from mms.auditing.rules import NIGHTLY_EVENT
from mms.core import calendar, clock, rulebook, timetable
from mms.core.actors import Actor
from mms.core.errors import Problem, refuse_any
from mms.core.tables import Row
from mms.core.text import in_my_language, msg
from mms.core.timetable.runs import unfinished
from mms.sandbox import banking
from mms.sandbox.replay import submissions
from mms.sandbox.replay.case import Case
from mms.sandbox.replay.cast import register_everybody
from settlement.billing.operations.invoices import ISSUE_EVENT
from settlement.collateral import imports as collateral
from settlement.collateral.rules.parameters import IN_FORCE
from settlement.export import layouts, rule_values
from settlement.metering import imports as metering
from settlement.payments.operations.payouts import list_payouts
from settlement.statements import imports as statements
from settlement.statements.operations import request_rerun

_PREPARATION = 3 * calendar.DAY


def play(case: Case, *, on_progress: Callable[[date, float], object] = lambda day, share: None) -> None:
    """Play until the month's invoices are issued. `on_progress` hears the market's day, and how much is done."""
    with clock.frozen(start := calendar.day_start(case.first_day - _PREPARATION)):
        cast = register_everybody(case, valid_from=case.month - _PREPARATION)
        operator = cast.market_operator
        for row in case.table(layouts.RULES) or ():
            _enter_rule(operator, row)
        statements.import_settings(actor=operator, table=case.files[statements.LAYOUT.name], month=case.month)
        if lodgings := case.table(collateral.LAYOUT):
            collateral.import_lodgings(actor=operator, table=lodgings)
        else:
            source = "The case has no collateral"
            rulebook.enter_value(
                actor=operator, parameter=IN_FORCE, first_day=case.first_day - calendar.DAY, value=False, source=source
            )
        if profiles := case.table(metering.PROFILES_LAYOUT):
            metering.import_profiles(actor=operator, table=profiles)
        end = timetable.due_at(ISSUE_EVENT, case.month)

        def report(now: datetime) -> None:
            on_progress(calendar.day_of(now), (now - start) / (end - start))

        # An audit changes no figure, and nobody could read its findings in a database that is thrown away.
        player = timetable.Player(on_step=report, last_day=case.end - calendar.DAY, without=[NIGHTLY_EVENT])
        handed_in = ((each.at, partial(_hand_in, each)) for each in submissions.in_order(case, cast))
        paid = ((at, partial(_pay, operator)) for at in _banking_times(start, end))
        player.play_around(heapq.merge(handed_in, paid, key=lambda pair: pair[0]))
        player.play_until(end)
        if not timetable.is_done(ISSUE_EVENT, case.month):
            refuse_any(_what_waits())
        if corrected := case.table(layouts.CORRECTED_READINGS):
            metering.import_readings(actor=cast.meter_reader, table=corrected)
            rerun = request_rerun(actor=operator, month=case.month, reason="Corrected readings")
            player.run_due()
            if unfinished().filter(pk=rerun.pk).exists():
                refuse_any(_what_waits())


def _hand_in(submission: submissions.Submission) -> None:
    with submission.rows.placing():
        submission.hand_in()


def _banking_times(start: datetime, end: datetime) -> Iterator[datetime]:
    days = calendar.days(calendar.day_of(start), calendar.day_of(end))
    return (calendar.at(day, banking.WORKS_AT) for day in days if calendar.is_working_day(day))


def _pay(operator: Actor) -> None:
    """Every payment is made on time, also after the month's last day, when the timetable lists no more payouts."""
    list_payouts(actor=operator)
    banking.work()


def _enter_rule(operator: Actor, row: Row) -> None:
    """Each value is entered in good time, however long before the month that is."""
    with row.placing("parameter"):
        parameter = rulebook.find(row["parameter"])
    with row.placing("value"):
        value = rule_values.read(parameter, row["value"])
    first_day = row["valid_from"]
    with row.placing(), clock.frozen(min(clock.now(), calendar.day_start(first_day) - _PREPARATION)):
        rulebook.enter_value(
            actor=operator, parameter=parameter, first_day=first_day, value=value, source=row["source"]
        )


def _what_waits() -> list[Problem]:
    """Why the month cannot end: the steps that wait for something that no file gives."""
    return [
        Problem(
            msg(
                "{step} for {day} cannot run: {reason}",
                step=timetable.find_event(run.event).title,
                day=run.day,
                reason=in_my_language(run.outcome),
            )
        )
        for run in unfinished().exclude(outcome={}).order_by("due_at")
    ] or [Problem(msg("The month's invoices were not issued."))]
