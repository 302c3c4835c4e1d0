from datetime import date

import pytest

from mms.core import notices, rulebook
from mms.core.actors import Role
from mms.core.errors import Forbidden, Refusal
from mms.core.models import RuleEntry
from mms.core.rules.parameters import PRICE_CAP
from tests import world

pytestmark = pytest.mark.usefixtures("market")
MARCH = date(2024, 3, 1)


def enter(role=Role.MARKET_OPERATOR, **changes):
    entry = {"first_day": MARCH, "value": 290_000, "source": "Board decision", **changes}
    return rulebook.enter_value(actor=world.actor(role), parameter=PRICE_CAP, **entry)


def test_the_delivery_day_picks_the_value():
    assert [rulebook.on(date(2023, 7, day))[PRICE_CAP] for day in (3, 4)] == [260_000, 270_000]


def test_an_entered_value_holds_from_its_day_and_is_announced():
    enter()
    assert [rulebook.on(day)[PRICE_CAP] for day in (date(2024, 2, 29), MARCH)] == [270_000, 290_000]
    assert "Maximum price limit" in notices.inbox(actor=world.actor(Role.METER_READER)).get().subject["en"]


def test_the_later_of_two_entries_for_one_day_holds():
    enter()
    enter(value=280_000)
    assert rulebook.on(MARCH)[PRICE_CAP] == 280_000


@pytest.mark.parametrize("change", [{"first_day": world.DAY}, {"value": 10_000_001}, {"source": " "}])
def test_a_traded_day_a_wild_value_and_no_source_are_refused(change):
    with pytest.raises(Refusal) as refused:
        enter(**change)
    assert refused.value.problems[0].place == {"field": next(iter(change))}
    assert not RuleEntry.objects.filter(key=PRICE_CAP.key).exists()


def test_only_the_market_operator_enters_values():
    with pytest.raises(Forbidden):
        enter(Role.SYSTEM_OPERATOR)


def test_one_of_a_unit_is_singular():
    in_hours = next(parameter for parameter in rulebook.all_parameters().values() if parameter.unit == "hours")
    assert [rulebook.describe(in_hours, count) for count in (1, 2)] == ["1 hour", "2 hours"]
