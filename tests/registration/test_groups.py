from datetime import date

import pytest

from mms.core import clock, discovery
from mms.core.actors import Role
from mms.core.errors import NotFound, Problem, Refusal
from mms.core.text import msg
from registration.models import Membership
from registration.operations import group_applications, groups
from registration.queries import register
from tests import pages, world

APRIL = date(2024, 4, 1)


@pytest.fixture
def sides(market):
    return [world.participant(code, licence="wholesale") for code in "ML"]


def test_a_joint_application_holds_from_the_month_after_its_approval(sides, client):
    def press(who, button, **typed):
        client.force_login(world.user(who))
        pages.submit(client, "/register/groups/", button, **typed)

    member, leader = sides
    press(member, "Propose", member="M", leader="L")
    press(leader, "Agree")
    press(Role.MARKET_OPERATOR, "Approve")
    assert [register.leaders(day)[member.pk] for day in (world.EVE, world.DAY)] == [member.pk, leader.pk]
    press(leader, "Give notice", member="M", valid_to="2024-04-01")
    assert Membership.objects.get().valid_to == APRIL


def test_one_side_cannot_apply_alone(sides):
    member = world.actor(sides[0])
    number = group_applications.propose(actor=member, member="M", leader="L").pk
    with pytest.raises(Refusal, match="does not await"):
        group_applications.agree(actor=member, application_id=number)
    with pytest.raises(NotFound):
        group_applications.agree(actor=world.actor(world.participant("X")), application_id=number)
    with pytest.raises(Refusal, match="Both sides"):
        group_applications.approve(actor=world.actor(Role.MARKET_OPERATOR), application_id=number)


def test_a_declared_veto_sees_the_new_member_and_undoes_it(sides, monkeypatch):
    def veto(admission):
        if register.leaders(admission.day)[admission.member_id] == admission.participant_id:
            yield Problem(msg("Collateral is short."))

    number = group_applications.propose(actor=world.actor(sides[1]), member="M", leader="L").pk
    group_applications.agree(actor=world.actor(sides[0]), application_id=number)
    real = discovery.declared
    monkeypatch.setattr(discovery, "declared", lambda *where: [veto] if where[1] == "VETOES" else real(*where))
    with pytest.raises(Refusal, match="Collateral is short"):
        group_applications.approve(actor=world.actor(Role.MARKET_OPERATOR), application_id=number)
    assert not Membership.objects.exists()


def test_notice_for_monday_1_april_is_due_on_thursday_28_march(market):
    leader = world.participant("L")
    early, late = (world.actor(world.participant(code, leader=leader)) for code in "AB")
    clock.move_to(world.at(date(2024, 3, 28), 23, 59))
    with pytest.raises(Refusal, match="no group with you"):
        groups.give_notice(actor=late, member="A", valid_to=APRIL)
    groups.give_notice(actor=early, member="A", valid_to=APRIL)
    clock.move_to(world.at(date(2024, 3, 29), 0))
    with pytest.raises(Refusal, match=r"DUY 34\(1\)"):
        groups.give_notice(actor=late, member="B", valid_to=APRIL)
    assert [row.member.code for row in Membership.objects.on(APRIL)] == ["B"]
