from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import consultations, objections
from mms.core.actors import Role
from settlement.statements.rules.deadlines import OBJECTION_KIND
from settlement.statements.rules.items import Item
from tests.isolation.expecting import MARKET, OWNER, READER, SYSTEM, pages, reads, writes
from tests.isolation.scene import SETTLED


def dispute_an_hour(scene):
    scene.dispute = objections.file(
        actor=scene.owner,
        kind=OBJECTION_KIND,
        subject_id=scene.statement,
        grounds=scene.secret("Gizli gerekce", OWNER | MARKET),
        disputed=objections.Disputed(Item.DAY_AHEAD_SALES, day=scene.day, hour=10),
    ).pk
    file = SimpleUploadedFile("log.txt", scene.secret("Gizli ek", OWNER | MARKET).encode())
    scene.attachment = objections.attach(actor=scene.owner, objection_id=scene.dispute, file=file).pk
    question = scene.secret("Gizli soru", MARKET | SYSTEM)
    asked = consultations.ask(
        actor=scene.market, objection_id=scene.dispute, role=Role.SYSTEM_OPERATOR, question=question
    )
    scene.consultation = asked.id


STEPS = [(SETTLED + timedelta(minutes=1), dispute_an_hour)]
EXPECTED = [
    *pages(OWNER | MARKET, "/objections/{dispute}/ /objections/{dispute}/attachments/{attachment}/"),
    *pages(SYSTEM | READER, "/consultations/"),
    *pages(SYSTEM, "/consultations/{consultation}/"),
    *reads(
        OWNER | MARKET,
        """objections/{dispute}/line/ objections/{dispute}/attachments/
        objections/{dispute}/attachments/{attachment}/ objections/{dispute}/consultations/""",
    ),
    *reads(SYSTEM | READER, "consultations/"),
    *writes(MARKET, "objections/{dispute}/consultations/", role="system_operator", question="Why?"),
    *writes(SYSTEM, "consultations/{consultation}/answer/", answer="Because."),
]
