"""What holds at every address of the product, whichever app it belongs to."""

import re

import pytest
from django.core.management import call_command
from django.urls import URLResolver, get_resolver

from mms.core import web
from mms.core.actors import USER_ROLES, Role
from tests import world

SAMPLES = {"id": "999999", "int": "999999", "day": "2024-02-01", "month": "2024-02"}


def routes(patterns=None, prefix="/"):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        address = prefix + re.sub(r"<(\w+):\w+>", lambda gap: SAMPLES.get(gap[1], "UNKNOWN"), str(pattern.pattern))
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, address)
        else:
            yield address, pattern.callback.view_class


def guarded():
    return [(address, view) for address, view in routes() if view.roles is not web.PUBLIC]


@pytest.fixture(params=USER_ROLES)
def role(request, client, market):
    client.raise_request_exception = False
    client.force_login(world.user(world.participant("GAS") if request.param is Role.PARTICIPANT else request.param))
    return request.param


def test_a_visitor_is_sent_to_sign_in(client, market):
    for address, _ in guarded():
        for response in (client.get(address), client.post(address)):
            if address.startswith("/api/v1/"):
                assert response.status_code == 401, address
            else:
                assert response.url.startswith("/sign-in/"), address


def test_a_role_is_refused_wherever_it_is_not_declared(client, role):
    for address in (address for address, view in guarded() if role not in view.roles):
        assert (client.get(address).status_code, client.post(address).status_code) == (403, 403), address


def test_every_menu_entry_opens_on_an_empty_market(client, role):
    menu = re.search(r'class="menu">(.*?)</div>', client.get("/").text, re.DOTALL)[1]
    statuses = {address: client.get(address, follow=True).status_code for address in re.findall('href="(.*?)"', menu)}
    assert len(statuses) > 5
    assert {address: status for address, status in statuses.items() if status != 200} == {}


def test_unknown_ids_extreme_dates_and_empty_posts_are_no_server_error(client, role):
    failed = []
    for address, view in ((address, view) for address, view in guarded() if role in view.roles):
        picker = getattr(view, "picker", "")
        dates = {"day": ["2000-01-01", "2099-12-31", "9999-12-31"], "month": ["2000-01", "2099-12", "0-0"]}
        for query in ["", *(f"?{picker}={value}" for value in dates.get(picker, []))]:
            if client.get(address + query).status_code >= 500:
                failed.append(f"GET {address}{query}")
        if address.startswith("/api/v1/"):
            failed += [
                f"{method} {address}"
                for method in ("POST", "PUT", "PATCH", "DELETE")
                if client.generic(method, address, "{}", "application/json").status_code >= 500
            ]
    assert failed == []


def test_the_openapi_description_is_valid_and_covers_every_endpoint(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "api.yaml")
    endpoints = [address for address, _ in guarded() if address.startswith("/api/v1/")]
    assert len(re.findall("^  /api/v1/", (tmp_path / "api.yaml").read_text(), re.MULTILINE)) >= len(endpoints)
