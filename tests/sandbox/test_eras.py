from datetime import date

import pytest

from markets.balancing.models.instructions import Instruction
from markets.dayahead.queries import final_days
from markets.intraday.queries.delivery import trades_for_delivery
from markets.planning.queries.final import final_prices
from mms.core import calendar, clock, rulebook
from mms.core.errors import Refusal
from mms.core.models import Run
from mms.sandbox import demo, history
from mms.transparency.rules.parameters import FEWEST_PRODUCERS
from registration.models import User
from tests import world


@pytest.mark.parametrize(
    ("day", "planned", "auctioned", "intraday", "offered", "absent"),
    [
        (date(2010, 6, 16), 3, 0, False, "Day-ahead planning", "Day-ahead market"),
        (date(2012, 3, 26), 0, 3, False, "Collateral", "Intraday market"),  # The 25th has 23 hours.
        (date(2017, 1, 8), 0, 3, True, "Intraday market", "Ancillary services"),  # The cap falls to 500 on the 7th.
        (date(2019, 5, 15), 0, 3, True, "Ancillary services", "Day-ahead planning"),
    ],
    ids=["2010", "2012", "2017", "2019"],
)
def test_the_invented_people_follow_their_days_rules(db, client, day, planned, auctioned, intraday, offered, absent):
    days = {"first": day - 2 * calendar.DAY, "end": day + calendar.DAY}
    with clock.frozen(world.MORNING):
        demo.populate(day=day, book=None, history_days=2, on_progress=lambda line: None)
        client.force_login(User.objects.get(username="gaz"))
        menu = client.get("/").text.partition("</nav>")[0]
    assert list(Run.objects.filter(status__in=["due", "failed"]).values_list("event", "outcome__en")) == []
    assert list(Run.objects.filter(outcome__en__contains="Refused").values_list("event", "outcome__en")) == []
    assert (len(final_prices(**days)), len(final_days(**days))) == (planned, auctioned)
    assert bool(trades_for_delivery(**days)) is intraday
    assert Instruction.objects.exists()
    assert rulebook.on(days["first"])[FEWEST_PRODUCERS] == 1
    assert offered in menu
    assert absent not in menu


@pytest.mark.parametrize(
    ("day", "first"),
    [
        (date(2025, 12, 31), date(2025, 11, 26)),
        (date(2025, 12, 20), date(2025, 11, 20)),
        (date(2009, 12, 3), date(2009, 12, 1)),
    ],
)
def test_history_takes_thirty_days_or_five_of_last_month_and_never_before_december_2009(day, first):
    assert history.first_day(day) == first


def test_no_sandbox_starts_before_december_2009_or_with_a_book_under_planning():
    with pytest.raises(Refusal, match="cannot start on"):
        history.check_opening(date(2009, 11, 30), with_book=False)
    with pytest.raises(Refusal, match="no order book"):
        history.check_opening(date(2011, 11, 30), with_book=True)
