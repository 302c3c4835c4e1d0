from dataclasses import replace

import pytest

from mms.core import announcements, clock, contacts, notices
from mms.core.actors import Duty, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from tests import world
from tests.pages import submit

PHONE = "+90 312 000 00 00"


def test_an_announcement_is_on_home_pages_through_its_last_day(market, client):
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    typed = {"title": "Works", "text": "<b>Tonight</b>", "title_tr": "Bakım", "last_day": "2024-01-31"}
    submit(client, "/announcements/", "Announce", **typed)
    client.force_login(world.user(world.participant("A")))
    assert "&lt;b&gt;Tonight" in client.get("/").text
    listed = client.get("/api/v1/announcements/?current=true", headers={"Accept-Language": "tr"}).json()["results"]
    assert [row["title"] for row in listed] == ["Bakım"]
    body = {"title": "Mine", "text": "Mine", "last_day": "2024-02-01"}
    assert client.post("/api/v1/announcements/", body, "application/json").status_code == 403
    clock.move_to(world.at(world.DAY, 0))
    assert not announcements.current().exists()


def test_only_its_author_withdraws_an_announcement_and_everybody_is_told(market):
    author, other = world.actor(Role.MARKET_OPERATOR), world.actor(Role.SYSTEM_OPERATOR)
    row = announcements.publish(actor=author, title="Works", text="Tonight", last_day=world.DAY)
    with pytest.raises(Forbidden):
        announcements.withdraw(actor=other, announcement_id=row.pk)
    announcements.withdraw(actor=author, announcement_id=row.pk)
    assert not announcements.current().exists()
    assert "withdrawn" in notices.inbox(actor=other).first().subject["en"]
    with pytest.raises(Refusal, match="already"):
        announcements.withdraw(actor=author, announcement_id=row.pk)


def test_each_party_names_a_contact_and_the_other_is_told(market, client):
    a, b, operator = world.participant("A"), world.participant("B"), world.actor(Role.SYSTEM_OPERATOR)
    client.force_login(world.user(a))
    submit(client, "/emergency-contacts/", "Add", name="Trading desk", phone=PHONE)
    contacts.add(actor=operator, name="Control room", phone=PHONE)
    assert [row.name for row in contacts.visible_to(actor=world.actor(b))] == ["Control room"]
    assert client.get("/api/v1/emergency-contacts/").json()["count"] == 2
    assert list(contacts.participants_without(actor=operator)) == [b]
    assert [n.subject["en"] for n in notices.inbox(actor=operator)] == ["Emergency contacts changed: A"]
    told = notices.inbox(actor=world.actor(b))
    assert [n.subject["en"] for n in told] == ["Emergency contacts changed: System operator"]


def test_the_last_contact_stays_and_only_the_administrator_changes_them(market):
    a, b = (world.actor(world.participant(code)) for code in "AB")
    first, second = (contacts.add(actor=a, name=name, phone=PHONE) for name in ("Day desk", "Night desk"))
    with pytest.raises(NotFound):
        contacts.remove(actor=b, contact_id=first.pk)
    with pytest.raises(Forbidden):
        contacts.remove(actor=replace(a, duties=frozenset([Duty.TRADE])), contact_id=first.pk)
    contacts.remove(actor=a, contact_id=first.pk)
    with pytest.raises(Refusal, match=r"DUY 65\(3\)"):
        contacts.remove(actor=a, contact_id=second.pk)
    with pytest.raises(Refusal) as refused:
        contacts.add(actor=a, name=" ", phone="call me", fax="1", email="x")
    assert [problem.place["field"] for problem in refused.value.problems] == ["name", "phone", "fax", "email"]
