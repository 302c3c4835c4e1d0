from datetime import timedelta
from smtplib import SMTPRecipientsRefused

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.db import transaction

from mms.core import clock, mail, notices, tasks
from mms.core.actors import Role
from mms.core.errors import Refusal
from mms.core.models import Mail
from mms.core.text import msg
from tests import world
from tests.pages import submit


@pytest.fixture
def production(market, settings):
    """Django's in-memory backend stands for the server."""
    settings.SANDBOX, settings.EMAIL_HOST, settings.SITE_URL = False, "mail.invalid", "https://mms.example"


def reader(who, **choice):
    user = world.user(who)
    user.email = f"{user.username}@ornek.example"
    user.save()
    if choice:
        mail.choose(actor=user.actor, **choice)
    return user


def test_each_user_gets_what_concerns_it_once_as_it_chose(production, mailoutbox):
    a, b, c = (world.participant(code) for code in "ABC")
    reader(a), reader(b, level="all", language="tr"), reader(c, level="none", language="en")
    reader(Role.SYSTEM_OPERATOR)
    notices.to_participants([a.pk, c.pk], msg("Invoice"), link="/invoices/")
    notices.to_everybody({"en": "Prices", "tr": "Fiyatlar"}, routine=True)
    notices.to_role(Role.SYSTEM_OPERATOR, msg("Dispute"))
    assert mailoutbox == []
    tasks.send_mail(), tasks.send_mail()
    sent = {(*letter.to, letter.subject): letter.body for letter in mailoutbox}
    assert len(mailoutbox) == 3
    assert set(sent) == {
        ("a@ornek.example", "Invoice"),
        ("b@ornek.example", "Fiyatlar"),
        ("system_operator@ornek.example", "Dispute"),
    }
    assert "https://mms.example/invoices/" in sent["a@ornek.example", "Invoice"]
    assert set(Mail.objects.values_list("status", "body")) == {("sent", "")}


def test_mail_adds_no_query_to_a_notice_and_stale_ones_are_not_mailed(market, django_assert_num_queries):
    reader(world.participant("A"))
    with django_assert_num_queries(1):
        notices.to_everybody("Old")
    clock.move_to(clock.now() + timedelta(days=4))
    tasks.send_mail()
    assert not Mail.objects.exists()


def test_what_is_rolled_back_is_not_mailed(production, mailoutbox):
    reader(Role.MARKET_OPERATOR)
    with transaction.atomic():
        notices.to_everybody("Never")
        mail.to_address("a@ornek.example", "Never", "")
        transaction.set_rollback(True)
    tasks.send_mail()
    assert mailoutbox == []


def test_a_users_text_makes_no_header(production, mailoutbox):
    mail.to_address("a@ornek.example", "Şalt\r\nBcc: b@ornek.example\u2028x", "Text")
    mail.send_due()
    assert (mailoutbox[0].subject, mailoutbox[0].message()["Bcc"]) == ("Şalt Bcc: b@ornek.example x", None)
    with pytest.raises(Refusal, match="not an e-mail address"):
        mail.to_address("a@ornek.example\nBcc: b@ornek.example", "Subject", "")


def test_a_refused_mail_is_retried_then_given_up_and_holds_up_no_other(production, monkeypatch, mailoutbox):
    deliver = EmailBackend.send_messages

    def refuse_some(self, letters):
        if letters[0].to == ["gone@ornek.example"]:
            raise SMTPRecipientsRefused({})
        return deliver(self, letters)

    monkeypatch.setattr(EmailBackend, "send_messages", refuse_some)
    mail.to_address("gone@ornek.example", "One", "secret")
    mail.to_address("here@ornek.example", "Two", "")
    mail.send_due(), mail.send_due()
    refused = Mail.objects.filter(subject="One").values_list("status", "attempts", "body")
    assert (refused.get(), len(mailoutbox)) == (("waiting", 1, "secret"), 1)
    for _ in range(15):
        Mail.objects.update(due_at=clock.real_now())
        mail.send_due()
    assert (refused.get(), len(mailoutbox)) == (("failed", 12, ""), 1)


def test_a_sandbox_sends_nothing_and_only_it_shows_the_text(market, client, settings, mailoutbox):
    settings.EMAIL_HOST = "mail.invalid"
    mail.to_address("a@ornek.example", "Welcome", "Set a password.", link="/invitation/abc/")
    tasks.send_mail()
    client.force_login(world.user(Role.MARKET_OPERATOR))
    page = f"/notices/outbox/{Mail.objects.get(status='kept').pk}/"
    assert mailoutbox == []
    assert page in client.get("/notices/outbox/").text
    assert 'href="/invitation/abc/"' in client.get(page).text
    settings.SANDBOX = False
    assert client.get(page).status_code == 404


def test_the_choice_is_made_on_a_page_or_through_the_api(market, client):
    client.force_login(reader(world.participant("A")))
    address = "/api/v1/notices/e-mail/"
    assert client.get(address).json() == {"level": "important", "language": "en", "follows_browser": True}
    submit(client, "/notices/e-mail/", "Save", level="none", language="tr")
    assert client.get(address).json() == {"level": "none", "language": "tr", "follows_browser": False}
    assert client.put(address, {"level": "all", "language": "en"}, "application/json").json()["level"] == "all"


def test_outside_a_sandbox_no_door_shows_a_link_even_if_the_server_quotes_it(market, client, settings, monkeypatch):
    settings.SANDBOX, settings.EMAIL_HOST, secret = False, "mail.invalid", "s3cret-" * 6

    def reject(server, letters):
        raise OSError(f"550 Blocked: {letters[0].body}")

    monkeypatch.setattr("django.core.mail.backends.locmem.EmailBackend.send_messages", reject)
    mail.to_address("a@ornek.example", "Welcome", "Set a password.", link=f"/invitation/{secret}/")
    mail.send_due()
    client.force_login(world.user(Role.MARKET_OPERATOR))
    for address in ("/notices/outbox/", "/api/v1/notices/outbox/"):
        shown = client.get(address).text
        assert "550 Blocked" in shown
        assert "s3cret" not in shown
    assert client.get(f"/notices/outbox/{Mail.objects.get().pk}/").status_code == 404
