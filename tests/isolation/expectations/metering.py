from mms.core.actors import Role
from settlement.metering import operations
from settlement.metering.rules.readings import Reading
from tests import world
from tests.isolation.expecting import MARKET, OPERATORS, OWNER, PARTICIPANTS, READER, SYSTEM, pages, reads, writes
from tests.isolation.scene import DELIVERED
from tests.settlement.statements import leap_day


def read(scene):
    leap_day.read_meters()
    operations.submit_readings(
        actor=world.actor(Role.METER_READER), readings=[Reading("M1", scene.day, 3, 101_379_000, 0)]
    )
    scene.secret("101.379", OWNER | OPERATORS | READER)


STEPS = [(DELIVERED, read)]
EXPECTED = [
    *pages(READER, "/metering/upload/"),
    *pages(READER | MARKET, "/metering/meters/?month={month} /metering/meters/{meter.pk}/?month={month}"),
    *pages(PARTICIPANTS | OPERATORS, "/metering/deviations/?month={month}"),
    *pages(OWNER | OPERATORS, "/metering/deviations/GAS1/?day={day}"),
    *reads(
        READER | MARKET,
        """metering/months/{month}/meters/ metering/readings/?meter=M1&month={month}
        metering/readings/versions/?meter=M1&month={month}""",
    ),
    *reads(PARTICIPANTS | OPERATORS, "metering/deviations/?month={month}"),
    *reads(OWNER | OPERATORS, "metering/deviations/GAS1/{day}/"),
    *writes(READER, "metering/readings/file/"),
    *writes(SYSTEM, "metering/deviations/GAS1/{day}/warning/"),
]
