"""Probes, static files, the size limit, sessions, and the content security policy."""

import re
from datetime import timedelta
from pathlib import Path

import pytest
from django.conf import settings as configured
from django.contrib.sessions.models import Session
from django.test import Client

from mms.celery import app
from mms.core import clock
from mms.operating import request_size, static_files

ROOT = Path(__file__).parents[2]
INLINE = re.compile(
    r"<script(?![^>]*\b(src=|type=\"application/json\"))|<style|\sstyle=[\"']|\son[a-z]+=[\"']|hx-on|javascript:"
)


def test_a_probe_needs_neither_the_markets_host_name_nor_https(market, settings):
    settings.SECURE_SSL_REDIRECT = True
    probe = Client(headers={"Host": "127.0.0.9:8000"})
    assert [probe.get(path).status_code for path in ("/livez", "/readyz", "/healthz", "/")] == [200, 200, 200, 400]
    assert (probe.head("/readyz").status_code, probe.post("/readyz").status_code) == (200, 405)


def test_a_process_is_ready_without_redis_but_not_healthy(market, client, settings, tmp_path):
    settings.REDIS_URL = f"unix://{tmp_path}/gone"
    assert [client.get(path).status_code for path in ("/livez", "/readyz", "/healthz")] == [200, 200, 503]


def test_a_process_is_alive_but_not_ready_before_the_market_is_opened(db, client):
    assert [client.get(path).status_code for path in ("/livez", "/readyz", "/healthz")] == [200, 503, 503]


def test_a_static_file_is_kept_for_good_only_under_its_own_fingerprint(market, client):
    address = re.search(r"/static/core/frame\.css\?v=\w+", client.get("/sign-in/").text)[0]
    assert client.get(address)["Cache-Control"] == "public, max-age=31536000, immutable"
    for other in ("/static/core/frame.css", "/static/core/frame.css?v=0123456789ab"):
        assert client.get(other)["Cache-Control"] == "no-cache"


def test_an_upgrade_that_changes_a_file_changes_its_address(settings, tmp_path):
    settings.STATICFILES_DIRS, addresses = [tmp_path], []
    for content in ("a", "b", "a"):
        (tmp_path / "upgraded.css").write_text(content)
        static_files._fingerprint.cache_clear()
        addresses.append(static_files.Fingerprinted().url("upgraded.css"))
    assert addresses[0] == addresses[2] != addresses[1]


@pytest.mark.parametrize("address", ["/sign-in/", "/api/v1/day-ahead/orders/upload/"])
def test_a_request_over_the_limit_is_refused_unread(market, client, address):
    refused = client.post(address, {"file": "x"}, CONTENT_LENGTH=str(request_size.MAX_BYTES + 1))
    assert (refused.status_code, "The request is too large." in refused.text) == (400, True)


def test_beat_has_expired_sessions_cleared(db):
    for key, hours in (("expired", -1), ("valid", 1)):
        Session.objects.create(session_key=key, expire_date=clock.real_now() + timedelta(hours=hours))
    for module in configured.CELERY_IMPORTS:
        app.loader.import_task_module(module)
    app.tasks[configured.CELERY_BEAT_SCHEDULE["sessions"]["task"]]()
    assert [session.pk for session in Session.objects.all()] == ["valid"]


def test_no_template_script_or_module_writes_inline_script_or_style():
    folders = ("templates", "static", "mms", "registration", "markets", "settlement")
    kinds = (".html", ".js", ".svg", ".py")
    files = [path for folder in folders for path in (ROOT / folder).rglob("*") if path.suffix in kinds]
    assert len(files) > 300
    html = {path: path.read_text(encoding="utf-8") for path in files}
    marked_up = {path: text for path, text in html.items() if path.suffix != ".py" or re.search(r"</\w+>", text)}
    assert [(path.name, found[0]) for path, text in marked_up.items() if (found := INLINE.search(text))] == []


def test_the_reference_and_the_error_pages_keep_to_the_policy(market, monkeypatch):
    client = Client(enforce_csrf_checks=True, raise_request_exception=False)
    answers = [client.get("/api/"), client.get("/%00"), client.post("/sign-in/"), client.get("/nowhere/")]
    monkeypatch.setattr("mms.core.views.account.SignIn.blocks", lambda self: 1 / 0)
    answers.append(client.get("/sign-in/"))
    assert [answer.status_code for answer in answers] == [200, 400, 403, 404, 500]
    for answer in answers:
        policy = answer["Content-Security-Policy"]
        assert ("default-src 'self'" in policy, "unsafe" in policy) == (True, False)
        assert not INLINE.search(answer.text)
