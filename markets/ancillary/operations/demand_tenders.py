"""How demand-side reserve and instant demand control are tendered (ASR 31/B–31/E, 33–36)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from markets.ancillary.models.tenders import Award, Tender
from markets.ancillary.operations import agreements
from markets.ancillary.operations.tender_kinds import TenderKind, Term
from markets.ancillary.queries import qualification
from markets.ancillary.rules import demand as rules
from markets.ancillary.rules.parameters.demand import LEAST_CONSUMPTION
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Pricing, Step
from mms.core import rulebook
from mms.core.actors import Actor
from mms.core.errors import Problem
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.rules.kinds import Connection, UnitKind

_CONSUMPTION = Term("annual_consumption_mwh", msg("Consumption in the last year"), unit="MWh")


def _check_bid(tender: Tender, row: UnitRegistration, _: Sequence[Step], terms: Mapping[str, int]) -> Iterator[Problem]:
    service, least_mwh = Service(tender.service), tender.terms.get("least_consumption_mwh", 0)
    article = "ASR 31/A(2)" if service is Service.DEMAND_RESERVE else "ASR 32"
    if service is Service.DEMAND_RESERVE:
        least_mwh = rulebook.on(tender.valid_from)[LEAST_CONSUMPTION]
    if (row.unit.kind, row.unit.connection) != (UnitKind.CONSUMPTION, Connection.TRANSMISSION):
        yield Problem(
            msg("Only a consumption facility on the transmission system may bid."), article, {"field": "unit"}
        )
    yield from rules.consumption_problems(annual_mwh=terms[_CONSUMPTION.key], least_mwh=least_mwh, article=article)
    if qualification.agreements_during(service, tender.valid_from, tender.valid_to).filter(unit=row.unit).exists():
        message = msg("{unit} already has an agreement for some of this period.", unit=row.unit.code)
        yield Problem(message, place={"field": "unit"})


def _check_instant_tender(valid_from: date, valid_to: date, terms: Mapping[str, int]) -> Iterator[Problem]:
    yield from rules.duration_problems(rules=rulebook.on(valid_from), valid_from=valid_from, valid_to=valid_to)
    if "trigger_hz" in terms:
        yield from rules.frequency_problems(terms["trigger_hz"], "trigger_hz")


def _sign(actor: Actor, tender: Tender, awards: list[Award]) -> None:
    for won in awards:
        assert won.unit is not None
        agreements.sign(
            actor=actor,
            participant=won.participant.code,
            service=Service(tender.service),
            valid_from=tender.valid_from,
            valid_to=tender.valid_to,
            unit=won.unit.code,
            reference=tender.title,
            reserve_kw=won.volumes_kw[0],
            price_kurus=won.prices_kurus[0],
            award=won,
        )


TENDER_KINDS = [
    TenderKind(
        Service.DEMAND_RESERVE,
        "ASR 31/C",
        tender_terms=(
            Term("notice_minutes", msg("Notice of an instruction"), unit="min"),
            Term("max_instructions", msg("Most instructions to a facility")),
            Term("tolerance_percent", msg("Shortfall tolerated"), unit="%"),
            Term("shortfall_fee", msg("Non-performance fee"), 2, "TL/MWh"),
        ),
        bid_terms=(_CONSUMPTION,),
        check_tender=lambda first, end, terms: rules.reserve_tender_problems(terms),
        check_bid=_check_bid,
        after_award=_sign,
    ),
    TenderKind(
        Service.INSTANT_DEMAND,
        "ASR 34",
        pricing=Pricing.AS_BID,
        price_unit="TL/MWh",
        divisible=False,
        tender_terms=(
            Term("trigger_hz", msg("Frequency at which the relays open"), 3, "Hz"),
            Term("least_consumption_mwh", msg("Annual consumption to exceed"), unit="MWh"),
        ),
        bid_terms=(_CONSUMPTION,),
        check_tender=_check_instant_tender,
        check_bid=_check_bid,
        after_award=_sign,
    ),
]
