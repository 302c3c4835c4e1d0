"""Running a month's settlement, and running it again (DUY 132/A, 132/B, 134)."""

from datetime import date, datetime

from django.db import transaction
from django.urls import reverse

from mms.core import audit, calendar, clock, locks, notices, objections, rulebook, text, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.models import Run
from mms.core.quantities import lira
from mms.core.text import Message, msg
from registration.models import Meter, Zone
from settlement.metering import queries as metering
from settlement.statements.models import SettlementRun
from settlement.statements.operations import _storing
from settlement.statements.queries import inputs as gathering
from settlement.statements.queries import results
from settlement.statements.rules import deadlines, parameters
from settlement.statements.rules import month as stages
from settlement.statements.rules.items import RunKind

_NAMED_METERS = 10


@transaction.atomic
def settle(*, actor: Actor, month: date, kind: RunKind, with_late_readings: bool = False) -> SettlementRun | None:
    """Settle the month and publish its statements, as its next run. A month without participants has none."""
    actor.require(Role.TIMETABLE)
    locks.hold(f"settlement:{month}")
    rules, previous = rulebook.on(month), results.latest_run(month)
    days = gathering.settled_days(metering.first_settled_day(month), calendar.add_months(month, 1))
    if not any(day.leaders for day in days):
        return None
    if (fee := results.fee(month)) is None:
        raise timetable.NotReady(msg("The market operation fee for {month} is not entered.", month=text.month(month)))
    volumes = metering.month_volumes(month, rules, with_late=with_late_readings)
    if volumes.gaps:
        raise timetable.NotReady(_unread(volumes.gaps))
    inputs = gathering.month_inputs(days=days, rules=rules, fee_kurus=fee.amount_kurus, metered=volumes.totals)
    try:
        settled = stages.settle(inputs)
    except stages.MissingPrice as lacking:
        raise timetable.NotReady(_unpriced(month, lacking)) from None

    number, now = previous.number + 1 if previous else 1, clock.now()
    run = SettlementRun(month=month, number=number, kind=kind, first_day=days[0].day, published_at=now, fee=fee)
    if kind is RunKind.CORRECTION:
        run.corrects = previous
        run.carried_to = calendar.add_months(calendar.day_of(now), rules[parameters.CORRECTION_DELAY])
    participant_ids = _storing.store(run, inputs=inputs, volumes=volumes, settled=settled)
    audit.record(actor, "statements.publish", run, kind=kind, statements=len(participant_ids))
    _announce(run, participant_ids)
    return run


@transaction.atomic
def request_rerun(*, actor: Actor, month: date, reason: str) -> Run:
    """Have a worker settle the month again, with every correction received since, late readings included."""
    actor.require(Role.MARKET_OPERATOR)
    if results.latest_run(month) is None:
        message = msg("{month} has no statements yet, so there is nothing to correct.", month=text.month(month))
        raise refusal(message, "DUY 134", field="month")
    if not 0 < len(reason.strip()) <= objections.MAX_TEXT_LENGTH or "\0" in reason:
        message = msg("Give the reason, in at most {limit} characters.", limit=objections.MAX_TEXT_LENGTH)
        raise refusal(message, "DUY 134", field="reason")
    # Either this request is seen by the step that closes the decisions, or it is timed after that step.
    timetable.hold_gate(deadlines.DECISIONS, month)
    audit.record(actor, "statements.request_rerun", f"{month:%Y-%m}", reason=reason.strip())
    return timetable.request(deadlines.CORRECTION, month)


@transaction.atomic
def rerun(*, actor: Actor, month: date, asked_at: datetime) -> SettlementRun | None:
    """What was asked for by 16:00 on the 14th replaces the statements (DUY 132/B); later, it is carried forward."""
    locks.hold(f"settlement:{month}")
    latest = results.latest_run(month)
    if latest is None or latest.kind == RunKind.PRELIMINARY:
        return settle(actor=actor, month=month, kind=RunKind.PRELIMINARY)
    in_time = latest.kind == RunKind.FINAL and asked_at < timetable.due_at(deadlines.DECISIONS, month)
    return settle(
        actor=actor, month=month, kind=RunKind.FINAL if in_time else RunKind.CORRECTION, with_late_readings=True
    )


def close_objections(*, actor: Actor, month: date) -> Message:
    actor.require(Role.TIMETABLE)
    count = objections.undecided(kind=deadlines.OBJECTION_KIND, day=month).count()
    return msg("Objections waiting for a decision: {count}.", count=count)


def close_decisions(*, actor: Actor, month: date) -> Message:
    """DUY 132/B: an objection that is still open no longer holds up the invoice, and gets DUY 133's period."""
    actor.require(Role.TIMETABLE)
    rules = rulebook.on(month)
    waiting = list(objections.undecided(kind=deadlines.OBJECTION_KIND, day=month).select_for_update(skip_locked=True))
    for objection in waiting:
        objection.decide_by = deadlines.late_decision_due(objection.filed_at, rules)
        objection.save(update_fields=["decide_by"])
    return msg("Objections left to be decided after the invoices: {count}.", count=len(waiting))


def _unread(gaps: dict[int, int]) -> Message:
    named = Meter.objects.filter(pk__in=sorted(gaps)[:_NAMED_METERS]).order_by("code").values_list("code", flat=True)
    return msg(
        "Readings are missing, and no earlier month can stand in (DUY 81). Hours: {hours}. Meters: {count} ({codes}).",
        hours=sum(gaps.values()),
        count=len(gaps),
        codes=", ".join([*named, *["…"] * (len(gaps) > _NAMED_METERS)]),
    )


def _unpriced(month: date, lacking: stages.MissingPrice) -> Message:
    day, hour = calendar.hours_of_month(month)[lacking.hour]
    zone = Zone.objects.get(pk=lacking.zone_id).code
    return msg("The MCP or SMP of {zone} for hour {hour} of {day} is not published.", zone=zone, hour=hour, day=day)


def _announce(run: SettlementRun, participant_ids: list[int]) -> None:
    month, query = text.month(run.month), f"?month={run.month:%Y-%m}"
    subject = {
        RunKind.PRELIMINARY: msg("Preliminary statements for {month} are out", month=month),
        RunKind.FINAL: msg("Final statements for {month} are out", month=month),
        RunKind.CORRECTION: msg("The statements for {month} were corrected", month=month),
    }[RunKind(run.kind)]
    body: Message | str = ""
    if run.carried_to:
        body = msg("The difference goes into the statement for {month} (DUY 134).", month=text.month(run.carried_to))
    changes = results.differences(run.corrects, run) if run.corrects else {}
    unchanged = [participant_id for participant_id in participant_ids if participant_id not in changes]
    own_body = msg("Your total is unchanged.") if run.corrects else ""
    notices.to_participants(unchanged, subject, body=own_body, link=reverse("statements:mine") + query)
    for participant_id, difference in changes.items():
        assert run.carried_to is not None, "A correction is carried into a later month."
        # The written notice of DUY 134(1). Its link has the volumes and prices, hour by hour.
        written = msg(
            "Your total changes by {amount}. This goes into your statement for {month} (DUY 134).",
            amount=lira(difference),
            month=text.month(run.carried_to),
        )
        link = reverse("statements:comparison", args=[run.pk])
        notices.to_participants([participant_id], subject, body=written, link=link)
    notices.to_role(Role.MARKET_OPERATOR, subject, body=body, link=reverse("statements:runs") + query)
