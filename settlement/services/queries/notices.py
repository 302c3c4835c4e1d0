"""Payment notices and their working. A provider reads its own, and both operators read all."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, OuterRef, QuerySet

from markets.ancillary.queries.readers import scope
from mms.core.actors import OPERATORS, Actor
from mms.core.errors import not_found
from mms.core.text import msg
from settlement.services.models import Adjustment, NoticeLine, PaymentNotice, ServiceRun
from settlement.statements.rules.items import RunKind


@dataclass(frozen=True)
class Working:
    """One charge behind a line. A monthly charge has no day or hour."""

    day: date | None
    hour: int | None
    formula: str
    inputs: dict[str, str]
    article: str
    amount_kurus: int


def runs(*, actor: Actor) -> QuerySet[ServiceRun]:
    actor.require(*OPERATORS)
    return ServiceRun.objects.order_by("-id")


def notices(*, actor: Actor) -> QuerySet[PaymentNotice]:
    found = PaymentNotice.objects.select_related("run", "participant").order_by("-run_id", "participant__code")
    return found.filter(**scope(actor))


def notice(*, actor: Actor, notice_id: int) -> PaymentNotice:
    if found := notices(actor=actor).filter(pk=notice_id).first():
        return found
    raise not_found(msg("There is no payment notice {number}.", number=notice_id))


def lines(of: PaymentNotice) -> QuerySet[NoticeLine]:
    return of.lines.select_related("unit").defer("workings")


def line(*, actor: Actor, notice_id: int, line_id: int) -> NoticeLine:
    if found := notice(actor=actor, notice_id=notice_id).lines.filter(pk=line_id).first():
        return found
    raise not_found(msg("This notice has no line {number}.", number=line_id))


def workings(of: NoticeLine) -> list[Working]:
    return [Working(**{**row, "day": row["day"] and date.fromisoformat(row["day"])}) for row in of.workings]


def uncarried(before: date) -> QuerySet[Adjustment]:
    """Corrections of earlier months that no final notice has carried yet. Not scoped."""
    carried = NoticeLine.objects.filter(carries=OuterRef("notice"), notice__run__kind=RunKind.FINAL)
    return Adjustment.objects.filter(~Exists(carried), notice__run__month__lt=before).select_related("notice__run")
