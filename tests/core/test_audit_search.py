import re

import pytest
from django.db import connection

from mms.core import audit, clock, notices
from mms.core.actors import Role
from mms.core.catalogues import ROOT
from mms.core.models import Notice
from mms.core.views._actions import MEANINGS
from tests import world


@pytest.fixture
def operator(market):
    audit.record(world.actor(world.participant("A")), "dayahead.submit", "IŞIK-GES/1", reason="Şalt\narızası")
    clock.move_to(world.at(world.DAY, 0))
    audit.record(world.actor(world.participant("B")), "billing.pay", "MMS2024000000007")
    return world.user(Role.MARKET_OPERATOR)


@pytest.mark.parametrize(
    ("query", "users"),
    [
        ("text=ışık ges", "a"),
        ("text=SALT", "a"),
        ("text=arıza", "a"),
        ("text=mms2024", "b"),
        ("text=ges mms", ""),
        ("text=':*!(", ""),
        ("user=b", "b"),
        ("participant=A", "a"),
        ("action=dayahead.", "a"),
        ("since=2024-02-01T00:00", "b"),
    ],
)
def test_the_log_is_searched(operator, client, query, users):
    client.force_login(operator)
    assert "".join(row["user"] for row in client.get(f"/api/v1/audit/?{query}").json()["results"]) == users


def test_the_page_searches_whole_days_and_points_at_a_wrong_one(operator, client):
    client.force_login(operator)
    page = client.get("/audit/?last_day=2024-01-31").text
    assert ("dayahead.submit" in page, "billing.pay" in page) == (True, False)
    assert 'aria-invalid="true"' in client.get("/audit/?last_day=9999-12-31").text


def test_a_search_stays_within_what_one_may_read(operator):
    assert not audit.search(actor=world.actor(Role.SYSTEM_OPERATOR), participant="A").exists()


def test_words_are_found_through_their_index(operator):
    connection.cursor().execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")
    assert "audit_by_words" in audit.search(actor=operator.actor, text="ges").order_by().explain()


def test_the_page_words_the_action_and_its_figures_and_marks_what_is_technical(market, client):
    user = world.user(world.participant("GAS"))
    details = {"price_kurus": 125_050, "volume_lots": 15, "day": world.DAY, "side": "buy", "note": "<b>", "no": None}
    audit.record(user.actor, "intraday.change", 7, **details, typed="2024-99-99")
    client.force_login(user)
    page = client.get("/audit/", headers={"Accept-Language": "tr"}).text
    assert "<span>GİP teklifi güncellendi</span> <code>intraday.change</code>" in page
    for key, value in (
        *(("price", "1.250,50 TL/MWh"), ("volume", "1,5 MWh"), ("day", "01.02.2024")),
        *(("side", "<code>buy</code>"), ("note", "&lt;b&gt;"), ("typed", "2024-99-99")),
    ):
        assert f"<code>{key}</code>: {value}" in page
    assert "<code>no</code>" not in page


def test_every_action_that_the_source_names_has_a_meaning():
    files = [file for name in ("mms", "registration", "markets", "settlement") for file in (ROOT / name).rglob("*.py")]
    named = {
        code for file in files for code in re.findall(r'audit\.record\(\s*[\w.]+,\s*"(.+?)"', file.read_text("utf-8"))
    }
    assert len(named) > 150
    assert named - MEANINGS.keys() == set(), "Add these to mms/core/views/_actions.py."


def test_a_row_without_a_name_is_logged_by_its_number(market):
    notices.to_everybody("Hello")
    notice, actor = Notice.objects.get(), world.actor(Role.MARKET_OPERATOR)
    audit.record(actor, "notices.announce", notice)
    assert audit.entries(actor=actor).first().subject == str(notice.pk)
