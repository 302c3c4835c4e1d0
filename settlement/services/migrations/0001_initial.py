import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0001_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="PaymentNotice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("receivable_kurus", models.BigIntegerField(help_text="Before tax.")),
                ("payable_kurus", models.BigIntegerField(help_text="Before tax.")),
                ("vat_percent", models.DecimalField(decimal_places=6, max_digits=9)),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="NoticeLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("service", models.CharField(max_length=30)),
                ("item", models.CharField(max_length=60)),
                ("title", models.JSONField()),
                ("amount_kurus", models.BigIntegerField(help_text="Positive when the provider receives it.")),
                (
                    "workings",
                    models.JSONField(help_text="Each charge's day, hour, amount, formula, inputs and article."),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
                    ),
                ),
                (
                    "carries",
                    models.ForeignKey(
                        help_text="A correction.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="services.paymentnotice",
                    ),
                ),
                (
                    "notice",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="services.paymentnotice"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Adjustment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("service", models.CharField(max_length=30)),
                ("side", models.CharField(max_length=20)),
                ("before_kurus", models.BigIntegerField()),
                ("after_kurus", models.BigIntegerField()),
                (
                    "notice",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="adjustments",
                        to="services.paymentnotice",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ServiceInvoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("side", models.CharField(help_text="As the provider sees it.", max_length=20)),
                ("number", models.CharField(help_text="Also the payment reference.", max_length=16, unique=True)),
                (
                    "own_number",
                    models.CharField(blank=True, help_text="The provider's, on its own invoice.", max_length=32),
                ),
                ("provider_name", models.CharField(max_length=200)),
                ("provider_address", models.CharField(blank=True, max_length=300)),
                ("provider_tax_number", models.CharField(blank=True, max_length=10)),
                ("before_tax_kurus", models.BigIntegerField()),
                ("vat_kurus", models.BigIntegerField()),
                ("notified_at", models.DateTimeField()),
                ("formula", models.JSONField(default=dict, help_text="Of interest.")),
                ("returned_at", models.DateTimeField(null=True)),
                ("return_reason", models.JSONField(default=dict)),
                (
                    "interest_on",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="services.serviceinvoice",
                    ),
                ),
                (
                    "item",
                    models.OneToOneField(
                        help_text="None if returned at once.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="billing.openitem",
                    ),
                ),
                (
                    "notice",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="invoices",
                        to="services.paymentnotice",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ServiceRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("number", models.PositiveIntegerField()),
                ("kind", models.CharField(max_length=20)),
                ("published_at", models.DateTimeField()),
                (
                    "reason",
                    models.JSONField(default=dict, help_text="Why it was calculated again. Only operators read it."),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("month", "number"), name="service_run_number"),
                    models.UniqueConstraint(
                        condition=models.Q(("kind", "final")), fields=("month",), name="service_run_one_final"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("kind__in", ["preliminary", "final", "correction"])),
                        name="service_run_kind_known",
                    ),
                ],
            },
        ),
        migrations.AddField(
            model_name="paymentnotice",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="notices", to="services.servicerun"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="servicerun",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7d260b3d81489122da77791391a90b67392fe9e0",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d08d4",
                    table="services_servicerun",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="noticeline",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "service__in",
                        [
                            "primary",
                            "secondary",
                            "demand_reserve",
                            "instant_demand",
                            "reactive",
                            "black_start",
                            "leasing",
                        ],
                    )
                ),
                name="notice_line_service_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="noticeline",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e28a3c207218bf49cb567b818468a55aaed53173",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_58d7d",
                    table="services_noticeline",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="adjustment",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "service__in",
                        [
                            "primary",
                            "secondary",
                            "demand_reserve",
                            "instant_demand",
                            "reactive",
                            "black_start",
                            "leasing",
                        ],
                    )
                ),
                name="adjustment_service_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="adjustment",
            constraint=models.CheckConstraint(
                condition=models.Q(("side__in", ["payable", "receivable"])), name="adjustment_side_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="adjustment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="57eb8f16ff111d2c00761ef5c50c1fd75c78683a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_96f84",
                    table="services_adjustment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="serviceinvoice",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["services", "fees", "interest"])), name="service_invoice_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="serviceinvoice",
            constraint=models.CheckConstraint(
                condition=models.Q(("side__in", ["payable", "receivable"])), name="service_invoice_side_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="serviceinvoice",
            constraint=models.UniqueConstraint(
                condition=models.Q(("interest_on", None), ("returned_at", None)),
                fields=("notice", "kind"),
                name="service_invoice_once",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="serviceinvoice",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="a30c301384e45fb58d9fc62c998088957549de4e",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_a42a9",
                    table="services_serviceinvoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="serviceinvoice",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."side" IS DISTINCT FROM (NEW."side") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."own_number" IS DISTINCT FROM (NEW."own_number") OR OLD."notice_id" IS DISTINCT FROM (NEW."notice_id") OR OLD."provider_name" IS DISTINCT FROM (NEW."provider_name") OR OLD."provider_address" IS DISTINCT FROM (NEW."provider_address") OR OLD."provider_tax_number" IS DISTINCT FROM (NEW."provider_tax_number") OR OLD."before_tax_kurus" IS DISTINCT FROM (NEW."before_tax_kurus") OR OLD."vat_kurus" IS DISTINCT FROM (NEW."vat_kurus") OR OLD."notified_at" IS DISTINCT FROM (NEW."notified_at") OR OLD."item_id" IS DISTINCT FROM (NEW."item_id") OR OLD."interest_on_id" IS DISTINCT FROM (NEW."interest_on_id") OR OLD."formula" IS DISTINCT FROM (NEW."formula"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="08f267e055968ab80c22686b772eafb9b4b52241",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_6843f",
                    table="services_serviceinvoice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="paymentnotice",
            constraint=models.UniqueConstraint(fields=("run", "participant"), name="payment_notice_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="paymentnotice",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c84884fdba50007fffceb4083fa40071a1d4c51b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4d5c4",
                    table="services_paymentnotice",
                    when="BEFORE",
                ),
            ),
        ),
    ]
