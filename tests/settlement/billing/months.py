"""Final statements with given amounts, put straight into the database, and the step that invoices them."""

from datetime import date

from mms.core import clock, timetable
from mms.core.models import Run
from settlement.billing.models import Invoice
from settlement.statements.models import Fee, Line, SettlementRun, Statement

FEBRUARY = date(2024, 2, 1)


def publish(month, amounts, kind="final"):
    run = SettlementRun.objects.create(
        month=month,
        number=SettlementRun.objects.filter(month=month).count() + 1,
        kind=kind,
        first_day=month,
        published_at=clock.now(),
        fee=Fee.objects.create(month=month, amount_kurus=0, entered_at=clock.now()),
        congestion_kurus=0,
        ancillary_kurus=0,
        substituted_values=0,
    )
    for company, items in amounts.items():
        total = sum(items.values())
        statement = Statement.objects.create(run=run, participant=company, total_kurus=total, leader_ids=[company.pk])
        Line.objects.bulk_create(
            Line(statement=statement, item=item, amount_kurus=amount, volume_wh=amount * 5, workings={})
            for item, amount in items.items()
        )
    return run


def issue(month=FEBRUARY):
    """Run the timed step at its time, and return the month's documents in the order of their numbers."""
    due_at = timetable.due_at("billing.issue", month)
    clock.move_to(due_at)
    assert timetable.execute(Run.objects.create(event="billing.issue", day=month, due_at=due_at).pk, strict=True)
    return list(Invoice.objects.filter(month=month).order_by("number"))
