from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core.actors import Role
from registration.operations import applying, assignments, group_applications, sanctions
from registration.queries import applications
from registration.rules.joining import REQUIRED_PAPERS
from registration.rules.kinds import Activity, Licence
from tests.isolation.expecting import ANYBODY, MARKET, OPERATORS, OWNER, PARTICIPANTS, pages, reads, writes
from tests.isolation.scene import INVOICED


def apply(scene):
    """Whoever holds an application's key may read it, so the secrets are in another one."""

    def file(name, tax_number):
        details = applying.Details(name, Licence.WHOLESALE, tax_number, tax_number, "Örnek", "Örnek", "a@ornek.example")
        papers = {paper: SimpleUploadedFile("a.pdf", f"%PDF-1.4 {name}".encode()) for paper in REQUIRED_PAPERS}
        return applying.apply(details=details, files=papers)

    scene.key = file("Örnek Yeni A.Ş.", "1111111114")
    application = applications.by_key(file(scene.secret("Gizli aday", MARKET), "1234567890"))
    scene.application, scene.paper = application.pk, application.documents.first().document_id


def request(scene):
    scene.group = group_applications.propose(actor=scene.peer, member="PEER", leader="GAS").pk
    assignee = scene.secret("Gizli banka", OWNER | MARKET)
    terms = {"tax_number": "1234567890", "rights": "Receivables", "valid_from": INVOICED.date()}
    scene.assignment = assignments.request(
        actor=scene.owner, approver=Role.MARKET_OPERATOR, assignee=assignee, **terms
    ).pk
    reason = scene.secret("Gizli temerrüt", OWNER | MARKET)
    terms = {"participant": "GAS", "activities": [Activity.INTRADAY], "cause": "default"}
    scene.sanction = sanctions.suspend(actor=scene.market, reason=reason, **terms).pk


STEPS = [(INVOICED, apply), (INVOICED, request)]
EXPECTED = [
    *pages(ANYBODY, "/apply/ /apply/{key}/"),
    *pages(PARTICIPANTS | OPERATORS, "/register/standing/ /register/assignments/"),
    *pages(PARTICIPANTS | MARKET, "/register/agreements/"),
    *pages(
        MARKET,
        """/register/applications/ /register/applications/{application}/
        /register/applications/{application}/documents/{paper}/""",
    ),
    *reads(ANYBODY, "apply/{key}/"),
    *reads(PARTICIPANTS | OPERATORS, "register/sanctions/ register/assignments/"),
    *reads(PARTICIPANTS | MARKET, "register/agreements/ register/agreements/acceptances/ register/group-applications/"),
    *reads(
        MARKET,
        """register/applications/ register/applications/{application}/
        register/applications/{application}/documents/{paper}/""",
    ),
    *writes(ANYBODY, "apply/ apply/{key}/documents/"),
    *writes(PARTICIPANTS, "register/group-notices/"),
    *writes(
        OWNER,
        """register/group-applications/{group}/agree/ register/group-applications/{group}/withdraw/
        register/assignments/{assignment}/withdraw/""",
    ),
    *writes(MARKET, "register/assignments/{assignment}/decide/", approve=False, reason="No"),
    *writes(
        MARKET,
        """register/applications/{application}/ask/ register/applications/{application}/accept/
        register/applications/{application}/refuse/ register/applications/{application}/authority-informed/
        register/group-applications/{group}/approve/ register/group-applications/{group}/refuse/
        register/sanctions/bans/ register/sanctions/suspensions/ register/sanctions/{sanction}/lift/""",
    ),
]
