from mms.core import objections, quantities
from settlement.statements.models import Statement
from settlement.statements.rules import deadlines
from settlement.statements.rules.items import Item
from tests.isolation.expecting import MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import SETTLED, SETTLING
from tests.settlement.statements import leap_day


def settle(scene):
    leap_day.settle_finally(read=False)
    leap_day.settle_finally(read=False)  # A second run, to compare with the first.
    statement = Statement.objects.filter(participant=scene.gas).latest("pk")
    scene.statement, scene.settlement_run = statement.pk, statement.run_id
    scene.line = statement.lines.get(item=Item.DAY_AHEAD_SALES).pk
    scene.secret(f"{quantities.to_decimal(abs(statement.total_kurus), 2):f}", OWNER | MARKET)


def object_to_it(scene):
    scene.objection_kind, grounds = deadlines.OBJECTION_KIND, scene.secret("Gizli itiraz", OWNER | MARKET)
    filed = objections.file(actor=scene.owner, kind=scene.objection_kind, subject_id=scene.statement, grounds=grounds)
    scene.objection = filed.pk


_COMPARISON = "settlement/runs/{settlement_run}/comparison"
STEPS = [(SETTLING, settle), (SETTLED, object_to_it)]
EXPECTED = [
    *pages(
        PARTICIPANTS,
        """/settlement/statement/?month={month} /settlement/volumes/?month={month}
        /settlement/imbalance/?month={month}""",
    ),
    *pages(
        OWNER | MARKET,
        """/settlement/statements/{statement}/ /settlement/statements/{statement}/volumes/
        /settlement/statements/{statement}/imbalance/ /settlement/lines/{line}/ /settlement/lines/{line}/{day}/
        /settlement/lines/{line}/{day}/10/""",
    ),
    *pages(OWNER, "/objections/new/{objection_kind}/{statement}/"),
    *pages(MARKET, "/settlement/runs/?month={month} /settlement/runs/{settlement_run}/"),
    *reads(PARTICIPANTS | MARKET, "settlement/statements/"),
    *reads(
        OWNER | MARKET,
        """settlement/statements/{statement}/ settlement/statements/{statement}/lines/
        settlement/statements/{statement}/volumes/ settlement/statements/{statement}/imbalance/
        settlement/lines/{line}/days/ settlement/lines/{line}/hours/
        settlement/lines/{line}/explanation/?day={day}&hour=10""",
    ),
    *reads(MARKET, "settlement/months/{month}/fee/ settlement/runs/ settlement/runs/{settlement_run}/prices/"),
    *pages(PARTICIPANTS | MARKET, "/settlement/runs/{settlement_run}/comparison/"),
    *pages(OWNER | MARKET, "/settlement/runs/{settlement_run}/comparison/?participant=GAS"),
    *reads(PARTICIPANTS | MARKET, f"{_COMPARISON}/lines/ {_COMPARISON}/inputs/"),
    *reads(OWNER | MARKET, f"{_COMPARISON}/lines/?participant=GAS {_COMPARISON}/inputs/?participant=GAS"),
    *reads(OWNER | MARKET, f"{_COMPARISON}/hours/?participant=GAS&item={Item.DAY_AHEAD_SALES.value}&zone=TR1"),
    *pages(MARKET, "/settlement/export/?month={month} /settlement/export/{month}/"),
    *reads(MARKET, "settlement/months/{month}/passed-through/ settlement/months/{month}/export/"),
    *writes(MARKET, "settlement/months/{month}/reruns/"),
]
