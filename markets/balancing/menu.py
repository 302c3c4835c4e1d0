"""The balancing power market in the menu and on the home page."""

from collections import Counter
from collections.abc import Iterator

from django.db.models import Count

from markets.balancing.queries.changes import outstanding_corrections, pending_changes
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.gate import gate
from markets.balancing.queries.instructions import disputes, open_instructions, unagreed
from markets.balancing.queries.published import day_prices
from markets.balancing.queries.submissions import incomplete_units, scope
from markets.balancing.rules.agreement import Verdict
from markets.balancing.views import instructions, prices
from mms.core import calendar, clock, web
from mms.core.actors import OPERATORS, USER_ROLES, Actor, Role
from mms.core.text import msg
from registration.queries import register

MENU = [
    web.Entry(web.Section.BALANCING, msg("Dispatch desk"), "balancing:desk"),
    web.Entry(web.Section.BALANCING, msg("Units and uploads"), "balancing:submissions", (Role.PARTICIPANT,)),
    web.Entry(web.Section.BALANCING, msg("Schedules and offers"), "balancing:submissions", OPERATORS),
    web.Entry(web.Section.BALANCING, msg("Schedule (KGÜP)"), "balancing:schedules", (Role.PARTICIPANT,)),
    web.Entry(web.Section.BALANCING, msg("Offers"), "balancing:offers", (Role.PARTICIPANT,)),
    web.Entry(web.Section.BALANCING, msg("Instructions"), "balancing:instructions"),
    web.Entry(web.Section.BALANCING, msg("SMP (SMF)"), "balancing:prices"),
    web.Entry(web.Section.BALANCING, msg("Changes after the gate"), "balancing:changes"),
    web.Entry(web.Section.BALANCING, msg("Malfunction fallback"), "balancing:fallback"),
]


def _todays_prices(actor: Actor) -> web.Block | None:
    today = clock.today()
    for zone in register.zones()[:1]:
        if rows := day_prices(day=today, zone=zone.code):
            return prices.price_chart(msg("Today's SMP (SMF), {zone}", zone=zone.code), rows, day=today, zone=zone.code)
    return None


def _instructions(actor: Actor) -> web.Block | None:
    if actor.role is Role.PARTICIPANT and not open_instructions(actor=actor).exists():
        return None
    return web.Live(instructions.open_instructions(actor), name="instructions")


def _missing_submissions(actor: Actor) -> Iterator[web.Task]:
    now = clock.now()
    day = calendar.day_of(now) + calendar.DAY
    times = gate(day)
    # A participant can mend this until the gate; the system operator checks after it (DUY 68(1)(b)).
    until = times.closes_at if actor.role is Role.PARTICIPANT else times.instructions_from
    if times.opens_at <= now < until and (count := incomplete_units(day, **scope(actor)).count()):
        text = msg("Units without a schedule or offers for {day}: {count}", day=day, count=count)
        yield web.Task(text, web.url("balancing:submissions", day=day))


def _to_correct(actor: Actor) -> Iterator[web.Task]:
    day = clock.today() + calendar.DAY
    requests = outstanding_corrections(actor=actor, day=day)
    if requests and clock.now() < gate(day).instructions_from:
        for row in requests.values():
            text = msg("Correct the submission of {unit}: {reason}", unit=row.unit.code, reason=row.reason)
            yield web.Task(text, web.url("balancing:submissions", day=day))


def _changes_to_decide(actor: Actor) -> Iterator[web.Task]:
    for change in pending_changes(actor=actor)[:10]:
        text = msg("Unit {unit} asks for a change on {day}", unit=change.unit.code, day=change.day)
        yield web.Task(text, web.url("balancing:change", change.pk))


def _late_prices(actor: Actor) -> Iterator[web.Task]:
    day = clock.today() + calendar.DAY
    if clock.now() >= gate(day).closes_at and not reference_prices(day):
        text = msg("{day} has no day-ahead prices, so no offers. Move the gate or take a similar day.", day=day)
        yield web.Task(text, web.url("balancing:fallback", day=day))


def _to_agree(actor: Actor) -> Iterator[web.Task]:
    for day, count in unagreed(actor=actor).order_by("day").values_list("day").annotate(Count("id")):
        text = msg("Instructions of {day} to agree or dispute: {count}", day=day, count=count)
        yield web.Task(text, web.url("balancing:agreement", day=day))


def _disputes_to_decide(actor: Actor) -> Iterator[web.Task]:
    pending = disputes(actor=actor, verdict=Verdict.PENDING)
    for day, count in Counter(pending.values_list("instruction__day", flat=True)).items():
        text = msg("Disputed instructions of {day}: {count}", day=day, count=count)
        yield web.Task(text, web.url("balancing:agreement", day=day))


PANELS = [
    web.Panel((Role.PARTICIPANT, Role.SYSTEM_OPERATOR), _instructions, order=20, wide=True),
    web.Panel(USER_ROLES, _todays_prices, order=55),
]
WAITING = [
    web.Waiting((Role.PARTICIPANT, Role.SYSTEM_OPERATOR), _missing_submissions),
    *(web.Waiting((Role.PARTICIPANT,), find) for find in (_to_correct, _to_agree)),
    *(web.Waiting((Role.SYSTEM_OPERATOR,), find) for find in (_changes_to_decide, _late_prices, _disputes_to_decide)),
]
