import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0002_initial"),
        ("registration", "0001_initial"),
        ("statements", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="SystemFailure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField()),
                ("payments_due_at", models.DateTimeField()),
                ("payouts_due_at", models.DateTimeField()),
                ("reason", models.CharField(max_length=500)),
                ("declared_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Default",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("opened_at", models.DateTimeField()),
                ("suspend_at", models.DateTimeField()),
                ("remedy_by", models.DateTimeField()),
                ("suspended_at", models.DateTimeField(null=True)),
                ("enforced_at", models.DateTimeField(null=True)),
                (
                    "report",
                    models.JSONField(
                        default=list, help_text="To the Authority: pairs of a heading and a text, as wordings."
                    ),
                ),
                ("return_on", models.DateField(help_text="When the remaining collateral is returned.", null=True)),
                ("returned_at", models.DateTimeField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Arrear",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("missed_at", models.DateTimeField()),
                ("overdue_kurus", models.BigIntegerField()),
                ("collateral_kurus", models.BigIntegerField(default=0)),
                ("shared_kurus", models.BigIntegerField(default=0)),
                ("recovered_kurus", models.BigIntegerField(default=0)),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="arrears", to="billing.openitem"
                    ),
                ),
                (
                    "loss",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="statements.passthrough",
                    ),
                ),
                (
                    "default",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="arrears", to="defaults.default"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Disconnection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "default",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="disconnections",
                        to="defaults.default",
                    ),
                ),
                (
                    "meter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.meter"
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="InterestInvoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=16, unique=True)),
                ("month", models.DateField()),
                ("by_operator", models.BooleanField(help_text="Whether it is the market operator that paid late.")),
                ("participant_name", models.CharField(max_length=200)),
                ("participant_tax_number", models.CharField(blank=True, max_length=10)),
                ("amount_kurus", models.BigIntegerField()),
                ("issued_at", models.DateTimeField()),
                ("due_at", models.DateTimeField()),
                (
                    "issuer",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.issuer"
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="InterestLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("total_kurus", models.BigIntegerField()),
                ("amount_kurus", models.BigIntegerField()),
                ("formula", models.JSONField(help_text="Wordings.")),
                (
                    "invoice",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="defaults.interestinvoice"
                    ),
                ),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="interest_lines",
                        to="billing.openitem",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Extension",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("was_due_at", models.DateTimeField()),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.openitem"
                    ),
                ),
                (
                    "failure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="extensions",
                        to="defaults.systemfailure",
                    ),
                ),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="systemfailure",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="533064a0611120bb78eddb1ae33d27a0f8bcfd4c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_05ea2",
                    table="defaults_systemfailure",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="default",
            constraint=models.UniqueConstraint(
                condition=models.Q(("ended_at", None)), fields=("participant",), name="one_default"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="default",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="7d079d4bd6388e63a6c116557de73a9a9880fed0",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_4309c",
                    table="defaults_default",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="default",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."opened_at" IS DISTINCT FROM (NEW."opened_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="31b8caf30c9f0aa382954fad1495494f0f54cb3e",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_f80ce",
                    table="defaults_default",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="arrear",
            constraint=models.UniqueConstraint(fields=("default", "item"), name="arrear_once"),
        ),
        migrations.AddConstraint(
            model_name="arrear",
            constraint=models.UniqueConstraint(
                condition=models.Q(("shared_kurus__gt", 0)), fields=("item",), name="arrear_shared_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="arrear",
            constraint=models.CheckConstraint(
                condition=models.Q(("recovered_kurus__lte", models.F("shared_kurus"))), name="arrear_recovery"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="arrear",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="fb8fdad6fd4c1e69af006f4a9c645de56e6e4648",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_3a37e",
                    table="defaults_arrear",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="arrear",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."default_id" IS DISTINCT FROM (NEW."default_id") OR OLD."item_id" IS DISTINCT FROM (NEW."item_id") OR OLD."missed_at" IS DISTINCT FROM (NEW."missed_at") OR OLD."overdue_kurus" IS DISTINCT FROM (NEW."overdue_kurus"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="db26a6d19f7360382b65f8f8e8e2d074af6b1478",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_5aabe",
                    table="defaults_arrear",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="disconnection",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="33ce4d4d059ed3ba3fa9261945ce1d3d08f0ef3b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_89e73",
                    table="defaults_disconnection",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="interestinvoice",
            constraint=models.UniqueConstraint(fields=("participant", "month", "by_operator"), name="interest_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestinvoice",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="afdde072d00117775051f68ee5f9d642e892ca85",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_6cb6a",
                    table="defaults_interestinvoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="interestline",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5922f4a4e71ffe3a985daec28ba88b9f7c2c94a7",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_97158",
                    table="defaults_interestline",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="extension",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ffbdef6e340c0f622209f0474ab7f814829924f8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_88acc",
                    table="defaults_extension",
                    when="BEFORE",
                ),
            ),
        ),
    ]
