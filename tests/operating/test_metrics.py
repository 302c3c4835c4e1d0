import re
from datetime import timedelta
from pathlib import Path

import pytest
import yaml
from prometheus_client.parser import text_string_to_metric_families

from mms.core import clock, mail, timetable
from mms.core.models import Mail, Run
from tests import world
from tests.world import EVE, at

TOKEN = "a-planted-token-for-prometheus-only"
MANUAL = (Path(__file__).parents[2] / "docs/monitoring.md").read_text(encoding="utf-8")


def samples(text):
    families = text_string_to_metric_families(text)
    return {(sample.name, *sample.labels.values()): sample.value for family in families for sample in family.samples}


@pytest.fixture
def scrape(market, client, settings):
    settings.METRICS_TOKEN = TOKEN
    return lambda: client.get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text


def test_metrics_are_off_without_a_token_and_open_only_to_it(market, client, settings):
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = TOKEN
    for given in ("", "Bearer ", f"Bearer {TOKEN}x", "Bearer ğ", TOKEN):
        refused = client.get("/metrics", headers={"Authorization": given})
        assert (refused.status_code, "mms_" in refused.text) == (401, False)


def test_a_gate_that_nobody_closes_is_overdue_and_then_shows_its_delay(scrape):
    gate = "dayahead.close_gate"
    timetable.play_until(at(EVE, 12))
    assert samples(scrape())["mms_gate_next_closing_timestamp_seconds", gate] == at(EVE, 12, 30).timestamp()

    clock.move_to(at(EVE, 12, 35))
    found = samples(scrape())
    assert (found["mms_step_overdue_seconds", gate], found["mms_steps", "gates", "late"]) == (300, 1)
    assert found["mms_gate_next_closing_timestamp_seconds", gate] == at(world.DAY, 12, 30).timestamp()

    timetable.run_due()
    found = samples(scrape())
    assert (found["mms_step_overdue_seconds", gate], found["mms_gate_last_delay_seconds", gate]) == (0, 300)
    assert found["mms_step_last_duration_seconds", gate] == Run.objects.get(event=gate).duration_ms / 1000


def test_every_event_that_closes_a_gate_is_known_as_one(scrape):
    titled = {name for name, event in timetable.all_events().items() if re.search(r"\bgate\b", str(event.title))}
    measured = {key[1] for key in samples(scrape()) if key[0] == "mms_gate_next_closing_timestamp_seconds"}
    assert measured == {*titled, "intraday.gate"} - {"planning.gate"}  # Planning ended in 2011.


def test_a_failed_step_and_the_outbox_are_counted_and_name_nobody(scrape):
    Run.objects.create(event="dayahead.clear", day=EVE, due_at=clock.now(), status="failed", outcome={"en": "ORNEK"})
    for _ in range(3):
        mail.to_address("ornek@ornek.example", "ORNEK", "ORNEK")
    Mail.objects.update(written_at=clock.real_now() - timedelta(hours=1))
    Mail.objects.filter(pk=Mail.objects.first().pk).update(status="failed")
    found = samples(text := scrape())
    assert found["mms_steps", "auction", "failed"] == 1
    assert (found["mms_outbox_waiting",], found["mms_outbox_failed",]) == (2, 1)
    assert 3600 <= found["mms_outbox_oldest_age_seconds",] < 4000
    assert "ornek" not in text.lower()


def test_without_redis_the_other_metrics_remain(scrape, settings, tmp_path):
    settings.REDIS_URL = f"unix://{tmp_path}/gone"
    found = samples(scrape())
    assert (found["mms_redis_up",], found["mms_postgres_up",], found["mms_outbox_waiting",]) == (0, 1, 0)
    assert ("mms_queue_messages", "gates") not in found


def test_the_manual_lists_every_metric_and_its_alerts_use_only_real_names_and_labels(scrape):
    families = {family.name: family.samples for family in text_string_to_metric_families(scrape())}
    assert set(re.findall(r"^\| `(mms_\w+)", MANUAL, re.M)) == set(families)
    (group,) = yaml.safe_load(re.search(r"```yaml\n(groups:.*?)```", MANUAL, re.S)[1])["groups"]
    used = re.findall(r"(mms_\w+)(?:\{(.*?)\})?", " ".join(rule["expr"] for rule in group["rules"]))
    assert len(used) > 10
    for name, selector in used:
        assert name in families
        for label, pattern in re.findall(r'(\w+)=~?"(.*?)"', selector):
            assert any(re.fullmatch(pattern, sample.labels[label]) for sample in families[name]), (name, selector)
