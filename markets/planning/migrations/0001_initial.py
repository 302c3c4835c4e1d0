import django.contrib.postgres.fields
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
            name="Congestion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                (
                    "unit_codes",
                    django.contrib.postgres.fields.ArrayField(base_field=models.CharField(max_length=100), size=None),
                ),
                ("first_hour", models.PositiveSmallIntegerField()),
                ("last_hour", models.PositiveSmallIntegerField()),
                ("least_wh", models.BigIntegerField(null=True)),
                ("most_wh", models.BigIntegerField(null=True)),
                ("reason", models.CharField(max_length=500)),
                ("entered_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="ConsumptionForecast",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("copied_from", models.DateField(help_text="The like day that stood in at the gate.", null=True)),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                (
                    "energy_wh",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FinalPlan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="OfferSet",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("copied_from", models.DateField(help_text="The like day that stood in at the gate.", null=True)),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                ("terms", models.JSONField(help_text="The fields of each `Offer`.")),
            ],
        ),
        migrations.CreateModel(
            name="Outcome",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "scheduled_wh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="The sum of its GÜP; supply is positive.",
                        size=None,
                    ),
                ),
                (
                    "contracted_wh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), help_text="UEİAM; purchases are positive.", size=None
                    ),
                ),
                (
                    "forecast_wh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), help_text="TT, after any cut for shortage.", size=None
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                (
                    "prices_kurus",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="SGÖF, from the unconstrained schedule.",
                        size=None,
                    ),
                ),
                (
                    "need_wh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="Consumption less generation, as notified.",
                        size=None,
                    ),
                ),
                (
                    "shortage_wh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), help_text="Cut from the consumption forecasts.", size=None
                    ),
                ),
                (
                    "unbalanced_wh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="Left to real time; a surplus is negative.",
                        size=None,
                    ),
                ),
                (
                    "unrelieved_wh",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="Congestion that no offer could relieve.",
                        size=None,
                    ),
                ),
                ("made_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="PlannedInstruction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("hour", models.PositiveSmallIntegerField()),
                ("kind", models.CharField(max_length=10)),
                ("side", models.CharField(max_length=10)),
                ("level", models.PositiveSmallIntegerField()),
                ("tag", models.PositiveSmallIntegerField()),
                ("energy_wh", models.BigIntegerField()),
                ("offer_price_kurus", models.BigIntegerField()),
                ("price_kurus", models.BigIntegerField(help_text="SSF or SAF (DUY 94, 96).")),
            ],
        ),
        migrations.CreateModel(
            name="UnitSchedule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("copied_from", models.DateField(help_text="The like day that stood in at the gate.", null=True)),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                (
                    "energy_wh",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="congestion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f4e4067ce9cbb570f25e535f5da458e81a1126d3",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a6e62",
                    table="planning_congestion",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="consumptionforecast",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="offerset",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="offerset",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="outcome",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddConstraint(
            model_name="plan",
            constraint=models.UniqueConstraint(fields=("day", "version"), name="plan_version"),
        ),
        migrations.AddField(
            model_name="outcome",
            name="plan",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="planning.plan"
            ),
        ),
        migrations.AddField(
            model_name="finalplan",
            name="plan",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="final", to="planning.plan"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plan",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="15d27bf7127fb50d99310bac0e0a07d8273362a8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_46083",
                    table="planning_plan",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="plannedinstruction",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="plannedinstruction",
            name="plan",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="planning.plan"),
        ),
        migrations.AddField(
            model_name="plannedinstruction",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="plannedinstruction",
            name="zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="unitschedule",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="unitschedule",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="consumptionforecast",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="28224133870e23a0a29f9e739af9cc7c3ab6c360",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2ea02",
                    table="planning_consumptionforecast",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="offerset",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="284b900cf968196742178bdd89e49f06c9878758",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_bdadc",
                    table="planning_offerset",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="outcome",
            constraint=models.UniqueConstraint(fields=("plan", "participant"), name="outcome_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outcome",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a92b682df0f810e53a7def6e176829e8675644c9",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_fced4",
                    table="planning_outcome",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="finalplan",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a7f9476fa857896b147b102e7e3af41549e830f7",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b0a40",
                    table="planning_finalplan",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="plannedinstruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["hourly", "block", "flexible"])), name="planned_instruction_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="plannedinstruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("side__in", ["sale", "purchase"])), name="planned_instruction_side_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="plannedinstruction",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b1ce926f936a9e0a5a3a7a97c37b9f77ee8f25b2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2deff",
                    table="planning_plannedinstruction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unitschedule",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bb0e68e10be331fe027e931ebf00ed39a7292655",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_134c2",
                    table="planning_unitschedule",
                    when="BEFORE",
                ),
            ),
        ),
    ]
