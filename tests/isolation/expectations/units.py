from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from registration.operations import balancing_units, unit_applications
from registration.rules.kinds import Connection, UnitKind
from registration.rules.units import Technical, needed_papers
from tests.isolation.expecting import (
    MARKET,
    OPERATORS,
    OWNER,
    PARTICIPANTS,
    READER,
    SYSTEM,
    pages,
    reads,
    writes,
)
from tests.isolation.scene import INVOICED

APRIL = date(2024, 4, 1)


def apply(scene):
    def pdf(text, known_to):
        return SimpleUploadedFile("paper.pdf", f"%PDF-1.4 {scene.secret(text, known_to)}".encode())

    scene.unit_application = unit_applications.apply(
        actor=scene.owner,
        code="NEW1",
        name=scene.secret("Gizli fabrika", OWNER | MARKET),
        kind=UnitKind.CONSUMPTION,
        connection=Connection.TRANSMISSION,
        capacity_kw=5000,
        valid_from=APRIL,
        papers={paper: pdf("Gizli şema", OWNER | MARKET) for paper in needed_papers(UnitKind.CONSUMPTION)},
    ).pk
    technical, report = Technical(10_000, 2000, 3000, 5, 60, 30), pdf("Gizli rapor", OWNER | OPERATORS)
    scene.balancing = balancing_units.apply(
        actor=scene.owner, unit="GAS1", valid_from=APRIL, technical=technical, document=report
    ).pk


STEPS = [(INVOICED, apply)]
EXPECTED = [
    *pages(PARTICIPANTS | MARKET, "/register/unit-applications/"),
    *pages(
        OWNER | MARKET,
        """/register/unit-applications/{unit_application}/
        /register/unit-applications/{unit_application}/documents/diagram/""",
    ),
    *pages(PARTICIPANTS | OPERATORS, "/register/balancing-applications/"),
    *pages(
        OWNER | OPERATORS,
        """/register/balancing-applications/{balancing}/
        /register/balancing-applications/{balancing}/document/""",
    ),
    *reads(PARTICIPANTS | MARKET, "register/unit-applications/"),
    *reads(OWNER | MARKET, "register/unit-applications/{unit_application}/documents/diagram/"),
    *reads(PARTICIPANTS | OPERATORS, "register/balancing-applications/ register/units/GAS1/shares/"),
    *reads(
        OWNER | OPERATORS,
        """register/balancing-applications/{balancing}/document/
        register/units/GAS1/technical-parameters/""",
    ),
    *reads(OWNER | OPERATORS | READER, "register/meters/M1/tests/"),
    *writes(
        OWNER,
        """register/unit-applications/{unit_application}/withdraw/
        register/unit-applications/{unit_application}/countersign/
        register/balancing-applications/{balancing}/withdraw/""",
    ),
    *writes(MARKET, "register/unit-applications/{unit_application}/refuse/", reason="No"),
    *writes(MARKET, "register/unit-applications/{unit_application}/complete/"),
    *writes(
        SYSTEM,
        """register/balancing-applications/{balancing}/approve/
        register/balancing-applications/{balancing}/refuse/""",
    ),
    *writes(READER, "register/tested-meters/"),
]
