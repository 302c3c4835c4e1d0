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
            name="ReservoirLevel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("reservoir", models.CharField(max_length=100)),
                ("level_cm", models.PositiveIntegerField(help_text="Above sea level.")),
                (
                    "fullness_bp",
                    models.PositiveSmallIntegerField(help_text="Of its active volume, in hundredths of a per cent."),
                ),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                (
                    "zone",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
                    ),
                ),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reservoirlevel",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="08dc15542ca4958bb76d41ef40a7ca1ff4176abf",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4d943",
                    table="transparency_reservoirlevel",
                    when="BEFORE",
                ),
            ),
        ),
    ]
