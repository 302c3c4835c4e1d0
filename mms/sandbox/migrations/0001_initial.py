from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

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
    ]
