"""What a month's export says of intraday orders."""

from datetime import timedelta
from types import SimpleNamespace

from markets.intraday import operations
from markets.intraday.models import Trade
from markets.intraday.rules.kinds import OBJECTION_KIND
from mms.core import objections
from mms.core.actors import Role
from settlement.export import layouts, trading
from tests import world
from tests.markets.intraday.conftest import place
from tests.world import DAY, EVE, at


def test_the_export_keeps_an_orders_terms_and_steps_and_names_a_cancelled_trade(traders):
    gas, town, _ = traders
    order = place(gas, -9, 100, peak_lots=2, expires_at=at(EVE, 20))
    place(town, 1, 100, execution="fok"), place(town, 1, 100, block_hours=2)
    operations.deactivate(actor=gas, order_id=order.pk), operations.reactivate(actor=gas, order_id=order.pk)
    filed = objections.file(actor=gas, kind=OBJECTION_KIND, subject_id=Trade.objects.get().pk, grounds="A slip.")
    objections.decide(actor=world.actor(Role.MARKET_OPERATOR), objection_id=filed.pk, uphold=True, decision="Yes.")
    export = SimpleNamespace(first=DAY, end=DAY + timedelta(1), days=[DAY], limitations=[])
    [sheet] = [sheet for sheet in trading.sheets(export) if sheet.layout is layouts.INTRADAY_ORDERS]
    iceberg = (0, "rest", 2, at(EVE, 20))
    assert [row[7:] for row in sheet.rows] == [
        ("place", *iceberg),
        ("place", 0, "fok", None, None),
        ("place", 2, "rest", None, None),
        ("deactivate", *iceberg),
        ("reactivate", *iceberg),
    ]
    assert ["cancelled after an objection" in str(note) for note in export.limitations] == [True]
