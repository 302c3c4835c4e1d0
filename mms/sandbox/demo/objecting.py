"""An open objection to a statement, about which the meter reader has been asked."""

from mms.core import consultations, objections
from mms.core.actors import Role
from mms.sandbox.demo import cast
from settlement.statements.queries import statements
from settlement.statements.rules.deadlines import OBJECTION_KIND
from settlement.statements.rules.items import Item


def object_to_an_hour(region: str) -> None:
    """A supplier disputes the dearest hour of its deficit, if it has a statement with one."""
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
        grounds="Fabrikanın kendi sayacı bu saatte daha düşük bir çekiş gösteriyor. Okumanın incelenmesini isteriz.",
        disputed=objections.Disputed(line.item, day=dearest.day, hour=dearest.hour),
    )
    consultations.ask(
        actor=actors[cast.MARKET_OPERATOR],
        objection_id=objection.pk,
        role=Role.METER_READER,
        region=region,
        question="M-CIMENTO sayacının bu saatteki okumasını yedek sayaçla karşılaştırır mısınız?",
    )
