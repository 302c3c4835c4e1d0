"""People without an account, and documents, are addressed in their own language."""

from datetime import date

import pytest
from django.test import Client
from django.utils import translation

from mms.core import clock, mail
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Refusal
from mms.core.models import Mail, MailChoice
from mms.core.pdf import Paper
from registration.models import Meter, User
from registration.operations import agreements, invitations, passwords, reviewing
from registration.queries import applications
from registration.queries import meters as finder
from registration.rules.joining import AgreementKind
from tests import world
from tests.pages import submit
from tests.registration.test_access import PASSWORD, links, with_password
from tests.registration.test_joining import apply
from tests.registration.test_violations import report, warn

TURKISH = {"Accept-Language": "tr"}


@pytest.fixture(autouse=True)
def _english_again():
    """A request leaves its language active."""
    with translation.override("en"):
        yield


@pytest.fixture
def operator(market):
    return world.actor(Role.MARKET_OPERATOR)


@pytest.fixture
def turkish_application(operator):
    with translation.override("tr"):
        number = applications.by_key(apply()).pk
    return {"actor": operator, "application_id": number}


def test_an_applicant_is_accepted_and_invited_in_the_language_in_which_it_applied(turkish_application):
    reviewing.accept(**turkish_application, code="YENI")
    invitation, decision = Mail.objects.order_by("id")
    assert invitation.subject == "MMS davetiniz"
    assert decision.body.startswith("YENI koduyla kaydedildiniz.")


def test_the_timetable_writes_to_an_applicant_in_its_language(turkish_application, client):
    reviewing.ask(**turkish_application, missing="Gazete")
    clock.move_to(world.at(date(2024, 2, 15), 0))
    reviewing.lapse(actor=TIMETABLE)
    asked, lapsed = Mail.objects.order_by("id")
    assert "14.02.2024 tarihine kadar" in asked.body
    assert "süresinde tamamlanmadığı için" in lapsed.body
    reviewing.record_authority_informed(**turkish_application, reference="2024/17")
    client.force_login(world.user(Role.MARKET_OPERATOR))
    page = client.get(f"/register/applications/{turkish_application['application_id']}/", headers=TURKISH).text
    assert "2024/17" in page
    assert "Authority informed" not in page


def test_the_inviter_chooses_the_language_and_the_new_user_keeps_the_one_of_accepting(operator, client):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    submit(client, "/register/users/", "Send the invitation", email="a@example.com", role="bank", language="tr")
    assert Mail.objects.get().subject == "MMS davetiniz"
    typed = {"username": "ece", "password": PASSWORD, "repeated": PASSWORD}
    submit(Client(headers=TURKISH), links()[0], "Hesabımı oluştur", **typed)
    assert mail.choice_of(actor=User.objects.get(username="ece").actor).language == "tr"


def test_an_invitation_in_an_unknown_language_is_refused(operator):
    with pytest.raises(Refusal, match="not one of the choices"):
        invitations.invite(actor=operator, email="a@example.com", role=Role.BANK, language="de")


@pytest.mark.parametrize(
    ("chosen", "page", "subject"),
    [
        ("", "tr", "MMS parolanızı sıfırlayın"),
        ("tr", "en", "MMS parolanızı sıfırlayın"),
        ("en", "tr", "Reset your MMS password"),
    ],
)
def test_a_reset_comes_in_the_users_chosen_language_or_else_in_the_pages(market, chosen, page, subject):
    user = with_password(world.user(Role.BANK))
    if chosen:
        mail.choose(actor=user.actor, level=MailChoice.Level.NONE, language=chosen)
    with translation.override(page):
        passwords.request_reset(email=user.email)
    assert Mail.objects.get().subject == subject


def test_an_agreements_translation_is_shown_in_english_only_and_never_without_the_approved_text(operator, client):
    texts = {"text": "Onaylı metin.", "english_text": "Its translation."}
    agreements.publish(actor=operator, kind=AgreementKind.MARKET, approval="Örnek", **texts)
    client.force_login(world.user(world.participant("GAS")))
    pages = [client.get("/register/agreements/", headers=headers).text for headers in ({}, TURKISH)]
    assert [[text in page for text in texts.values()] for page in pages] == [[True, True], [True, False]]


def test_a_report_made_in_english_is_read_in_turkish(market, client, monkeypatch):
    company = world.participant("GAS")
    warning = warn()
    clock.move_to(world.at(date(2024, 2, 16), 0))
    report(warning)
    drawn = []
    monkeypatch.setattr(Paper, "note", lambda page, text: drawn.append(text))
    client.force_login(world.user(company))
    client.get(f"/register/warnings/{warning.pk}/report/", headers=TURKISH)
    assert "İhlal 15.02.2024 tarihine kadar giderilmedi (DUY 137(1))." in drawn


@pytest.mark.parametrize("typed", ["izm", "İZM", "ızm", "kağıt", "KÂĞIT İŞ", "kagit is"])
def test_a_meter_is_found_however_its_turkish_letters_are_typed(operator, typed):
    Meter.objects.create(code="IZM1", consumer_name="Kâğıt İşleri", valid_from=world.SINCE)
    assert [meter.code for meter in finder.find(actor=operator, search=typed)] == ["IZM1"]
