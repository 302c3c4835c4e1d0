import re
from dataclasses import replace
from datetime import timedelta
from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.utils import timezone
from django_otp.oath import totp
from knox.models import AuthToken

from mms.core import objections, tokens
from mms.core.actors import Duty, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Mail
from mms.core.tokens import Scope
from registration.models import Invitation, User
from registration.operations import invitations, users
from settlement.statements.objections import OBJECTION_KINDS
from tests import world
from tests.pages import submit

PASSWORD, NEW = "a long pass phrase", "another long phrase"
JSON = "application/json"


def with_password(user):
    user.email = f"{user.username}@example.com"
    user.set_password(PASSWORD)
    user.save()
    return user


@pytest.fixture
def admin(market, client):
    user = with_password(world.user(world.participant("GAS")))
    client.force_login(user)
    return user


@pytest.fixture
def trader(admin):
    return with_password(User(username="ece", role="participant", participant=admin.participant, duties=["trade"]))


def links():
    return [urlsplit(mail.body.split()[-1]).path for mail in Mail.objects.order_by("id")]


def sign_in(username, password=PASSWORD):
    browser = Client()
    return browser, submit(browser, "/sign-in/", "Sign in", username=username, password=password).text


def is_in(browser):
    return browser.get("/").status_code == 200


def turn_on(browser):
    browser.get("/second-factor/")
    code = f"{totp(bytes.fromhex(browser.session['proposed_second_factor'])):06}"
    page = submit(browser, "/second-factor/", "Turn on", code=code, password=PASSWORD)
    return code, re.findall(r"\b(?:[a-z2-9]{4}-){3}[a-z2-9]{4}\b", page.text)


def program(user, *scopes):
    token = tokens.create(actor=user.actor, name="robot", scopes=scopes, days=1)
    return Client(headers={"Authorization": f"Token {token}"})


def test_an_invitation_gives_its_rights_once(client, admin):
    submit(client, "/register/users/", "Send the invitation", email="can@example.com", duties=["finance"])
    submit(Client(), links()[0], "Create my account", username="can", password=NEW, repeated=NEW)
    user = User.objects.get(username="can")
    assert (user.participant, user.duties, user.email) == (admin.participant, ["finance"], "can@example.com")
    assert is_in(sign_in("can", NEW)[0])
    assert Client().get(links()[0]).status_code == 404


def test_an_invitation_expires_is_replaced_and_is_withdrawn(client, admin):
    for _ in range(2):
        made = client.post("/api/v1/register/invitations/", {"email": "can@example.com"}, JSON).json()
    assert [Client().get(link).status_code for link in links()] == [404, 200]
    Invitation.objects.update(expires_at=timezone.now())
    assert Client().get(links()[1]).status_code == 404
    assert client.delete(f"/api/v1/register/invitations/{made['id']}/").status_code == 204


def test_only_an_administrator_administers_and_only_the_own_company(admin, trader):
    other = world.user(world.participant("WIND"))
    for actor, asked in [(admin, {"participant": "WIND"}), (admin, {"role": Role.MARKET_OPERATOR}), (trader, {})]:
        with pytest.raises(Forbidden):
            invitations.invite(actor=actor.actor, email="can@example.com", **asked)
    for operation in (users.unlock, users.reset_second_factor, users.change_user):
        with pytest.raises(NotFound):
            operation(actor=admin.actor, username=other.username)


def test_the_last_administrator_stays(client, admin, trader):
    with pytest.raises(Refusal, match="last administrator"):
        users.set_active(actor=world.actor(Role.MARKET_OPERATOR), username="gas", is_active=False)
    assert client.patch("/api/v1/register/users/gas/", {"duties": []}, JSON).status_code == 400
    submit(client, "/register/users/ece/", "Save", duties=["administer"])
    assert client.patch("/api/v1/register/users/gas/", {"duties": []}, JSON).json()["duties"] == []


def test_blocking_ends_sessions_and_tokens_for_good(client, trader):
    browser, robot = sign_in("ece")[0], program(trader)
    submit(client, "/register/users/ece/", "Block")
    submit(client, "/register/users/ece/", "Unblock")
    assert not is_in(browser)
    assert robot.get("/api/v1/me/").status_code == 401
    assert is_in(sign_in("ece")[0])


def test_a_reset_tells_nothing_works_once_and_ends_sessions(client, admin):
    for email in ("nobody@example.com", "GAS@example.com", "gas@example.com"):
        assert "If an account has" in submit(Client(), "/password/forgotten/", "Send me a link", email=email).text
    [link] = links()
    submit(Client(), link, "Save", new_password=NEW, repeated=NEW)
    assert Client().get(link).status_code == 404
    assert not is_in(client)
    assert is_in(sign_in("gas", NEW)[0])


def test_a_change_needs_the_present_password_and_ends_other_sessions(client, admin):
    elsewhere = sign_in("gas")[0]
    submit(client, "/password/", "Save", password="wrong", new_password=NEW, repeated=NEW)
    assert is_in(elsewhere)
    submit(client, "/password/", "Save", password=PASSWORD, new_password=NEW, repeated=NEW)
    assert (is_in(client), is_in(elsewhere)) == (True, False)


def test_five_failures_lock_a_user_until_unlocked(client, trader):
    for _ in range(5):
        assert "is wrong" in sign_in("ece", "wrong")[1]
    assert "Too many failed attempts" in sign_in("ece")[1]
    submit(client, "/register/users/ece/", "Unlock")
    assert is_in(sign_in("ece")[0])


def test_every_code_works_once_and_an_administrator_resets_the_factor(client, trader):
    earlier = sign_in("ece")[0]
    used, recovery = turn_on(sign_in("ece")[0])
    assert (len(recovery), is_in(earlier)) == (10, False)
    for code, admitted in [(used, False), (recovery[0], True), (recovery[0], False)]:
        browser = sign_in("ece")[0]
        submit(browser, "/sign-in/code/", "Sign in", code=code)
        assert is_in(browser) is admitted
    submit(client, "/register/users/ece/", "Reset the second factor")
    assert is_in(sign_in("ece")[0])


def test_wrong_codes_lock_although_the_password_is_right(trader):
    turn_on(sign_in("ece")[0])
    for _ in range(5):
        submit(sign_in("ece")[0], "/sign-in/code/", "Sign in", code="wrong")
    assert "Too many failed attempts" in sign_in("ece")[1]


def test_an_operator_in_production_does_nothing_without_a_second_factor(market, settings):
    settings.SECOND_FACTOR_REQUIRED = True
    operator = with_password(world.user(Role.SYSTEM_OPERATOR))
    browser = sign_in(operator.username)[0]
    assert browser.get("/tokens/").url == "/second-factor/"
    assert browser.get("/api/v1/me/").status_code == 403
    with pytest.raises(Forbidden):
        program(operator)
    turn_on(browser)
    assert is_in(browser)
    assert program(operator).get("/api/v1/me/").status_code == 200


def test_a_token_has_no_more_than_its_scopes_and_its_user(admin, trader):
    with pytest.raises(Refusal, match="more than you can"):
        program(trader, Scope.FINANCE)
    assert program(admin, Scope.TRADE).get("/api/v1/register/users/").status_code == 403
    robot = program(trader, Scope.TRADE)
    assert robot.get("/api/v1/me/").json()["duties"] == ["trade"]
    users.change_user(actor=admin.actor, username="ece", duties=[])
    assert robot.get("/api/v1/me/").json()["duties"] == []
    AuthToken.objects.update(expiry=timezone.now() - timedelta(seconds=1))
    assert robot.get("/api/v1/me/").status_code == 401


def test_a_reading_token_writes_nothing_but_can_revoke_itself(admin):
    operator = world.user(Role.MARKET_OPERATOR)
    reader, writer = program(operator), program(operator, Scope.OPERATE)
    assert [robot.post("/api/v1/register/users/gas/unlock/").status_code for robot in (reader, writer)] == [403, 204]
    keys = [token["key"] for token in reader.get("/api/v1/tokens/").json()]
    assert [reader.delete(f"/api/v1/tokens/{key}/").status_code for key in keys] == [403, 204]
    assert reader.get("/api/v1/me/").status_code == 401


def test_objecting_to_a_statement_takes_the_finance_right(admin):
    actor = replace(admin.actor, duties=frozenset({Duty.TRADE, Duty.ADMINISTER}))
    with pytest.raises(Forbidden, match="Finance"):
        objections.file(actor=actor, kind=OBJECTION_KINDS[0].name, subject_id=1, grounds="Too high.")


def test_the_bank_sees_only_its_home_notices_and_account(client, market):
    client.force_login(world.user(Role.BANK))
    for path in ("/", "/notices/", "/tokens/", "/password/", "/second-factor/", "/api/v1/me/"):
        assert client.get(path).status_code == 200, path
    for path in ("/register/participants/", "/register/meters/", "/audit/", "/register/users/"):
        assert client.get(path).status_code == 403, path
