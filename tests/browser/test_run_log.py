from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from django import db
from django.core.cache import cache
from playwright.sync_api import expect

from markets.balancing.rules.kinds import Step as BalancingStep
from markets.dayahead.rules.kinds import Step
from mms.core import clock, locks, timetable
from mms.core.actors import Role
from mms.core.models import Run
from mms.core.text import in_all_languages, msg
from mms.core.timetable import deadlines, workers
from tests import world
from tests.commands.running import eventually


def test_the_operator_finds_failed_late_and_hanging_steps_and_has_them_run_again(transactional_db, visit):
    def work(run):
        with suppress(db.OperationalError):
            workers.attempt(run.pk)
        db.connection.close()

    cache.clear()
    with clock.frozen(world.at(world.EVE, 12)):
        world.open_market()
        timetable.run_due()
        clock.move_to(world.at(world.EVE, 18, 5))
        timetable.ready_runs()
        cause = in_all_languages(msg("Cut off {count} times: its worker or the database stopped.", count=2))
        failed = Run.objects.filter(event=BalancingStep.CLOSE_GATE)
        failed.update(status="failed", attempts=2, outcome=cause, retry_at=world.at(world.EVE, 18, 6))
        page = visit(world.user(Role.MARKET_OPERATOR), width=1366)
        with ThreadPoolExecutor(1) as pool, db.transaction.atomic():
            locks.hold(deadlines.gate_lock(Step.CLOSE_GATE.value, world.DAY, 0))
            pool.submit(work, Run.objects.get(event=Step.CLOSE_GATE))
            eventually(lambda: Run.objects.exclude(started_at=None).exists())

            page.get_by_role("link", name="Timed steps that failed: 1").click()
            expect(page.get_by_text("The timetable has stopped")).to_be_visible()
            expect(page.get_by_role("button", name="Run the late steps now")).to_be_visible()
            expect(page.get_by_text("It follows: Day-ahead gate closes, 2024-02-01.")).to_be_visible()
            page.get_by_role("button", name="Retry").click()
            expect(page.get_by_role("button", name="Retry")).to_have_count(0)
            page.get_by_role("button", name="Restart").click()
            eventually(lambda: not workers.sessions())
        assert failed.get().retry_at is None
        page.reload()
        expect(page.get_by_text("It was cut off, and waits for a worker.")).to_be_visible()
