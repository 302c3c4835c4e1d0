"""The snapshot, the command, the timetable, the pages and the API."""

import json
from datetime import date
from unittest.mock import patch

import pytest
from django.core.management import CommandError, call_command
from django.db import InternalError

from mms.auditing import operations, reports, rules, snapshots
from mms.auditing.examination import Period
from mms.auditing.models import Audit
from mms.core import clock, notices, rulebook, timetable
from mms.core.actors import Role
from mms.core.errors import Forbidden, Refusal
from mms.core.models import Run
from settlement.payments.models import Receipt
from tests import world
from tests.auditing import scene
from tests.auditing.databases import connected_to, damage, database, outside
from tests.pages import submit
from tests.settlement.signing_in import signed_in

FEBRUARY = {"first_day": "2024-02-01", "last_day": "2024-02-29"}
WRONG_ITEM = "Item YHA2024000000001: 380.00 TL is outstanding, but its amount less its settlements is 381.00 TL."


@pytest.fixture
def damaged(played):
    """The damage is not committed, so the audit must read it on the same connection."""
    damage("UPDATE billing_openitem SET amount_kurus = 48100 WHERE reference = 'YHA2024000000001'")
    with patch.object(snapshots, "snapshot"):
        yield


@pytest.fixture
def operator(played):
    return world.user(Role.MARKET_OPERATOR)


def work():
    assert timetable.execute(Run.objects.get(event=rules.REQUESTED_EVENT).pk, strict=True)


def test_a_snapshot_sees_no_later_commit_and_cannot_write(scene_database, django_db_blocker):
    with database(scene_database) as name, django_db_blocker.unblock(), connected_to(name):
        with snapshots.snapshot():
            outside(name, "SET session_replication_role = replica; DELETE FROM payments_receipt")
            assert reports.examine(Period()).finding_count == 0
            with pytest.raises(InternalError, match="read-only"):
                Receipt.objects.update(status="returned")
        assert not Receipt.objects.exists()


def test_the_command_prints_each_finding_and_fails(damaged, capsys):
    with pytest.raises(SystemExit, match="1"):
        call_command("audit", "--month", "2024-03")
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[0] == "Audit of 2024-03-01 to 2024-03-31, as the database stood at 2024-04-05 09:00"
    assert "ok Invoices 4 documents" in lines
    assert lines[lines.index(WRONG_ITEM) - 1].startswith("FAILED Open items")
    assert lines[-1].startswith("Findings: 2.")  # The item's invoice disagrees with it too.


def test_the_command_gives_the_same_as_json(damaged, capsys):
    with pytest.raises(SystemExit, match="1"):
        call_command("audit", "--json", "--from", "2024-04-01")
    report = json.loads(capsys.readouterr().out)
    assert (report["first_day"], report["snapshot_at"]) == ("2024-04-01", "2024-04-05T09:00:00+03:00")
    findings = [(check["name"], finding) for check in report["checks"] for finding in check["findings"]]
    assert findings == [("open_items", dict(zip(("place", "cause"), WRONG_ITEM.split(": "), strict=True)))]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--month", "2024-13"], "is not a month"),
        (["--to", "9999-12-31"], "is not in the years"),
        (["--month", "2024-02", "--to", "2024-02-29"], "Give either"),
        (["--from", "2024-03-01", "--to", "2024-02-29"], "is before the first"),
    ],
)
def test_the_command_refuses_a_period_that_makes_no_sense(options, cause):
    with pytest.raises((CommandError, Refusal), match=cause):
        call_command("audit", *options)


def test_the_nightly_audit_runs_in_production_only_and_is_silent_when_clean(operator, settings):
    event, today = timetable.find_event(rules.NIGHTLY_EVENT), clock.today()
    assert not event.applies_to(timetable.Slot(today), rulebook.on(today))
    told = notices.inbox(actor=operator.actor).count()
    step = Run.objects.create(event=event.name, day=today, due_at=timetable.due_at(event.name, today))
    assert timetable.execute(step.pk, strict=True)
    audit = Audit.objects.get()
    assert (audit.first_day, audit.last_day, audit.status) == (date(2024, 3, 29), date(2024, 4, 6), "clean")
    assert notices.inbox(actor=operator.actor).count() == told
    settings.SANDBOX = False
    assert event.applies_to(timetable.Slot(today), rulebook.on(today))


def test_the_operator_starts_an_audit_in_the_browser_and_is_told_of_its_findings(damaged, operator, client):
    client.force_login(operator)
    submit(client, "/database-audits/", "Start audit")
    page = f"/database-audits/{Audit.objects.get().pk}/"
    assert "The audit is under way" in client.get(page).text
    work()
    assert WRONG_ITEM.split(": ")[1] in client.get(page).text
    assert "Has findings" in client.get("/database-audits/").text
    assert page in client.get("/").text
    notice = notices.inbox(actor=operator.actor).first()
    assert (notice.body["en"], notice.link, notice.is_important) == (WRONG_ITEM, page, True)


def test_the_operator_starts_and_reads_an_audit_through_the_api(damaged, operator):
    client = signed_in(operator)
    started = client.post("/api/v1/database-audits/", FEBRUARY, format="json")
    assert (started.status_code, started.json()["status"]) == (202, "waiting")
    work()
    address = f"/api/v1/database-audits/{started.json()['id']}/"
    audit = client.get(address).json()
    assert (audit["status"], audit["finding_count"], len(audit["ledger_fingerprint"])) == ("findings", 2, 64)
    assert {check["name"]: check["examined"] for check in audit["checks"]}["statements"] == 6
    findings = client.get(f"{address}findings/").json()["results"]
    assert [finding["check"] for finding in findings] == ["other_invoices", "open_items"]
    assert client.get("/api/v1/database-audits/999999/").status_code == 404


def test_one_audit_of_at_most_92_days_is_asked_for_at_a_time_and_only_by_the_market_operator(operator):
    def ask(last_day, actor=operator.actor):
        return operations.request_audit(actor=actor, first_day=scene.APRIL, last_day=last_day)

    with pytest.raises(Forbidden):
        ask(scene.APRIL, world.actor(Role.SYSTEM_OPERATOR))
    with pytest.raises(Refusal, match="at most 92 days"):
        ask(date(2024, 7, 2))
    ask(date(2024, 7, 1))
    with pytest.raises(Refusal, match="still under way"):
        ask(scene.APRIL)
