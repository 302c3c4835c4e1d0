from registration.operations import violations
from tests.isolation.expecting import MARKET, OPERATORS, OWNER, PARTICIPANTS, READER, USERS, pages, reads, writes
from tests.isolation.scene import DELIVERY, INVOICED


def warn(scene):
    violation = scene.secret("Gizli ihlal", OWNER | OPERATORS)
    terms = {"participant": "GAS", "rule": "DUY 71/A", "occurred_on": scene.day}
    scene.warning = violations.warn(actor=scene.system, violation=violation, **terms).pk


def report(scene):
    violations.report_to_authority(actor=scene.system, warning_id=scene.warning, findings="Not remedied.")


STEPS = [(DELIVERY, warn), (INVOICED, report)]
EXPECTED = [
    *pages(USERS, "/register/participants/ /register/meters/"),
    *pages(PARTICIPANTS, "/register/company/"),
    *pages(PARTICIPANTS | OPERATORS, "/register/groups/ /register/units/ /register/warnings/"),
    *pages(
        OWNER | OPERATORS,
        """/register/participants/GAS/ /register/units/GAS1/ /register/warnings/{warning}/
        /register/warnings/{warning}/report/""",
    ),
    *pages(OWNER | OPERATORS | READER, "/register/meters/M1/"),
    *pages(OPERATORS, "/register/areas/"),
    *pages(MARKET, "/register/new-participant/ /register/new-unit/"),
    *pages(MARKET | READER, "/register/new-meter/"),
    *reads(USERS, "register/participants/ register/meters/ register/zones/ register/regions/"),
    *reads(PARTICIPANTS | OPERATORS, "register/warnings/ register/memberships/ register/units/"),
    *reads(
        OWNER | OPERATORS, "register/participants/GAS/ register/warnings/{warning}/ register/warnings/{warning}/report/"
    ),
    *reads(OWNER | OPERATORS | READER, "register/meters/M1/places/ register/meters/M1/grid/"),
    *writes(OWNER, "register/warnings/{warning}/answer/", answer="Mended"),
    *writes(OPERATORS, "register/warnings/{warning}/remedy/"),
    *writes(MARKET | READER, "register/meters/M1/places/end/ register/files/meters/"),
    *writes(
        MARKET,
        """register/participants/GAS/end/ register/participants/GAS/day-ahead/ register/memberships/GAS/end/
        register/units/GAS1/terms/ register/units/GAS1/end/ register/meters/M1/end/
        register/files/participants/ register/files/units/""",
    ),
]
