"""Objections to a payment notice (ASR 60(8), 63) and to an ancillary service invoice (ASR 62(4))."""

from django.urls import reverse

from mms.core import calendar, clock, objections, text, timetable
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import not_found, refusal
from mms.core.models import Objection
from mms.core.text import msg
from settlement.services.operations import runs
from settlement.services.queries import invoices, notices
from settlement.services.rules import deadlines
from settlement.statements.rules.items import RunKind


def _admit_notice(actor: Actor, notice_id: int) -> objections.Subject:
    notice, today = notices.notice(actor=actor, notice_id=notice_id), clock.today()
    run, rules = notice.run, invoices.rules_of(notice)
    if today > (last_day := deadlines.last_correction_day(run.month, rules)):
        raise refusal(msg("Objections for this month closed on {day}.", day=last_day), "ASR 63")
    decide_by = timetable.due_at(deadlines.DECISIONS, run.month)
    in_time = today <= deadlines.last_objection_day(calendar.day_of(run.published_at), rules)
    if not (in_time and clock.now() < decide_by):
        decide_by = deadlines.decision_due(today, rules)
    title = msg(
        "Payment notice for {month}, run {number} ({kind})",
        month=text.month(run.month),
        number=run.number,
        kind=RunKind(run.kind).label,
    )
    return objections.Subject(title, run.month, decide_by, reverse("services:notice", args=[notice.pk]))


def _admit_fees(actor: Actor, notice_id: int) -> objections.Subject:
    if not notices.notice(actor=actor, notice_id=notice_id).payable_kurus:
        raise refusal(msg("This notice has no fees. Object to its payments instead."), "ASR 60(8)")
    return _admit_notice(actor, notice_id)


def _admit_invoice(actor: Actor, invoice_id: int) -> objections.Subject:
    if (invoice := invoices.invoices(actor=actor).filter(pk=invoice_id).first()) is None:
        raise not_found(msg("There is no invoice {number}.", number=invoice_id))
    if clock.today() > (last_day := invoices.last_challenge_day(invoice)):
        raise refusal(msg("Objections to this invoice closed on {day}.", day=last_day), "ASR 62(4)")
    return objections.Subject(
        msg("Ancillary service invoice {number}", number=invoice.number),
        invoice.notice.run.month,
        deadlines.decision_due(clock.today(), invoices.rules_of(invoice.notice)),
        reverse("services:invoice", args=[invoice.number]),
    )


def _correct(actor: Actor, objection: Objection) -> None:
    runs.recalculate(actor=actor, month=objection.day, reason=msg("Objection {number}", number=objection.pk))


# ASR 60(8): payments are objected to at EPİAŞ, and non-fulfilment fees at TEİAŞ, as invoices are (ASR 62(4)).
OBJECTION_KINDS = [
    objections.Kind(name, title, admit, _correct, decider=decider, duty=Duty.FINANCE)
    for name, title, admit, decider in (
        (deadlines.PAYMENT_OBJECTION, msg("Ancillary service payments"), _admit_notice, Role.MARKET_OPERATOR),
        (deadlines.FEE_OBJECTION, msg("Ancillary non-fulfilment fees"), _admit_fees, Role.SYSTEM_OPERATOR),
        (deadlines.INVOICE_OBJECTION, msg("Ancillary service invoice"), _admit_invoice, Role.SYSTEM_OPERATOR),
    )
]
