"""Restrictions that follow from the register itself, and from no sanction."""

from mms.core import clock
from mms.core.text import Message, in_all_languages
from registration.models import Participant, Restriction
from registration.rules.kinds import Activity


def bar_from_every_market(company: Participant, *, cause: str, reason: Message, rule: str) -> None:
    terms = {"cause": cause, "reason": in_all_languages(reason), "rule": rule, "starts_at": clock.now()}
    Restriction.objects.bulk_create(Restriction(participant=company, activity=each, **terms) for each in Activity)
