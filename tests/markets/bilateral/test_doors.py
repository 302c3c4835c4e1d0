"""The pages and endpoints of bilateral contracts, and who sees what through them."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from markets.bilateral import operations
from markets.bilateral.models import ContractVersion
from markets.bilateral.queries import contracts
from mms.core import notices
from mms.core.actors import Role
from registration.models import User
from tests import pages, world
from tests.markets.bilateral.conftest import in_force, notify
from tests.world import DAY

API = "/api/v1/bilateral/"
GRID = "/bilateral/contracts/new/?day=2024-02-01&side=sell&other=TOWN"
SIDES = {"seller": "GAS", "buyer": "TOWN", "first_day": "2024-02-01"}
NEXT = date(2024, 2, 2)


def sign_in(client, actor):
    client.force_login(User.objects.get(pk=actor.user_id))


def post(client, path, body=None):
    return client.post(API + path, body or {}, content_type="application/json")


def test_a_contract_is_notified_confirmed_and_cancelled_on_the_pages(sides, client):
    gas, town, _ = sides
    sign_in(client, gas)
    pages.submit(client, GRID, "Notify", last_day="2024-02-02", **{"0-lots": "200"})
    sign_in(client, town)
    assert "Contract notifications for you to confirm: 1" in client.get("/").text
    assert "Contract days confirmed: 2." in pages.submit(client, notices.inbox(actor=town).get().link, "Confirm").text
    assert in_force() == {DAY: 200, NEXT: 200}
    pages.submit(client, f"/bilateral/contracts/{ContractVersion.objects.get(day=NEXT).pk}/", "Ask to cancel")
    sign_in(client, gas)
    pages.submit(client, "/bilateral/contracts/", "Confirm")
    assert in_force() == {DAY: 200}


def test_each_side_counts_its_unconfirmed_notifications_and_not_their_days(sides):
    gas, town, _ = sides
    notify(gas, 1, last_day=NEXT), notify(gas, 2, buyer="WIND"), notify(town, 3, seller="TOWN", buyer="GAS")
    assert [contracts.unconfirmed(actor=actor) for actor in sides] == [(1, 2), (1, 1), (1, 0)]


def test_a_refused_grid_marks_the_hour_and_keeps_what_was_typed(sides, client):
    sign_in(client, sides[0])
    page = pages.submit(client, GRID, "Notify", **{"0-lots": "200", "5-lots": "-3"}).text
    assert (page.count('aria-invalid="true"'), 'value="200"' in page, "Hour 5: the volume" in page) == (1, True, True)


def test_all_that_waits_is_confirmed_with_one_button(sides, client):
    gas, town, _ = sides
    notify(gas, 1), notify(gas, 2, first_day=NEXT)
    sign_in(client, town)
    pages.submit(client, "/bilateral/notifications/", "Confirm all")
    assert in_force() == {DAY: 1, NEXT: 2}


def test_a_contract_lives_its_life_through_the_api(sides, client):
    gas, town, _ = sides
    sign_in(client, gas)
    [first] = post(client, "notifications/", {**SIDES, "lots": [5] * 24}).json()["notifications"]
    assert post(client, f"notifications/{first}/withdraw/").json() == {"days": 1}
    post(client, "notifications/", {**SIDES, "last_day": "2024-02-02", "lots": [7] * 24})
    sign_in(client, town)
    [waiting] = client.get(API + "notifications/?awaiting_me=true").json()["results"]
    assert (waiting["notifier"], waiting["pending_days"], waiting["total_lots"]) == ("GAS", 2, 7 * 48)
    assert post(client, "notifications/confirm/", {"up_to": waiting["id"]}).json() == {"days": 2}
    assert client.get(API + "position/?day=2024-02-02").json() == {"sold_lots": [0] * 24, "bought_lots": [7] * 24}
    [cancellation] = post(client, "cancellations/", SIDES).json()["notifications"]
    file = SimpleUploadedFile("contracts.csv", b"seller,buyer,date,hour,lots\nGAS,TOWN,2024-02-02,0,9\n")
    assert client.post(API + "contracts/file/", {"file": file}).json()["stored"]
    sign_in(client, gas)
    post(client, f"notifications/{cancellation}/decline/", {"reason": "No."})
    post(client, f"notifications/{cancellation + 1}/confirm/")
    versions = client.get(API + "contracts/?first_day=2024-02-01").json()["results"]
    assert [(one["status"], one["reason"]) for one in versions] == [
        ("declined", "No."),
        ("confirmed", ""),
        ("withdrawn", ""),
    ]
    assert in_force() == {DAY: 7, NEXT: 9}


def test_only_the_two_sides_and_the_market_operator_see_a_contract(sides, client):
    gas, town, wind = sides
    number = notify(gas, 4321)
    operations.confirm(actor=town, notification_id=number)
    paths = (f"notifications/{number}/", f"contracts/{ContractVersion.objects.get().pk}/")
    details = [root + path for root in ("/bilateral/", API) for path in paths]
    lists = ["/bilateral/contracts/", "/bilateral/notifications/", API + "notifications/"]
    lists += [API + "contracts/?first_day=2024-02-01", API + "position/?day=2024-02-01"]

    def shows_volume(url):
        return any(figure in client.get(url).text for figure in ("10,370.4", "103704", "4321,4321"))

    for actor in (gas, town, world.actor(Role.MARKET_OPERATOR)):
        sign_in(client, actor)
        assert [url for url in lists + details if not shows_volume(url)] == []
    sign_in(client, wind)
    assert {client.get(url).status_code for url in details} == {404}
    assert [url for url in lists if shows_volume(url)] == []
    assert 'value="4321"' not in client.get(GRID).text
    for role in (Role.SYSTEM_OPERATOR, Role.METER_READER):
        sign_in(client, world.actor(role))
        assert {client.get(url).status_code for url in lists + details} == {403}
