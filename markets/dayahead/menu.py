"""The day-ahead market in the menu and on the home page."""

from collections.abc import Iterator

from markets.dayahead.queries import orders, progress, results, zones
from markets.dayahead.rules.parameters import market_runs
from markets.dayahead.views.results import price_panel
from mms.core import calendar, clock, rulebook, web
from mms.core.actors import USER_ROLES, Actor, Role
from mms.core.text import msg
from registration.queries import register


def _for_tomorrow(actor: Actor) -> Iterator[web.Task]:
    now, day = clock.now(), clock.today() + calendar.DAY
    if actor.participant_id not in register.day_ahead_participant_ids(day):
        return
    if not market_runs(rules := rulebook.on(day)):
        return
    if progress.gate(rules).is_open(now):
        if not orders.in_force(actor=actor, day=day).exists():
            yield web.Task(msg("You have no day-ahead orders for {day}", day=day), web.url("dayahead:hourly", day=day))
    elif (
        (published := progress.publication(day))
        and now < (until := progress.objections_until(published))
        and results.current_confirmations(actor=actor, day=day).exists()
    ):
        text = msg("Check your day-ahead confirmation by {time}", time=until)
        yield web.Task(text, web.url("dayahead:confirmations", day=day))


def _limits_owed(actor: Actor) -> Iterator[web.Task]:
    day = clock.today() + calendar.DAY
    if (
        len(register.zones()) > 1
        and market_runs(rules := rulebook.on(day))
        and clock.now() < (due := zones.limits_due(rules))
        and not zones.limits_in_force(day)
    ):
        text = msg("Enter the trade limits for {day} by {time}", day=day, time=due)
        yield web.Task(text, web.url("dayahead:trade_limits", day=day))


MENU = [
    web.Entry(web.Section.DAY_AHEAD, msg("Orders"), "dayahead:orders", exists=market_runs),
    web.Entry(web.Section.DAY_AHEAD, msg("Console"), "dayahead:console", exists=market_runs),
    web.Entry(web.Section.DAY_AHEAD, msg("Results"), "dayahead:results", exists=market_runs),
    web.Entry(web.Section.DAY_AHEAD, msg("Confirmations"), "dayahead:confirmations", exists=market_runs),
    web.Entry(web.Section.DAY_AHEAD, msg("Order limits"), "dayahead:limits", exists=market_runs),
    web.Entry(web.Section.DAY_AHEAD, msg("Trade limits"), "dayahead:trade_limits", exists=market_runs),
]
PANELS = [web.Panel(USER_ROLES, price_panel, order=10, exists=market_runs)]
WAITING = [
    web.Waiting((Role.PARTICIPANT,), _for_tomorrow, exists=market_runs),
    web.Waiting((Role.SYSTEM_OPERATOR,), _limits_owed, exists=market_runs),
]
