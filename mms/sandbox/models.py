from django.db import models


class Simulation(models.Model):
    """The one row whose presence sets the invented companies to work. A replay's database has none."""

    busy_from = models.DateField(help_text="Earlier days are played with fewer trades, for a quick first start.")
    clock_target = models.DateTimeField(null=True, help_text="Where the clock is being moved to, while it is.")

    class Meta:
        constraints = [models.CheckConstraint(name="simulation_is_single", condition=models.Q(id=1))]
