"""What an applicant does, who has no account but the key to its application (DUY 26, 27)."""

import secrets
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from datetime import date

from django.core.cache import cache
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import Sum

from mms.core import calendar, clock, documents, locks, mail, notices, outages, rulebook, text
from mms.core.actors import Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.parameters import Parameter
from mms.core.text import msg
from registration.models import Application, ApplicationDocument
from registration.queries import applications
from registration.rules import entries, joining
from registration.rules.joining import ApplicationState, Paper
from registration.rules.kinds import Licence
from registration.rules.parameters import REVIEW_DAYS

LOCK = "applications"


@dataclass(frozen=True)
class Details:
    """The legal entity registration form."""

    name: str
    licence: Licence
    licence_number: str
    tax_number: str
    address: str
    contact: str
    email: str


@transaction.atomic
def apply(*, details: Details, files: Mapping[Paper, UploadedFile], visitor: str = "") -> str:
    """File an application, and return its key. Only the key's hash is kept. `visitor` is the network it came from."""
    locks.hold(LOCK)
    if visitor:
        _count_against(visitor)
    filed_today = Application.objects.filter(filed_at__gte=calendar.day_start(clock.today()))
    if filed_today.count() >= joining.MAX_APPLICATIONS_A_DAY:
        raise refusal(msg("No more applications can be taken today. Apply tomorrow, or contact the market operator."))
    missing = [
        Problem(msg("This document is required."), "DUY 26(3)", {"field": paper.value})
        for paper in joining.REQUIRED_PAPERS
        if paper not in files
    ]
    refuse_any([*_check(details, None), *missing])
    key = secrets.token_urlsafe(32)
    application = Application(
        key_sha256=applications.digest(key), language=text.language(), filed_at=clock.now(), **asdict(details)
    )
    move(application, ApplicationState.IN_REVIEW, period=REVIEW_DAYS)
    for paper, file in files.items():
        _attach(application, paper, file, field=paper.value)
    _tell_operator(application, msg("{name} applies to join the market", name=details.name))
    return key


@transaction.atomic
def add_document(*, key: str, paper: Paper, file: UploadedFile) -> Application:
    application = _hold(key)
    _attach(application, paper, file, field="file")
    return application


@transaction.atomic
def complete(*, key: str, details: Details, note: str) -> Application:
    """Hand back an incomplete application, with its form as it should now read."""
    application = _hold(key)
    if application.state != ApplicationState.INCOMPLETE:
        raise refusal(msg("The market operator has not asked for anything."), "DUY 27(2)")
    refuse_any([*_check(details, application.pk), *entries.check_text(note, field="note", limit=joining.MAX_TEXT)])
    for field, value in asdict(details).items():
        setattr(application, field, value)
    move(application, ApplicationState.IN_REVIEW, note, period=REVIEW_DAYS)
    _tell_operator(application, msg("{name} has completed its application", name=details.name))
    return application


@transaction.atomic
def withdraw(*, key: str) -> Application:
    application = _hold(key)
    move(application, ApplicationState.WITHDRAWN)
    return application


def move(
    application: Application, state: ApplicationState, note: str = "", *, period: Parameter[int] | None = None
) -> None:
    """Record a step. Whoever must act next has `period` working days."""
    today = clock.today()
    due_on: date | None = calendar.add_working_days(today, rulebook.on(today)[period]) if period else None
    application.state, application.due_on = state, due_on
    application.save()
    application.steps.create(at=clock.now(), state=state, note=note)


def require_open(application: Application) -> Application:
    if not application.is_open:
        raise refusal(msg("This application is closed: {state}.", state=ApplicationState(application.state).label))
    if application.state == ApplicationState.INCOMPLETE and application.due_on and application.due_on < clock.today():
        raise refusal(msg("The time to complete this application ended on {day}.", day=application.due_on), "DUY 27(4)")
    return application


def _count_against(visitor: str) -> None:
    """One visitor gets only a part of the day's quota. An application that is refused does not count."""
    key = f"applications:{clock.today()}:{visitor}"
    filed = 0
    with outages.redis_optional():
        cache.add(key, 0, calendar.DAY.total_seconds() * 2)
        filed = cache.get(key, 0)
    if filed >= joining.MAX_APPLICATIONS_A_VISITOR:
        message = msg(
            "At most {count} applications a day are taken from one network address. Apply tomorrow.",
            count=joining.MAX_APPLICATIONS_A_VISITOR,
        )
        raise refusal(message)
    transaction.on_commit(lambda: cache.incr(key), robust=True)


def _hold(key: str) -> Application:
    applications.by_key(key)  # A wrong key waits for no lock.
    locks.hold(LOCK)
    return require_open(applications.by_key(key))


def _tell_operator(application: Application, subject: text.Message) -> None:
    notices.to_role(Role.MARKET_OPERATOR, subject, link=f"/register/applications/{application.pk}/")


def _check(details: Details, own_id: int | None) -> Iterator[Problem]:
    for field, limit in {"name": 200, "licence_number": 50, "tax_number": 200, "address": 300, "contact": 150}.items():
        yield from entries.check_text(getattr(details, field), field=field, limit=limit)
    yield from entries.check_tax_number(details.tax_number)
    if details.licence not in joining.LICENCES:
        yield Problem(msg("A holder of this licence does not apply here."), "DUY 10", {"field": "licence"})
    if not mail.is_address(details.email):
        yield Problem(msg("“{text}” is not an e-mail address.", text=details.email[:60]), place={"field": "email"})
    others = Application.objects.filter(tax_number=details.tax_number, state__in=joining.OPEN).exclude(pk=own_id or 0)
    if others.exists() or applications.tax_number_holders(details.tax_number, clock.today(), None).exists():
        message = msg("A company with this tax number is registered or has applied. Contact the market operator.")
        yield Problem(message, "DUY 26", {"field": "tax_number"})


def _attach(application: Application, paper: Paper, file: UploadedFile, *, field: str) -> None:
    size = min(file.size or 0, documents.MAX_BYTES)  # A larger one is refused for its own size.
    sizes = list(application.documents.values_list("document__size_bytes", flat=True))
    if len(sizes) >= joining.MAX_DOCUMENTS or sum(sizes) + size > joining.MAX_APPLICATION_BYTES:
        message = msg(
            "An application holds at most {count} documents and {megabytes} MB.",
            count=joining.MAX_DOCUMENTS,
            megabytes=joining.MAX_APPLICATION_BYTES // 2**20,
        )
        raise refusal(message, field=field)
    since = clock.now() - joining.UNACCEPTED_DAYS * calendar.DAY
    recent = ApplicationDocument.objects.filter(application__participant=None, document__uploaded_at__gte=since)
    if recent.aggregate(size=Sum("document__size_bytes", default=0))["size"] + size > joining.MAX_UNACCEPTED_BYTES:
        raise refusal(msg("No more documents can be taken at present. Contact the market operator."), field=field)
    application.documents.create(paper=paper, document=documents.store(actor=None, file=file, field=field))
