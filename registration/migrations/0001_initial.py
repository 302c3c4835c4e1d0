import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.text
import pgtrigger.compiler
import pgtrigger.migrations
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("username", models.CharField(max_length=150, unique=True)),
                ("email", models.EmailField(blank=True, max_length=254)),
                ("role", models.CharField(max_length=20)),
                (
                    "duties",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=20), blank=True, default=list, size=None
                    ),
                ),
                ("is_active", models.BooleanField(default=True)),
                ("session_epoch", models.PositiveIntegerField(db_default=0, default=0)),
                ("reset_sent_at", models.DateTimeField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="AgreementAcceptance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("accepted_by", models.CharField(max_length=150)),
                ("accepted_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Application",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key_sha256", models.CharField(max_length=64, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("licence", models.CharField(max_length=20)),
                ("licence_number", models.CharField(max_length=50)),
                ("tax_number", models.CharField(max_length=10)),
                ("address", models.CharField(max_length=300)),
                ("contact", models.CharField(max_length=150)),
                ("email", models.EmailField(max_length=254)),
                ("language", models.CharField(max_length=2)),
                ("filed_at", models.DateTimeField()),
                ("state", models.CharField(max_length=20)),
                ("due_on", models.DateField(help_text="The last day for whoever must act next.", null=True)),
                ("authority_informed_at", models.DateTimeField(null=True)),
                ("authority_letter", models.CharField(blank=True, max_length=200)),
            ],
        ),
        migrations.CreateModel(
            name="ApplicationDocument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("paper", models.CharField(max_length=20)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ApplicationStep",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField()),
                ("state", models.CharField(help_text="The state that it led to.", max_length=20)),
                ("note", models.TextField(blank=True)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("approver", models.CharField(help_text="The operator's role.", max_length=20)),
                ("assignee", models.CharField(max_length=200)),
                ("tax_number", models.CharField(max_length=10)),
                ("rights", models.TextField()),
                ("requested_at", models.DateTimeField()),
                ("state", models.CharField(max_length=20)),
                ("reason", models.TextField(blank=True)),
                ("decided_at", models.DateTimeField(null=True)),
                ("decided_by", models.CharField(blank=True, max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="AuthorityReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sections", models.JSONField(help_text="Pairs of a heading and a text, each as wordings.")),
                ("made_at", models.DateTimeField()),
                ("made_by", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="BalancingApplication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("min_stable_kw", models.PositiveBigIntegerField()),
                ("ramp_up_kw_per_minute", models.PositiveBigIntegerField()),
                ("ramp_down_kw_per_minute", models.PositiveBigIntegerField()),
                ("start_minutes", models.PositiveIntegerField()),
                ("min_up_minutes", models.PositiveIntegerField()),
                ("min_down_minutes", models.PositiveIntegerField()),
                ("valid_from", models.DateField()),
                ("stage", models.CharField(max_length=20)),
                ("applied_at", models.DateTimeField()),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                ("reason", models.CharField(blank=True, max_length=1000)),
                ("due_on", models.DateField()),
            ],
        ),
        migrations.CreateModel(
            name="DayAheadParticipation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="GridMeter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("transformer_loss_e8", models.PositiveIntegerField(default=0)),
                ("line_loss_e8", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="GroupApplication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("proposed_at", models.DateTimeField()),
                ("state", models.CharField(max_length=20)),
                ("reason", models.TextField(blank=True)),
                ("valid_from", models.DateField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="InterconnectionShare",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("share_e8", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("email", models.EmailField(max_length=254)),
                ("role", models.CharField(max_length=20)),
                (
                    "duties",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=20), blank=True, default=list, size=None
                    ),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Meter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("code", models.CharField(db_collation="C", max_length=32)),
                ("profile_group", models.CharField(blank=True, db_default="", default="", max_length=32)),
                ("consumer_name", models.CharField(blank=True, db_default="", default="", max_length=200)),
                (
                    "consumer_number",
                    models.CharField(blank=True, db_collation="C", db_default="", default="", max_length=11),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MeterInspection",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("serial_number", models.CharField(max_length=50)),
                ("tested_on", models.DateField()),
                ("expires_on", models.DateField()),
                ("conforms", models.BooleanField()),
                ("is_remote", models.BooleanField()),
                ("supply_index_wh", models.PositiveBigIntegerField()),
                ("withdrawal_index_wh", models.PositiveBigIntegerField()),
                ("transformer_loss_e8", models.PositiveIntegerField(default=0)),
                ("line_loss_e8", models.PositiveIntegerField(default=0)),
                ("signed_by", models.CharField(max_length=200)),
            ],
        ),
        migrations.CreateModel(
            name="Participant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("code", models.CharField(max_length=32, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("licence", models.CharField(max_length=20)),
                ("tax_number", models.CharField(blank=True, max_length=10)),
                ("address", models.CharField(blank=True, max_length=300)),
                ("eic", models.CharField(blank=True, max_length=16)),
            ],
        ),
        migrations.CreateModel(
            name="Region",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=32, unique=True)),
                ("name", models.CharField(max_length=100)),
            ],
        ),
        migrations.CreateModel(
            name="RegionUnit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Restriction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("activity", models.CharField(max_length=20)),
                ("cause", models.CharField(max_length=30)),
                ("reason", models.JSONField(help_text="Wordings.")),
                ("rule", models.CharField(blank=True, max_length=30)),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Sanction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                (
                    "activities",
                    django.contrib.postgres.fields.ArrayField(base_field=models.CharField(max_length=20), size=None),
                ),
                ("cause", models.CharField(max_length=30)),
                ("reason", models.JSONField(help_text="Wordings.")),
                ("rule", models.CharField(blank=True, max_length=30)),
                ("decision", models.CharField(blank=True, help_text="The Board's.", max_length=200)),
                ("imposed_by", models.CharField(max_length=150)),
                ("starts_at", models.DateTimeField()),
                ("ends_at", models.DateTimeField(null=True)),
                ("lifted_at", models.DateTimeField(null=True)),
                ("lifted_by", models.CharField(blank=True, max_length=150)),
                ("lift_reason", models.JSONField(default=dict, help_text="Wordings.")),
            ],
        ),
        migrations.CreateModel(
            name="Switch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("meter", models.CharField(db_collation="C", max_length=32)),
                ("kind", models.CharField(max_length=10)),
                ("consumer_name", models.CharField(max_length=200)),
                ("consumer_number", models.CharField(max_length=11)),
                ("profile_group", models.CharField(db_default="", max_length=32)),
                ("transformer_loss_e8", models.PositiveIntegerField(db_default=0)),
                ("line_loss_e8", models.PositiveIntegerField(db_default=0)),
                (
                    "signed_on",
                    models.DateField(help_text="The date of the purchase and sale notification form.", null=True),
                ),
                ("entered_at", models.DateTimeField()),
                ("state", models.CharField(db_default="entered", max_length=10)),
                ("supplier_verdict", models.CharField(db_default="not_needed", max_length=10)),
                ("reader_verdict", models.CharField(db_default="not_needed", max_length=10)),
                ("is_contested", models.BooleanField(db_default=False)),
                ("reason", models.CharField(db_default="", max_length=500)),
                ("decided_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="SwitchIndex",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("meter", models.CharField(db_collation="C", max_length=32)),
                ("index_wh", models.PositiveBigIntegerField()),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="TechnicalParameters",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("min_stable_kw", models.PositiveBigIntegerField()),
                ("ramp_up_kw_per_minute", models.PositiveBigIntegerField()),
                ("ramp_down_kw_per_minute", models.PositiveBigIntegerField()),
                ("start_minutes", models.PositiveIntegerField()),
                ("min_up_minutes", models.PositiveIntegerField()),
                ("min_down_minutes", models.PositiveIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=32, unique=True)),
                ("name", models.CharField(max_length=200)),
                ("kind", models.CharField(max_length=20)),
                ("connection", models.CharField(max_length=20)),
                ("fuel", models.CharField(blank=True, max_length=20)),
                ("category", models.CharField(blank=True, db_default="", default="", max_length=30)),
                ("eic", models.CharField(blank=True, max_length=16)),
            ],
        ),
        migrations.CreateModel(
            name="UnitApplication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("stage", models.CharField(max_length=20)),
                ("applied_at", models.DateTimeField()),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                ("reason", models.CharField(blank=True, max_length=1000)),
                ("code", models.CharField(max_length=32)),
                ("name", models.CharField(max_length=200)),
                ("kind", models.CharField(max_length=20)),
                ("category", models.CharField(blank=True, max_length=30)),
                ("connection", models.CharField(max_length=20)),
                ("fuel", models.CharField(blank=True, max_length=20)),
                ("capacity_kw", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="UnitMeter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("transformer_loss_e8", models.PositiveIntegerField(default=0)),
                ("line_loss_e8", models.PositiveIntegerField(default=0)),
                ("sign", models.SmallIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="UnitPaper",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=30)),
            ],
        ),
        migrations.CreateModel(
            name="UnitRegistration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("valid_from", models.DateField()),
                ("valid_to", models.DateField(blank=True, null=True)),
                ("capacity_kw", models.PositiveBigIntegerField()),
                ("is_balancing", models.BooleanField(default=False)),
            ],
        ),
        migrations.CreateModel(
            name="WrittenWarning",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("issuer", models.CharField(help_text="The operator's role.", max_length=20)),
                ("rule", models.CharField(max_length=30)),
                ("violation", models.JSONField(help_text="Wordings.")),
                ("occurred_on", models.DateField()),
                (
                    "reference",
                    models.CharField(
                        blank=True, help_text="Names the case, which is warned of only once.", max_length=100
                    ),
                ),
                ("issued_at", models.DateTimeField()),
                ("issued_by", models.CharField(max_length=150)),
                ("remedy_by", models.DateField(help_text="The last day.")),
                ("answer", models.TextField(blank=True)),
                ("answered_at", models.DateTimeField(null=True)),
                ("remedy", models.JSONField(help_text="Wordings.", null=True)),
                ("remedied_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Zone",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=10, unique=True)),
                ("name", models.CharField(max_length=100)),
            ],
        ),
        migrations.CreateModel(
            name="Agreement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("version", models.PositiveIntegerField()),
                ("text", models.TextField(help_text="As the Authority approved it. This is what binds.")),
                ("english_text", models.TextField(blank=True, help_text="A translation, for information.")),
                ("approval", models.CharField(help_text="The Authority's approval of this text.", max_length=200)),
                ("published_at", models.DateTimeField()),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("kind__in", ["market", "day_ahead"])), name="agreement_kind_known"
                    ),
                    models.UniqueConstraint(fields=("kind", "version"), name="agreement_version"),
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agreement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="cbb661ebef96b5842d6530c91e79fcb32c737d86",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3356b",
                    table="registration_agreement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="agreementacceptance",
            name="agreement",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="acceptances", to="registration.agreement"
            ),
        ),
        migrations.AddField(
            model_name="applicationdocument",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="documents", to="registration.application"
            ),
        ),
        migrations.AddField(
            model_name="applicationdocument",
            name="document",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.document"
            ),
        ),
        migrations.AddField(
            model_name="applicationstep",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="steps", to="registration.application"
            ),
        ),
        migrations.AddField(
            model_name="balancingapplication",
            name="document",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.document"),
        ),
        migrations.AddField(
            model_name="invitation",
            name="invited_by",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="invitations",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="gridmeter",
            name="meter",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="grid_meters", to="registration.meter"
            ),
        ),
        migrations.AddField(
            model_name="meterinspection",
            name="meter",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="inspections", to="registration.meter"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="participant_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "licence__in",
                        [
                            "generation",
                            "autoproducer",
                            "autoproducer_group",
                            "wholesale",
                            "retail",
                            "transmission",
                            "unlicensed",
                        ],
                    )
                ),
                name="participant_licence_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.UniqueConstraint(
                condition=models.Q(("eic", ""), _negated=True), fields=("eic",), name="participant_eic"
            ),
        ),
        migrations.AddConstraint(
            model_name="participant",
            constraint=models.UniqueConstraint(
                condition=models.Q(("valid_to", None), models.Q(("tax_number", ""), _negated=True)),
                fields=("tax_number",),
                name="participant_tax_number",
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="leader",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="led_memberships",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="membership",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="memberships", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="invitation",
            name="participant",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="invitations",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="interconnectionshare",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="interconnection_shares",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="groupapplication",
            name="awaited",
            field=models.ForeignKey(
                help_text="The side that must agree.",
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="groupapplication",
            name="leader",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="groupapplication",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="dayaheadparticipation",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="day_ahead_participations",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="balancingapplication",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="assignments", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="participant",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="application",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="agreementacceptance",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="acceptances", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="participant",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="users",
                to="registration.participant",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="participant",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="9689561923ccd6ba5664c6133fae97733eaf6432",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_054a7",
                    table="registration_participant",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="participant",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."code" IS DISTINCT FROM (NEW."code"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="1902432c7b3ac439120c2629950b51aee1fd7090",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_e50de",
                    table="registration_participant",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="meter",
            name="region",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="meters",
                to="registration.region",
            ),
        ),
        migrations.AddField(
            model_name="invitation",
            name="region",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="invitations",
                to="registration.region",
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="region",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="users",
                to="registration.region",
            ),
        ),
        migrations.AddField(
            model_name="regionunit",
            name="region",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="region_units", to="registration.region"
            ),
        ),
        migrations.AddField(
            model_name="restriction",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="restrictions", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="sanction",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="sanctions", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="restriction",
            name="sanction",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="restrictions",
                to="registration.sanction",
            ),
        ),
        migrations.AddField(
            model_name="switch",
            name="applicant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="switch",
            name="old_supplier",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="switch",
            name="region",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.region",
            ),
        ),
        migrations.AddIndex(
            model_name="switchindex",
            index=models.Index(fields=["month", "meter"], name="switch_index_by_month"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="switchindex",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="451b4c91c3c3e2e1cd04056357cce686e1e9b84b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2c721",
                    table="registration_switchindex",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="technicalparameters",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="technicalparameters",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="technical_parameters", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="switch",
            name="old_unit",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="switch",
            name="region_unit",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="switch",
            name="unit",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="regionunit",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="region_units", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="interconnectionshare",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="shares", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="balancingapplication",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="balancing_applications",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="unitapplication",
            name="leader",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="unitapplication",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="unitmeter",
            name="meter",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="unit_meters",
                to="registration.meter",
            ),
        ),
        migrations.AddField(
            model_name="unitmeter",
            name="unit",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="unit_meters",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="unitpaper",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="papers", to="registration.unitapplication"
            ),
        ),
        migrations.AddField(
            model_name="unitpaper",
            name="document",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.document"),
        ),
        migrations.AddField(
            model_name="unitregistration",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="unit_registrations",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="unitregistration",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="registrations", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="writtenwarning",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="warnings", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="writtenwarning",
            name="repeats",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.writtenwarning",
            ),
        ),
        migrations.AddField(
            model_name="authorityreport",
            name="warning",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="report", to="registration.writtenwarning"
            ),
        ),
        migrations.AddField(
            model_name="unitapplication",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="unit",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="units", to="registration.zone"
            ),
        ),
        migrations.AddConstraint(
            model_name="applicationdocument",
            constraint=models.CheckConstraint(
                condition=models.Q(("paper__in", ["licence_copy", "signatures", "gazette", "other"])),
                name="application_document_paper_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="applicationdocument",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="de6e2ec6aa139e7d96acb42e87cb751897ed3b1c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_43825",
                    table="registration_applicationdocument",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="applicationstep",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2b98628c5b6ac3cf9a089a39f66ec56cc0f4434e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_704ed",
                    table="registration_applicationstep",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="gridmeter",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="grid_meter_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="gridmeter",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            models.F("meter"),
                            models.F("meter"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("valid_from"),
                            models.F("valid_to"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="grid_meter_no_overlap",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meterinspection",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="12211a29f47c176b3cc6c6fe5e4c12c22eff4c9f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e6a3a",
                    table="registration_meterinspection",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="membership_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            models.F("member"),
                            models.F("member"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("valid_from"),
                            models.F("valid_to"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="membership_no_overlap",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.CheckConstraint(
                condition=models.Q(("member", models.F("leader")), _negated=True), name="membership_of_another"
            ),
        ),
        migrations.AddConstraint(
            model_name="groupapplication",
            constraint=models.CheckConstraint(
                condition=models.Q(("state__in", ["proposed", "filed", "approved", "refused", "withdrawn"])),
                name="group_application_state_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="groupapplication",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["proposed", "filed"])),
                fields=("member", "leader"),
                name="group_application_one_pending",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="groupapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="71bc1ef40d8705a086d8cbc7c5a4f74d4646af68",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_ae21c",
                    table="registration_groupapplication",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="groupapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."member_id" IS DISTINCT FROM (NEW."member_id") OR OLD."leader_id" IS DISTINCT FROM (NEW."leader_id") OR OLD."awaited_id" IS DISTINCT FROM (NEW."awaited_id") OR OLD."proposed_at" IS DISTINCT FROM (NEW."proposed_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="6ba39bb492a81d96240d98f4b708b8990baecd03",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_43d99",
                    table="registration_groupapplication",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="dayaheadparticipation",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="day_ahead_participation_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="dayaheadparticipation",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            models.F("participant"),
                            models.F("participant"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("valid_from"),
                            models.F("valid_to"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="day_ahead_participation_no_overlap",
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="assignment_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.CheckConstraint(
                condition=models.Q(("state__in", ["proposed", "filed", "approved", "refused", "withdrawn"])),
                name="assignment_state_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="assignment",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="40c6d9b76b019bfed550160f27feb13315c22f50",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_8d0f0",
                    table="registration_assignment",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="assignment",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."approver" IS DISTINCT FROM (NEW."approver") OR OLD."assignee" IS DISTINCT FROM (NEW."assignee") OR OLD."tax_number" IS DISTINCT FROM (NEW."tax_number") OR OLD."rights" IS DISTINCT FROM (NEW."rights") OR OLD."valid_from" IS DISTINCT FROM (NEW."valid_from") OR OLD."valid_to" IS DISTINCT FROM (NEW."valid_to"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="e6d959d3b2167af25cc3227fc94040314959d497",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_940a8",
                    table="registration_assignment",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("state__in", ["in_review", "incomplete", "accepted", "refused", "lapsed", "withdrawn"])
                ),
                name="application_state_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="application",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["in_review", "incomplete"])),
                fields=("tax_number",),
                name="application_one_open",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="3609ee73f816ef6391a4ff71bda025ddb322f6d2",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_5f146",
                    table="registration_application",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="application",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."key_sha256" IS DISTINCT FROM (NEW."key_sha256") OR OLD."filed_at" IS DISTINCT FROM (NEW."filed_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8476b811a50f455861f4ae31897221fdb27ec981",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_42f1d",
                    table="registration_application",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="agreementacceptance",
            constraint=models.UniqueConstraint(fields=("participant", "agreement"), name="agreement_accepted_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agreementacceptance",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f620cb692e5e42e7e9295fe850eb1aeb7c26c9e0",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_de1a7",
                    table="registration_agreementacceptance",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="meter",
            index=models.Index(fields=["region", "code"], name="meter_by_region"),
        ),
        migrations.AddIndex(
            model_name="meter",
            index=models.Index(condition=models.Q(("profile_group", "")), fields=["id"], name="meter_hourly"),
        ),
        migrations.AddIndex(
            model_name="meter",
            index=models.Index(
                condition=models.Q(("profile_group", "")),
                fields=["code"],
                include=("id", "region", "valid_from", "valid_to"),
                name="meter_hourly_by_code",
            ),
        ),
        migrations.AddIndex(
            model_name="meter",
            index=models.Index(fields=["consumer_number"], name="meter_by_consumer_number"),
        ),
        migrations.AddIndex(
            model_name="meter",
            index=models.Index(
                django.db.models.functions.comparison.Collate(
                    django.db.models.functions.text.Upper(
                        models.Func(
                            models.F("consumer_name"),
                            models.Value("çğıöşüâîûÇĞİÖŞÜÂÎÛ"),
                            models.Value("cgiosuaiuCGIOSUAIU"),
                            function="translate",
                        ),
                        output_field=models.TextField(),
                    ),
                    "C",
                ),
                name="meter_by_consumer_name",
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="meter_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="meter",
            constraint=models.UniqueConstraint(fields=("code",), name="meter_code"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meter",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="25e8804cb7e99960846a1c4ebc0369468a6bf1ed",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_025bb",
                    table="registration_meter",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="meter",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."code" IS DISTINCT FROM (NEW."code"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0ae4cfbc0973e800b38afb832e935adb3918616f",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_19d83",
                    table="registration_meter",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("participant__isnull", False), ("role", "participant")),
                    models.Q(models.Q(("role", "participant"), _negated=True), ("participant", None)),
                    _connector="OR",
                ),
                name="user_participant_by_role",
            ),
        ),
        migrations.AddConstraint(
            model_name="sanction",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["ban", "suspension"])), name="sanction_kind_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanction",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="b591a210e29e88faecc42996b2bc304df79523f1",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_b832b",
                    table="registration_sanction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sanction",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."activities" IS DISTINCT FROM (NEW."activities") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."decision" IS DISTINCT FROM (NEW."decision") OR OLD."starts_at" IS DISTINCT FROM (NEW."starts_at") OR OLD."ends_at" IS DISTINCT FROM (NEW."ends_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="ae9c6ac825cb65b724d51d763b70aef5974e9b5f",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_ebd6e",
                    table="registration_sanction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="restriction",
            constraint=models.CheckConstraint(
                condition=models.Q(("activity__in", ["day_ahead", "bilateral", "intraday", "balancing"])),
                name="restriction_activity_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="restriction",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="818a81df0088d4765068b9bed088091f5cefcb05",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_eeac4",
                    table="registration_restriction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="restriction",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."activity" IS DISTINCT FROM (NEW."activity") OR OLD."cause" IS DISTINCT FROM (NEW."cause") OR OLD."starts_at" IS DISTINCT FROM (NEW."starts_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="e2653e4aa3922af8f7518063b54ef463518f53e8",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_8e549",
                    table="registration_restriction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="technicalparameters",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="technical_parameters_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="technicalparameters",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            models.F("unit"),
                            models.F("unit"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("valid_from"),
                            models.F("valid_to"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="technical_parameters_no_overlap",
            ),
        ),
        migrations.AddIndex(
            model_name="switch",
            index=models.Index(fields=["month", "meter"], name="switch_by_month"),
        ),
        migrations.AddConstraint(
            model_name="switch",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["new", "change", "removal"])), name="switch_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="switch",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "state__in",
                        ["entered", "processed", "approved", "effective", "rejected", "withdrawn", "lost", "lapsed"],
                    )
                ),
                name="switch_state_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="switch",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("supplier_verdict__in", ["not_needed", "awaited", "approved", "silent", "rejected"])
                ),
                name="switch_supplier_verdict_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="switch",
            constraint=models.CheckConstraint(
                condition=models.Q(("reader_verdict__in", ["not_needed", "awaited", "approved", "silent", "rejected"])),
                name="switch_reader_verdict_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="switch",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["approved", "effective"]), ("unit__isnull", False)),
                fields=("month", "meter"),
                name="switch_one_winner",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="switch",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="549e80190af35d5b78764b59d509e26f82ae1571",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_f1c57",
                    table="registration_switch",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="switch",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."month" IS DISTINCT FROM (NEW."month") OR OLD."meter" IS DISTINCT FROM (NEW."meter") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."applicant_id" IS DISTINCT FROM (NEW."applicant_id") OR OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."signed_on" IS DISTINCT FROM (NEW."signed_on") OR OLD."entered_at" IS DISTINCT FROM (NEW."entered_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="b95eddcdd4b89a68ba24392336df48a50186aa00",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_ae398",
                    table="registration_switch",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="regionunit",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="region_unit_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="regionunit",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            models.F("unit"),
                            models.F("unit"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("valid_from"),
                            models.F("valid_to"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="region_unit_no_overlap",
            ),
        ),
        migrations.AddConstraint(
            model_name="interconnectionshare",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="interconnection_share_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="interconnectionshare",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            models.F("unit"),
                            models.F("unit"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("participant"),
                            models.F("participant"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("valid_from"),
                            models.F("valid_to"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="interconnection_share_no_overlap",
            ),
        ),
        migrations.AddConstraint(
            model_name="balancingapplication",
            constraint=models.CheckConstraint(
                condition=models.Q(("stage__in", ["awaiting_leader", "in_review", "approved", "refused", "withdrawn"])),
                name="balancing_application_stage_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="balancingapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="e603e35882f6375aab82c6a79639565d8255abd2",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_ef899",
                    table="registration_balancingapplication",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="balancingapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."unit_id" IS DISTINCT FROM (NEW."unit_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="dc07ef861595c7ce8f2a0b99e0437d56f871f2d4",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_cb016",
                    table="registration_balancingapplication",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="unitmeter",
            index=models.Index(fields=["meter", "unit"], name="unit_meter_by_meter"),
        ),
        migrations.AddIndex(
            model_name="unitmeter",
            index=models.Index(fields=["unit", "meter"], name="unit_meter_by_unit"),
        ),
        migrations.AddIndex(
            model_name="unitmeter",
            index=models.Index(condition=models.Q(("sign", 1)), fields=["unit", "meter"], name="unit_meter_added"),
        ),
        migrations.AddConstraint(
            model_name="unitmeter",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="unit_meter_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="unitmeter",
            constraint=models.CheckConstraint(condition=models.Q(("sign__in", [-1, 1])), name="unit_meter_sign"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unitmeter",
            trigger=pgtrigger.compiler.Trigger(
                name="no_overlap_on_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE clash bigint;",
                    func="\n    IF current_setting('transaction_isolation') <> 'read committed' THEN\n        RAISE EXCEPTION 'Meters are placed only in READ COMMITTED transactions';\n    END IF;\n    PERFORM pg_advisory_xact_lock(TG_RELID::integer, 0);\n    EXECUTE 'SELECT min(w.meter_id) FROM written w JOIN registration_unitmeter o\n        ON o.meter_id = w.meter_id AND o.unit_id = w.unit_id AND o.id <> w.id\n        AND daterange(o.valid_from, o.valid_to) && daterange(w.valid_from, w.valid_to)' INTO clash;\n    IF clash IS NOT NULL THEN\n        RAISE exclusion_violation USING CONSTRAINT = 'unit_meter_no_overlap',\n            MESSAGE = 'unit_meter_no_overlap: meter ' || clash || ' would stand in one unit twice on a day';\n    END IF;\n    RETURN NULL;\n",
                    hash="58a2bf5938e9aff3021b14b81aa1075941c38a4c",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_no_overlap_on_insert_2680c",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="registration_unitmeter",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unitmeter",
            trigger=pgtrigger.compiler.Trigger(
                name="no_overlap_on_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    declare="DECLARE clash bigint;",
                    func="\n    IF current_setting('transaction_isolation') <> 'read committed' THEN\n        RAISE EXCEPTION 'Meters are placed only in READ COMMITTED transactions';\n    END IF;\n    PERFORM pg_advisory_xact_lock(TG_RELID::integer, 0);\n    EXECUTE 'SELECT min(w.meter_id) FROM written w JOIN registration_unitmeter o\n        ON o.meter_id = w.meter_id AND o.unit_id = w.unit_id AND o.id <> w.id\n        AND daterange(o.valid_from, o.valid_to) && daterange(w.valid_from, w.valid_to)' INTO clash;\n    IF clash IS NOT NULL THEN\n        RAISE exclusion_violation USING CONSTRAINT = 'unit_meter_no_overlap',\n            MESSAGE = 'unit_meter_no_overlap: meter ' || clash || ' would stand in one unit twice on a day';\n    END IF;\n    RETURN NULL;\n",
                    hash="ad04706f2a025a50b197ec6c4238ba1dc6bdeb40",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_no_overlap_on_update_e922d",
                    referencing="REFERENCING NEW TABLE AS written ",
                    table="registration_unitmeter",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="unitpaper",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["diagram", "connection_agreement", "licence", "acceptance"])),
                name="unit_paper_kind_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unitpaper",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b2a7e5bf6f5d433b7b75fb91ba91b70d7216cf20",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_50310",
                    table="registration_unitpaper",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="unitregistration",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="unit_registration_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="unitregistration",
            constraint=django.contrib.postgres.constraints.ExclusionConstraint(
                expressions=[
                    (
                        models.Func(
                            models.F("unit"),
                            models.F("unit"),
                            models.Value("[]"),
                            function="int8range",
                            output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                        ),
                        "&&",
                    ),
                    (
                        models.Func(
                            models.F("valid_from"),
                            models.F("valid_to"),
                            function="daterange",
                            output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                        ),
                        "&&",
                    ),
                ],
                name="unit_registration_no_overlap",
            ),
        ),
        migrations.AddConstraint(
            model_name="writtenwarning",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reference", ""), _negated=True),
                fields=("participant", "reference"),
                name="warning_once_per_case",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="writtenwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="5a78fe9aea7db3e59bb1c13e0e9a3b9e7582bfe9",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_fcb49",
                    table="registration_writtenwarning",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="writtenwarning",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."issuer" IS DISTINCT FROM (NEW."issuer") OR OLD."rule" IS DISTINCT FROM (NEW."rule") OR OLD."violation" IS DISTINCT FROM (NEW."violation") OR OLD."occurred_on" IS DISTINCT FROM (NEW."occurred_on") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."repeats_id" IS DISTINCT FROM (NEW."repeats_id") OR OLD."issued_at" IS DISTINCT FROM (NEW."issued_at") OR OLD."issued_by" IS DISTINCT FROM (NEW."issued_by") OR OLD."remedy_by" IS DISTINCT FROM (NEW."remedy_by"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="96adfb1c83f5b56f05c5db5ac6cef86b8886e3e9",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_2460c",
                    table="registration_writtenwarning",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="authorityreport",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0e554b5750bb4f07536b9e4b59191af93eefc4de",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_04221",
                    table="registration_authorityreport",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="unitapplication",
            constraint=models.CheckConstraint(
                condition=models.Q(("stage__in", ["awaiting_leader", "in_review", "approved", "refused", "withdrawn"])),
                name="unit_application_stage_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unitapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="7c49396aa7a614d2158b3410cca93bcd3e81de37",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_98275",
                    table="registration_unitapplication",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unitapplication",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."code" IS DISTINCT FROM (NEW."code"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="6644762eb9c18cbb22948ad4f13743a4d8b50684",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_c69b6",
                    table="registration_unitapplication",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["generation", "consumption", "interconnection", "storage"])),
                name="unit_kind_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="unit",
            constraint=models.CheckConstraint(
                condition=models.Q(("connection__in", ["transmission", "distribution"])), name="unit_connection_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unit",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="cc7781f47bec9ce6254b5ee6d226b1322b76041e",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_83838",
                    table="registration_unit",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unit",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."code" IS DISTINCT FROM (NEW."code") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."connection" IS DISTINCT FROM (NEW."connection") OR OLD."zone_id" IS DISTINCT FROM (NEW."zone_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="7813609012790b25b3f91f3744351b591337cc09",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_4c976",
                    table="registration_unit",
                    when="BEFORE",
                ),
            ),
        ),
    ]
