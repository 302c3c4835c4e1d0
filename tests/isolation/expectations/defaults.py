from mms.core import calendar, clock
from mms.core.text import in_all_languages
from settlement.defaults.models import Default, InterestInvoice
from tests.isolation.expecting import BANK, MARKET, OPERATORS, OWNER, PARTICIPANTS, READER, pages, reads, writes
from tests.isolation.scene import INVOICED


def past_default(scene):
    """One that has ended, so that GAS's standing and books stay as the other routes expect them."""
    then = clock.now() - calendar.DAY
    times = dict.fromkeys(("opened_at", "suspend_at", "remedy_by", "suspended_at", "enforced_at", "ended_at"), then)
    report = [[in_all_languages("Ground"), in_all_languages(scene.secret("Missed advance 81726", OWNER | MARKET))]]
    scene.default = Default.objects.create(participant=scene.gas, report=report, **times).pk
    scene.interest = InterestInvoice.objects.create(
        participant_name="Örnek GAS A.Ş.",
        number=scene.secret("TMR2024000081726", OWNER | MARKET),
        participant=scene.gas,
        month=scene.first_day,
        by_operator=False,
        amount_kurus=500,
        issued_at=then,
        due_at=then,
    ).number


STEPS = [(INVOICED, past_default)]
_FILES = "defaults/{default}/report/ default-interest/invoices/{interest}/pdf/"
EXPECTED = [
    *pages(PARTICIPANTS | MARKET, "/defaults/ /default-interest/"),
    *pages(OWNER | MARKET, "/defaults/{default}/ /defaults/{default}/report/"),
    *pages(OWNER | MARKET, "/default-interest/invoices/{interest}/ /default-interest/invoices/{interest}/pdf/"),
    *pages(PARTICIPANTS | MARKET | BANK, "/system-failures/"),
    *pages(OPERATORS | READER, "/disconnections/"),
    *reads(PARTICIPANTS | MARKET, "defaults/ default-interest/accrued/ default-interest/invoices/"),
    *reads(OWNER | MARKET, _FILES),
    *reads(PARTICIPANTS | MARKET | BANK, "system-failures/"),
    *reads(OPERATORS | READER, "disconnections/"),
    *writes(MARKET, "defaults/review/"),
    *writes(
        MARKET,
        "system-failures/",
        reason="A test",
        **dict.fromkeys(["starts_at", "ends_at", "payments_due_at", "payouts_due_at"], "2024-03-01T10:00:00+03:00"),
    ),
]
