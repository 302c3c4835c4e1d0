"""The market operator's pages of audits."""

from collections.abc import Iterator
from functools import partial

from mms.auditing import operations, queries, rules
from mms.auditing.examination import MOST_FINDINGS
from mms.auditing.models import Audit, CheckResult
from mms.auditing.rules import Status
from mms.core import clock, web
from mms.core.actors import Role
from mms.core.models import Run
from mms.core.quantities import number
from mms.core.text import Message, in_my_language, msg
from mms.core.web import Column, fields

_DIGITS_PER_GROUP = 16


def _name(audit: Audit) -> Message:
    return msg("Audit {number}", number=audit.pk)


def _days(audit: Audit) -> Message:
    return msg("{first} to {last}", first=audit.first_day, last=audit.last_day)


def _asker(audit: Audit) -> Message | str:
    return audit.requested_by or msg("Nightly run")


def _badge(status: Status) -> web.Badge:
    if status is Status.WAITING:
        return web.Badge(status.label, "info")
    return web.Badge(status.label, "good" if status is Status.CLEAN else "bad")


def _examined(check: CheckResult) -> str:
    return f"{number(check.examined)} {in_my_language(check.subjects)}"


def _grouped(fingerprint: str) -> str:
    """So that it can be compared by eye, and wraps on a narrow screen."""
    return " ".join(fingerprint[at : at + _DIGITS_PER_GROUP] for at in range(0, len(fingerprint), _DIGITS_PER_GROUP))


class Audits(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Database audits")
    subtitle = msg("An audit rechecks auction results, statements, invoices and the ledger. It changes nothing.")

    def blocks(self) -> web.Blocks:
        first_day, last_day = rules.recent_days(clock.today())
        yield web.Table(
            msg("Audits"),
            queries.audits(actor=self.actor),
            [
                Column(_name, msg("Audit"), link=lambda row: web.url("auditing:audit", row.pk), field="id"),
                Column(lambda row: _badge(row.status), msg("Result")),
                Column("finding_count", msg("Findings"), "number"),
                Column(_days, msg("Delivery days"), field="first_day"),
                Column("snapshot_at", msg("Data as of")),
                Column(_asker, msg("Asked for by"), field="requested_by"),
            ],
            empty=msg("No audit has run yet. Start one below."),
            page_size=10,
        )
        yield web.Form(
            msg("New audit"),
            {"first_day": fields.Day(msg("First delivery day")), "last_day": fields.Day(msg("Last delivery day"))},
            partial(operations.request_audit, actor=self.actor),
            button=msg("Start audit"),
            done=msg("The audit is requested."),
            then=lambda audit: web.url("auditing:audit", audit.pk),
            initial={"first_day": first_day, "last_day": last_day},
            help=msg("The ledger, payments and invoice numbers are always checked whole."),
        )


class OneAudit(web.Page):
    roles = (Role.MARKET_OPERATOR,)
    title = msg("Audit")

    def blocks(self) -> web.Blocks:
        audit = queries.audit(actor=self.actor, audit_id=self.kwargs["pk"])
        self.title, self.subtitle = _name(audit), _days(audit)
        if audit.status is Status.WAITING:
            yield web.Live(self._progress(audit), seconds=2)
        else:
            yield from self._result(audit)

    def _progress(self, audit: Audit) -> web.Note:
        if audit.step.status == Run.Status.FAILED:
            error = in_my_language(audit.step.outcome)
            return web.Note(msg("The audit could not run, and will be tried again. {error}", error=error), "bad")
        return web.Note(msg("The audit is under way. Its result will show here."))

    def _result(self, audit: Audit) -> Iterator[web.Block]:
        if audit.finding_count:
            findings = queries.findings(actor=self.actor, audit_id=audit.pk)
            advice = msg(
                "Findings: {count}. Stored figures disagree, or are no longer protected. Take a backup, and find the "
                "cause before more is invoiced or paid.",
                count=audit.finding_count,
            )
            yield web.Note(advice, "bad")
            columns = [
                Column("place", msg("Place"), "wording"),
                Column("cause", msg("Cause"), "wording"),
                Column("result.title", msg("Check"), "wording"),
            ]
            yield web.Table(msg("Findings"), findings, columns)
            if audit.finding_count > findings.count():
                yield web.Note(msg("Each check lists its first {limit} findings.", limit=MOST_FINDINGS), "muted")
        else:
            yield web.Note(msg("No findings: all that was checked agrees."), "good")
        columns = [
            Column("title", msg("Check"), "wording"),
            Column(lambda row: _badge(Status.FINDINGS if row.finding_count else Status.CLEAN), msg("Result")),
            Column(_examined, msg("Looked at")),
            Column("finding_count", msg("Findings"), "number"),
        ]
        yield web.Table(msg("Checks"), list(audit.checks.all()), columns)
        yield web.Facts(
            msg("Details"),
            [
                (msg("Data as of"), audit.snapshot_at),
                (msg("Asked for by"), _asker(audit)),
                (msg("Fingerprint of the statements"), _grouped(audit.statements_fingerprint)),
                (msg("Fingerprint of the ledger"), _grouped(audit.ledger_fingerprint)),
            ],
        )
