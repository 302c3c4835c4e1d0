from markets.balancing import operations
from markets.balancing.models.instructions import Instruction
from markets.balancing.operations import changes
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from tests import world
from tests.isolation.expecting import OPERATORS, OWNER, PARTICIPANTS, SYSTEM, USERS, pages, reads, writes
from tests.isolation.scene import DELIVERY, SCHEDULING


def submit(scene):
    schedule = UnitSchedule("GAS1", [100_000_000] * 24, [200_000] * 24)
    operations.submit_schedules(actor=scene.owner, day=scene.day, schedules=[schedule])
    offers = UnitOffers("GAS1", {(10, Direction.UP): [Level(20, 120_000), Level(20, 123_457)]})
    operations.submit_offers(actor=scene.owner, day=scene.day, offers=[offers])
    scene.secret("1234.57", OWNER | OPERATORS)


def instruct(scene):
    terms = {"direction": Direction.UP, "mw": 10, "reason": Reason.SUPPLY_DEMAND_BALANCE}
    operations.issue_instruction(actor=scene.system, unit="GAS1", ends_at=world.at(scene.day, 11), **terms)
    scene.instruction = Instruction.objects.get().pk
    fault = {"first_hour": 20, "last_hour": 21, "reason": scene.secret("Gizli pompa", OWNER | OPERATORS)}
    change = changes.request_availability_change(
        actor=scene.owner, unit="GAS1", day=scene.day, available_kw=150_000, **fault
    )
    scene.change = change.pk


STEPS = [(SCHEDULING, submit), (DELIVERY, instruct)]
EXPECTED = [
    *pages(USERS, "/balancing/prices/?day={day}"),
    *pages(
        PARTICIPANTS | OPERATORS,
        """/balancing/changes/?day={day} /balancing/instructions/agreement/?day={day}
        /balancing/submissions/?day={day} /balancing/schedules/?day={day} /balancing/offers/?day={day}
        /balancing/instructions/?day={day}""",
    ),
    *pages(OWNER | OPERATORS, "/balancing/changes/{change}/ /balancing/instructions/{instruction}/"),
    *pages(
        OPERATORS, "/balancing/desk/?day={day} /balancing/desk/forecast/?day={day} /balancing/desk/skipped/?day={day}"
    ),
    *pages(
        SYSTEM,
        """/balancing/fallback/ /balancing/desk/need/
        /balancing/desk/instruct/?day={day}&hour=10&unit=GAS1&level=1
        /balancing/instructions/record/ /balancing/instructions/new/""",
    ),
    *reads(USERS, "balancing/prices/?day={day} balancing/congestion-volumes/?day={day}"),
    *reads(
        PARTICIPANTS | OPERATORS,
        """balancing/doubts/?day={day} balancing/corrections/?day={day}
        balancing/changes/?day={day} balancing/fallbacks/?day={day} balancing/disputes/?day={day}
        balancing/gate/?day={day} balancing/units/?day={day} balancing/schedules/?day={day} balancing/offers/?day={day}
        balancing/instructions/?day={day} balancing/acceptances/?day={day}""",
    ),
    *reads(
        OWNER | OPERATORS,
        """balancing/changes/{change}/ balancing/schedules/{day}/GAS1/ balancing/offers/{day}/GAS1/
        balancing/instructions/{instruction}/""",
    ),
    *reads(
        OPERATORS,
        """balancing/skipped-offers/?day={day} balancing/forecast/?day={day}
        balancing/merit-order/?day={day}&hour=10""",
    ),
    *writes(
        PARTICIPANTS,
        """balancing/changes/volume/ balancing/changes/availability/ balancing/agreement/{day}/
        balancing/schedules/file/ balancing/offers/file/""",
    ),
    *writes(OWNER, "balancing/changes/{change}/withdraw/ balancing/instructions/{instruction}/acknowledge/"),
    *writes(OWNER, "balancing/instructions/{instruction}/cannot-comply/", reason="Fault"),
    *writes(OWNER, "balancing/instructions/{instruction}/dispute/", grounds="Not given"),
    *writes(
        SYSTEM,
        """balancing/changes/{change}/approve/ balancing/changes/{change}/reject/ balancing/gate/move/
        balancing/fallbacks/{day}/end/ balancing/instructions/recorded/ balancing/instructions/{instruction}/decide/
        balancing/proposals/ balancing/proposals/confirm/ balancing/instructions/file/
        balancing/instructions/{instruction}/end/""",
    ),
]
