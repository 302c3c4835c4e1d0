import django.contrib.postgres.indexes
import django.core.serializers.json
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models

import mms.core.wordsearch


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("knox", "0009_extend_authtoken_field"),
        ("registration", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Announcement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("role", models.CharField(max_length=20)),
                ("title", models.JSONField(help_text="Wordings.")),
                ("text", models.JSONField(help_text="Wordings.")),
                ("is_important", models.BooleanField()),
                ("last_day", models.DateField(db_index=True)),
                ("withdrawn_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="AuditEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(db_index=True)),
                ("role", models.CharField(max_length=20)),
                ("name", models.CharField(max_length=150)),
                ("action", models.CharField(max_length=100)),
                ("subject", models.CharField(max_length=200)),
                ("details", models.JSONField(default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder)),
            ],
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120)),
                ("content_type", models.CharField(max_length=100)),
                ("size_bytes", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("uploaded_at", models.DateTimeField()),
                ("uploaded_by", models.CharField(blank=True, max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="EmergencyContact",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("role", models.CharField(max_length=20)),
                ("name", models.CharField(max_length=150)),
                ("phone", models.CharField(max_length=30)),
                ("fax", models.CharField(blank=True, max_length=30)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("added_at", models.DateTimeField()),
                ("removed_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Mail",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("written_at", models.DateTimeField()),
                ("address", models.EmailField(max_length=254)),
                ("subject", models.CharField(max_length=200)),
                (
                    "body",
                    models.TextField(help_text="Erased once it is sent or given up, since it may hold a secret link."),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("sent", "Sent"),
                            ("kept", "Kept in the sandbox"),
                            ("failed", "Failed"),
                        ],
                        default="waiting",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("due_at", models.DateTimeField()),
                ("error", models.CharField(blank=True, max_length=200)),
            ],
        ),
        migrations.CreateModel(
            name="MailChoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "level",
                    models.CharField(
                        choices=[("all", "All notices"), ("important", "Important notices only"), ("none", "None")],
                        default="important",
                        max_length=10,
                    ),
                ),
                ("language", models.CharField(default="en", max_length=2)),
            ],
        ),
        migrations.CreateModel(
            name="Market",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("first_day", models.DateField()),
                ("is_sandbox", models.BooleanField()),
                (
                    "clock_offset",
                    models.DurationField(help_text="How far a sandbox's clock is ahead of the real one.", null=True),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MovedDeadline",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("event", models.CharField(max_length=100)),
                ("day", models.DateField()),
                ("hour", models.PositiveSmallIntegerField(default=0)),
                ("due_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("role", models.CharField(blank=True, max_length=20)),
                ("subject", models.JSONField(help_text="Wordings.")),
                ("body", models.JSONField(default=dict, help_text="Wordings.")),
                ("link", models.CharField(blank=True, max_length=300)),
                ("is_important", models.BooleanField(default=False)),
                (
                    "awaits_mail",
                    models.BooleanField(default=True, help_text="Until a worker has written each recipient's mail."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="NoticesRead",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("last_notice_id", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Objection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=50)),
                (
                    "subject_id",
                    models.BigIntegerField(help_text="The row objected to, in the table that the kind names."),
                ),
                ("day", models.DateField(help_text="The delivery day concerned, or the first day of the month.")),
                ("title", models.JSONField(help_text="Wordings.")),
                ("link", models.CharField(blank=True, max_length=300)),
                ("grounds", models.TextField()),
                ("filed_at", models.DateTimeField()),
                ("decide_by", models.DateTimeField()),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "Open"), ("upheld", "Upheld"), ("rejected", "Rejected")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("decision", models.TextField(blank=True)),
                ("decided_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="RuleEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=100)),
                ("first_day", models.DateField()),
                ("value", models.CharField(max_length=100)),
                ("source", models.CharField(max_length=200)),
                ("entered_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Run",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("event", models.CharField(max_length=100)),
                ("day", models.DateField()),
                ("hour", models.PositiveSmallIntegerField(default=0)),
                ("sequence", models.PositiveIntegerField(default=0)),
                ("due_at", models.DateTimeField()),
                (
                    "status",
                    models.CharField(
                        choices=[("due", "Due"), ("done", "Done"), ("failed", "Failed"), ("skipped", "Did not apply")],
                        default="due",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("finished_at", models.DateTimeField(null=True)),
                ("retry_at", models.DateTimeField(null=True)),
                ("duration_ms", models.PositiveIntegerField(null=True)),
                (
                    "outcome",
                    models.JSONField(
                        default=dict, help_text="Wordings: what it did, what it waits for, or why it failed."
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TokenTerms",
            fields=[
                (
                    "token",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="terms",
                        serialize=False,
                        to=settings.KNOX_TOKEN_MODEL,
                    ),
                ),
                ("name", models.CharField(max_length=60)),
                ("scopes", models.JSONField()),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="announcement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="90f937e62744080820792f4088f406072f3c3c29",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_f01a9",
                    table="core_announcement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="announcement",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."at" IS DISTINCT FROM (NEW."at") OR OLD."role" IS DISTINCT FROM (NEW."role") OR OLD."title" IS DISTINCT FROM (NEW."title") OR OLD."text" IS DISTINCT FROM (NEW."text") OR OLD."is_important" IS DISTINCT FROM (NEW."is_important") OR OLD."last_day" IS DISTINCT FROM (NEW."last_day"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="32780ae34f8a36a0e0000e3f5775902b8cc9aeed",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_ecc05",
                    table="core_announcement",
                    when="BEFORE",
                ),
            ),
        ),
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
                    condition='WHEN (OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."subject_id" IS DISTINCT FROM (NEW."subject_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."grounds" IS DISTINCT FROM (NEW."grounds") OR OLD."filed_at" IS DISTINCT FROM (NEW."filed_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="308a1d41a8a869bd269e9da81c920ba89722c51b",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_fc56d",
                    table="core_objection",
                    when="BEFORE",
                ),
            ),
        ),
    ]
