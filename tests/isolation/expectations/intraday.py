from markets.intraday import operations
from markets.intraday.models import Order, Trade
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from tests.isolation.expecting import MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import EVENING


def trade(scene):
    """The owner's limit is secret, since its order trades at once at the price of the one that waited."""
    scene.contract = Contract(scene.day, 10)
    for actor, side, price_kurus in ((scene.peer, Side.BUY, 110_000), (scene.owner, Side.SELL, 107_731)):
        operations.place(actor=actor, contract=scene.contract, side=side, price_kurus=price_kurus, volume_lots=50)
    scene.secret("1077.31", OWNER | MARKET)
    scene.intraday_order, scene.trade = Order.objects.latest("pk").pk, Trade.objects.get().pk


STEPS = [(EVENING, trade)]
EXPECTED = [
    *pages(
        PARTICIPANTS | MARKET,
        """/intraday/?day={day} /intraday/contracts/{contract}/ /intraday/blocks/?day={day}
        /intraday/orders/?day={day} /intraday/trades/?day={day} /intraday/prices/?day={day}""",
    ),
    *pages(PARTICIPANTS, "/intraday/limits/"),
    *pages(MARKET, "/intraday/halts/"),
    *pages(OWNER | MARKET, "/intraday/orders/{intraday_order}/ /intraday/trades/{trade}/"),
    *reads(
        PARTICIPANTS | MARKET, "intraday/contracts/?day={day} intraday/contracts/{contract}/depth/ intraday/orders/"
    ),
    *reads(PARTICIPANTS, "intraday/trades/ intraday/limits/ intraday/feed/trades/?day={day}"),
    *reads(PARTICIPANTS | MARKET, "intraday/feed/snapshot/?day={day} intraday/feed/book/?day={day}"),
    *reads(PARTICIPANTS | MARKET, "intraday/halts/?day={day} intraday/capacity/?day={day}"),
    *writes(MARKET, "intraday/contracts/{contract}/halt/ intraday/contracts/{contract}/resume/"),
    *writes(PARTICIPANTS, "intraday/orders/cancel-all/"),
    *writes(OWNER, "intraday/orders/{intraday_order}/deactivate/ intraday/orders/{intraday_order}/reactivate/"),
    *reads(OWNER | MARKET, "intraday/orders/{intraday_order}/ intraday/orders/{intraday_order}/history/"),
    *reads(OWNER, "intraday/trades/{trade}/"),
    *reads(MARKET, "intraday/market-trades/"),
    *writes(PARTICIPANTS, "intraday/orders/file/"),
    *writes(OWNER, "intraday/orders/{intraday_order}/cancel/"),
]
