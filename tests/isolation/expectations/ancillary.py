from django.core.files.uploadedfile import SimpleUploadedFile

from markets.ancillary.operations import agreements, bidding, certificates, tenders, transfers
from markets.ancillary.rules.qualification import Ground
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Step
from mms.core import calendar
from tests import world
from tests.isolation.expecting import OPERATORS, OWNER, PARTICIPANTS, SYSTEM, pages, reads, writes
from tests.isolation.scene import ORDERING, SCHEDULING

READERS = PARTICIPANTS | OPERATORS
DAY = "?service=primary&day={day}"


def certify(scene, service):
    certificate = certificates.submit(
        actor=scene.owner,
        unit="GAS1",
        service=service,
        capacity_kw=20_000,
        valid_from=scene.day,
        valid_to=scene.day + calendar.DAY,
        issuer=scene.secret("Örnek Gizli Muayene", OWNER | OPERATORS),
        file=SimpleUploadedFile("report.pdf", b"%PDF-1.4\n%%EOF\n"),
    )
    return certificates.decide(actor=scene.system, certificate_id=certificate.pk, accept=True).pk


def bid(scene):
    whose = {"actor": scene.system, "service": Service.PRIMARY, "valid_from": scene.day}
    scene.service_agreement = agreements.sign(participant="GAS", **whose).pk
    scene.service_certificate = certify(scene, Service.PRIMARY)
    scene.service_tender = tenders.announce(closes_at=world.at(scene.eve, 10), need_kw=[0] * 23 + [2000], **whose).pk
    bidding.submit_bid(
        actor=scene.owner, tender_id=scene.service_tender, steps=[Step(23, 100, 2000), Step(23, 8_765_431, 1000)]
    )
    scene.secret("87654.31", OWNER | OPERATORS)


def transfer(scene):
    hour = {"service": Service.PRIMARY, "day": scene.day, "first_hour": 23, "last_hour": 23}
    [offer] = transfers.offer(actor=scene.owner, volume_kw=1000, price_kurus=7_654_329, recipient="PEER", **hour)
    scene.transfer_offer = offer.pk
    scene.secret("76543.29", OWNER | OPERATORS)
    scene.unit_suspension = certificates.suspend(
        actor=scene.system, certificate_id=scene.service_certificate, ground=Ground.RENEWAL, reason="Slow response"
    ).pk


STEPS = [(ORDERING, bid), (SCHEDULING, transfer)]
EXPECTED = [
    *pages(
        READERS,
        f"""/ancillary/qualification/ /ancillary/tenders/ /ancillary/tenders/{{service_tender}}/
        /ancillary/reserve/{DAY} /ancillary/reserve/additional/{DAY} /ancillary/reserve/transfers/{DAY}""",
    ),
    *pages(SYSTEM, "/ancillary/tenders/new/"),
    *pages(OWNER | OPERATORS, "/ancillary/certificates/{service_certificate}/document/"),
    *reads(OWNER | OPERATORS, "ancillary/certificates/{service_certificate}/document/"),
    *reads(
        READERS,
        f"""ancillary/agreements/ ancillary/certificates/ ancillary/suspensions/ ancillary/tenders/
        ancillary/tenders/{{service_tender}}/ ancillary/tenders/{{service_tender}}/bids/
        ancillary/tenders/{{service_tender}}/awards/ ancillary/reserve/obligations/{DAY}
        ancillary/reserve/spare-bids/{DAY} ancillary/reserve/offers/{DAY} ancillary/reserve/transfers/{DAY}""",
    ),
    *writes(
        SYSTEM,
        """ancillary/agreements/{service_agreement}/end/ ancillary/certificates/{service_certificate}/decide/
        ancillary/certificates/{service_certificate}/suspend/ ancillary/suspensions/{unit_suspension}/lift/
        ancillary/tenders/{service_tender}/cancel/ ancillary/reserve/calls/ ancillary/reserve/requests/""",
    ),
    *writes(SYSTEM, "ancillary/agreements/", participant="TOWN", service="primary", valid_from="2024-04-01"),
    *writes(
        SYSTEM,
        "ancillary/tenders/",
        service="primary",
        valid_from="2024-04-01",
        closes_at="2024-03-31T10:00",
        need_mw=["1"] * 24,
    ),
    *writes(SYSTEM, "ancillary/tenders/{service_tender}/awards/"),
    *writes(
        PARTICIPANTS,
        "ancillary/certificates/",
        unit="GAS1",
        service="primary",
        capacity_mw="1",
        valid_from="2024-04-01",
        valid_to="2025-04-01",
        issuer="Örnek",
    ),
    *writes(PARTICIPANTS, "ancillary/tenders/{service_tender}/bids/", steps=[]),
    *writes(PARTICIPANTS, "ancillary/reserve/notifications/"),
    *writes(
        PARTICIPANTS,
        "ancillary/reserve/offers/",
        service="primary",
        day="2024-02-29",
        first_hour=0,
        last_hour=0,
        mw="1",
    ),
    *writes(OWNER, "ancillary/reserve/offers/{transfer_offer}/take/", unit="GAS1"),
    *writes(OWNER, "ancillary/reserve/offers/{transfer_offer}/withdraw/"),
]
