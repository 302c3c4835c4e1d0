"""A steelworks holds demand-side reserve and is instructed once; a cement works' relays trip once."""

from datetime import date, time

from markets.ancillary.models.tenders import Tender
from markets.ancillary.operations import awarding, bidding, certificates, demand, tenders
from markets.ancillary.queries import demand as queries
from markets.ancillary.rules.demand import SERVICES
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Status, Step
from mms.core import calendar, clock
from mms.sandbox.demo import cast
from mms.sandbox.demo.turns import Turn
from mms.sandbox.models import Simulation

AT = time(6)
_RESERVE_TERMS = {"notice_minutes": 30, "max_instructions": 40, "tolerance_percent": 10, "shortfall_fee": 500_000}
_OFFERS = (
    (Service.DEMAND_RESERVE, "isik", "CELIK", Step(0, 12_000, 20_000), _RESERVE_TERMS),
    (
        Service.INSTANT_DEMAND,
        "sanayi",
        "CIMENTO",
        Step(0, 900_000, 15_000),
        {"trigger_hz": 49_800, "least_consumption_mwh": 10_000},
    ),
)


def opening(first_day: date) -> None:
    """The tenders are for the year from the first busy day."""
    turn, since = Turn(is_busy=False), max(first_day, Simulation.objects.get().busy_from)
    operator, until = turn.actors[cast.SYSTEM_OPERATOR], since + 366 * calendar.DAY
    for service, username, unit, step, terms in _OFFERS:
        with turn.attempt():
            provider = turn.actors[username]
            certificate = certificates.submit(
                actor=provider,
                unit=unit,
                service=service,
                capacity_kw=30_000,
                issuer="Örnek Muayene A.Ş.",
                valid_from=since,
                valid_to=until,
            )
            certificates.decide(actor=operator, certificate_id=certificate.pk, accept=True)
            tender = tenders.announce(
                actor=operator,
                service=service,
                valid_from=since,
                valid_to=until,
                closes_at=calendar.day_start(since),
                need_kw=[step.volume_kw],
                terms=terms,
            )
            consumption = {"annual_consumption_mwh": 900_000}
            bidding.submit_bid(actor=provider, tender_id=tender.pk, unit=unit, steps=[step], terms=consumption)


def example(turn: Turn) -> None:
    """On the first busy day the awards, an instruction and a trip; on the second, what the instruction delivered."""
    operator, today = turn.actors.get(cast.SYSTEM_OPERATOR), clock.today()
    since = Simulation.objects.get().busy_from
    if operator is None or today > since + calendar.DAY:
        return
    if today > since:
        for cut in queries.unrecorded(actor=operator).filter(trip=None, issued_at__lte=calendar.at(since, time(7))):
            with turn.attempt():
                demand.record_delivery(actor=operator, cut_id=cut.pk, baseline_kw=210_000, load_kw=206_000, minutes=90)
        return
    for tender in Tender.objects.filter(service__in=SERVICES, valid_from=since, status=Status.OPEN):
        with turn.attempt():
            awarding.award(actor=operator, tender_id=tender.pk)
    for signed in queries.agreements(actor=operator):
        with turn.attempt():
            if signed.service == Service.DEMAND_RESERVE:
                starts_at, ends_at = calendar.at(today, time(18, 30)), calendar.at(today, time(20))
                demand.instruct(
                    actor=operator, agreement_id=signed.pk, starts_at=starts_at, ends_at=ends_at, called_kw=5_000
                )
            else:
                for cut in demand.record_trip(actor=operator, at=calendar.at(today, time(3, 20)), frequency_mhz=49_760):
                    demand.record_delivery(
                        actor=operator, cut_id=cut.pk, baseline_kw=140_000, load_kw=125_000, minutes=12
                    )
