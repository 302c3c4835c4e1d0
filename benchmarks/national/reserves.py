"""One day of frequency control: both tenders, the units that hold the reserve, and their recordings."""

from datetime import date

from benchmarks.national.cast import Cast
from markets.ancillary.operations import bidding, monitoring, reserve, tenders
from markets.ancillary.rules.recordings import Channel
from markets.ancillary.rules.services import FREQUENCY_CONTROL, Service
from markets.ancillary.rules.tenders import Step
from mms.core import calendar
from mms.core.actors import Actor, Role
from registration.queries import register
from tests import world
from tests.markets.ancillary.providers import qualify

UNITS, RESERVE_KW, SAMPLE_SECONDS = 100, 10_000, 4


def _providers(cast: Cast) -> list[tuple[str, Actor]]:
    """One unit of each company bids for primary control, so these are the first units of the first companies."""
    firsts = [(own[0], cast.actors[owner]) for owner, own in cast.plants_by_owner.items()]
    return firsts[: 1 + cast.nation.scaled(UNITS - 1)]


def _bidders(cast: Cast, service: Service) -> list[tuple[str, Actor]]:
    """The biggest company bids for secondary control only."""
    return _providers(cast)[service is Service.PRIMARY :]


def certify(cast: Cast) -> None:
    for service in FREQUENCY_CONTROL:
        for plant, actor in _bidders(cast, service):
            owner = next(code for code, each in cast.actors.items() if each is actor)
            qualify(register.participant(owner), register.unit(plant), service)


def tender(cast: Cast, day: date) -> None:
    """Each bid has two levels in every hour, and the need is met by the cheaper ones."""
    hours, operator = range(calendar.hours_in_day(day)), world.actor(Role.SYSTEM_OPERATOR)
    for service in FREQUENCY_CONTROL:
        bidders = _bidders(cast, service)
        need_kw, closes_at = [RESERVE_KW * len(bidders)] * len(hours), world.at(day - calendar.DAY, 10)
        opened = tenders.announce(actor=operator, service=service, valid_from=day, closes_at=closes_at, need_kw=need_kw)
        for place, (plant, actor) in enumerate(bidders):
            steps = [Step(hour, kurus + place, RESERVE_KW) for hour in hours for kurus in (50_000, 90_000)]
            unit = plant if service is Service.SECONDARY else ""
            bidding.submit_bid(actor=actor, tender_id=opened.pk, steps=steps, unit=unit)


def name_units(cast: Cast, day: date) -> None:
    for plant, actor in _bidders(cast, Service.PRIMARY):
        reserves_kw = {plant: [RESERVE_KW] * calendar.hours_in_day(day)}
        reserve.notify_units(actor=actor, service=Service.PRIMARY, day=day, reserves_kw=reserves_kw)


def record(cast: Cast, day: date) -> None:
    """Every unit holds its set point, but for ten minutes of the first hour."""
    count, lapse = calendar.hours_in_day(day) * 3600 // SAMPLE_SECONDS, 600 // SAMPLE_SECONDS
    values = {
        Channel.FREQUENCY: [50_000] * count,
        Channel.SET_POINT: [64_000] * count,
        Channel.OUTPUT: [50_000] * lapse + [64_000] * (count - lapse),
    }
    for plant, actor in _providers(cast):
        monitoring.record_series(actor=actor, unit=plant, day=day, values=values, interval_seconds=SAMPLE_SECONDS)
