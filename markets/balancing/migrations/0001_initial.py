import django.contrib.postgres.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Acceptance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "level",
                    models.PositiveSmallIntegerField(help_text="None beyond the offer, in an emergency.", null=True),
                ),
                ("price_kurus", models.IntegerField()),
                ("mw", models.PositiveIntegerField()),
                ("minutes", models.PositiveSmallIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Change",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("reason", models.TextField()),
                ("requested_at", models.DateTimeField()),
                ("requested_by", models.CharField(max_length=150)),
                ("kind", models.CharField(max_length=12)),
                ("first_hour", models.PositiveSmallIntegerField()),
                ("last_hour", models.PositiveSmallIntegerField()),
                ("direction", models.CharField(blank=True, max_length=4)),
                (
                    "levels_mw",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.IntegerField(), default=list, size=None
                    ),
                ),
                ("available_kw", models.BigIntegerField(null=True)),
                ("decide_by", models.DateTimeField()),
                ("status", models.CharField(default="pending", max_length=9)),
                ("decided_at", models.DateTimeField(null=True)),
                ("decided_by", models.CharField(blank=True, max_length=150)),
                ("answer", models.TextField(blank=True)),
                (
                    "raised_hours",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.PositiveSmallIntegerField(), default=list, size=None
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="CorrectionRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("reason", models.TextField()),
                ("requested_at", models.DateTimeField()),
                ("requested_by", models.CharField(max_length=150)),
                ("schedule_version", models.PositiveIntegerField()),
                ("offer_version", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="DemandForecast",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                (
                    "demand_wh",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="Fallback",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("similar_day", models.DateField()),
                ("reason", models.TextField()),
                ("units", django.contrib.postgres.fields.ArrayField(base_field=models.TextField(), size=None)),
                ("declared_at", models.DateTimeField()),
                ("declared_by", models.CharField(max_length=150)),
                ("ended_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="FrozenDay",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(unique=True)),
                ("frozen_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Instruction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("direction", models.CharField(max_length=4)),
                ("mw", models.PositiveIntegerField()),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("planned_end", models.DateTimeField(help_text="The end that it was issued with.")),
                ("reason", models.CharField(max_length=40)),
                ("tag", models.PositiveSmallIntegerField()),
                ("is_emergency", models.BooleanField(default=False)),
                (
                    "is_settled",
                    models.BooleanField(
                        default=True,
                        help_text="False if the unit is no balancing unit: the energy is then imbalance (DUY 75(2)).",
                    ),
                ),
                ("issued_at", models.DateTimeField()),
                ("issued_by", models.CharField(max_length=150)),
                (
                    "ended_at",
                    models.DateTimeField(help_text="When a dispatcher last brought the end forward.", null=True),
                ),
                ("ended_by", models.CharField(blank=True, max_length=150)),
                (
                    "is_formed",
                    models.BooleanField(
                        default=False, help_text="Given by order formation, for want of offers (TAG 3.2.4)."
                    ),
                ),
                ("channel", models.CharField(default="mms", max_length=10)),
                (
                    "channel_record",
                    models.TextField(blank=True, help_text="Where to find the voice recording or the fax."),
                ),
                ("answer", models.CharField(default="awaited", max_length=15)),
                ("answer_reason", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(null=True)),
                ("answered_by", models.CharField(blank=True, max_length=150)),
                ("agreement", models.CharField(default="open", max_length=15)),
                (
                    "agreed_mw",
                    models.PositiveIntegerField(
                        help_text="This and its period are set only by an amendment.", null=True
                    ),
                ),
                ("agreed_starts_at", models.DateTimeField(null=True)),
                ("agreed_ends_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="InstructionDispute",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("mw", models.PositiveIntegerField()),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("grounds", models.TextField()),
                ("raised_at", models.DateTimeField()),
                ("raised_by", models.CharField(max_length=150)),
                ("verdict", models.CharField(default="pending", max_length=10)),
                ("finding", models.TextField(blank=True)),
                ("decided_at", models.DateTimeField(null=True)),
                ("decided_by", models.CharField(blank=True, max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="Offer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("submitted_at", models.DateTimeField()),
                ("submitted_by", models.CharField(max_length=150)),
                (
                    "up_mw",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=django.contrib.postgres.fields.ArrayField(
                            base_field=models.IntegerField(), size=None
                        ),
                        size=None,
                    ),
                ),
                (
                    "up_price_kurus",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=django.contrib.postgres.fields.ArrayField(
                            base_field=models.IntegerField(), size=None
                        ),
                        size=None,
                    ),
                ),
                (
                    "down_mw",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=django.contrib.postgres.fields.ArrayField(
                            base_field=models.IntegerField(), size=None
                        ),
                        size=None,
                    ),
                ),
                (
                    "down_price_kurus",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=django.contrib.postgres.fields.ArrayField(
                            base_field=models.IntegerField(), size=None
                        ),
                        size=None,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Schedule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("submitted_at", models.DateTimeField()),
                ("submitted_by", models.CharField(max_length=150)),
                ("fdgs_wh", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                (
                    "available_kw",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("quarters_wh", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="SkippedOffer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("direction", models.CharField(help_text="Of the need.", max_length=4)),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("ground", models.CharField(max_length=30)),
                ("note", models.TextField(blank=True)),
                ("skipped_at", models.DateTimeField()),
                ("skipped_by", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="SubmissionConfirmation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("confirmed_at", models.DateTimeField()),
                ("schedule_versions", models.JSONField()),
                ("offer_versions", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="SystemPrice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("hour", models.PositiveSmallIntegerField()),
                ("version", models.PositiveIntegerField()),
                ("direction", models.CharField(max_length=8)),
                ("net_mw_minutes", models.BigIntegerField(help_text="Up less down, before losses. 60 make one MWh.")),
                ("smp_kurus", models.IntegerField()),
                ("mcp_kurus", models.IntegerField()),
                ("published_at", models.DateTimeField()),
                ("congestion_up_mw_minutes", models.BigIntegerField(help_text="Of tag 1.")),
                ("congestion_down_mw_minutes", models.BigIntegerField()),
                (
                    "congestion_public_at",
                    models.DateTimeField(help_text="The tag-1 volumes are not shown before this (TAG 3.2.2)."),
                ),
            ],
        ),
    ]
