from markets.bilateral import operations
from markets.bilateral.models import ContractVersion
from tests.isolation.expecting import MARKET, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import ORDERING


def notify(scene):
    terms = {"seller": "GAS", "buyer": "PEER", "first_day": scene.day}
    [first] = operations.notify(actor=scene.owner, volumes_lots=[43_217] * 24, **terms).notification_ids
    operations.confirm(actor=scene.peer, notification_id=first)
    scene.secret("4321.7", OWNER | MARKET)
    scene.contract_version = ContractVersion.objects.earliest("pk").pk
    [scene.sent] = operations.notify(actor=scene.owner, volumes_lots=[10] * 24, **terms).notification_ids
    terms |= {"seller": "PEER", "buyer": "GAS"}
    [scene.received] = operations.notify(actor=scene.peer, volumes_lots=[20] * 24, **terms).notification_ids


STEPS = [(ORDERING, notify)]
EXPECTED = [
    *pages(PARTICIPANTS, "/bilateral/contracts/new/ /bilateral/contracts/upload/"),
    *pages(PARTICIPANTS | MARKET, "/bilateral/contracts/?day={day} /bilateral/notifications/"),
    *pages(OWNER | MARKET, "/bilateral/contracts/{contract_version}/ /bilateral/notifications/{sent}/"),
    *reads(
        PARTICIPANTS | MARKET,
        """bilateral/contracts/?first_day={day} bilateral/position/?day={day}
        bilateral/notifications/""",
    ),
    *reads(OWNER | MARKET, "bilateral/contracts/{contract_version}/ bilateral/notifications/{sent}/"),
    *writes(PARTICIPANTS, "bilateral/contracts/file/ bilateral/cancellations/ bilateral/notifications/confirm/"),
    *writes(
        OWNER,
        """bilateral/notifications/{received}/confirm/ bilateral/notifications/{received}/decline/
        bilateral/notifications/{sent}/withdraw/""",
    ),
]
