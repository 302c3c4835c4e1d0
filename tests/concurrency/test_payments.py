"""The bank reports one receipt twice at once."""

import pytest
from django.core.cache import cache
from django.db import connection, transaction

from mms.core import clock
from settlement.payments.models import Receipt
from settlement.payments.operations import receipts
from tests import world
from tests.concurrency.racing import meet_before, together
from tests.settlement.payments.books import THURSDAY, item, outstanding, receive


@pytest.fixture
def unique_if_locked(transactional_db, locked):
    """The unique index stands behind the lock, so it goes too when the lock is off."""
    constraint = next(each for each in Receipt._meta.constraints if each.name == "receipt_once")
    if not locked:
        with connection.schema_editor() as editor:
            editor.remove_constraint(Receipt, constraint)
    yield
    if not locked:
        with connection.schema_editor() as editor:
            editor.execute("TRUNCATE payments_receipt CASCADE")
            editor.add_constraint(Receipt, constraint)


def test_the_same_receipt_twice_at_once_counts_once(unique_if_locked, locked, monkeypatch):
    cache.clear()
    with clock.frozen(world.at(THURSDAY, 10)):
        world.open_market()
        with transaction.atomic():
            item(world.participant("SHOP"), "A-1", 100)
        meet_before(monkeypatch, receipts, "_store", locked)
        answers = together(lambda: receive("B-1", 40, "A-1"), lambda: receive("B-1", 40, "A-1"))
    assert sorted(answer.repeats for answer in answers) == ([0, 1] if locked else [0, 0])
    assert outstanding() == {"A-1": 60 if locked else 20}
