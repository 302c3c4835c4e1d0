import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auditing", "0001_initial"),
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="audit",
            name="step",
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.run"),
        ),
        migrations.AddField(
            model_name="checkresult",
            name="audit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="checks", to="auditing.audit"
            ),
        ),
        migrations.AddField(
            model_name="finding",
            name="result",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="findings", to="auditing.checkresult"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="audit",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="5bf803648f428b6831d73c79bb4c0aa1c75f0622",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_d0535",
                    table="auditing_audit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="audit",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."step_id" IS DISTINCT FROM (NEW."step_id") OR OLD."first_day" IS DISTINCT FROM (NEW."first_day") OR OLD."last_day" IS DISTINCT FROM (NEW."last_day") OR OLD."requested_by" IS DISTINCT FROM (NEW."requested_by"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="79496f3cf11375b66f97d256668c8ab86d7607b4",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_0632f",
                    table="auditing_audit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="checkresult",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9c2d47c665c0a52c40e941ca0a4ed7a8aadd7290",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_df85c",
                    table="auditing_checkresult",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="finding",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="fe48429f5ac04c6db11b60ad42542e92d342d29d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f7b0d",
                    table="auditing_finding",
                    when="BEFORE",
                ),
            ),
        ),
    ]
