from markets.ancillary.rules.services import Service
from mms.core import clock
from mms.core.text import in_all_languages
from settlement.services.models import PaymentNotice, ServiceInvoice, ServiceRun
from tests.isolation.expecting import OPERATORS, OWNER, PARTICIPANTS, SYSTEM, pages, reads, writes
from tests.isolation.scene import INVOICED


def notify(scene):
    """A returned invoice, so that the ledger stays as the other routes expect it."""
    now, month = clock.now(), scene.first_day.replace(day=1, year=scene.first_day.year - 1)
    run = ServiceRun.objects.create(month=month, number=1, kind="final", published_at=now)
    notice = PaymentNotice.objects.create(
        run=run, participant=scene.gas, receivable_kurus=918_273_645, payable_kurus=0, vat_percent=20
    )
    scene.secret("9182736.45", OWNER | OPERATORS)
    scene.payment_notice = notice.pk
    scene.notice_line = notice.lines.create(
        service=Service.PRIMARY,
        item="capacity",
        title=in_all_languages("Capacity"),
        amount_kurus=918_273_645,
        workings=[],
    ).pk
    scene.service_invoice = ServiceInvoice.objects.create(
        kind="services",
        side="receivable",
        number="YHA2023000081726",
        own_number=scene.secret("OWN-81726", OWNER | SYSTEM),
        notice=notice,
        before_tax_kurus=1,
        vat_kurus=0,
        notified_at=now,
        returned_at=now,
        return_reason=in_all_languages("Wrong"),
    ).number


STEPS = [(INVOICED, notify)]
_NOTICE, _INVOICE = "ancillary/notices/{payment_notice}/", "ancillary/invoices/{service_invoice}/"
_LINE = _NOTICE + "lines/{notice_line}/"
EXPECTED = [
    *pages(PARTICIPANTS | OPERATORS, "/ancillary/notices/"),
    *pages(OWNER | OPERATORS, f"/{_NOTICE} /{_LINE}"),
    *pages(PARTICIPANTS | SYSTEM, "/ancillary/invoices/"),
    *pages(OWNER | SYSTEM, f"/{_INVOICE} /{_INVOICE}pdf/"),
    *pages(SYSTEM, "/ancillary/ledger/"),
    *reads(OPERATORS, "ancillary/runs/"),
    *reads(PARTICIPANTS | OPERATORS, "ancillary/notices/"),
    *reads(OWNER | OPERATORS, f"{_NOTICE}lines/ {_LINE} {_NOTICE}adjustments/"),
    *reads(PARTICIPANTS | SYSTEM, "ancillary/invoices/"),
    *reads(OWNER | SYSTEM, f"{_INVOICE}pdf/"),
    *reads(SYSTEM, "ancillary/ledger/postings/ ancillary/ledger/trial-balance/"),
    *writes(OPERATORS, "ancillary/runs/"),
    *writes(OWNER | SYSTEM, f"{_NOTICE}invoice/", own_number="1", before_tax="1.00", vat="0.20"),
    *writes(SYSTEM, f"{_INVOICE}return/ {_INVOICE}payments/"),
]
