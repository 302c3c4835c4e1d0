from markets.ancillary.operations import monitoring
from markets.ancillary.rules.recordings import Channel
from markets.ancillary.rules.services import Service
from registration.queries import register
from tests.isolation.expecting import OPERATORS, OWNER, PARTICIPANTS, SYSTEM, pages, reads, writes
from tests.isolation.scene import DELIVERY
from tests.markets.ancillary.providers import oblige


def monitor(scene):
    oblige(scene.gas, register.unit("GAS1"), Service.PRIMARY, scene.day, {3: 10}, 10_000)
    values = {Channel.FREQUENCY: [50_000] * 900, Channel.SET_POINT: [98_765] * 900, Channel.OUTPUT: [98_713] * 900}
    monitoring.record_series(
        actor=scene.owner, unit="GAS1", day=scene.day, values=values, first_hour=3, interval_seconds=4
    )
    scene.secret("98.713", OWNER | OPERATORS)
    cause = scene.secret("Gizli regülatör", OWNER | OPERATORS)
    fault = monitoring.notify_fault(
        actor=scene.owner, unit="GAS1", occurred_at=DELIVERY, phoned_at=DELIVERY, cause=cause
    )
    scene.control_fault = fault.pk


STEPS = [(DELIVERY, monitor)]
EXPECTED = [
    *pages(
        PARTICIPANTS | OPERATORS,
        "/ancillary/monitoring/?day={day} /ancillary/monitoring/recordings/?day={day} /ancillary/monitoring/faults/",
    ),
    *pages(OWNER | OPERATORS, "/ancillary/monitoring/GAS1/{day}/3/"),
    *reads(
        PARTICIPANTS | OPERATORS,
        """ancillary/monitoring/verdicts/?day={day} ancillary/monitoring/recordings/?day={day}
        ancillary/monitoring/faults/""",
    ),
    *reads(OWNER | OPERATORS, "ancillary/monitoring/hour/?unit=GAS1&day={day}&hour=3"),
    *writes(PARTICIPANTS | SYSTEM, "ancillary/monitoring/recordings/series/ ancillary/monitoring/recordings/file/"),
    *writes(
        PARTICIPANTS,
        "ancillary/monitoring/faults/",
        unit="GAS1",
        occurred_at=DELIVERY.isoformat(),
        phoned_at=DELIVERY.isoformat(),
        cause="A test",
    ),
    *writes(OWNER, "ancillary/monitoring/faults/{control_fault}/end/"),
]
