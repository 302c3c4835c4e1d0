"""A new sandbox: the register, and the history that leads up to its opening morning."""

from collections.abc import Callable
from datetime import date, datetime, time
from functools import partial
from pathlib import Path

from markets.dayahead import books
from markets.dayahead.operations import enter_book, set_order_limits
from markets.dayahead.rules.own_limits import Limits
from markets.dayahead.rules.parameters import market_runs
from mms import opening
from mms.auditing.operations import request_audit
from mms.auditing.rules import recent_days
from mms.core import announcements, calendar, clock, contacts, notices, rulebook, tables, timetable
from mms.core.actors import Actor, Role
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import msg
from mms.sandbox import history, queries
from mms.sandbox.demo import (
    ancillary,
    cast,
    collateral,
    defaulting,
    joining,
    metering,
    objecting,
    receipts,
    rule_values,
    switching,
)
from mms.sandbox.models import Simulation
from registration.operations import areas, groups, meters, participants, units, users, violations
from registration.queries import register
from registration.rules.kinds import Connection, UnitKind
from settlement.billing.operations.issuer import set_issuer
from settlement.collateral.rules.parameters import IN_FORCE as COLLATERAL_IN_FORCE

OPENS_AT = time(10)
INVOICE_DAY = 15
CORRECTION_DAY = 8
REGION = "ORNEK"
TRANSFORMER_LOSS_E8 = 400_000


def populate(
    *, day: date | None, book: Path | None, on_progress: Callable[[str], None], history_days: int | None = None
) -> None:
    """Open on `day` with its history played; with a `book`, on the morning before `day` with no history."""
    if day:
        history.check_opening(day, with_book=bool(book))
    if book and day:
        first_day, opens_at = day, calendar.at(day - calendar.DAY, OPENS_AT)
    else:
        day = day or _latest_invoiced_day()
        first_day, opens_at = history.first_day(day, history_days), calendar.at(day, OPENS_AT)
    with clock.frozen(calendar.day_start(first_day - 2 * calendar.DAY)):
        on_progress(f"Registering {len(cast.COMPANIES)} invented companies…")
        operator = opening.open_market(first_day=first_day, operator=cast.MARKET_OPERATOR, password=None).actor
        _register(operator, first_day)
        tomorrow = rulebook.on(calendar.day_of(opens_at) + calendar.DAY)
        collateral.lodge_examples(operator)
        rule_values.enter_examples(operator, first_day)
        joining.agree(operator)
        _name_contacts()
        if book:
            on_progress(f"Submitting the orders of {book.name}…")
            _submit_book(operator, book, first_day)
        elif market_runs(tomorrow):
            _set_limits()
        Simulation.objects.create(id=1, busy_from=calendar.day_of(opens_at) - calendar.DAY)
        if book:
            timetable.play_until(opens_at)
        else:
            ancillary.prepare(first_day, until=tomorrow.day)
            _play_history(operator, first_day, opens_at, on_progress)
            _leave_work(operator, first_day)
    mark_history_read()
    clock.move_to(opens_at)


def mark_history_read() -> None:
    """The invented people have read their notices, so that the first unread one is news to whoever plays them."""
    for user in queries.users():
        notices.mark_read(actor=user.actor)


def request_first_audit() -> None:
    """Of the last week. A worker takes it up once the sandbox is running, so it does not hold up the start."""
    first_day, last_day = recent_days(clock.today())
    request_audit(actor=cast.actors()[cast.MARKET_OPERATOR], first_day=first_day, last_day=last_day)


def _latest_invoiced_day() -> date:
    """Today, unless last month's invoices are not yet out: then the day on which the month before was invoiced."""
    today = calendar.day_of(clock.real_now())
    return today if today.day >= INVOICE_DAY else calendar.add_months(today, -1).replace(day=INVOICE_DAY)


def _play_history(operator: Actor, first_day: date, opens_at: datetime, on_progress: Callable[[str], None]) -> None:
    """The timetable has the invented people do their daily work. What happens only once is done in between."""
    day = calendar.day_of(opens_at)
    month = calendar.month_of(day)
    episodes = defaulting.episodes(operator, first_day=first_day, opening_day=day)
    for week in calendar.days(first_day, day)[::7]:
        episodes.append((calendar.day_start(week), partial(on_progress, f"Playing the market from {week}…")))
    if month >= first_day:
        episodes.append((calendar.day_start(month), partial(switching.apply_for_examples, REGION)))
    if month > first_day and day.day >= CORRECTION_DAY:
        corrected_at = calendar.day_start(month.replace(day=CORRECTION_DAY))
        episodes.append((corrected_at, partial(metering.correct_an_evening, month - calendar.DAY)))
    for at, deed in sorted(episodes, key=lambda episode: episode[0]):
        timetable.play_until(at)
        deed()
    timetable.play_until(opens_at)


def _leave_work(operator: Actor, first_day: date) -> None:
    """Something for each role to decide on its first morning."""
    _warn(first_day)
    if rulebook.on(clock.today())[COLLATERAL_IN_FORCE]:
        collateral.call_one(operator)
    receipts.report_unidentified()
    joining.apply_to_join()
    joining.apply_for_units()
    objecting.object_to_an_hour(REGION)
    objecting.dispute_an_instruction()
    _announce(operator)


def _register(operator: Actor, first_day: date) -> None:
    areas.add_region(actor=operator, code=REGION, name="Örnek Bölge")
    set_issuer(actor=operator, name="Örnek Piyasa İşletmecisi A.Ş.", address="Örnek Mahallesi 1, İstanbul")
    users.create_user(actor=operator, username=cast.SYSTEM_OPERATOR, role=Role.SYSTEM_OPERATOR, password=None)
    users.create_user(actor=operator, username="bank", role=Role.BANK, password=None)
    users.create_user(actor=operator, username=cast.METER_READER, role=Role.METER_READER, password=None, region=REGION)
    for number, company in enumerate(cast.COMPANIES, 2):
        participants.register_participant(
            actor=operator,
            code=company.code,
            name=company.name,
            licence=company.licence,
            address=f"Örnek Mahallesi {number}, Ankara",
            day_ahead=company.day_ahead,
            valid_from=first_day,
        )
        users.create_user(
            actor=operator, username=company.username, role=Role.PARTICIPANT, password=None, participant=company.code
        )
        for site in company.sites:
            _register_site(operator, company, site, first_day)
    for company in cast.COMPANIES:
        if company.leader:
            groups.join_group(actor=operator, member=company.code, leader=company.leader, valid_from=first_day)
    for site in cast.SITES:
        if site.inside:
            meters.place_meter(actor=operator, code=site.meter, unit=site.inside, sign=-1, valid_from=first_day)
    metering.open_households(operator, region=REGION, first_day=first_day)


def _register_site(operator: Actor, company: cast.Company, site: cast.Site, first_day: date) -> None:
    units.register_unit(
        actor=operator,
        code=site.code,
        name=site.name,
        participant=company.code,
        kind=UnitKind.GENERATION if site.fuel else UnitKind.CONSUMPTION,
        connection=Connection.DISTRIBUTION if site.inside else Connection.TRANSMISSION,
        fuel=site.fuel,
        capacity_kw=site.mw * 1000,
        is_balancing=site.is_dispatchable,
        valid_from=first_day,
    )
    loss = TRANSFORMER_LOSS_E8 if site.is_dispatchable else 0
    meters.register_meter(actor=operator, code=site.meter, region=REGION, valid_from=first_day)
    meters.place_meter(actor=operator, code=site.meter, unit=site.code, transformer_loss_e8=loss, valid_from=first_day)
    if not site.inside:
        meters.set_grid(actor=operator, code=site.meter, in_grid=True, transformer_loss_e8=loss, valid_from=first_day)


def _name_contacts() -> None:
    parties = (actor for actor in cast.actors().values() if actor.role in contacts.PARTIES)
    for number, actor in enumerate(parties):
        contacts.add(actor=actor, name="Örnek Nöbet Masası", phone=f"+90 312 000 00 {number:02d}")


def _set_limits() -> None:
    """The trading company guards against a slip of the finger: at most 500 MWh an hour, either way."""
    set_order_limits(actor=cast.actors()["kopru"], limits=Limits(max_buy_lots=5000, max_sell_lots=5000))


def _warn(first_day: date) -> None:
    violations.warn(
        actor=cast.actors()[cast.SYSTEM_OPERATOR],
        participant="RUZGAR",
        rule="DUY 71/A",
        violation=msg("An example: turbines were out of service, and the lower available capacity was not notified."),
        occurred_on=max(first_day, clock.today() - calendar.DAY),
    )


def _announce(operator: Actor) -> None:
    announcements.publish(
        actor=operator,
        title="An example: maintenance on Sunday night",
        text="If you cannot reach the system, call the emergency contact.",
        title_tr="Örnek: pazar gecesi bakım",
        text_tr="Sisteme ulaşamazsanız acil durum irtibat kişisini arayın.",
        last_day=clock.today() + 2 * calendar.DAY,
    )


def _submit_book(operator: Actor, path: Path, day: date) -> None:
    rules = rulebook.on(day)
    book = books.read_book(tables.Source.from_path(path), floor_kurus=rules[PRICE_FLOOR], cap_kurus=rules[PRICE_CAP])
    enter_book(actor=operator, day=day, book=book, participant_ids=sorted(register.day_ahead_participant_ids(day)))
