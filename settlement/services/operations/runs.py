"""Calculating a month and publishing its payment notices (ASR 60, 63)."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.urls import reverse

from markets.ancillary.queries import charges as ancillary
from markets.ancillary.rules.charges import Charge
from mms.core import audit, clock, locks, notices, objections, rulebook, text, timetable
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import refusal
from mms.core.quantities import lira
from mms.core.text import Message, in_all_languages, msg, show
from settlement.billing.operations.reasons import checked_reason
from settlement.billing.rules.invoices import Side, rules_day
from settlement.billing.rules.parameters import VAT_PERCENT
from settlement.services.models import Adjustment, NoticeLine, PaymentNotice, ServiceRun
from settlement.services.queries import notices as queries
from settlement.services.queries import refunds
from settlement.services.rules import deadlines
from settlement.statements.rules.items import RunKind

RETROSPECTIVE = "retrospective_adjustment"
_LOCK = "service-runs"

_Lines = dict[int, list[NoticeLine]]
"""By participant id."""


@transaction.atomic
def publish(*, actor: Actor, month: date, kind: RunKind) -> ServiceRun | None:
    """The month's preliminary or final notices. A month in which nothing was charged gets no run."""
    actor.require(Role.TIMETABLE)
    locks.hold(_LOCK)
    if kind is RunKind.FINAL and refunds.wait_for_statements(month):
        raise timetable.NotReady(msg("The imbalance refund needs the month's final statements."))
    return _notify(actor, month, kind, "")


@transaction.atomic
def recalculate(*, actor: Actor, month: date, reason: Message | str) -> ServiceRun | None:
    """Calculate again from today's records. After the final notices this is a correction, kept only if it differs."""
    actor.require(*OPERATORS)
    reason = checked_reason(reason) if isinstance(reason, str) else reason
    locks.hold(_LOCK)
    published = set(ServiceRun.objects.filter(month=month).values_list("kind", flat=True))
    if RunKind.FINAL in published or timetable.is_done(deadlines.FINAL, month):
        return _correct(actor, month, reason)
    if published or timetable.is_done(deadlines.PRELIMINARY, month):
        return _notify(actor, month, RunKind.PRELIMINARY, reason)
    raise refusal(msg("The notices for this month have not been published yet."), "ASR 60(1)", field="month")


@transaction.atomic
def close_decisions(*, actor: Actor, month: date) -> None:
    actor.require(Role.TIMETABLE)
    for kind in map(objections.find_kind, (deadlines.PAYMENT_OBJECTION, deadlines.FEE_OBJECTION)):
        if count := objections.undecided(kind=kind.name, day=month).filter(decide_by__lte=clock.now()).count():
            subject = msg("Objections to payment notices that are overdue: {count}", count=count)
            notices.to_role(kind.decider, subject, link=reverse("core:objections"))


def _notify(actor: Actor, month: date, kind: RunKind, reason: Message | str) -> ServiceRun | None:
    lines = _lines(month)
    for adjustment in queries.uncarried(month):
        lines[adjustment.notice.participant_id].append(_carrying(adjustment))
    # Whoever was notified before is told that nothing is left.
    for participant_id in PaymentNotice.objects.filter(run__month=month).values_list("participant_id", flat=True):
        lines.setdefault(participant_id, [])
    return _store(actor, month, kind, reason, lines)[0].run if lines else None


def _correct(actor: Actor, month: date, reason: Message | str) -> ServiceRun | None:
    lines, before = _lines(month), _standing(month)
    after = _sums((key, line.service, line.amount_kurus) for key, own in lines.items() for line in own)
    changed = sorted(key for key in before.keys() | after.keys() if before[key] != after[key])
    if not changed:
        return None
    stored = _store(actor, month, RunKind.CORRECTION, reason, {key[0]: lines[key[0]] for key in changed})
    notice_of = {notice.participant_id: notice for notice in stored}
    Adjustment.objects.bulk_create(
        Adjustment(
            notice=notice_of[key[0]], service=key[1], side=key[2], before_kurus=before[key], after_kurus=after[key]
        )
        for key in changed
    )
    return stored[0].run


def _standing(month: date) -> Counter[tuple[int, str, Side]]:
    """The month's own charges as each provider was last told them, from the final notice on."""
    told = PaymentNotice.objects.filter(run__month=month).exclude(run__kind=RunKind.PRELIMINARY)
    latest = dict(told.order_by("id").values_list("participant_id", "id"))
    own = NoticeLine.objects.filter(notice_id__in=latest.values(), carries=None)
    return _sums(own.values_list("notice__participant_id", "service", "amount_kurus"))


def _sums(amounts: Iterable[tuple[int, str, int]]) -> Counter[tuple[int, str, Side]]:
    sums: Counter[tuple[int, str, Side]] = Counter()
    for participant_id, service, kurus in amounts:
        sums[participant_id, service, Side.PAYABLE if kurus < 0 else Side.RECEIVABLE] += kurus
    return sums


def _lines(month: date) -> _Lines:
    """Payments and fees are never netted, not even within an item (ASR 60(1), (7))."""
    groups: dict[tuple[int, str, bool, str, int], list[Charge]] = defaultdict(list)
    for x in (*ancillary.of_month(month), *refunds.charges(month)):
        groups[x.participant_id, x.service.value, x.amount_kurus < 0, x.item, x.unit_id or 0].append(x)
    lines: _Lines = defaultdict(list)
    for (participant_id, service, _, item, unit_id), own in sorted(groups.items()):
        own.sort(key=lambda x: (x.day or month, x.hour or 0))
        lines[participant_id].append(
            NoticeLine(
                service=service,
                item=item,
                unit_id=unit_id or None,
                title=in_all_languages(own[0].title),
                amount_kurus=sum(x.amount_kurus for x in own),
                workings=[_working(x.amount_kurus, x.formula, x.inputs, x.article, x.day, x.hour) for x in own],
            )
        )
    return lines


def _carrying(adjustment: Adjustment) -> NoticeLine:
    month = text.month(adjustment.notice.run.month)
    title = (
        msg("Retrospective adjustment of fees for {month}", month=month)
        if adjustment.side == Side.PAYABLE
        else msg("Retrospective adjustment of payments for {month}", month=month)
    )
    inputs: list[tuple[Message, object]] = [
        (msg("A, as corrected"), lira(adjustment.after_kurus)),
        (msg("B, as notified before"), lira(adjustment.before_kurus)),
    ]
    return NoticeLine(
        service=adjustment.service,
        item=RETROSPECTIVE,
        title=in_all_languages(title),
        amount_kurus=adjustment.amount_kurus,
        workings=[_working(adjustment.amount_kurus, "A − B", inputs, "ASR 63")],
        carries=adjustment.notice,
    )


@dataclass(frozen=True)
class _Inputs:
    """Put into words once for each language."""

    pairs: Sequence[tuple[object, object]]

    def __str__(self) -> str:
        return "; ".join(f"{label} = {show(value)}" for label, value in self.pairs)


def _working(
    kurus: int,
    formula: str,
    inputs: Sequence[tuple[object, object]],
    article: str,
    day: date | None = None,
    hour: int | None = None,
) -> dict[str, object]:
    return {
        "day": day and day.isoformat(),
        "hour": hour,
        "formula": str(formula),
        "inputs": in_all_languages(_Inputs(inputs)),
        "article": article,
        "amount_kurus": kurus,
    }


def _store(actor: Actor, month: date, kind: RunKind, reason: Message | str, lines: _Lines) -> list[PaymentNotice]:
    number = ServiceRun.objects.filter(month=month).count() + 1
    run = ServiceRun.objects.create(
        month=month, number=number, kind=kind, published_at=clock.now(), reason=in_all_languages(reason)
    )
    percent = rulebook.on(rules_day(month))[VAT_PERCENT]
    stored = PaymentNotice.objects.bulk_create(
        PaymentNotice(
            run=run,
            participant_id=participant_id,
            receivable_kurus=sum(max(line.amount_kurus, 0) for line in own),
            payable_kurus=sum(max(-line.amount_kurus, 0) for line in own),
            vat_percent=percent,
        )
        for participant_id, own in sorted(lines.items())
    )
    for notice in stored:
        for line in lines[notice.participant_id]:
            line.notice = notice
    NoticeLine.objects.bulk_create((line for own in lines.values() for line in own), batch_size=100)
    audit.record(actor, "services.publish", f"{month:%Y-%m}", number=number, kind=kind.value, reason=str(reason))
    subject = msg("Ancillary payment notice for {month} ({kind})", month=text.month(month), kind=kind.label)
    notices.to_participants(lines, subject, link=reverse("services:notices"))
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=reverse("services:notices"))
    return stored
