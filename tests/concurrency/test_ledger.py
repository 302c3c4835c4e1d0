"""Balances are carried forward while somebody is still posting."""

import threading
import time

from django.db import transaction

from mms.core.actors import TIMETABLE
from settlement.billing import operations, queries
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.open_items import Counterparty
from tests.concurrency.racing import PATIENCE_SECONDS, together
from tests.settlement.payments.test_years import post


def test_a_transaction_with_a_lower_number_that_commits_later_is_not_lost(transactional_db):
    begun = threading.Event()

    @transaction.atomic
    def slow():
        post("SLOW", 100)
        begun.set()
        time.sleep(PATIENCE_SECONDS)

    def overtake():
        assert begun.wait(30)
        with transaction.atomic():
            post("QUICK", 7)
        operations.carry_forward(actor=TIMETABLE)

    together(slow, overtake)
    assert queries.balances(Counterparty.MARKET_OPERATOR)[Account.BANK].debit_kurus == 107
