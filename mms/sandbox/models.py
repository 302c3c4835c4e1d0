from datetime import date
from enum import StrEnum

from django.db import models

from mms.core import calendar
from mms.core.schema import one_of
from mms.core.text import Message, msg
from registration.models import Participant


class Simulation(models.Model):
    """The one row whose presence sets the invented companies to work. A replay's database has none."""

    busy_from = models.DateField(help_text="Earlier days are played with fewer trades, for a quick first start.")
    clock_target = models.DateTimeField(null=True, help_text="Where the clock is being moved to, while it is.")

    class Meta:
        constraints = [models.CheckConstraint(name="simulation_is_single", condition=models.Q(id=1))]


class Habit(StrEnum):
    ON_TIME = "on_time"
    LATE = "late"
    NEVER = "never"

    @property
    def label(self) -> Message:
        return {"on_time": msg("Pays on time"), "late": msg("Pays late"), "never": msg("Does not pay")}[self]


class Payer(models.Model):
    """How the sandbox's bank pays for a company. Without a row, it pays on time."""

    participant = models.OneToOneField(Participant, models.PROTECT, related_name="sandbox_payer")
    habit = models.CharField(max_length=10)
    days_late = models.PositiveSmallIntegerField(help_text="Working days.")

    class Meta:
        constraints = [one_of("payer", "habit", Habit)]

    def pays(self, due_on: date, today: date) -> bool:
        return self.habit != Habit.NEVER and calendar.add_working_days(due_on, self.days_late) <= today
