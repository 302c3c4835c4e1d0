"""The imbalance refund (ASR 28) on a month that was really traded and settled."""

import pytest

from markets.ancillary.queries import frequency_payments
from markets.ancillary.queries.frequency_payments import RefundBasis
from mms.core import clock, timetable
from registration.models import Unit
from settlement.services.queries import notices
from settlement.statements.rules.items import RunKind
from tests import world
from tests.settlement.services.february import latest, publish
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import DAY, MWH


def test_the_refund_waits_for_the_statements_and_uses_their_volumes_and_prices(db, monkeypatch):
    with clock.frozen(world.MORNING):
        gas, unit = leap_day.trade().gas, Unit.objects.get(code="GAS1")
        bases = [
            RefundBasis(gas.pk, unit.pk, "GAS1", DAY, hour, 20_000, mwh * MWH) for hour, mwh in ((9, -5), (10, 10))
        ]
        monkeypatch.setattr(frequency_payments, "refund_bases", lambda month: bases)
        with pytest.raises(timetable.NotReady):
            publish(RunKind.FINAL)
        clock.move_to(leap_day.march(1, 2))
        leap_day.settle_finally()
        publish(RunKind.FINAL)
    # Hour 9: DM = 98 − 100, and −2 × (980 − 980 × 1.03) = 58.80.
    # Hour 10: DM = 117.6 − 100 − 9.8, and 7.8 × (980 − 980 × 0.97) = 229.32.
    workings = notices.workings(latest(gas).lines.get())
    assert [(x.hour, x.amount_kurus) for x in workings] == [(9, 5_880), (10, 22_932)]
