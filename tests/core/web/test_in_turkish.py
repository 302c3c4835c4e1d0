"""A Turkish reader gets Turkish through every door, from the frameworks too, with no gettext on the machine."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from mms.core import mail, notices
from mms.core.actors import Role
from mms.core.models import Mail
from mms.core.text import Message
from tests import world
from tests.pages import submit

pytestmark = pytest.mark.urls("tests.core.web.showcase")
TURKISH = {"Accept-Language": "tr-TR,tr;q=0.9,en;q=0.5"}
PASSWORD = "a long pass phrase"


@pytest.fixture(autouse=True)
def _no_programs(market, monkeypatch):
    monkeypatch.setenv("PATH", "")


@pytest.fixture
def user(market):
    user = world.user(world.participant("GAS"))
    user.email = "gas@ornek.example"
    user.set_password(PASSWORD)
    user.save()
    return user


@pytest.fixture
def turkish(user):
    client = Client(headers=TURKISH)
    client.force_login(user)
    return client


def said(response):
    return [problem["message"] for problem in response.json()["problems"]]


def test_a_form_says_what_is_missing(turkish):
    assert "Bu alan zorunlu." in submit(turkish, "/everything/", "Send").text


def test_a_weak_password_is_explained(turkish):
    typed = {"password": PASSWORD, "new_password": "123456", "repeated": "123456"}
    page = submit(turkish, "/password/", "Kaydet", **typed).text
    assert all(cause in page for cause in ("En az 12 karakter", "Bu parola çok geneldir", "tamamıyla sayısaldır"))


def test_the_api_refuses_in_the_callers_language(turkish, settings):
    assert said(turkish.post("/api/v1/showcase/", {}, "application/json")) == ["Bu alan zorunlu."]
    assert said(turkish.delete("/api/v1/me/")) == ['"DELETE" metoduna izin verilmiyor.']
    visitor = Client(headers=TURKISH)
    assert said(visitor.get("/api/v1/me/")) == ["Authorization başlığında bir API anahtarı gönderin veya giriş yapın."]
    wrong = visitor.get("/api/v1/me/", headers={"Authorization": "Token wrong"})
    assert said(wrong) == ["API anahtarı yanlış, süresi dolmuş veya iptal edilmiş."]
    settings.API_RATE_LIMIT = 1
    assert said(turkish.get("/api/v1/me/")) == ["Dakikada 1 istek gönderebilirsiniz. Bekleyip yeniden deneyin."]


def test_an_upload_names_the_row_the_column_and_the_cause(turkish):
    file = SimpleUploadedFile("fiyat.csv", b"Saat;Fiyat\n0;abc\n")
    page = submit(turkish, "/everything/", "Önizle", file=file).text
    assert "fiyat.csv, satır 2, sütun Fiyat: “abc” bir sayı değil." in page


def test_an_export_has_turkish_headings(turkish):
    export = turkish.get("/notices/", {"_block": "inbox-table", "_format": "csv-tr"})
    assert export.content.decode("utf-8-sig").splitlines() == ["Zaman;Konu;Ayrıntılar"]


def next_mails_subject():
    notices.to_role(Role.PARTICIPANT, Message("Objections"))
    mail.write_for_notices()
    return Mail.objects.latest("id").subject


def test_mail_follows_the_browsers_language_until_one_is_chosen(user):
    client = Client(headers=TURKISH)
    assert next_mails_subject() == "Objections"
    submit(client, "/sign-in/", "Giriş yap", username=user.username, password=PASSWORD)
    assert next_mails_subject() == "İtirazlar"
    submit(client, "/notices/", "English")
    assert next_mails_subject() == "Objections"

    submit(client, "/notices/e-mail/", "Save", level="all")
    submit(client, "/notices/", "Türkçe")
    assert next_mails_subject() == "İtirazlar"

    submit(client, "/notices/e-mail/", "Kaydet", language="en")
    submit(client, "/notices/", "Türkçe")
    assert next_mails_subject() == "Objections"
    submit(client, "/notices/e-mail/", "Kaydet", language="")
    assert next_mails_subject() == "İtirazlar"


def test_a_months_name_stands_beside_its_picker(turkish):
    assert "<strong>Şubat 2024</strong>" in turkish.get("/settlement/statement/?month=2024-02").text


def test_the_api_reference_leads_back_and_says_that_it_is_english(turkish):
    page = turkish.get("/api/").text
    assert all(part in page for part in ('<html lang="tr">', 'href="/"', "yalnızca İngilizcedir", '-ui" lang="en"'))
