"""Frequency control's daily tenders, its providers, and their transfers."""

from collections import defaultdict
from datetime import date

from markets.ancillary.operations import agreements, bidding, certificates, reserve, tenders, transfers
from markets.ancillary.queries import obligations
from markets.ancillary.queries import reserve as queries
from markets.ancillary.queries.tenders import standing_bids
from markets.ancillary.queries.tenders import tenders as announced
from markets.ancillary.rules.parameters.qualification import IN_FORCE
from markets.ancillary.rules.services import FREQUENCY_CONTROL, KW_PER_MW, Service
from markets.ancillary.rules.tenders import Step
from mms.core import calendar, rulebook
from mms.core.rules.parameters import PRICE_CAP
from mms.sandbox.demo import cast, nature
from mms.sandbox.demo.turns import Turn

_PROVIDERS = ("GAZ", "CEVRIM", "BARAJ", "VADI", "KOMUR")
_LEVEL_MW = {Service.PRIMARY: 5, Service.SECONDARY: 10}
_PEAK = range(8, 22)
_TRANSFER_HOURS = (20, 21)


def opening(first_day: date) -> None:
    actors = cast.actors()
    operator = actors[cast.SYSTEM_OPERATOR]
    for code in _PROVIDERS:
        for service in FREQUENCY_CONTROL:
            agreements.sign(actor=operator, participant=code, service=service, valid_from=first_day)
            certificate = certificates.submit(
                actor=actors[code.lower()],
                unit=f"{code}1",
                service=service,
                capacity_kw=4 * _LEVEL_MW[service] * KW_PER_MW,
                valid_from=first_day,
                valid_to=calendar.add_months(first_day, 60),
                issuer="Örnek Muayene A.Ş.",
            )
            certificates.decide(actor=operator, certificate_id=certificate.pk, accept=True)


def tender(turn: Turn, day: date) -> None:
    """Announce and bid, unless a person has announced the day's tender. The timetable awards it."""
    operator, rules = turn.actors.get(cast.SYSTEM_OPERATOR), rulebook.on(day)
    if operator is None or not rules[IN_FORCE]:
        return
    hours = range(calendar.hours_in_day(day))
    for service, level_mw in _LEVEL_MW.items():
        found = announced(actor=operator, service=service).filter(valid_from=day).first()
        if found is None:
            with turn.attempt():
                found = tenders.announce(
                    actor=operator,
                    service=service,
                    valid_from=day,
                    closes_at=tenders.last_award_time(day) - 30 * calendar.MINUTE,
                    need_kw=[(6 if hour in _PEAK else 4) * level_mw * KW_PER_MW for hour in hours],
                )
        for company, actor in turn.companies():
            if found is None or company.code not in _PROVIDERS or standing_bids(found, actor.participant_id):
                continue
            dice, site = nature.dice("reserve", f"{service} {company.code}", day), company.sites[0]
            base = rules[PRICE_CAP] * (site.cost or 0) / 4
            steps = [
                Step(hour, round(base * markup * dice.uniform(0.9, 1.1)), level_mw * KW_PER_MW)
                for hour in hours
                for markup in (1, 1.3)
            ]
            with turn.attempt():
                unit = site.code if service is Service.SECONDARY else ""
                bidding.submit_bid(actor=actor, tender_id=found.pk, unit=unit, steps=steps)


def allocate(turn: Turn, day: date) -> dict[str, list[int]]:
    """Notify the units, transfer one hour and leave another on offer. Gives each unit's reserve in MW."""
    hours = calendar.hours_in_day(day)
    providers = [(company, actor) for company, actor in turn.companies() if company.code in _PROVIDERS]
    evening_kw = []
    for company, actor in providers:
        owed_kw = [0] * hours
        for line in queries.lines(actor=actor, service=Service.PRIMARY, day=day):
            owed_kw[line.obligation.hour] += line.obligation.reserve_kw
        evening_kw.append(min(owed_kw[hour] for hour in _TRANSFER_HOURS))
        if any(owed_kw):
            with turn.attempt():
                reserves_kw = {company.sites[0].code: owed_kw}
                reserve.notify_units(actor=actor, service=Service.PRIMARY, day=day, reserves_kw=reserves_kw)
    if any(evening_kw):
        _, giver = providers[evening_kw.index(max(evening_kw))]
        company, taker = providers[evening_kw.index(min(evening_kw))]
        with turn.attempt():
            first, _last = transfers.offer(
                actor=giver,
                service=Service.PRIMARY,
                day=day,
                first_hour=_TRANSFER_HOURS[0],
                last_hour=_TRANSFER_HOURS[1],
                volume_kw=2 * KW_PER_MW,
                price_kurus=rulebook.on(day)[PRICE_CAP] // 8,
            )
            transfers.take(actor=taker, offer_id=first.pk, unit=company.sites[0].code)
    reserves_mw: dict[str, list[int]] = defaultdict(lambda: [0] * hours)
    for row in obligations.notifications(day, day + calendar.DAY):
        for hour, kw in enumerate(row.reserve_kw):
            reserves_mw[row.unit.code][hour] += -(-kw // KW_PER_MW)
    return reserves_mw
