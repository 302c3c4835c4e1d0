from datetime import date, timedelta

import pytest

from mms.core import rulebook
from mms.core.actors import Role
from mms.core.parameters import Rules
from mms.core.web import navigation

CHANGES = [
    ("Day-ahead mechanism", "2011-12-01", "planning", "auction"),
    ("Imbalance price", "2015-01-01", "One price", "plus 3%"),
    ("Intraday market", "2015-07-01", "no intraday", "90 minutes"),
    ("Day-ahead orders", "2016-06-01", "steps of 1 MWh", "steps of 0.1 MWh"),
    ("Day-ahead timetable", "2016-10-30", "Gate at 11:30", "Gate at 12:30"),
    ("Bilateral contracts", "2016-10-30", "16:00", "17:00"),
    ("Price limits", "2017-01-07", "2,000.00", "500.00"),
    ("Ancillary services", "2018-02-01", "no market", "by tender"),
    ("Balancing offer prices", "2018-07-01", "one price", "within 20%"),
    ("Tags, direction and SMP (SMF)", "2020-05-11", "Tags 0, 1 and 2", "Tags 0 and 1"),
    ("Value added tax (KDV)", "2023-07-10", "18%", "20%"),
    ("Imbalance price", "2026-01-01", "plus 3%", "6% in the system's direction"),
    ("Imbalance price", "2026-11-01", "below 150.00", "below 100.00"),
]


@pytest.mark.parametrize(("title", "first_day", "before", "after"), CHANGES)
def test_each_change_of_rule_is_told_in_plain_words(title, first_day, before, after):
    (subject,) = (each for each in rulebook.subjects() if str(each.title) == title)
    day = Rules(date.fromisoformat(first_day))
    eve = day.on(day.day - timedelta(days=1))
    assert before in str(subject.words(eve))
    assert after in str(subject.words(day))
    assert subject.next_change(eve) == subject.first_day(day) == day.day


def test_anybody_reads_the_rules_and_sees_which_are_ours(market, client):
    page = client.get("/rulebook/", {"day": "2013-05-01"}).text
    assert "There is no intraday market yet." in page
    assert "Ours: the true date is unknown" in page
    assert "Enter the value" not in client.get("/rulebook/market.price_cap/").text
    ours = {row["key"]: row["is_ours"] for row in client.get("/api/v1/rulebook/").json()}
    assert (ours["intraday.max_lots"], ours["dayahead.max_blocks"]) == (True, False)
    first = client.get("/api/v1/rulebook/subjects/", {"day": "2010-05-01"}).json()[0]
    assert (first["first_day"], first["next_change"], first["dating"]) == (None, "2011-12-01", "outside")


@pytest.mark.parametrize(("today", "is_offered"), [(date(2015, 6, 29), False), (date(2015, 6, 30), True)])
def test_a_market_is_in_the_menu_from_the_eve_of_its_first_day(today, is_offered):
    links = navigation.menu(Role.PARTICIPANT, Rules(today))[navigation.Section.TRADING]
    assert ("Intraday market" in [str(link.text) for link in links]) is is_offered
