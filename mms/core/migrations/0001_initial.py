import django.core.serializers.json
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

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
            name="Consultation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("role", models.CharField(help_text="Who is asked.", max_length=20)),
                ("question", models.TextField()),
                ("asked_at", models.DateTimeField()),
                ("answer", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(null=True)),
                ("answered_by", models.CharField(blank=True, max_length=150)),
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
            name="KeptAnswer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=255)),
                ("fingerprint", models.CharField(max_length=64)),
                ("status", models.PositiveSmallIntegerField()),
                ("content_type", models.CharField(max_length=100)),
                ("body", models.BinaryField()),
                ("expires_at", models.DateTimeField(db_index=True)),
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
                (
                    "follows_browser",
                    models.BooleanField(default=True, help_text="Until the user chooses a language for e-mail."),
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
                ("disputed_item", models.CharField(blank=True, max_length=50)),
                ("disputed_zone", models.CharField(blank=True, max_length=32)),
                ("disputed_day", models.DateField(null=True)),
                ("disputed_hour", models.PositiveSmallIntegerField(null=True)),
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
            name="ObjectionAttachment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("role", models.CharField(help_text="Which side added it.", max_length=20)),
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
                        choices=[
                            ("due", "Not finished"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("skipped", "Did not apply"),
                        ],
                        default="due",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("interruptions", models.PositiveIntegerField(default=0, help_text="The attempts that were cut off.")),
                (
                    "started_at",
                    models.DateTimeField(help_text="When a worker began an attempt that has not ended.", null=True),
                ),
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
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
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
    ]
