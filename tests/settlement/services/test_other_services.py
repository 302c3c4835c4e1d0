"""The demand side and the demo's lease, from their own operations to the payment notices."""

from datetime import date

import pytest

from markets.ancillary.operations import leasing
from markets.ancillary.queries.leasing import leased_months
from markets.ancillary.rules.parameters.grid import COMPENSATION_COEFFICIENT
from markets.balancing.models.submissions import Offer
from mms.core import calendar, clock, notices, rulebook
from mms.core.actors import Role
from mms.core.errors import Refusal
from mms.core.models import Run
from mms.sandbox.demo import ancillary, cast
from mms.sandbox.demo.ancillary import grid
from mms.sandbox.demo.turns import Turn
from settlement.statements.rules import deadlines
from settlement.statements.rules.items import RunKind
from tests import world
from tests.markets.ancillary import facilities as f
from tests.settlement.services.february import MARCH, MONTH, go, latest, publish
from tests.world import DAY, at


def test_demand_side_payments_and_fees_reach_the_notices(market, client):
    held, relays = f.contract("STEEL", f.RESERVE, 100), f.contract("KILN", f.INSTANT, 9_000)
    f.deliver(f.instruct(held, at(DAY, 9)), 0, 60)
    [cut] = f.trip(at(DAY, 12))
    f.deliver(cut, 20_000, 12)
    publish(RunKind.PRELIMINARY)
    steel, kiln = latest(held.participant), latest(relays.participant)
    # 20 MW × 100 TL × 696 hours, and 10 MWh short at 3,000 TL; 20 MW × 9,000 TL × 12 / 60.
    assert (steel.receivable_kurus, steel.payable_kurus) == (139_200_000, 3_000_000)
    assert (kiln.receivable_kurus, kiln.payable_kurus) == (3_600_000, 0)
    client.force_login(world.user(relays.participant))
    assert "ASR 37" in client.get(f"/ancillary/notices/{kiln.pk}/lines/{kiln.lines.get().pk}/").text


def test_a_delivery_after_the_final_statements_asks_for_a_rerun(market):
    def asked():
        return [x for x in notices.inbox(actor=world.actor(Role.MARKET_OPERATOR)) if "needs a rerun" in str(x.subject)]

    cut = f.instruct(f.contract("STEEL", f.RESERVE, 100), at(DAY, 9))
    go(3, 2)
    f.deliver(cut, 10_000, 60)
    assert not asked()
    Run.objects.create(event=deadlines.FINAL, day=MONTH, hour=0, sequence=0, due_at=clock.now(), status=Run.Status.DONE)
    f.deliver(cut, 9_000, 60, reason="The meter was read again.")
    assert len(asked()) == 1


def lease_as_the_demo_does(monkeypatch, first_day):
    companies = {code: world.participant(code) for code in ("PUANT", "CEVRIM")}
    plant, _ = (world.unit(f"{code}1", company) for code, company in companies.items())
    actors = {code.lower(): world.actor(company) for code, company in companies.items()}
    actors |= {cast.SYSTEM_OPERATOR: f.operator(), cast.MARKET_OPERATOR: world.actor(Role.MARKET_OPERATOR)}
    monkeypatch.setattr(cast, "actors", lambda: actors)
    now = clock.now()
    grid.opening(first_day)
    assert clock.now() == now
    return companies["PUANT"], plant


def test_the_demos_lease_is_paid_for_its_first_month(market, monkeypatch):
    company, plant = lease_as_the_demo_does(monkeypatch, MARCH)
    assert rulebook.on(MARCH)[COMPENSATION_COEFFICIENT] > 0
    levels = dict.fromkeys(("up_mw", "up_price_kurus", "down_mw", "down_price_kurus"), [[10]] * 24)
    Offer.objects.bulk_create(
        Offer(unit=plant, participant=company, day=day, version=1, submitted_at=world.MORNING, **levels)
        for day in calendar.days_of_month(MARCH)
    )
    go(4, 1, 0)
    ancillary.play(Turn(is_busy=False), clock.today(), 0, hours=3)
    publish(RunKind.PRELIMINARY, MARCH)
    # 54,000,000 TL × 120 / 1,440 hours.
    assert (latest(company).receivable_kurus, latest(company).payable_kurus) == (450_000_000, 0)


def test_the_demos_plant_works_only_on_the_days_of_its_lease(market, monkeypatch):
    lease_as_the_demo_does(monkeypatch, date(2024, 2, 20))
    go(3, 1, 0)
    grid.enter_hours(turn := Turn(is_busy=False))
    [leased] = leased_months(actor=f.operator(), month=MONTH)
    assert (leased.worked_hours, turn.refusals) == (90, [])  # 9 hours on each of 20 to 29 February.


def test_a_leased_plant_works_no_more_hours_than_its_lease_has_run(market, monkeypatch):
    lease_as_the_demo_does(monkeypatch, date(2024, 2, 20))
    go(2, 21, 6)
    with pytest.raises(Refusal):
        leasing.record_month(actor=f.operator(), unit="PUANT1", month=MONTH, worked_hours=31)
    assert leasing.record_month(actor=f.operator(), unit="PUANT1", month=MONTH, worked_hours=30).worked_hours == 30
