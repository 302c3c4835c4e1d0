"""How each company pays the demo's bank."""

from datetime import datetime

from django.db import transaction

from mms.core import audit, calendar, clock
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.text import Message, msg
from mms.sandbox import banking, queries
from mms.sandbox.models import Habit, Payer

MOST_DAYS_LATE = 60


def work(at: datetime | None = None) -> Message:
    today = calendar.day_of(at or clock.now())
    payers = {payer.participant_id: payer for payer in Payer.objects.exclude(habit=Habit.ON_TIME)}
    return banking.work(
        at=at, pays=lambda payer_id, due_day: payer_id not in payers or payers[payer_id].pays(due_day, today)
    )


@transaction.atomic
def set_habit(*, actor: Actor, participant: str, habit: Habit, days_late: int = 1) -> None:
    """Say how a company pays from now on. A participant may say so only of itself."""
    if (company := queries.companies(actor=actor).filter(code=participant).first()) is None:
        raise refusal(msg("No participant has the code {code}.", code=participant), field="participant")
    if habit is Habit.LATE and not 1 <= days_late <= MOST_DAYS_LATE:
        raise refusal(msg("Give from 1 to {limit} working days.", limit=MOST_DAYS_LATE), field="days_late")
    days_late = days_late if habit is Habit.LATE else 0
    Payer.objects.update_or_create(participant=company, defaults={"habit": habit, "days_late": days_late})
    audit.record(actor, "sandbox.set_habit", company.code, habit=habit.value, days_late=days_late)
