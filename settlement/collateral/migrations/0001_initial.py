from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Lodging",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("asset", models.CharField(max_length=20)),
                ("amount_cents", models.BigIntegerField(help_text="Hundredths of the asset's own currency.")),
                (
                    "reference",
                    models.CharField(blank=True, help_text="The receipt's or letter's number.", max_length=64),
                ),
                ("recorded_at", models.DateTimeField()),
            ],
        ),
    ]
