import pytest
from django.db import DatabaseError, transaction

from mms.core import audit, notices
from mms.core.actors import Role
from mms.core.models import AuditEntry
from mms.core.text import msg
from tests import world


@pytest.fixture
def actors(market):
    who = [world.participant("GAS"), world.participant("WIND"), Role.SYSTEM_OPERATOR, Role.MARKET_OPERATOR]
    return [world.actor(one) for one in who]


def test_a_notice_reaches_only_those_it_is_addressed_to(actors):
    notices.to_participants([actors[0].participant_id], msg("gas"))
    notices.to_role(Role.SYSTEM_OPERATOR, msg("system"))
    notices.to_everybody("all")
    inboxes = [[notice.subject["en"] for notice in notices.inbox(actor=actor)] for actor in actors]
    assert inboxes == [["all", "gas"], ["all"], ["all", "system"], ["all"]]


def test_each_user_reads_notices_for_itself(actors):
    notices.to_everybody("first")
    notices.mark_read(actor=actors[0])
    notices.to_everybody("second")
    assert [notices.unread(actor=actor).count() for actor in actors[:2]] == [1, 2]


def test_an_audit_entry_is_read_by_those_it_concerns_and_the_market_operator(actors):
    gas, wind, system, _ = actors
    audit.record(gas, "order", 1)
    audit.record(system, "instruction", 2, wind.participant_id)
    logs = [[entry.action for entry in audit.entries(actor=actor)] for actor in actors]
    assert logs == [["order"], ["instruction"], ["instruction"], ["instruction", "order"]]


@pytest.mark.parametrize("tamper", [lambda log: log.update(name="x"), lambda log: log.delete()])
def test_the_database_refuses_to_change_the_audit_log(actors, tamper):
    audit.record(actors[0], "order", 1)
    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        tamper(AuditEntry.objects.all())


def test_a_notice_to_everybody_has_its_link_only_for_those_who_may_open_it(market):
    notices.to_everybody("Moved", link="/timetable/?ahead=week")
    actors = [world.actor(world.participant("GAS")), world.actor(Role.METER_READER), world.actor(Role.BANK)]
    assert [notices.inbox(actor=actor).get().link for actor in actors] == [*["/timetable/?ahead=week"] * 2, ""]
