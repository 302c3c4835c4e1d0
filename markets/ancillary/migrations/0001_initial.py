import django.contrib.postgres.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Agreement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("service", models.CharField(max_length=20)),
                ("reference", models.CharField(blank=True, max_length=200)),
                ("reserve_kw", models.BigIntegerField(default=0)),
                ("price_kurus", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Award",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "volumes_kw",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "prices_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("taken_kw", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
            ],
        ),
        migrations.CreateModel(
            name="Bid",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField()),
                ("submitted_at", models.DateTimeField()),
                ("periods", django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(), size=None)),
                (
                    "prices_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "volumes_kw",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("terms", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="BlackStartFinding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("day", models.DateField()),
                ("finding", models.CharField(max_length=20)),
                ("details", models.TextField()),
                ("excuse", models.TextField(blank=True)),
                ("capacity_kw", models.PositiveBigIntegerField()),
                (
                    "tariff_kurus",
                    models.PositiveBigIntegerField(help_text="The highest fixed system usage tariff, per MW and year."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="BlackStartUse",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("day", models.DateField()),
                ("fuel_e3", models.PositiveBigIntegerField()),
                ("fuel_price_kurus", models.PositiveBigIntegerField()),
                ("energy_wh", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="CapacityNeed",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("study", models.TextField()),
                ("probability_e8", models.PositiveIntegerField()),
                ("target_e8", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("service", models.CharField(max_length=20)),
                ("capacity_kw", models.BigIntegerField()),
                ("issuer", models.CharField(max_length=200)),
                ("submitted_on", models.DateField()),
                ("status", models.CharField(default="submitted", max_length=10)),
                ("reason", models.CharField(blank=True, max_length=500)),
            ],
        ),
        migrations.CreateModel(
            name="Compensation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("month", models.DateField()),
                (
                    "withdrawn_wh",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("usage_fee_kurus", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="ControlFault",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("occurred_at", models.DateTimeField(db_index=True)),
                ("phoned_at", models.DateTimeField()),
                ("notified_at", models.DateTimeField()),
                ("notified_by", models.CharField(max_length=150)),
                ("cause", models.TextField()),
                ("allowance_ends_at", models.DateTimeField()),
                ("restored_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Holding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("service", models.CharField(max_length=20)),
                ("day", models.DateField(db_index=True)),
                ("source", models.CharField(max_length=20)),
                (
                    "volumes_kw",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "prices_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Lease",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("energy_price_kurus", models.PositiveBigIntegerField()),
                ("annual_price_kurus", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="LeaseMonth",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("month", models.DateField()),
                ("worked_hours", models.PositiveIntegerField()),
                ("excused_days", django.contrib.postgres.fields.ArrayField(base_field=models.DateField(), size=None)),
            ],
        ),
        migrations.CreateModel(
            name="LoadCut",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("issued_at", models.DateTimeField()),
                ("starts_at", models.DateTimeField(db_index=True)),
                ("ends_at", models.DateTimeField(help_text="After a trip, the latest that the service can end.")),
                ("called_kw", models.BigIntegerField()),
                ("cancelled_at", models.DateTimeField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="LoadDelivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("baseline_kw", models.BigIntegerField(help_text="The basic consumption value, ASR 31/B(1)(ğ), (h).")),
                ("load_kw", models.BigIntegerField(help_text="The mean load while it was cut.")),
                ("minutes", models.PositiveIntegerField(help_text="How long it was cut, from the start.")),
                (
                    "at_fault",
                    models.BooleanField(help_text="The relays did not cut, by the provider's fault (ASR 38(1))."),
                ),
                ("reason", models.CharField(blank=True, max_length=500)),
                ("recorded_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="MinimumHours",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fuel", models.CharField(max_length=20)),
                (
                    "hours",
                    django.contrib.postgres.fields.ArrayField(base_field=models.PositiveIntegerField(), size=None),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Notification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("service", models.CharField(max_length=20)),
                ("day", models.DateField(db_index=True)),
                (
                    "reserve_kw",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("notified_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Prequalification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("plant", models.CharField(max_length=20)),
                ("capacity_kw", models.PositiveBigIntegerField()),
                ("features", models.TextField()),
                ("is_qualified", models.BooleanField(null=True)),
                ("reason", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="ReactiveBreach",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("month", models.DateField()),
                ("kind", models.CharField(max_length=20)),
                ("count", models.PositiveIntegerField()),
                ("details", models.JSONField(help_text="Wordings.")),
                ("is_reported", models.BooleanField()),
            ],
        ),
        migrations.CreateModel(
            name="ReactiveInstruction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("mode", models.CharField(max_length=20)),
                ("target_e3", models.IntegerField()),
                ("tolerance_e3", models.PositiveIntegerField()),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField(db_index=True)),
            ],
        ),
        migrations.CreateModel(
            name="ReactiveRecord",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("day", models.DateField(db_index=True)),
                ("is_operators", models.BooleanField()),
                (
                    "volts",
                    django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(null=True), size=None),
                ),
                (
                    "kvars",
                    django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(null=True), size=None),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Recording",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("source", models.CharField(max_length=20)),
                ("version", models.PositiveIntegerField()),
                ("samples", models.BinaryField(help_text="As `rules.recordings.pack` writes them.")),
                (
                    "hours",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.PositiveSmallIntegerField(), help_text="Those that have samples.", size=None
                    ),
                ),
                (
                    "reserves",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=django.contrib.postgres.fields.ArrayField(
                            base_field=models.BigIntegerField(), size=None
                        ),
                        help_text="Each hour's `Reserves` when it came in.",
                        size=None,
                    ),
                ),
                (
                    "readings",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=django.contrib.postgres.fields.ArrayField(
                            base_field=models.BigIntegerField(), size=None
                        ),
                        help_text="Each hour's `Reading` against those.",
                        size=None,
                    ),
                ),
                ("received_at", models.DateTimeField()),
                ("received_from", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="RelayTrip",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(unique=True)),
                ("frequency_mhz", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="SpareBid",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField()),
                ("submitted_at", models.DateTimeField()),
                ("periods", django.contrib.postgres.fields.ArrayField(base_field=models.IntegerField(), size=None)),
                (
                    "prices_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "volumes_kw",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("rank", models.PositiveIntegerField(help_text="The bid's place among those of equal price.")),
            ],
        ),
        migrations.CreateModel(
            name="Suspension",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("service", models.CharField(max_length=20)),
                ("ground", models.CharField(max_length=20)),
                ("reason", models.CharField(max_length=500)),
                ("follow_up_by", models.DateField(help_text="The last day to renew, or to report to the Authority.")),
                (
                    "last_certificate_id",
                    models.BigIntegerField(help_text="Only a certificate submitted after this one is a renewal."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Tender",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("service", models.CharField(max_length=20)),
                ("title", models.CharField(blank=True, max_length=200)),
                ("region", models.CharField(blank=True, max_length=200)),
                ("conditions", models.TextField(blank=True)),
                ("valid_from", models.DateField(db_index=True)),
                ("valid_to", models.DateField()),
                ("announced_at", models.DateTimeField()),
                ("closes_at", models.DateTimeField()),
                ("need_kw", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ("least_kw", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                ("ceiling_kurus", models.BigIntegerField(blank=True, null=True)),
                ("terms", models.JSONField(default=dict, help_text="What the service adds, as integers by key.")),
                ("status", models.CharField(default="open", max_length=10)),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                ("reason", models.CharField(blank=True, max_length=500)),
                (
                    "awarded_kw",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, size=None
                    ),
                ),
                (
                    "prices_kurus",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        default=list,
                        help_text="The highest accepted price.",
                        size=None,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Transfer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("volume_kw", models.BigIntegerField()),
                ("at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="TransferOffer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("service", models.CharField(max_length=20)),
                ("day", models.DateField(db_index=True)),
                ("hour", models.PositiveSmallIntegerField()),
                ("volume_kw", models.BigIntegerField()),
                ("left_kw", models.BigIntegerField()),
                ("price_kurus", models.BigIntegerField(help_text="What the taker gets for a megawatt.")),
                ("closes_at", models.DateTimeField()),
                ("is_withdrawn", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="VolumeChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("reserve_kw", models.BigIntegerField()),
                ("reason", models.CharField(max_length=500)),
                ("requested_at", models.DateTimeField()),
                ("decision", models.CharField(default="pending", max_length=10)),
            ],
        ),
    ]
