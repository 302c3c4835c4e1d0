"""The pages say what comes next, and offer nobody what they would refuse."""

from datetime import timedelta

from mms.core import clock
from mms.core.actors import Duty, Role
from registration.menu import opening
from registration.models import BalancingApplication, Invitation, User
from registration.operations import agreements, invitations
from tests import world
from tests.pages import submit
from tests.registration.test_joining import pdf


def steps():
    return [task.link for task in opening.WAITING[0].find(world.actor(Role.MARKET_OPERATOR))]


def test_the_home_page_leads_the_operator_from_an_empty_market_to_its_first_meter(market, client):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    assert "Register the first participants" in client.get("/").text
    staff = [f"/register/users/?role={role}" for role in ("system_operator", "meter_reader", "bank")]
    assert steps() == ["/register/areas/", *staff, "/register/agreements/", "/register/new-participant/"]
    submit(client, "/register/areas/", "Add the region", code="BATI", name="Batı")
    for number, link in enumerate(staff):
        submit(client, link, "Send the invitation", email=f"{number}@example.com")
    company = world.participant("GAS")
    assert steps() == ["/register/new-unit/", "/register/users/?participant=GAS"]
    assert "Invite its administrator" in client.get("/register/participants/GAS/").text
    submit(client, steps()[1], "Send the invitation", email="gas@example.com")
    assert set(Invitation.objects.get(participant=company).duties) == set(Duty)
    plant = world.unit("U", company)
    assert steps() == ["/register/new-meter/"]
    world.meter("M", plant)
    assert steps() == []


def test_an_invitation_that_has_expired_is_asked_for_again(market):
    invitations.invite(actor=world.actor(Role.MARKET_OPERATOR), email="a@example.com", role=Role.BANK)
    assert "/register/users/?role=bank" not in steps()
    Invitation.objects.update(expires_at=clock.real_now() - timedelta(seconds=1))
    assert "/register/users/?role=bank" in steps()


def test_a_newcomer_reads_why_it_cannot_trade(market, client):
    company = world.participant("GAS")
    agreements.bar_until_accepted(company)
    client.force_login(world.user(company))
    assert client.get("/register/standing/").text.count("agreement has not been accepted") == 1


def test_a_user_who_only_reads_is_offered_no_form(market, client):
    clock.move_to(world.at(world.DAY, 9))
    company = world.participant("GAS")
    world.unit("U", company)
    client.force_login(world.user(company))
    forms = {
        "/register/unit-applications/": "Apply for a unit",
        "/register/balancing-applications/": "propose new parameters",
        "/register/switching/apply/": "Supply a consumer",
    }
    assert all(title in client.get(page).text for page, title in forms.items())
    User.objects.update(duties=[])
    assert not any(title in client.get(page).text for page, title in forms.items())


def test_saving_the_transmission_configuration_unchanged_keeps_the_meter_and_its_losses(market, client):
    meter = world.meter("M", world.unit("U", world.participant("GAS")), transformer_loss_e8=400_000)
    client.force_login(world.user(Role.MARKET_OPERATOR))
    submit(client, "/register/meters/M/", "Save")
    terms = meter.grid_meters.order_by("valid_from").values_list("transformer_loss_e8", "valid_to")
    assert list(terms) == [(400_000, world.DAY), (400_000, None)]


def test_a_balancing_units_powers_are_typed_in_megawatts(market, client):
    company = world.participant("GAS")
    world.unit("U", company, balancing=False)
    client.force_login(world.user(company))
    powers = {"min_stable_kw": "12.5", "ramp_up_kw_per_minute": "2", "ramp_down_kw_per_minute": "3"}
    times = {"start_minutes": 5, "min_up_minutes": 60, "min_down_minutes": 30}
    page = submit(client, "/register/balancing-applications/", "Apply", **powers, **times, document=pdf())
    assert BalancingApplication.objects.get().min_stable_kw == 12_500
    assert "12.5" in page.text
