import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

import settlement.metering.rules.uploads


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0002_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ProfiledTotal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("supply_wh", models.PositiveBigIntegerField()),
                ("withdrawal_wh", models.PositiveBigIntegerField()),
                ("timing", models.CharField(max_length=20)),
                ("received_at", models.DateTimeField()),
                ("received_from", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("name", models.CharField(max_length=200)),
                ("content", models.BinaryField(help_text="Emptied once the file is stored or refused.")),
                ("decimal_mark", models.CharField(blank=True, max_length=20)),
                ("received_at", models.DateTimeField()),
                ("received_from", models.CharField(max_length=150)),
                (
                    "status",
                    models.CharField(default=settlement.metering.rules.uploads.UploadStatus["WAITING"], max_length=20),
                ),
                ("outcome", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="MeterMonth",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("supply_wh", models.BinaryField(help_text="Series; MISSING in an hour that was not read.")),
                ("withdrawal_wh", models.BinaryField(help_text="Series; MISSING in the same hours.")),
                (
                    "read_hours",
                    models.BinaryField(help_text="A bit for each hour, so that lists need not open the series."),
                ),
                ("total_supply_wh", models.BigIntegerField()),
                ("total_withdrawal_wh", models.BigIntegerField()),
                ("above_capacity_hours", models.PositiveSmallIntegerField(default=0)),
                ("timing", models.CharField(max_length=20)),
                ("received_at", models.DateTimeField()),
                ("received_from", models.CharField(max_length=150)),
                (
                    "meter",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="months",
                        to="registration.meter",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Profile",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("group", models.CharField(max_length=32)),
                ("month", models.DateField()),
                ("version", models.PositiveIntegerField()),
                ("weights_e6", models.BinaryField(help_text="Series; only the proportions matter.")),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("month", "group", "version"), name="profile_version")],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="profile",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2c6dc470da78ad2c282f2d3d4ead07fcfaeec905",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d573e",
                    table="metering_profile",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="profiledtotal",
            name="meter",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="totals",
                to="registration.meter",
            ),
        ),
        migrations.AddField(
            model_name="upload",
            name="region",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.region"
            ),
        ),
        migrations.AddField(
            model_name="upload",
            name="run",
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.run"),
        ),
        migrations.AddIndex(
            model_name="metermonth",
            index=models.Index(fields=["month", "read_hours"], include=("meter",), name="meter_month_by_hours_read"),
        ),
        migrations.AddConstraint(
            model_name="metermonth",
            constraint=models.UniqueConstraint(fields=("month", "meter", "version"), name="meter_month_version"),
        ),
        migrations.AddConstraint(
            model_name="metermonth",
            constraint=models.CheckConstraint(condition=models.Q(("month__day", 1)), name="meter_month_first_day"),
        ),
        migrations.AddConstraint(
            model_name="metermonth",
            constraint=models.CheckConstraint(
                condition=models.Q(("timing__in", ["on_time", "correction", "late"])), name="meter_month_timing_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="metermonth",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="79a4bfb2d41ddfb8b1229435f5677c23f6759727",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_44e1a",
                    table="metering_metermonth",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="profiledtotal",
            constraint=models.UniqueConstraint(fields=("month", "meter", "version"), name="profiled_total_version"),
        ),
        migrations.AddConstraint(
            model_name="profiledtotal",
            constraint=models.CheckConstraint(condition=models.Q(("month__day", 1)), name="profiled_total_first_day"),
        ),
        migrations.AddConstraint(
            model_name="profiledtotal",
            constraint=models.CheckConstraint(
                condition=models.Q(("timing__in", ["on_time", "correction", "late"])),
                name="profiled_total_timing_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="profiledtotal",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b0fb6c03931d69a919a66d352bc37866a0893ec6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2d37d",
                    table="metering_profiledtotal",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="upload",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["readings", "totals"])), name="upload_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="upload",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["waiting", "stored", "refused"])), name="upload_status_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="upload",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="39c3a12fa174679cc3ae2c282cf34fd73c555f1e",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_21c6d",
                    table="metering_upload",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="upload",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."received_at" IS DISTINCT FROM (NEW."received_at") OR OLD."received_from" IS DISTINCT FROM (NEW."received_from"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="61730962c807fe56bed6bbabe4b9dab756470a8c",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_f9dc9",
                    table="metering_upload",
                    when="BEFORE",
                ),
            ),
        ),
    ]
