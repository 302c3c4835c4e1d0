from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core.actors import Role
from settlement.metering.rules.uploads import UploadKind
from settlement.metering.uploads import hand_in
from tests import world
from tests.isolation.expecting import MARKET, OWNER, PARTICIPANTS, READER, pages, reads, writes
from tests.isolation.scene import INVOICED


def upload(scene):
    file = SimpleUploadedFile(scene.secret("gizli-okuma.csv", READER | MARKET), b"meter\n")
    scene.upload = hand_in(actor=world.actor(Role.METER_READER), kind=UploadKind.READINGS, file=file).pk


STEPS = [(INVOICED, upload)]
EXPECTED = [
    *pages(READER, "/metering/upload/totals/ /metering/upload/large/"),
    *pages(READER | MARKET, "/metering/meters/profiled/?month={month}"),
    *pages(READER | MARKET | PARTICIPANTS, "/metering/profiles/?month={month}"),
    *pages(PARTICIPANTS, "/metering/my-meters/?month={month}"),
    *pages(OWNER | MARKET, "/metering/my-meters/{meter.pk}/?month={month}"),
    *reads(
        READER | MARKET,
        """metering/months/{month}/profiled-meters/ metering/totals/versions/?meter=M1&month={month}
        metering/uploads/ metering/uploads/{upload}/""",
    ),
    *reads(READER | MARKET | PARTICIPANTS, "metering/months/{month}/profiles/"),
    *reads(PARTICIPANTS, "metering/months/{month}/my-meters/"),
    *reads(OWNER, "metering/months/{month}/my-meters/{meter.pk}/"),
    *writes(READER, "metering/months/{month}/readings/ metering/months/{month}/totals/ metering/totals/file/"),
    *writes(MARKET, "metering/profiles/file/"),
]
