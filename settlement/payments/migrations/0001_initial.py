import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0002_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="PayoutAccount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("iban", models.CharField(max_length=34)),
                ("notified_at", models.DateTimeField()),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Receipt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("bank_reference", models.CharField(max_length=64)),
                ("amount_kurus", models.BigIntegerField()),
                ("received_at", models.DateTimeField()),
                ("reference", models.CharField(blank=True, help_text="What the payer wrote.", max_length=200)),
                ("payer", models.CharField(blank=True, max_length=200)),
                ("recorded_at", models.DateTimeField()),
                ("status", models.CharField(db_index=True, max_length=20)),
                (
                    "participant",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.participant",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Payout",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("payee", models.CharField(blank=True, max_length=200)),
                ("iban", models.CharField(blank=True, max_length=34)),
                ("reference", models.CharField(help_text="Of the item or the receipt.", max_length=64)),
                ("amount_kurus", models.BigIntegerField()),
                ("listed_at", models.DateTimeField()),
                ("due_at", models.DateTimeField()),
                ("status", models.CharField(db_index=True, default="listed", max_length=20)),
                ("paid_at", models.DateTimeField(null=True)),
                ("bank_reference", models.CharField(blank=True, max_length=64)),
                (
                    "item",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.openitem"
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.participant",
                    ),
                ),
                (
                    "receipt",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="payments.receipt"
                    ),
                ),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payoutaccount",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="fb911dcff8a3111993261f1a3ffa3095080d7809",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3b33f",
                    table="payments_payoutaccount",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="receipt",
            index=models.Index(fields=["received_at"], name="receipt_by_time"),
        ),
        migrations.AddConstraint(
            model_name="receipt",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["credited", "unidentified", "returned"])),
                name="receipt_status_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="receipt",
            constraint=models.UniqueConstraint(fields=("bank_reference",), name="receipt_once"),
        ),
        migrations.AddConstraint(
            model_name="receipt",
            constraint=models.CheckConstraint(condition=models.Q(("amount_kurus__gt", 0)), name="receipt_positive"),
        ),
        migrations.AddConstraint(
            model_name="receipt",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("participant__isnull", False), ("status", "credited")),
                    models.Q(models.Q(("status", "credited"), _negated=True), ("participant", None)),
                    _connector="OR",
                ),
                name="receipt_credited_to_somebody",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="receipt",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="04d235a8cd79b1345c791003d11e2f634162742b",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_fb487",
                    table="payments_receipt",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="receipt",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."bank_reference" IS DISTINCT FROM (NEW."bank_reference") OR OLD."amount_kurus" IS DISTINCT FROM (NEW."amount_kurus") OR OLD."received_at" IS DISTINCT FROM (NEW."received_at") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."payer" IS DISTINCT FROM (NEW."payer") OR OLD."recorded_at" IS DISTINCT FROM (NEW."recorded_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="eda4fb4b3f46ccc31a74e96527048b51f2598092",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_2e98b",
                    table="payments_receipt",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="payout",
            index=models.Index(fields=["listed_at"], name="payout_by_time"),
        ),
        migrations.AddConstraint(
            model_name="payout",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["listed", "paid", "withdrawn"])), name="payout_status_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="payout",
            constraint=models.CheckConstraint(condition=models.Q(("amount_kurus__gt", 0)), name="payout_positive"),
        ),
        migrations.AddConstraint(
            model_name="payout",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("item__isnull", False), ("participant__isnull", False), ("receipt", None)),
                    models.Q(("item", None), ("participant", None), ("receipt__isnull", False)),
                    _connector="OR",
                ),
                name="payout_of_item_or_receipt",
            ),
        ),
        migrations.AddConstraint(
            model_name="payout",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status", "listed")), fields=("item",), name="payout_listed_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d9b2e269c84f6a1450aa5f65b2af12a7c0243f8d",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_58d3d",
                    table="payments_payout",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="payout",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."item_id" IS DISTINCT FROM (NEW."item_id") OR OLD."receipt_id" IS DISTINCT FROM (NEW."receipt_id") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."payee" IS DISTINCT FROM (NEW."payee") OR OLD."iban" IS DISTINCT FROM (NEW."iban") OR OLD."amount_kurus" IS DISTINCT FROM (NEW."amount_kurus") OR OLD."listed_at" IS DISTINCT FROM (NEW."listed_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="3bf78dd6294ccbbcffb318e33235d1fc4326a5f0",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_1e2a7",
                    table="payments_payout",
                    when="BEFORE",
                ),
            ),
        ),
    ]
