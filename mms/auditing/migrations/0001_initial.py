from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Audit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField()),
                ("last_day", models.DateField(help_text="Included.")),
                ("requested_by", models.CharField(blank=True, help_text="Empty for the nightly one.", max_length=150)),
                ("snapshot_at", models.DateTimeField(null=True)),
                ("duration_ms", models.PositiveIntegerField(null=True)),
                ("finding_count", models.PositiveBigIntegerField(null=True)),
                ("statements_fingerprint", models.CharField(blank=True, max_length=64)),
                ("ledger_fingerprint", models.CharField(blank=True, max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="CheckResult",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=40)),
                ("title", models.JSONField(help_text="Wordings.")),
                ("subjects", models.JSONField(help_text="Wordings: what `examined` counts.")),
                ("examined", models.PositiveBigIntegerField()),
                (
                    "finding_count",
                    models.PositiveBigIntegerField(help_text="Also those beyond the ones that are listed."),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("place", models.JSONField(help_text="Wordings.")),
                ("cause", models.JSONField(help_text="Wordings.")),
            ],
        ),
    ]
