from markets.ancillary.models.agreements import Agreement
from markets.ancillary.models.demand import LoadCut, VolumeChange
from registration.models import Unit
from tests import world
from tests.isolation.expecting import OPERATORS, OWNER, PARTICIPANTS, SYSTEM, pages, reads, writes
from tests.isolation.scene import DAY, DELIVERY


def instruct(scene):
    """Written directly, since the owner has no consumption facility to win a tender with."""
    unit = Unit.objects.get(code="GAS1")
    signed = Agreement.objects.create(
        participant=scene.gas, unit=unit, service="demand_reserve", valid_from=DAY, reserve_kw=9_000
    )
    span = {"agreement": signed, "starts_at": world.at(DAY, 12), "ends_at": world.at(DAY, 13)}
    scene.load_cut = LoadCut.objects.create(unit=unit, issued_at=DELIVERY, called_kw=5_000, **span).pk
    reason = scene.secret("The third furnace is relined", OWNER | OPERATORS)
    scene.volume_change = VolumeChange.objects.create(reserve_kw=6_000, reason=reason, requested_at=DELIVERY, **span).pk


STEPS = [(DELIVERY, instruct)]
EXPECTED = [
    *pages(PARTICIPANTS | OPERATORS, "/ancillary/demand/ /ancillary/demand/volumes/ /ancillary/demand/amounts/"),
    *pages(OWNER | OPERATORS, "/ancillary/demand/cuts/{load_cut}/"),
    *reads(
        PARTICIPANTS | OPERATORS,
        "ancillary/demand/cuts/?month={month} ancillary/demand/charges/?month={month} ancillary/demand/volume-changes/",
    ),
    *writes(PARTICIPANTS, "ancillary/demand/volume-changes/request/"),
    *writes(
        SYSTEM,
        """ancillary/demand/instructions/ ancillary/demand/trips/ ancillary/demand/cuts/{load_cut}/cancel/
        ancillary/demand/cuts/{load_cut}/delivery/ ancillary/demand/volume-changes/{volume_change}/decision/""",
    ),
]
