"""The outbox. Mail is written in the transaction that causes it, and a worker sends what has been committed."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from email.utils import make_msgid, parseaddr
from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.core.validators import validate_email
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation

from mms.core import audit, clock, text
from mms.core.actors import ACCOUNT_ROLES, Actor, Role
from mms.core.errors import refusal
from mms.core.models import Mail, MailChoice, Notice
from mms.core.text import Message, msg

MAX_ATTEMPTS = 12
_FIRST_RETRY = timedelta(minutes=1)
_STALE_AFTER = timedelta(days=3)
_TURN = timedelta(seconds=5)
_NOTICES_PER_TURN = 500
# A server that rejects a mail may quote its link, and the outbox shows the server's answer.
_SECRET = re.compile(r"(?<=/)[\w-]{20,}")


def is_address(address: str) -> bool:
    try:
        validate_email(address)
    except ValidationError:
        return False
    return len(address) <= 254 and address.isprintable()


def absolute(link: str) -> str:
    """The whole address of a page, from `MMS_SITE_URL` and never from a request's Host header."""
    return f"{settings.SITE_URL}{link}"


def to_address(
    address: str, subject: Message | str, body: Message | str, *, link: str = "", language: str = ""
) -> None:
    """Mail one address, whatever its owner has chosen; by default in the current language. `link` is a path."""
    if not is_address(address):
        raise refusal(msg("“{text}” is not an e-mail address.", text=address[:60]), field="email")
    with translation.override(language or text.language()):
        _letter(address, str(subject), str(body), link and absolute(link)).save()


def _letter(address: str, subject: str, *paragraphs: str) -> Mail:
    line = " ".join("".join(letter if letter.isprintable() else " " for letter in subject).split())
    now, body = clock.real_now(), "\n\n".join(filter(None, paragraphs))
    return Mail(written_at=now, due_at=now, address=address, subject=line[:200], body=body)


def choice_of(*, actor: Actor) -> MailChoice:
    return MailChoice.objects.filter(user_id=actor.user_id or 0).first() or MailChoice()


@transaction.atomic
def choose(*, actor: Actor, level: MailChoice.Level, language: str | None = None) -> MailChoice:
    """Without a `language`, e-mail follows the browser's, beginning with that of this request."""
    actor.require(*ACCOUNT_ROLES)
    if language is not None and language not in text.LANGUAGES:
        raise refusal(msg("“{text}” is not one of the choices.", text=language[:30]), field="language")
    audit.record(actor, "notices.choose_mail", actor.name, level=level, language=language)
    values = {"level": level, "language": language or text.language(), "follows_browser": language is None}
    return MailChoice.objects.update_or_create(user_id=actor.user_id, defaults=values)[0]


def follow_browser(*, actor: Actor, language: str) -> None:
    """Note the language in which the user reads the pages, unless they have chosen one for e-mail."""
    choice, _ = MailChoice.objects.get_or_create(user_id=actor.user_id, defaults={"language": language})
    if choice.language != language:
        MailChoice.objects.filter(pk=choice.pk, follows_browser=True).update(language=language)


def outbox(*, actor: Actor) -> QuerySet[Mail]:
    actor.require(Role.MARKET_OPERATOR)
    return Mail.objects.order_by("-id")


@transaction.atomic
def write_for_notices() -> None:
    """Turn the notices that await it into one mail for each user concerned. Those gone stale are not mailed."""
    waiting = Notice.objects.filter(awaits_mail=True)
    if not waiting.exists():
        return
    waiting.filter(at__lt=clock.now() - _STALE_AFTER).update(awaits_mail=False)
    taken = list(waiting.order_by("id").select_for_update(skip_locked=True)[:_NOTICES_PER_TURN])
    Mail.objects.bulk_create(_letters(taken), batch_size=1000)
    Notice.objects.filter(pk__in=[notice.pk for notice in taken]).update(awaits_mail=False)


def _letters(notices: list[Notice]) -> Iterator[Mail]:
    choices, default = {choice.user_id: choice for choice in MailChoice.objects.all()}, MailChoice()
    users = get_user_model().objects.filter(is_active=True).exclude(email="")
    footer = msg("Choose which notices you get by e-mail: {link}", link=absolute("/notices/e-mail/"))
    for user_id, address, role, participant_id in users.values_list("pk", "email", "role", "participant_id"):
        choice = choices.get(user_id, default)
        if role not in ACCOUNT_ROLES or choice.level == MailChoice.Level.NONE or not is_address(address):
            continue
        with translation.override(choice.language):
            for notice in notices:
                is_addressed = notice.role in ("", role) and notice.participant_id in (None, participant_id)
                if is_addressed and (notice.is_important or choice.level == MailChoice.Level.ALL):
                    subject, body = text.in_my_language(notice.subject), text.in_my_language(notice.body)
                    yield _letter(address, subject, subject, body, absolute(notice.link or "/notices/"), str(footer))


def send_due() -> None:
    """Send for a few seconds, or until the server fails. Each mail is locked while it is sent."""
    due = Mail.objects.filter(status=Mail.Status.WAITING, due_at__lte=clock.real_now())
    if settings.SANDBOX:
        due.update(status=Mail.Status.KEPT)
        return
    if not settings.EMAIL_HOST:
        return
    server, end, goes_on = get_connection(), clock.real_now() + _TURN, True
    try:
        while goes_on and clock.real_now() < end:
            with transaction.atomic():
                mail = due.order_by("due_at", "id").select_for_update(skip_locked=True).first()
                goes_on = mail is not None and _attempt(mail, server)
    finally:
        with suppress(OSError):
            server.close()


def _attempt(mail: Mail, server: BaseEmailBackend) -> bool:
    """Whether the server is fit for the next mail."""
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {"Auto-Submitted": "auto-generated", "Message-ID": make_msgid(domain=domain)}
    mail.attempts += 1
    is_fit = True
    try:
        server.open()
        server.send_messages([EmailMessage(mail.subject, mail.body, to=[mail.address], headers=headers)])
        mail.status, mail.error = Mail.Status.SENT, ""
    except (OSError, ValueError) as error:
        is_fit = isinstance(error, SMTPRecipientsRefused | ValueError)
        mail.error = _SECRET.sub("…", repr(error))[:200]
        mail.due_at = clock.real_now() + _FIRST_RETRY * 2 ** (mail.attempts - 1)
        if mail.attempts >= MAX_ATTEMPTS:
            mail.status = Mail.Status.FAILED
    if mail.status != Mail.Status.WAITING:
        mail.body = ""
    mail.save()
    return is_fit
