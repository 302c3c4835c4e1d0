"""What is disputed when the sandbox opens: an hour of a statement, and an instruction."""

from markets.balancing.models.instructions import Instruction
from markets.balancing.operations import agreement
from mms.core import calendar, clock, consultations, objections
from mms.core.actors import Role
from mms.core.text import msg
from mms.sandbox.demo import cast
from mms.sandbox.demo.wording import typed
from settlement.statements.queries import statements
from settlement.statements.rules.deadlines import OBJECTION_KIND
from settlement.statements.rules.items import Item


def object_to_an_hour(region: str) -> None:
    """A supplier disputes the dearest hour of its deficit, if it has one, and the meter reader is asked."""
    actors = cast.actors()
    supplier = actors["sanayi"]
    statement = statements.statements(actor=supplier).first()
    if statement is None or (line := statement.lines.filter(item=Item.IMBALANCE_DEFICIT).first()) is None:
        return
    dearest = min(statements.hours_of(line), key=lambda entry: entry.amount_kurus)
    objection = objections.file(
        actor=supplier,
        kind=OBJECTION_KIND,
        subject_id=statement.pk,
        grounds=typed(msg("The factory's own meter shows a lower withdrawal in this hour. Please check the reading.")),
        disputed=objections.Disputed(line.item, day=dearest.day, hour=dearest.hour),
    )
    consultations.ask(
        actor=actors[cast.MARKET_OPERATOR],
        objection_id=objection.pk,
        role=Role.METER_READER,
        region=region,
        question=typed(msg("Please compare this hour's reading of M-CIMENTO with the backup meter.")),
    )


def dispute_an_instruction() -> None:
    """A plant says that the last instruction to have ended did so ten minutes earlier (DUY 78(2))."""
    ended = Instruction.objects.filter(day__gte=clock.today() - calendar.DAY, ends_at__lte=clock.now())
    if last := ended.select_related("participant").order_by("ends_at", "id").last():
        agreement.dispute(
            actor=cast.actors()[last.participant.code.lower()],
            instruction_id=last.pk,
            grounds=typed(msg("The dispatcher ended it by telephone ten minutes earlier.")),
            ends_at=last.ends_at - 10 * calendar.MINUTE,
        )
