"""The line that an objection to a statement names, with its inputs."""

from django.urls import reverse

from mms.core import calendar
from mms.core.actors import Actor
from mms.core.errors import not_found
from mms.core.objections import Disputed, Evidence, Step
from mms.core.quantities import energy, lira
from mms.core.text import msg
from settlement.statements.models import Line
from settlement.statements.queries import explanations, statements
from settlement.statements.rules.items import Item, Period


def examine(actor: Actor, statement_id: int, disputed: Disputed) -> Evidence:
    """A single amount comes with its formula's terms; several, such as a day's hours, with their sums."""
    line, day, hour = _line(actor, statement_id, disputed), disputed.day, disputed.hour
    item = Item(line.item)
    if day is None and hour is None and item.period is not Period.MONTH:
        volume_wh, amount = line.volume_wh, line.amount_kurus
        steps = [Step(msg("Volume"), energy(volume_wh))]
    elif day is not None and hour is None and item.period is Period.HOUR:
        statements.index_of(line, day, 0)
        (entry,) = (entry for entry in statements.days_of(line) if entry.day == day)
        steps, amount = [Step(msg("Volume"), energy(entry.volume_wh))], entry.amount_kurus
    else:
        explanation = explanations.explain(line, day, hour)
        steps, amount = explanation.steps, explanation.amount_kurus
    if day is None:
        title, page = item.label, reverse("statements:line", args=[line.pk])
    elif hour is None:
        title = msg("{item}, {day}", item=item.label, day=day)
        page = reverse("statements:day", args=[line.pk, day])
    else:
        title = msg("{item}, {day} {hour}", item=item.label, day=day, hour=calendar.hour_label(day, hour))
        page = reverse("statements:hour", args=[line.pk, day, hour])
    return Evidence(title, page, [*steps, Step(msg("Amount"), lira(amount), item.article)])


def _line(actor: Actor, statement_id: int, disputed: Disputed) -> Line:
    found = [
        line
        for line in statements.lines_of(statements.statement(actor=actor, statement_id=statement_id))
        if line.item == disputed.item and disputed.zone in ("", line.zone.code if line.zone else "")
    ]
    if not found:
        raise not_found(msg("The statement has no such line."))
    if len(found) > 1:
        raise not_found(msg("The statement has this item in several zones. Name one."))
    return statements.line(actor=actor, line_id=found[0].pk)
