from mms.core import announcements, clock, contacts, mail
from mms.core.models import Mail, Run
from mms.core.rules.parameters import PRICE_CAP
from tests.isolation.expecting import (
    ACCOUNTS,
    ANYBODY,
    MARKET,
    OPERATORS,
    OWNER,
    PARTICIPANTS,
    USERS,
    pages,
    posts,
    reads,
    writes,
)
from tests.isolation.scene import INVOICED


def tell(scene):
    contact = scene.secret("Gizli nöbet masası", OWNER | OPERATORS)
    scene.contact = contacts.add(actor=scene.owner, name=contact, phone="0312 000 00 00").pk
    scene.announcement = announcements.publish(
        actor=scene.market, title="Works", text="Soon", last_day=clock.today()
    ).pk
    mail.to_address("gas@ornek.example", "Welcome", scene.secret("Gizli davet", MARKET))
    scene.parameter = PRICE_CAP.key
    scene.mail, scene.timed_run = Mail.objects.latest("pk").pk, Run.objects.earliest("pk").pk


STEPS = [(INVOICED, tell)]
EXPECTED = [
    *pages(USERS, "/audit/ /audit/?participant=GAS /timetable/"),
    *reads(USERS, "audit/ audit/?text=gizli timetable/"),
    *pages(ANYBODY, "/rulebook/ /rulebook/{parameter}/"),
    *reads(ANYBODY, "rulebook/ rulebook/subjects/"),
    *pages(ANYBODY, "/api/ /sign-in/ /sign-in/code/"),
    *posts(ANYBODY, "/sign-out/ /language/"),
    *pages(
        ACCOUNTS,
        """/ /status/ /tokens/ /notices/ /notices/e-mail/ /announcements/ /announcements/{announcement}/
        /second-factor/""",
    ),
    *pages(PARTICIPANTS | OPERATORS, "/objections/ /emergency-contacts/"),
    *pages(OWNER | MARKET, "/objections/{objection}/"),
    *pages(MARKET, "/timetable/runs/ /notices/outbox/ /notices/outbox/{mail}/"),
    *reads(ANYBODY, "schema/"),
    *reads(ACCOUNTS, "me/ notices/ notices/e-mail/ announcements/"),
    *reads(PARTICIPANTS | OPERATORS, "objections/ objections/kinds/ emergency-contacts/"),
    *reads(OWNER | MARKET, "objections/{objection}/"),
    *reads(MARKET, "timetable/runs/ timetable/unfinished/ timetable/health/ notices/outbox/"),
    *writes(ACCOUNTS, "notices/read/"),
    *writes(OWNER, "emergency-contacts/{contact}/", "DELETE"),
    *writes(OPERATORS, "announcements/", title="Works", text="Soon", last_day="2024-04-01"),
    *writes(MARKET, "objections/{objection}/decision/", uphold=False, decision="No"),
    *writes(
        MARKET,
        """timetable/runs/{timed_run}/retry/ rulebook/{parameter}/values/
        timetable/runs/{timed_run}/restart/ timetable/run-late/ announcements/{announcement}/withdraw/""",
    ),
]
