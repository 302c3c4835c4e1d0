import django.core.serializers.json
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("registration", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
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
            name="AuditEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(db_index=True)),
                ("role", models.CharField(max_length=20)),
                ("name", models.CharField(max_length=150)),
                ("action", models.CharField(max_length=100)),
                ("subject", models.CharField(max_length=200)),
                ("details", models.JSONField(default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder)),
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
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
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
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="market_is_single"),
                    models.CheckConstraint(
                        condition=models.Q(("is_sandbox", True), ("clock_offset", None), _connector="OR"),
                        name="market_real_clock",
                    ),
                ],
            },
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
            model_name="notice",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a9b788cd53313d38ec0000e5c0a4455c1ff312c8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_00358",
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
