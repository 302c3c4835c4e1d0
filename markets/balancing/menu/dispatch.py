"""The balancing power market in the menu and on the home page."""

from collections.abc import Iterator

from markets.balancing.queries.gate import gate
from markets.balancing.queries.instructions import open_instructions
from markets.balancing.queries.published import day_prices
from markets.balancing.queries.submissions import unit_statuses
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
    return web.Live(
        instructions.open_instructions(actor), seconds=1 if actor.role is Role.PARTICIPANT else 5, name="instructions"
    )


def _missing_submissions(actor: Actor) -> Iterator[web.Task]:
    now = clock.now()
    day = calendar.day_of(now) + calendar.DAY
    times = gate(day)
    # A participant can mend this until the gate; the system operator checks after it (DUY 68(1)(b)).
    until = times.closes_at if actor.role is Role.PARTICIPANT else times.instructions_from
    if times.opens_at <= now < until and (count := sum(not s.is_complete for s in unit_statuses(actor=actor, day=day))):
        text = msg("Units without a schedule or offers for {day}: {count}", day=day, count=count)
        yield web.Task(text, web.url("balancing:submissions", day=day))


PANELS = [
    web.Panel((Role.PARTICIPANT, Role.SYSTEM_OPERATOR), _instructions, order=20, wide=True),
    web.Panel(USER_ROLES, _todays_prices, order=55),
]
WAITING = [web.Waiting((Role.PARTICIPANT, Role.SYSTEM_OPERATOR), _missing_submissions)]
