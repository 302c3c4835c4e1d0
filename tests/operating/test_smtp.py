"""The outbox against a real SMTP server."""

import pytest

from mms.core import clock, mail, notices, tasks
from mms.core.models import Mail
from tests import world
from tests.core.test_mail import reader
from tests.operating import mailbox

SUBJECT = {
    "en": "The gate has closed",
    "tr": "Gün öncesi piyasasında kapı kapandı: İŞLEM sonuçları öğleden sonra çıkıyor",
}
BODY = {"en": "Your order is in.", "tr": "Teklifiniz alındı: 1.250,50 ₺. ĞÜŞİÖÇ ğüşıöç"}


@pytest.fixture
def server(market, settings, tmp_path, monkeypatch):
    with mailbox.receiving(tmp_path) as box:
        monkeypatch.setenv("SSL_CERT_FILE", str(box.certificate))
        settings.SANDBOX, settings.SITE_URL = False, "https://mms.example"
        settings.DEFAULT_FROM_EMAIL = "Örnek Piyasa İşletmecisi <piyasa@mms.example>"
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", box.port
        settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = mailbox.USER, mailbox.PASSWORD
        yield box


def test_each_recipient_reads_a_notice_in_its_own_language(server):
    reader(world.participant("EN"))
    reader(world.participant("TR"), level="all", language="tr")
    notices.to_everybody(SUBJECT, body=BODY, link="/day-ahead/results/")
    while not Mail.objects.exists() or Mail.objects.filter(attempts=0).exists():
        tasks.send_mail()
    letters = {letter["To"][:2]: letter for letter in server.letters}
    for language, footer in (("en", "Choose which notices"), ("tr", "Hangi bildirimleri")):
        text = letters[language].get_content()
        assert letters[language]["Subject"].lstrip() == SUBJECT[language]  # A long one begins on a new line.
        assert all(part in text for part in (BODY[language], footer, "https://mms.example/day-ahead/results/"))
    assert letters["tr"]["From"] == "Örnek Piyasa İşletmecisi <piyasa@mms.example>"


@pytest.mark.parametrize("fault", ["busy", "password", "certificate"])
def test_mail_waits_while_the_server_is_unfit_and_is_sent_once_afterwards(server, settings, monkeypatch, fault):
    mail.to_address("a@ornek.example", "Konu", "Metin")
    with monkeypatch.context() as patch:
        if fault == "busy":
            patch.setattr(server, "answer", "451 Try later")
        elif fault == "password":
            patch.setattr(mailbox, "PASSWORD", "another")
        else:
            patch.delenv("SSL_CERT_FILE")
        mail.send_due()
    waiting = Mail.objects.get()
    assert (waiting.status, server.letters) == ("waiting", [])
    assert {"busy": "451", "password": "535", "certificate": "CERTIFICATE_VERIFY_FAILED"}[fault] in waiting.error
    Mail.objects.update(due_at=clock.real_now())
    mail.send_due(), mail.send_due()
    assert (Mail.objects.get().status, len(server.letters)) == ("sent", 1)
