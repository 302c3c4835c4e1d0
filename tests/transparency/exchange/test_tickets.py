import pytest
from django.core.cache import cache
from knox.models import AuthToken

from mms.core import clock, tokens
from mms.transparency.exchange import tickets
from registration.models import User
from tests import world
from tests.transparency.exchange.calling import Software, post_form

LIMITS = "minmaxprice/list/effective"


@pytest.fixture
def gas(market):
    return world.actor(world.participant("GAS"))


def test_an_api_token_buys_a_granting_ticket(gas):
    answer = post_form("/cas/v1/tickets", username="gas", password=Software(gas).token)
    assert (answer.status_code, answer.text[:4]) == (201, "TGT-")
    assert answer["Location"].endswith(f"/cas/v1/tickets/{answer.text}")


def test_nothing_but_the_users_own_token_signs_in(gas):
    user = User.objects.get(username="gas")
    user.set_password("the real password")
    user.save()
    others = Software(world.actor(world.participant("TOWN"))).token
    for password in ("the real password", others, "", "şifre"):
        assert post_form("/cas/v1/tickets", username="gas", password=password).status_code == 401


def test_a_service_ticket_is_for_one_call(gas):
    desk = Software(gas)
    ticket = desk.service_ticket()
    first, second = (desk.send(LIMITS, {}, ticket) for _ in range(2))
    assert (first.status_code, first.json()["resultType"]) == (200, "SUCCESS")
    assert (second.status_code, second.json()["resultType"]) == (401, "SECURITYERROR")


def test_a_service_ticket_lasts_half_a_minute(gas):
    key = cache.make_key(tickets._key("ST", Software(gas).service_ticket()))
    assert 0 < cache._cache.get_client().ttl(key) <= 30


def test_neither_kind_of_ticket_passes_for_the_other(gas):
    desk = Software(gas)
    assert desk.send(LIMITS, {}, desk.tgt).status_code == 401
    assert post_form(f"/cas/v1/tickets/{desk.service_ticket()}", service="x").status_code == 401


@pytest.mark.parametrize(
    "end",
    [
        lambda actor: tokens.revoke(actor=actor, key=tokens.mine(actor=actor).get().token_key),
        lambda actor: AuthToken.objects.update(expiry=clock.real_now()),
        lambda actor: User.objects.update(is_active=False),
    ],
    ids=["revoked", "expired", "user switched off"],
)
def test_tickets_end_with_their_token(gas, end):
    desk = Software(gas)
    ticket = desk.service_ticket()
    end(gas)
    assert desk.send(LIMITS, {}, ticket).status_code == 401
    assert post_form(f"/cas/v1/tickets/{desk.tgt}", service="x").status_code == 401
    assert post_form("/cas/v1/tickets", username="gas", password=desk.token).status_code == 401


def test_tickets_and_calls_count_against_the_tokens_rate_limit(gas, settings):
    settings.API_RATE_LIMIT = 3
    desk = Software(gas)
    first, second = (desk.send(LIMITS, {}) for _ in range(2))
    assert (first.status_code, second.status_code, second.json()["resultType"]) == (200, 429, "SYSTEMERROR")
    assert 0 < int(second["Retry-After"]) <= 61
