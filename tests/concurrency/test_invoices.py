"""Races for invoice numbers. Each is also shown to go wrong with the lock off."""

from datetime import date
from functools import partial

import pytest
from django.db import IntegrityError

from mms.core import clock
from mms.core.actors import TIMETABLE
from settlement.billing import operations
from settlement.billing.models import Invoice
from settlement.billing.rules import invoices
from settlement.statements.rules.items import Item
from tests import world
from tests.concurrency.racing import meet_before, together
from tests.settlement.billing.months import FEBRUARY, publish

JANUARY = date(2024, 1, 1)


def collides(month):
    try:
        operations.issue_month(actor=TIMETABLE, month=month)
    except IntegrityError:
        return True
    return False


@pytest.mark.parametrize(("months", "sequences"), [((FEBRUARY, FEBRUARY), [1]), ((JANUARY, FEBRUARY), [1, 2])])
def test_two_workers_issue_no_invoice_or_number_twice(transactional_db, monkeypatch, locked, months, sequences):
    meet_before(monkeypatch, invoices, "number", locked)
    with clock.frozen(world.MORNING):
        gas = world.participant("GAS")
        for month in set(months):
            publish(month, {gas: {Item.RESIDUAL: -100}})
        collisions = sum(together(*(partial(collides, month) for month in months)))
    issued = sorted(Invoice.objects.values_list("sequence", flat=True))
    assert (collisions, issued) == ((0, sequences) if locked else (1, [1]))
