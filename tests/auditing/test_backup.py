"""`mms backup`, `mms restore` and `mms audit` as docs/backup.md has them, while a real web server takes writes."""

import stat
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import date
from itertools import count

import pytest
from django.db import ProgrammingError

from markets.dayahead.models import Order
from mms.auditing import backups
from mms.core import clock, timetable
from mms.core.actors import Role
from mms.core.errors import Refusal
from mms.core.models import Run
from registration.models import Participant
from settlement.billing import operations as billing
from settlement.billing.models import Hold, Invoice
from settlement.payments.models import Receipt
from tests import world
from tests.auditing import scene
from tests.auditing.databases import connected_to, database, outside
from tests.commands.running import eventually, mms
from tests.commands.serving import Caller, installation, serving, token_of
from tests.settlement.statements.leap_day import MONTH

TOMORROW = date(2024, 4, 6)
TABLES = "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'"


def post(caller, path, body=None):
    answer = caller.call("POST", f"/api/v1/{path}", body or {})
    assert answer.status in (200, 201), answer
    return answer.body


def place_orders(caller):
    for number in count(1):
        block = {"name": "B1", "price": f"{number % 1000}.00", "first_hour": 8, "lots": [-10, -10, -10]}
        yield post(caller, "day-ahead/orders/", {"day": str(TOMORROW), "blocks": [block]})[0]["entry"]


def report_receipts(caller):
    for number in count(1):
        receipt = {"bank_reference": f"LOAD-{number}", "amount": "1.00", "received_at": "2024-04-05T08:00"}
        post(caller, "payments/receipts/", {"receipts": [receipt | {"reference": "GAS"}]})
        yield receipt["bank_reference"]


def issue_invoices(caller):
    """GAS's invoice, which the receipts are paying, is cancelled and issued again and again."""
    for sequence in count(4, 2):
        post(caller, f"invoices/MMS2024{sequence:09d}/cancel/", {"reason": "Wrong address"})
        caller.call("POST", "/api/v1/invoice-drafts/2024-02/GAS/release/", {})
        replacement = f"MMS2024{sequence + 2:09d}"
        assert caller.call("GET", f"/api/v1/invoices/{replacement}/").status == 200
        yield replacement


@contextmanager
def writing(port, actors):
    """What each writer has had acknowledged so far. They write until the end."""
    acknowledged, enough = {writer: [] for writer in actors}, threading.Event()

    def write(writer, token):
        caller = Caller(port, token)
        for each in writer(caller):
            acknowledged[writer].append(each)
            if enough.is_set():
                break
        caller.close()

    def go_on():
        """Wait until every writer has begun and finished another write."""
        so_far = {writer: len(done) for writer, done in acknowledged.items()}
        eventually(lambda: ended() or all(len(acknowledged[writer]) > so_far[writer] + 1 for writer in actors))
        assert not ended()
        return {writer: set(done) for writer, done in acknowledged.items()}

    def ended():
        return [future.result() for future in running if future.done()]

    with ThreadPoolExecutor(len(actors)) as pool:
        try:
            running = [pool.submit(write, writer, token_of(actor)) for writer, actor in actors.items()]
            yield go_on
        finally:
            enough.set()


def stored():
    return {
        place_orders: set(Order.objects.values_list("pk", flat=True)),
        report_receipts: set(Receipt.objects.values_list("bank_reference", flat=True)),
        issue_invoices: set(Invoice.objects.values_list("number", flat=True)),
    }


def succeeds(*arguments):
    result = mms(*arguments, **installation())
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture
def unblocked(scene_database, django_db_blocker):
    with django_db_blocker.unblock():
        yield


@pytest.fixture
def empty(unblocked):
    with database() as name, connected_to(name):
        yield name


@pytest.fixture(scope="module")
def backup(scene_database, django_db_blocker, tmp_path_factory):
    file = tmp_path_factory.mktemp("backups") / "market.dump"
    with django_db_blocker.unblock(), connected_to(scene_database):
        backups.back_up(file)
    return file


def test_a_backup_taken_under_load_restores_to_the_same_statements_and_ledger(scene_database, empty, tmp_path):
    file = tmp_path / "market.dump"
    with database(scene_database) as source, connected_to(source):
        clock.move_to(scene.END)
        actors = {
            place_orders: world.actor(Participant.objects.get(code="GAS")),
            report_receipts: world.actor(Role.BANK),
            issue_invoices: world.actor(Role.MARKET_OPERATOR),
        }
        with serving(tmp_path) as [server], writing(server.port, actors) as go_on:
            before = go_on()
            told = succeeds("backup", file)
            after = go_on()

    succeeds("restore", file)
    audit = succeeds("audit")
    statements, ledger = told.splitlines()[-2:]
    assert (statements[:10], ledger[:6]) == ("Statements", "Ledger")
    assert {statements, ledger} <= set(audit.splitlines())
    for writer, kept in stored().items():
        assert before[writer] <= kept, writer
        assert after[writer] - kept, "It was not writing while the backup was taken."

    with pytest.raises(ProgrammingError, match="Cannot update or delete"):
        Invoice.objects.update(reason="Changed")
    operator, last = world.actor(Role.MARKET_OPERATOR), Invoice.objects.latest("sequence")
    if Hold.objects.filter(released_at=None).exists():
        following = billing.release(actor=operator, month=MONTH, participant="GAS")
    else:
        following = billing.cancel(actor=operator, number=last.number, reason="Wrong again")
    assert following.sequence == last.sequence + 1
    with clock.frozen(world.at(date(2024, 3, 1), 3)):  # The scene's timetable was played up to 02:00.
        done = Run.objects.filter(status=Run.Status.DONE).count()
        timetable.run_due()
        assert Run.objects.filter(status=Run.Status.DONE).count() > done


def test_only_its_owner_can_read_a_backup_and_no_other_replaces_it(backup, played):
    content = backup.read_bytes()
    with pytest.raises(Refusal, match="exists already"):
        backups.back_up(backup)
    assert (backup.read_bytes(), stat.S_IMODE(backup.stat().st_mode)) == (content, 0o600)


def test_a_backup_that_fails_leaves_no_file(empty, tmp_path):
    with pytest.raises(Refusal, match="holds no market"):
        backups.back_up(tmp_path / "market.dump")
    with pytest.raises(Refusal, match="There is no folder"):
        backups.back_up(tmp_path / "nowhere" / "market.dump")
    assert list(tmp_path.iterdir()) == []


def test_the_tables_of_another_version_are_backed_up_without_fingerprints(empty, tmp_path):
    outside(empty, "CREATE TABLE core_market AS SELECT 1 AS id, true AS is_sandbox")
    assert backups.back_up(tmp_path / "old.dump") is None
    assert (tmp_path / "old.dump").read_bytes().startswith(b"PGDMP")


def test_a_database_that_holds_anything_is_never_restored_into(backup, empty):
    outside(empty, "CREATE TABLE notes (text text)")
    with pytest.raises(Refusal, match="is not empty"):
        backups.restore(backup)
    assert outside(empty, TABLES) == [(1,)]


@pytest.mark.parametrize("kept", [slice(0), slice(5, None), slice(-200)], ids=["empty", "no backup", "cut short"])
def test_a_broken_backup_restores_nothing(backup, empty, tmp_path, kept):
    (broken := tmp_path / "broken.dump").write_bytes(backup.read_bytes()[kept])
    with pytest.raises(Refusal, match="pg_restore failed, and nothing was stored"):
        backups.restore(broken)
    assert outside(empty, TABLES) == [(0,)]
