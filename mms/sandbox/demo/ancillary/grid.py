"""Leasing, reactive power and black start: agreements from the first day, and an example of each at work."""

from datetime import date, time
from decimal import Decimal

from markets.ancillary.models.grid import ReactiveInstruction, ReactiveRecord
from markets.ancillary.operations import (
    agreements,
    awarding,
    bidding,
    black_start,
    certificates,
    leasing,
    reactive,
    tenders,
)
from markets.ancillary.queries import leasing as leases
from markets.ancillary.rules.black_start import Finding
from markets.ancillary.rules.leasing import Plant
from markets.ancillary.rules.parameters.grid import COMPENSATION_COEFFICIENT
from markets.ancillary.rules.reactive import Mode
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Step
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import msg
from mms.sandbox.demo import cast
from mms.sandbox.demo.turns import Turn
from mms.sandbox.demo.wording import example_source, typed
from registration.rules.kinds import Fuel

AT = time(3)
_HOURS = range(4, 7)
_HOURS_A_DAY = 9
_AGREEMENTS = (("VADI", Service.REACTIVE, 0), ("BARAJ", Service.BLACK_START, 9_000_000))
"""The provider, the service and its monthly fee in kuruş."""
_LEASE_TITLE = "Örnek Trakya 150 MW"


def opening(first_day: date) -> None:
    turn = Turn(is_busy=False)
    rulebook.enter_value(
        actor=turn.actors[cast.MARKET_OPERATOR],
        parameter=COMPENSATION_COEFFICIENT,
        first_day=first_day,
        value=Decimal("0.1"),
        source=example_source(),
    )
    with turn.attempt():
        _lease(turn, turn.actors[cast.SYSTEM_OPERATOR], first_day)


def agree(turn: Turn, first_day: date) -> None:
    """Each plant brings its certificate, and the system operator records the agreement (ASR 41, 49)."""
    operator = turn.actors[cast.SYSTEM_OPERATOR]
    for code, service, fee_kurus in _AGREEMENTS:
        certificate = certificates.submit(
            actor=turn.actors[code.lower()],
            unit=f"{code}1",
            service=service,
            capacity_kw=80_000,
            valid_from=first_day,
            valid_to=calendar.add_months(first_day, 60),
            issuer="Örnek Muayene A.Ş.",
        )
        certificates.decide(actor=operator, certificate_id=certificate.pk, accept=True)
        agreements.sign(
            actor=operator,
            participant=code,
            service=service,
            unit=f"{code}1",
            valid_from=first_day,
            reference=f"ORNEK-{code}-{first_day.year}",
            price_kurus=fee_kurus,
        )


def enter_hours(turn: Turn) -> None:
    """The hours that the plant has worked on the leased days of yesterday's month, unless they are entered."""
    if (operator := turn.actors.get(cast.SYSTEM_OPERATOR)) is None:
        return
    today = clock.today()
    month = calendar.month_of(today - calendar.DAY)
    for each in leases.leased_months(actor=operator, month=month):
        if each.worked_hours is None and each.lease.unit.code == "PUANT1":
            days = sum(map(each.lease.agreement.holds_on, calendar.days(month, today)))
            with turn.attempt():
                leasing.record_month(actor=operator, unit="PUANT1", month=month, worked_hours=_HOURS_A_DAY * days)


def example(turn: Turn) -> None:
    if not {cast.SYSTEM_OPERATOR, "vadi", "baraj"} <= turn.actors.keys():
        return
    operator, today = turn.actors[cast.SYSTEM_OPERATOR], clock.today()
    instruction = ReactiveInstruction.objects.order_by("id").first()
    if instruction is None:
        for begin in (_instruct, _restore):
            with turn.attempt():
                begin(turn, operator, today)
    elif calendar.day_of(instruction.starts_at) == today - calendar.DAY and not ReactiveRecord.objects.exists():
        with turn.attempt():
            _record(turn, operator, today - calendar.DAY)
        enter_hours(turn)


def _instruct(turn: Turn, operator: Actor, day: date) -> None:
    reactive.instruct(
        actor=operator,
        unit="VADI1",
        mode=Mode.COMPENSATOR,
        target_e3=-80_000,
        tolerance_e3=4_000,
        starts_at=calendar.hour_start(day, _HOURS.start),
        ends_at=calendar.hour_start(day, _HOURS.stop),
    )


def _record(turn: Turn, operator: Actor, day: date) -> None:
    """The unit drifts out of its band for the last quarter of an hour, and loses that hour."""
    start, minutes = calendar.hour_start(day, _HOURS.start), 60 * len(_HOURS)
    samples = [
        reactive.Sample(start + n * calendar.MINUTE, 402_000, -79_000 if n < minutes - 15 else -61_000)
        for n in range(minutes)
    ]
    reactive.record_day(actor=turn.actors["vadi"], unit="VADI1", day=day, samples=samples)
    reactive.record_compensation(
        actor=operator,
        unit="VADI1",
        month=calendar.month_of(day),
        withdrawn_wh={(day, hour): 2_400_000 for hour in _HOURS},
        usage_fee_kurus=185_000,
    )


def _restore(turn: Turn, operator: Actor, day: date) -> None:
    details = typed(msg("The plant started from its diesel set and energised the line."))
    black_start.record_finding(actor=operator, unit="BARAJ1", day=day, finding=Finding.RESTORED, details=details)
    black_start.declare_use(actor=turn.actors["baraj"], unit="BARAJ1", day=day, fuel_e3=420_000, fuel_price_kurus=4_450)


def _lease(turn: Turn, operator: Actor, first: date) -> None:
    """The energy price is the market's cap, so that the winner's balancing offers stay within it."""
    end, rules = calendar.add_months(first, 12), rulebook.on(first)
    cap = max(rules.on(each)[PRICE_CAP] for each in calendar.days(first, end))
    tender = tenders.announce(
        actor=operator,
        service=Service.LEASING,
        title=_LEASE_TITLE,
        region="Örnek Trakya",
        valid_from=first,
        valid_to=end,
        closes_at=clock.now() + calendar.MINUTE,
        need_kw=[150_000],
        terms={"energy_weight": 2_500},
    )
    study = typed(msg("With one line out, the region falls 150 MW short of the expected peak."))
    leasing.state_need(actor=operator, tender_id=tender.pk, probability_e8=4_200_000, target_e8=2_000_000, study=study)
    leasing.admit_technology(actor=operator, tender_id=tender.pk, fuel=Fuel.GAS, hours=[120] * 12)
    for name, annual_kurus in (("puant", 5_400_000_000), ("cevrim", 6_600_000_000)):
        bidder, unit = turn.actors[name], f"{name.upper()}1"
        application = leasing.apply(
            actor=bidder,
            tender_id=tender.pk,
            unit=unit,
            plant=Plant.EXISTING,
            capacity_kw=150_000,
            features=typed(msg("One gas turbine, at full load in 20 minutes.")),
        )
        leasing.decide(actor=operator, application_id=application.pk, is_qualified=True)
        terms = {"annual_price": annual_kurus}
        bidding.submit_bid(actor=bidder, tender_id=tender.pk, unit=unit, steps=[Step(0, cap, 150_000)], terms=terms)
    with clock.frozen(tender.closes_at):
        awarding.award(actor=operator, tender_id=tender.pk)
