import django.contrib.postgres.indexes
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import mms.core.wordsearch


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
        ("registration", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
        migrations.swappable_dependency(settings.KNOX_TOKEN_MODEL),
    ]

    operations = [
        migrations.AddField(
            model_name="auditentry",
            name="participant",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="auditentry",
            name="user",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="consultation",
            name="region",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.region"
            ),
        ),
        migrations.CreateModel(
            name="DocumentContent",
            fields=[
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="core.document",
                    ),
                ),
                ("data", models.BinaryField()),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="document",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="20a0159de1d0b3f3650c823f795aa1fc3fb61e73",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_db95d",
                    table="core_document",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="emergencycontact",
            name="participant",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="keptanswer",
            name="user",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddIndex(
            model_name="mail",
            index=models.Index(condition=models.Q(("status", "waiting")), fields=["due_at"], name="mail_waiting"),
        ),
        migrations.AddField(
            model_name="mailchoice",
            name="user",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddConstraint(
            model_name="market",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="market_is_single"),
        ),
        migrations.AddConstraint(
            model_name="market",
            constraint=models.CheckConstraint(
                condition=models.Q(("is_sandbox", True), ("clock_offset", None), _connector="OR"),
                name="market_real_clock",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="market",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="1a4b43ea0760d22df68d8511331bc8644288606e",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_63152",
                    table="core_market",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="market",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."first_day" IS DISTINCT FROM (NEW."first_day") OR OLD."is_sandbox" IS DISTINCT FROM (NEW."is_sandbox"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="340e9a222964aa2c3206049381e37509cb45dab5",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_52f16",
                    table="core_market",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="moveddeadline",
            index=models.Index(fields=["event", "day", "hour"], name="moved_deadline_slot"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="moveddeadline",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dc8d75585793b012cac0be4d87fd1dd188f39884",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_634d2",
                    table="core_moveddeadline",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="notice",
            name="participant",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="noticesread",
            name="user",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="objection",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="consultation",
            name="objection",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="consultations", to="core.objection"
            ),
        ),
        migrations.AddField(
            model_name="objectionattachment",
            name="document",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.document"
            ),
        ),
        migrations.AddField(
            model_name="objectionattachment",
            name="objection",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="attachments", to="core.objection"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ruleentry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ada84f1157051b3d10e4d6b555d75f5b83f1f5eb",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e7364",
                    table="core_ruleentry",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(
                condition=models.Q(("status__in", ["due", "failed"])), fields=["due_at"], name="run_unfinished"
            ),
        ),
        migrations.AddIndex(
            model_name="run",
            index=models.Index(fields=["due_at"], name="run_by_time"),
        ),
        migrations.AddConstraint(
            model_name="run",
            constraint=models.UniqueConstraint(fields=("event", "sequence", "day", "hour"), name="run_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="run",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="d75dd5670d6fad1386286eb5225d340dec4a1ea4",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_629e2",
                    table="core_run",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="run",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."event" IS DISTINCT FROM (NEW."event") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."hour" IS DISTINCT FROM (NEW."hour") OR OLD."sequence" IS DISTINCT FROM (NEW."sequence"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="c237eec553e8fb4b4227858a45e40ca8757e2eed",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_415f9",
                    table="core_run",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="tokenterms",
            name="token",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="terms", to=settings.KNOX_TOKEN_MODEL
            ),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["name", "id"], name="audit_by_name"),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["role", "id"], name="audit_by_role"),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=models.Index(fields=["action"], name="audit_by_action", opclasses=["varchar_pattern_ops"]),
        ),
        migrations.AddIndex(
            model_name="auditentry",
            index=django.contrib.postgres.indexes.GinIndex(
                mms.core.wordsearch.Words("subject", "details"), name="audit_by_words"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="auditentry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6b2652b5bb5129424469034ae53d5116f56d3e42",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_97da0",
                    table="core_auditentry",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="documentcontent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="22d3d1d8f0255c9e00765bca169df1a5341b208c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_138ea",
                    table="core_documentcontent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="emergencycontact",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8a5694596cb08bc9ffdfbe33a2331d54fc95ee1b",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_76847",
                    table="core_emergencycontact",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="emergencycontact",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."role" IS DISTINCT FROM (NEW."role") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."name" IS DISTINCT FROM (NEW."name") OR OLD."phone" IS DISTINCT FROM (NEW."phone") OR OLD."fax" IS DISTINCT FROM (NEW."fax") OR OLD."email" IS DISTINCT FROM (NEW."email") OR OLD."added_at" IS DISTINCT FROM (NEW."added_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0633eec74202abeb94c4ef7d9786966711026089",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_8b17f",
                    table="core_emergencycontact",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="keptanswer",
            constraint=models.UniqueConstraint(fields=("user", "key"), name="kept_answer_once"),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(condition=models.Q(("awaits_mail", True)), fields=["id"], name="notice_awaits_mail"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="notice",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="1c2ad5a2446d9fa2277070116f4e54a6ccdc1cf6",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_c6732",
                    table="core_notice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="notice",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."at" IS DISTINCT FROM (NEW."at") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."role" IS DISTINCT FROM (NEW."role") OR OLD."subject" IS DISTINCT FROM (NEW."subject") OR OLD."body" IS DISTINCT FROM (NEW."body") OR OLD."link" IS DISTINCT FROM (NEW."link") OR OLD."is_important" IS DISTINCT FROM (NEW."is_important"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="4f1271e531827ba8ae04adab92f0fc08f1b331f6",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_87ca7",
                    table="core_notice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="objection",
            index=models.Index(fields=["kind", "day"], name="objection_by_day"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="objection",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="c39025951011c8d5b66e68a0054a7bb20577c6aa",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_d312b",
                    table="core_objection",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="objection",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."subject_id" IS DISTINCT FROM (NEW."subject_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."grounds" IS DISTINCT FROM (NEW."grounds") OR OLD."filed_at" IS DISTINCT FROM (NEW."filed_at") OR OLD."disputed_item" IS DISTINCT FROM (NEW."disputed_item") OR OLD."disputed_zone" IS DISTINCT FROM (NEW."disputed_zone") OR OLD."disputed_day" IS DISTINCT FROM (NEW."disputed_day") OR OLD."disputed_hour" IS DISTINCT FROM (NEW."disputed_hour"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="52f70364e16d5157ea24d4d67e75ddcff3181c51",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_fc56d",
                    table="core_objection",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="consultation",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="66550c53d7af12c22d5668af6a41d3fd21141aa6",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_1d90d",
                    table="core_consultation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="consultation",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."objection_id" IS DISTINCT FROM (NEW."objection_id") OR OLD."role" IS DISTINCT FROM (NEW."role") OR OLD."region_id" IS DISTINCT FROM (NEW."region_id") OR OLD."question" IS DISTINCT FROM (NEW."question") OR OLD."asked_at" IS DISTINCT FROM (NEW."asked_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="b76a3e7a49798700a32f7de85ed001384ebd9b8d",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_0999c",
                    table="core_consultation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="objectionattachment",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="cb378c7aeac36e5d28a94087cc4bd1c4a4d04926",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_81665",
                    table="core_objectionattachment",
                    when="BEFORE",
                ),
            ),
        ),
    ]
