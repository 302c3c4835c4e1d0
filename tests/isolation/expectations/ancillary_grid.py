from datetime import date

from markets.ancillary.operations import agreements, black_start, leasing, reactive, tenders
from markets.ancillary.rules.black_start import Finding
from markets.ancillary.rules.leasing import Plant
from markets.ancillary.rules.reactive import Mode
from markets.ancillary.rules.services import Service
from registration.rules.kinds import Fuel
from tests import world
from tests.isolation.expecting import OPERATORS, OWNER, PARTICIPANTS, SYSTEM, pages, reads, writes
from tests.isolation.scene import DELIVERY

READERS = PARTICIPANTS | OPERATORS
MAY = date(2024, 5, 1)


def serve(scene):
    unit = {"actor": scene.system, "unit": "GAS1"}
    for service in (Service.REACTIVE, Service.BLACK_START):
        agreements.sign(**unit, participant="GAS", service=service, valid_from=scene.day)
    period = {"starts_at": world.at(scene.day, 12), "ends_at": world.at(scene.day, 13)}
    issued = reactive.instruct(**unit, mode=Mode.GENERATOR, target_e3=43_219, tolerance_e3=2_000, **period)
    scene.reactive_instruction = issued.pk
    scene.secret("43.219", OWNER | OPERATORS)
    details = scene.secret("Started from its diesel set", OWNER | OPERATORS)
    black_start.record_finding(**unit, day=scene.day, finding=Finding.RESTORED, details=details)
    scene.leasing_tender = tenders.announce(
        actor=scene.system,
        service=Service.LEASING,
        valid_from=MAY,
        closes_at=world.at(MAY, 0),
        need_kw=[50_000],
        terms={"energy_weight": 5_000},
    ).pk
    tender = {"actor": scene.system, "tender_id": scene.leasing_tender}
    leasing.state_need(**tender, probability_e8=2, target_e8=1, study="A study.")
    leasing.admit_technology(**tender, fuel=Fuel.GAS, hours=[90] * 12)
    scene.prequalification = leasing.apply(
        actor=scene.owner,
        tender_id=scene.leasing_tender,
        unit="GAS1",
        plant=Plant.EXISTING,
        capacity_kw=50_000,
        features=scene.secret("A turbine of the third series", OWNER | OPERATORS),
    ).pk


def _under(prefix, names, query=""):
    return " ".join(f"{prefix}{name}/{query}" for name in names.split())


_MONTH, _TENDER = "?month={month}", "ancillary/leasing/tenders/{leasing_tender}/"

STEPS = [(DELIVERY, serve)]
EXPECTED = [
    *pages(READERS, _under("/ancillary/", "reactive reactive/monitoring black-start leasing", _MONTH)),
    *pages(READERS, f"/{_TENDER}"),
    *reads(READERS, _under("ancillary/reactive/", "instructions hours standings charges", _MONTH)),
    *reads(READERS, _under("ancillary/", "black-start/findings black-start/charges", _MONTH)),
    *reads(READERS, _under("ancillary/leasing/", "months charges", _MONTH)),
    *reads(READERS, _under(_TENDER, "need technologies applications ranking") + " ancillary/reactive/breaches/"),
    *writes(
        SYSTEM, _under("ancillary/reactive/", "withdrawals/file usage-fees instructions/{reactive_instruction}/end")
    ),
    *writes(PARTICIPANTS | SYSTEM, "ancillary/reactive/records/file/ ancillary/black-start/uses/"),
    *writes(
        SYSTEM,
        "ancillary/reactive/instructions/",
        unit="GAS1",
        mode="generator",
        target="1",
        tolerance="1",
        starts_at="2024-05-01T10:00",
        ends_at="2024-05-01T11:00",
    ),
    *writes(SYSTEM, "ancillary/reactive/breaches/", month="2024-02"),
    *writes(
        SYSTEM, "ancillary/black-start/findings/", unit="GAS1", day="2024-02-29", finding="restored", details="Seen."
    ),
    *writes(SYSTEM, f"{_TENDER}need/", probability_percent="4", target_percent="2", study="A study."),
    *writes(SYSTEM, f"{_TENDER}technologies/", fuel="hydro", hours=[1] * 12),
    *writes(PARTICIPANTS, f"{_TENDER}applications/", unit="GAS1", plant="new", capacity_mw="1", features="New."),
    *writes(SYSTEM, "ancillary/leasing/applications/{prequalification}/decide/"),
    *writes(SYSTEM, "ancillary/leasing/months/", unit="GAS1", month="2024-02", worked_hours=1),
]
