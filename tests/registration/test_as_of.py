"""Participants and groups as they stood on a day."""

from datetime import date

from mms.core.actors import Role
from registration.models import Membership
from tests import world

MARCH = date(2024, 3, 1)


def test_a_participant_and_its_group_are_shown_as_of_a_day(market, client):
    gas, lead = world.participant("GAS"), world.participant("LEAD")
    world.unit("GAS1", gas)
    Membership.objects.create(member=gas, leader=lead, valid_from=MARCH)
    client.force_login(world.user(Role.MARKET_OPERATOR))

    def as_of(code, day):
        return client.get(f"/api/v1/register/participants/{code}/?day={day}").json()["as_of"]

    before = {"is_registered": True, "day_ahead": True, "leader": None, "members": [], "units": ["GAS1"]}
    assert as_of("GAS", "2024-02-29") == {"day": "2024-02-29", **before}
    assert (as_of("GAS", MARCH)["leader"], as_of("LEAD", MARCH)["members"]) == ("LEAD", ["GAS"])
    page = "/register/participants/GAS/?day="
    assert client.get(f"{page}{MARCH}").text.count("LEAD") == client.get(f"{page}2024-02-29").text.count("LEAD") + 1
    assert "from a later day" in client.get("/register/groups/?day=2024-02-29").text
    assert "from a later day" not in client.get(f"/register/groups/?day={MARCH}").text
