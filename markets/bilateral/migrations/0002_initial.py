import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("bilateral", "0001_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="contractversion",
            name="buyer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="contractversion",
            name="seller",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="contractversion",
            name="zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="buyer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="notifier",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="seller",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="contractversion",
            name="notification",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="versions", to="bilateral.notification"
            ),
        ),
        migrations.AddConstraint(
            model_name="notification",
            constraint=models.CheckConstraint(
                condition=models.Q(("seller", models.F("buyer")), _negated=True), name="notification_two_sides"
            ),
        ),
        migrations.AddConstraint(
            model_name="notification",
            constraint=models.CheckConstraint(
                condition=models.Q(("notifier", models.F("seller")), ("notifier", models.F("buyer")), _connector="OR"),
                name="notification_by_a_side",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="notification",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="d908d866848f6abf8d38f9ed2038a2316645341d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_79cac",
                    table="bilateral_notification",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="contractversion",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "status__in",
                        [
                            "pending",
                            "confirmed",
                            "cancelled",
                            "superseded",
                            "replaced",
                            "declined",
                            "withdrawn",
                            "lapsed",
                            "annulled",
                        ],
                    )
                ),
                name="contract_version_status_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="contractversion",
            constraint=models.UniqueConstraint(
                fields=("day", "seller", "buyer", "zone", "version"), name="contract_version_number"
            ),
        ),
        migrations.AddConstraint(
            model_name="contractversion",
            constraint=models.UniqueConstraint(
                condition=models.Q(("status__in", ["pending", "confirmed"])),
                fields=("status", "day", "seller", "buyer", "zone"),
                name="contract_one_pending_one_confirmed",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractversion",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="0b58f4ab0611c0e0d518320b180c7995d2d9ef03",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_275fa",
                    table="bilateral_contractversion",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="contractversion",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."notification_id" IS DISTINCT FROM (NEW."notification_id") OR OLD."seller_id" IS DISTINCT FROM (NEW."seller_id") OR OLD."buyer_id" IS DISTINCT FROM (NEW."buyer_id") OR OLD."zone_id" IS DISTINCT FROM (NEW."zone_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."version" IS DISTINCT FROM (NEW."version") OR OLD."volumes_lots" IS DISTINCT FROM (NEW."volumes_lots") OR OLD."total_lots" IS DISTINCT FROM (NEW."total_lots"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0f64fca383bcb686d279480f3e1a303dc2b39a6c",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_3a64b",
                    table="bilateral_contractversion",
                    when="BEFORE",
                ),
            ),
        ),
    ]
