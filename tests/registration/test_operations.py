from datetime import date

import pytest
from django.db import IntegrityError, transaction

from mms.core import tables
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal
from registration import imports
from registration.models import GridMeter, Membership, Participant, UnitRegistration
from registration.operations import groups, meters, participants, units, users
from registration.queries import directory, register, standing
from registration.rules.kinds import Activity, Connection, Licence, UnitKind
from tests import world

FEBRUARY, MARCH, APRIL = date(2024, 2, 1), date(2024, 3, 1), date(2024, 4, 1)


@pytest.fixture
def operator(market):
    return world.actor(Role.MARKET_OPERATOR)


def register_company(actor, code="A", **changes):
    values = {"name": "Örnek A.Ş.", "licence": Licence.RETAIL, "valid_from": FEBRUARY} | changes
    return participants.register_participant(actor=actor, code=code, **values)


def test_a_participant_trades_only_within_its_period(operator):
    company = register_company(operator, valid_to=MARCH, day_ahead=True)
    standing.require_registered(participant_id=company.pk, activity=Activity.DAY_AHEAD, day=date(2024, 2, 29))
    for day in (date(2024, 1, 31), MARCH):
        with pytest.raises(Refusal, match="not registered"):
            standing.require_registered(participant_id=company.pk, activity=Activity.DAY_AHEAD, day=day)


def test_only_the_market_operator_registers(market):
    with pytest.raises(Forbidden):
        register_company(world.actor(Role.SYSTEM_OPERATOR))


def test_every_fault_of_an_entry_is_named_at_once(operator):
    with pytest.raises(Refusal) as refused:
        register_company(operator, code="a/b", name=" ", tax_number="1234567891", valid_to=FEBRUARY)
    assert [problem.place["field"] for problem in refused.value.problems] == ["code", "name", "tax_number", "valid_to"]
    assert not Participant.objects.exists()


def test_the_database_refuses_two_owners_of_a_unit_on_one_day(market):
    plant = world.unit("U", world.participant("A"))
    other = world.participant("B")
    with pytest.raises(IntegrityError), transaction.atomic():
        UnitRegistration.objects.create(unit=plant, participant=other, capacity_kw=1, valid_from=MARCH)


def test_a_unit_changes_hands_and_keeps_its_history(operator):
    world.unit("U", world.participant("A"))
    world.participant("B")
    units.change_unit(actor=operator, code="U", participant="B", capacity_kw=5000, is_balancing=False, valid_from=MARCH)
    owners = [register.unit_registrations(day).get().participant.code for day in (date(2024, 2, 29), MARCH)]
    assert owners == ["A", "B"]


def test_a_group_holds_from_the_first_of_a_month_until_the_member_leaves(operator):
    leader, member = world.participant("L"), world.participant("M")
    with pytest.raises(Refusal, match="DUY 29"):
        groups.join_group(actor=operator, member="M", leader="L", valid_from=date(2024, 3, 2))
    groups.join_group(actor=operator, member="M", leader="L", valid_from=MARCH)
    groups.leave_group(actor=operator, member="M", valid_to=APRIL)
    assert [register.leaders(day)[member.pk] for day in (FEBRUARY, MARCH, APRIL)] == [member.pk, leader.pk, member.pk]


@pytest.mark.parametrize(("member", "leader"), [("L", "X"), ("X", "M"), ("M", "X"), ("X", "X")])
def test_groups_do_not_nest_or_overlap(operator, member, leader):
    world.participant("M", leader=world.participant("L"))
    world.participant("X")
    with pytest.raises(Refusal, match=r"DUY (20|34)"):
        groups.join_group(actor=operator, member=member, leader=leader, valid_from=MARCH)
    assert Membership.objects.count() == 1


def test_a_participant_with_a_unit_cannot_leave_the_market(operator):
    world.unit("U", world.participant("A"))
    with pytest.raises(Refusal, match="still stands"):
        participants.end_participant(actor=operator, code="A", valid_to=MARCH)
    units.end_unit(actor=operator, code="U", valid_to=MARCH)
    participants.end_participant(actor=operator, code="A", valid_to=MARCH)
    assert register.participant_ids(MARCH) == register.day_ahead_participant_ids(MARCH) == set()


def test_new_losses_hold_from_their_day(operator):
    device = world.meter("M", world.unit("U", world.participant("A")))
    meters.place_meter(actor=operator, code="M", unit="U", valid_from=MARCH, line_loss_e8=250_000)
    assert [device.unit_meters.on(day).get().line_loss_e8 for day in (FEBRUARY, MARCH)] == [0, 250_000]


def test_a_participant_sees_only_its_own_units_and_meters(market):
    mine, theirs = world.participant("A"), world.participant("B")
    world.meter("MA", world.unit("UA", mine))
    world.meter("MB", world.unit("UB", theirs))
    actor = world.actor(mine)
    assert [meter.code for meter in directory.meters(actor=actor)] == ["MA"]
    for read, code in ((directory.unit, "UB"), (directory.meter, "MB"), (directory.participant, "B")):
        with pytest.raises(NotFound):
            read(actor=actor, code=code)


def test_an_operator_cannot_block_itself(operator):
    with pytest.raises(Refusal, match="lock yourself out"):
        users.set_active(actor=operator, username=operator.name, is_active=False)


def test_a_file_with_one_bad_row_names_it_and_stores_nothing(operator):
    text = "participant,name,licence,leader,day_ahead\nA,Örnek A,retail,,yes\nB,Örnek B,retail,NOBODY,no\n"
    table = tables.read(text.encode(), "participants.csv", imports.PARTICIPANTS)
    with pytest.raises(Refusal, match=r"participants\.csv, row 3, column leader: No participant has the code NOBODY"):
        imports.import_participants(actor=operator, table=table, valid_from=FEBRUARY)
    assert not Participant.objects.exists()


def test_a_meter_in_two_units_counts_once_in_the_transmission_configuration(operator):
    owner = world.participant("A")
    world.unit("U", owner), world.unit("V", owner)
    text = "meter,unit,sign,transformer_loss,line_loss,grid\nM,U,1,0.0060,0,yes\nM,V,-1,0.0060,0,yes\n"
    table = tables.read(text.encode(), "meters.csv", imports.METERS)
    imports.import_meters(actor=operator, table=table, valid_from=FEBRUARY)
    assert GridMeter.objects.get().transformer_loss_e8 == 600_000
    assert sorted(register.meter("M").unit_meters.values_list("sign", flat=True)) == [-1, 1]


def test_neither_new_terms_nor_a_new_meter_outlast_the_end_of_a_unit(operator):
    register_company(operator)
    terms = {"actor": operator, "code": "U", "participant": "A", "capacity_kw": 1000, "is_balancing": False}
    units.register_unit(**terms, kind=UnitKind.CONSUMPTION, connection=Connection.TRANSMISSION, valid_from=FEBRUARY)
    units.end_unit(actor=operator, code="U", valid_to=APRIL)
    units.change_unit(**terms, valid_from=MARCH)
    assert set(UnitRegistration.objects.values_list("valid_from", "valid_to")) == {(FEBRUARY, MARCH), (MARCH, APRIL)}
    meters.register_meter(actor=operator, code="M", valid_from=FEBRUARY)
    assert meters.place_meter(actor=operator, code="M", unit="U", valid_from=MARCH).valid_to == APRIL
