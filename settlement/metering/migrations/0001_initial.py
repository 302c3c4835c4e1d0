import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("registration", "0001_initial"),
    ]

    operations = [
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
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("month", "meter", "version"), name="meter_month_version"),
                    models.CheckConstraint(condition=models.Q(("month__day", 1)), name="meter_month_first_day"),
                    models.CheckConstraint(
                        condition=models.Q(("timing__in", ["on_time", "correction", "late"])),
                        name="meter_month_timing_known",
                    ),
                ],
            },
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
    ]
