from unittest.mock import patch

from mms.auditing import operations, snapshots
from mms.core import timetable
from tests.isolation.expecting import MARKET, pages, reads, writes
from tests.isolation.scene import INVOICED


def audit(scene):
    """The scene is not committed, so the audit must read it on the same connection."""
    requested = operations.request_audit(actor=scene.market, first_day=scene.day, last_day=scene.day)
    with patch.object(snapshots, "snapshot"):
        timetable.execute(requested.step_id, strict=True)
    scene.database_audit = requested.pk


STEPS = [(INVOICED, audit)]
EXPECTED = [
    *pages(MARKET, "/database-audits/ /database-audits/{database_audit}/"),
    *reads(MARKET, "database-audits/ database-audits/{database_audit}/ database-audits/{database_audit}/findings/"),
    *writes(MARKET, "database-audits/"),
]
