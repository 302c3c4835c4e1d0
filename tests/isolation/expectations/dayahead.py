from markets.dayahead.models import Confirmation, Order
from markets.dayahead.rules.auction import IndivisibleOrder
from tests.isolation.expecting import MARKET, OPERATORS, OWNER, PARTICIPANTS, USERS, pages, reads, writes
from tests.isolation.scene import ORDERING, SCHEDULING
from tests.markets.dayahead import trading


def order(scene):
    block = IndivisibleOrder(scene.secret("GIZLIBLOK", OWNER | MARKET), 8, 261_357, (-70, -70, -70), None, None, "TR1")
    scene.secret("2613.57", OWNER | MARKET)
    trading.submit(scene.owner, *trading.a_lot_per_lira(), block, day=scene.day)
    trading.submit(scene.other, *trading.flat(980), day=scene.day)
    scene.order = Order.objects.filter(participant=scene.gas).latest("pk").pk


def find_confirmation(scene):
    scene.confirmation = Confirmation.objects.filter(participant=scene.gas).latest("pk").pk


STEPS = [(ORDERING, order), (SCHEDULING, find_confirmation)]
EXPECTED = [
    *pages(USERS, "/day-ahead/results/?day={day} /day-ahead/trade-limits/?day={day}"),
    *pages(
        PARTICIPANTS,
        """/day-ahead/orders/?day={day} /day-ahead/orders/hourly/?day={day}
        /day-ahead/orders/blocks/?day={day} /day-ahead/orders/flexible/?day={day} /day-ahead/orders/upload/""",
    ),
    *pages(PARTICIPANTS | MARKET, "/day-ahead/confirmations/?day={day} /day-ahead/order-limits/"),
    *pages(OWNER | MARKET, "/day-ahead/orders/{order}/ /day-ahead/confirmations/{confirmation}/"),
    *pages(
        MARKET,
        """/day-ahead/console/?day={day} /day-ahead/console/interventions/?day={day}
        /day-ahead/console/relayed/?day={day} /day-ahead/days/{day}/book/ /day-ahead/days/{day}/lines/
        /day-ahead/days/{day}/runs/1/book/ /day-ahead/days/{day}/runs/1/lines/""",
    ),
    *reads(
        USERS,
        """day-ahead/prices/?day={day} day-ahead/days/{day}/ day-ahead/days/{day}/interventions/
        day-ahead/trade-limits/?day={day} day-ahead/flows/?day={day}""",
    ),
    *reads(
        PARTICIPANTS | MARKET,
        """day-ahead/orders/?day={day} day-ahead/orders/left-out/?day={day}
        day-ahead/curves/?day={day}&hour=8 day-ahead/outcomes/?day={day} day-ahead/confirmations/?day={day}
        day-ahead/order-limits/""",
    ),
    *reads(OWNER | MARKET, "day-ahead/orders/{order}/ day-ahead/confirmations/{confirmation}/"),
    *reads(
        MARKET,
        """day-ahead/days/{day}/runs/ day-ahead/days/{day}/runs/1/book/ day-ahead/days/{day}/runs/1/lines/
        day-ahead/days/{day}/runs/1/verdict/ day-ahead/days/{day}/book/ day-ahead/days/{day}/lines/
        day-ahead/days/{day}/progress/""",
    ),
    *writes(PARTICIPANTS, "day-ahead/orders/file/"),
    *writes(OPERATORS, "day-ahead/trade-limits/file/"),
    *writes(
        MARKET,
        """day-ahead/days/{day}/move-deadlines/ day-ahead/days/{day}/reopen-gate/
        day-ahead/days/{day}/fall-back/ day-ahead/relayed-orders/ day-ahead/relayed-orders/file/
        day-ahead/relayed-orders/{order}/withdraw/""",
    ),
]
