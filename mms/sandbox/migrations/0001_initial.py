import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Simulation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "busy_from",
                    models.DateField(help_text="Earlier days are played with fewer trades, for a quick first start."),
                ),
                (
                    "clock_target",
                    models.DateTimeField(help_text="Where the clock is being moved to, while it is.", null=True),
                ),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="simulation_is_single")],
            },
        ),
        migrations.CreateModel(
            name="Payer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("habit", models.CharField(max_length=10)),
                ("days_late", models.PositiveSmallIntegerField(help_text="Working days.")),
                (
                    "participant",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sandbox_payer",
                        to="registration.participant",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("habit__in", ["on_time", "late", "never"])), name="payer_habit_known"
                    )
                ],
            },
        ),
    ]
