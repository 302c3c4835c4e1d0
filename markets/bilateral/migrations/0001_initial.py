import django.contrib.postgres.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="ContractVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                (
                    "volumes_lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.PositiveIntegerField(), size=None),
                ),
                ("total_lots", models.PositiveBigIntegerField()),
                ("status", models.CharField(default="pending", max_length=20)),
                ("decided_at", models.DateTimeField(help_text="When it stopped being pending.", null=True)),
                ("reason", models.CharField(blank=True, help_text="Why it was declined.", max_length=300)),
            ],
        ),
        migrations.CreateModel(
            name="Notification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField()),
                ("last_day", models.DateField()),
                ("notified_at", models.DateTimeField()),
            ],
        ),
    ]
