"""Consumption facilities that win their agreements through the real tenders."""

from datetime import date

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.operations import awarding, bidding, demand, tenders
from markets.ancillary.queries import demand_charges
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Step
from mms.core import calendar, clock
from mms.core.actors import Role
from tests import world
from tests.markets.ancillary import providers

RESERVE, INSTANT = Service.DEMAND_RESERVE, Service.INSTANT_DEMAND
TERMS = {
    RESERVE: {"notice_minutes": 30, "max_instructions": 2, "tolerance_percent": 10, "shortfall_fee": 300_000},
    INSTANT: {"trigger_hz": 49_800, "least_consumption_mwh": 5_000},
}


def operator():
    return world.actor(Role.SYSTEM_OPERATOR)


def facility(code, service, owner=None, **unit):
    owner = owner or world.participant(code, licence="retail")
    providers.qualify(owner, world.unit(code, owner, kind="consumption", balancing=False, **unit), service)
    return owner


def announce(service, mw=20, first=world.DAY, end=date(2025, 2, 1), **terms):
    return tenders.announce(
        actor=operator(),
        service=service,
        valid_from=first,
        valid_to=end,
        closes_at=clock.now() + calendar.MINUTE,
        need_kw=[mw * 1000],
        terms=TERMS[service] | terms,
    )


def bid(tender, owner, unit, mw, lira, annual_mwh=50_000):
    steps, terms = [Step(0, lira * 100, mw * 1000)], {"annual_consumption_mwh": annual_mwh}
    return bidding.submit_bid(actor=world.actor(owner), tender_id=tender.pk, unit=unit, steps=steps, terms=terms)


def award(tender):
    clock.move_to(tender.closes_at)
    awarding.award(actor=operator(), tender_id=tender.pk)
    return {row.unit.code: row for row in Agreement.objects.filter(award__tender=tender)}


def contract(code, service, lira, owner=None):
    """20 MW for a year from 1 February 2024."""
    owner, tender = facility(code, service, owner), announce(service)
    bid(tender, owner, code, 20, lira)
    return award(tender)[code]


def instruct(signed, starts_at, minutes=60, kw=10_000):
    ends_at = starts_at + minutes * calendar.MINUTE
    return demand.instruct(actor=operator(), agreement_id=signed.pk, starts_at=starts_at, ends_at=ends_at, called_kw=kw)


def deliver(cut, kw, minutes, **more):
    clock.move_to(max(clock.now(), cut.ends_at))
    return demand.record_delivery(
        actor=operator(), cut_id=cut.pk, baseline_kw=40_000, load_kw=40_000 - kw, minutes=minutes, **more
    )


def trip(at, mhz=49_800):
    clock.move_to(at + 15 * calendar.MINUTE)
    return demand.record_trip(actor=operator(), at=at, frequency_mhz=mhz)


def ask(signed, starts_at, hours, mw):
    return demand.request_change(
        actor=world.actor(signed.participant),
        agreement_id=signed.pk,
        starts_at=starts_at,
        ends_at=starts_at + hours * calendar.HOUR,
        reserve_kw=mw * 1000,
        reason="Kiln overhaul",
    )


def amounts(item, month=world.DAY):
    return [charge.amount_kurus for charge in demand_charges.charges(month) if charge.item == item]
