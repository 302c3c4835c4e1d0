"""Warnings and reports on a month of reactive power control (ASR 46(4)-(6))."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from markets.ancillary.models.grid import ReactiveBreach
from markets.ancillary.operations.reactive import link
from markets.ancillary.queries import reactive as queries
from markets.ancillary.rules import reactive
from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import Message, in_all_languages, msg, show
from registration.operations.violations import warn


@dataclass(frozen=True)
class _Cases:
    """Days, each with its hours, put into words once for each language."""

    cases: Sequence[tuple[date, int | None]]

    def __str__(self) -> str:
        by_day: dict[date, list[str]] = {}
        for day, hour in self.cases:
            by_day.setdefault(day, []).extend([] if hour is None else [str(hour)])
        return "; ".join(f"{show(day)} ({', '.join(hours)})" if hours else show(day) for day, hours in by_day.items())


def _details(standing: queries.Standing) -> Message:
    return msg(
        "Unit {unit}. {kind}: {count}, where {threshold} is a breach. {cases}",
        unit=standing.unit.code,
        kind=standing.kind.label,
        count=standing.failures,
        threshold=standing.threshold,
        cases=_Cases(standing.cases),
    )


@transaction.atomic
def review_month(*, actor: Actor, month: date) -> list[ReactiveBreach]:
    """Warn of each threshold that a past month reached, or report it if it repeats a warning (ASR 46(4)-(6))."""
    actor.require(Role.SYSTEM_OPERATOR)
    if calendar.add_months(month, 1) > clock.today():
        raise refusal(msg("A month is reviewed once it is over."), "ASR 46(4)", field="month")
    locks.hold("ancillary:reactive-review")
    rules, found = rulebook.on(month), []
    for standing in queries.standings(actor=actor, month=month):
        company, kind = standing.participant, standing.kind
        known = ReactiveBreach.objects.filter(participant=company, kind=kind)
        if not standing.is_breach or known.filter(unit=standing.unit, month=month).exists():
            continue
        details = _details(standing)
        repeated = [
            earlier.warning
            for earlier in known.filter(is_reported=False).select_related("warning").order_by("id")
            if reactive.is_repetition(warned_on=calendar.day_of(earlier.warning.issued_at), month=month, rules=rules)
        ]
        if repeated:
            warning = repeated[-1]
            subject = msg("A repeated breach of {rule} is to be reported to the Authority", rule=kind.rule)
            notices.to_participants([company.pk], subject, body=details, link=link(month))
        else:
            warning = warn(
                actor=actor,
                participant=company.code,
                rule=kind.rule,
                violation=details,
                occurred_on=standing.cases[-1][0],
            )
        found.append(
            ReactiveBreach.objects.create(
                unit=standing.unit,
                participant=company,
                month=month,
                kind=kind,
                count=standing.failures,
                details=in_all_languages(details),
                warning=warning,
                is_reported=bool(repeated),
                entered_at=clock.now(),
                entered_by=actor.name,
            )
        )
    audit.record(actor, "ancillary.review_reactive", month, breaches=len(found))
    return found
