"""The undisturbed run: a small market of February 2024's last day, played in one process up to its invoices.

It is a sandbox without a simulation, so its clock can be moved and no invented people act. On the way, its rows
are copied before each stage, for a test to play that stage again on real processes.
"""

import pickle
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import psycopg
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.test import Client

from markets.dayahead.rules.kinds import Step
from mms.core import calendar, clock, timetable
from mms.core.actors import Role
from mms.core.models import Run
from registration.models import User
from settlement.billing.operations.advances import ADVANCE_EVENT
from settlement.billing.operations.invoices import ISSUE_EVENT
from settlement.statements.rules.deadlines import FINAL
from tests import world
from tests.commands.serving import token_of
from tests.faults import outcome, snapshots
from tests.markets.dayahead import trading
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import DAY, EVE, MONTH

NEXT_DAY = DAY + calendar.DAY
RACERS = ("R1", "R2", "R3", "R4")
MORNING = world.at(EVE, 11, 35)
TWO_DAYS_LATER = MORNING + 2 * calendar.DAY

# A late step counts deadlines from the day on which it runs, and its notices name them.
COUNTED_FROM_THE_NOTICE = ("due_at", "body")


@dataclass(frozen=True)
class Stage:
    """`event` is its main step, which has written to the table `written` when it comes to `unwritten`."""

    name: str
    event: str
    written: str
    unwritten: str
    start: datetime
    due_at: datetime
    times: list[datetime]
    outcome: dict


@dataclass(frozen=True)
class Story:
    stages: dict[str, Stage]
    tokens: dict[str, str]
    session: str
    gate_closes_at: datetime
    after_two_days: dict
    due_times: list[datetime]


def write(path):
    connection.cursor().execute("SET synchronous_commit = off")  # Only this session, which nothing will disturb.
    call_command("migrate", verbosity=0)
    with clock.frozen(MORNING):
        Path(path).write_bytes(pickle.dumps(_play()))


def _play():
    def stage(name, event, day, written, unwritten, *, end=None, deed=lambda: None):
        due_at = timetable.due_at(event, day)
        timetable.play_until(start := MORNING if name == "auction" else due_at - 25 * calendar.MINUTE)
        with psycopg.connect(settings.DATABASE_URL) as copier:
            snapshots.take(copier, name)
        deed()
        timetable.play_until(end or due_at)
        times = sorted(set(Run.objects.filter(due_at__gt=start).values_list("due_at", flat=True)))
        return Stage(name, event, written, unwritten, start, due_at, times, _outcome())

    def buy():
        trading.submit(actors["TOWN"], *trading.flat(980), day=DAY)
        trading.submit(actors["TOWN"], trading.curve(3, (0, 50), (trading.CAP, 50)), day=NEXT_DAY)

    actors = _open()
    tokens = {name: token_of(actor) for name, actor in actors.items()}
    (browser := Client()).force_login(User.objects.get(pk=actors["TOWN"].user_id))
    end = timetable.due_at(ADVANCE_EVENT, DAY)
    stages = [stage("auction", Step.CLEAR.value, DAY, "dayahead_auction", "dayahead_confirmation", end=end, deed=buy)]
    timetable.play_until(TWO_DAYS_LATER)
    after_two_days = _outcome(but=COUNTED_FROM_THE_NOTICE)
    leap_day.read_meters()
    leap_day.enter_fee()
    stages.append(stage("settlement", FINAL, MONTH, "statements_line", "statements_position"))
    stages.append(stage("invoicing", ISSUE_EVENT, MONTH, "billing_invoice", "billing_posting"))
    return Story(
        stages={each.name: each for each in stages},
        tokens=tokens,
        session=browser.cookies[settings.SESSION_COOKIE_NAME].value,
        gate_closes_at=timetable.due_at(Step.CLOSE_GATE, DAY),
        after_two_days=after_two_days,
        due_times=list(Run.objects.values_list("due_at", flat=True)),
    )


def _open():
    """GAS offers a lot for each lira. TOWN has yet to order, and the racers order only in the race."""
    world.open_market(DAY)
    companies = {code: world.participant(code, licence="retail") for code in ("TOWN", *RACERS)}
    gas, town = world.participant("GAS"), companies["TOWN"]
    shop = world.participant("SHOP", licence="retail", day_ahead=False, leader=town)
    world.meter("M1", world.unit("GAS1", gas, mw=200))
    world.meter("M2", world.unit("CITY", town, kind="consumption", balancing=False))
    world.meter("M3", world.unit("MALL", shop, kind="consumption", balancing=False))
    for day in (DAY, NEXT_DAY):
        trading.submit(world.actor(gas), *trading.a_lot_per_lira(), day=day)
    return {name: world.actor(who) for name, who in (companies | {"operator": Role.MARKET_OPERATOR}).items()}


def _outcome(**options):
    with psycopg.connect(settings.DATABASE_URL) as reader:
        return outcome.read(reader, **options)
