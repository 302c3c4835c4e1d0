from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Calculation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("total_kurus", models.BigIntegerField()),
                ("cash_floor_kurus", models.BigIntegerField()),
                (
                    "terms",
                    models.JSONField(
                        help_text="A `rules.requirements.Requirement`: every number that its formulas took."
                    ),
                ),
                ("calculated_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Call",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("shortfall_kurus", models.BigIntegerField()),
                ("cash_shortfall_kurus", models.BigIntegerField(help_text="The part that only lira cash can make up.")),
                ("made_at", models.DateTimeField()),
                ("letters_due_at", models.DateTimeField()),
                ("due_at", models.DateTimeField()),
                ("met_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="IncreaseRate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rate_e8", models.PositiveBigIntegerField()),
                ("reason", models.CharField(max_length=200)),
                ("entered_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Lodging",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(default="lodged", max_length=20)),
                ("asset", models.CharField(max_length=20)),
                ("amount_cents", models.BigIntegerField(help_text="Hundredths of the asset's own currency.")),
                (
                    "reference",
                    models.CharField(blank=True, help_text="The receipt's or letter's number.", max_length=64),
                ),
                ("recorded_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="RateEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rate", models.CharField(max_length=30)),
                ("value_e8", models.PositiveBigIntegerField()),
                ("source", models.CharField(max_length=200)),
                ("entered_at", models.DateTimeField()),
            ],
        ),
    ]
