import django.contrib.postgres.fields
import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Fee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(db_index=True)),
                ("amount_kurus", models.PositiveBigIntegerField()),
                ("entered_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Line",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("item", models.CharField(max_length=30)),
                ("amount_kurus", models.BigIntegerField()),
                ("volume_wh", models.BigIntegerField()),
                ("amounts_kurus", models.BinaryField(help_text="Series, by hour, day or month.")),
                ("volumes_wh", models.BinaryField(help_text="Series, by hour, day or month.")),
                (
                    "workings",
                    models.JSONField(help_text="By index in the series: the other numbers that its formula took."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="MemberShare",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("volume_wh", models.BigIntegerField(help_text="Net; positive for a surplus.")),
                ("amount_kurus", models.BigIntegerField()),
                (
                    "alone_kurus",
                    models.BigIntegerField(help_text="What the same imbalance would have come to outside a group."),
                ),
                (
                    "volumes_wh",
                    models.BinaryField(help_text="Series: its own imbalance, on the days it was in the group."),
                ),
                (
                    "amounts_kurus",
                    models.BinaryField(help_text="Series: at the price for the sign of the group's imbalance."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PassThrough",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(db_index=True)),
                ("item", models.CharField(max_length=30)),
                ("amount_kurus", models.BigIntegerField(help_text="Positive when paid out to the parties.")),
                ("reference", models.CharField(help_text="Shown to every party that takes a share.", max_length=100)),
                ("entered_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Position",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("supply_wh", models.BinaryField(help_text="Series: UEVM.")),
                ("withdrawal_wh", models.BinaryField(help_text="Series: minus UEÇM.")),
                ("contracts_wh", models.BinaryField(help_text="Series: bought less sold.")),
                ("day_ahead_wh", models.BinaryField(help_text="Series: bought less sold.")),
                ("intraday_wh", models.BinaryField(help_text="Series: bought less sold.")),
                ("regulation_wh", models.BinaryField(help_text="Series: down less up.")),
                (
                    "demand_reserve_wh",
                    models.BinaryField(help_text="Series: minus the instructed reduction, ASR 31/A(5)."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SettlementRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("number", models.PositiveIntegerField()),
                ("kind", models.CharField(max_length=20)),
                (
                    "first_day",
                    models.DateField(help_text="The first day settled: later than the 1st if the market opened then."),
                ),
                ("published_at", models.DateTimeField()),
                (
                    "congestion_kurus",
                    models.BigIntegerField(help_text="The system operator's income from zone prices (DUY 99)."),
                ),
                (
                    "ancillary_kurus",
                    models.BigIntegerField(help_text="What the system operator pays for tag 2 (DUY 114)."),
                ),
                (
                    "carried_to",
                    models.DateField(
                        help_text="The month whose statements carry a correction's differences.", null=True
                    ),
                ),
                ("loss_factor_e8", models.BinaryField(help_text="Series.")),
                ("grid_supply_wh", models.BinaryField(help_text="Series.")),
                ("grid_withdrawal_wh", models.BinaryField(help_text="Series.")),
                (
                    "substituted_values",
                    models.PositiveBigIntegerField(help_text="Meter-hours taken from an earlier month."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Statement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("total_kurus", models.BigIntegerField(help_text="Before tax; positive when owed to the participant.")),
                (
                    "leader_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="Its balance responsible party on each day.",
                        size=None,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="UnitVolume",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("metered_supply_wh", models.BinaryField(help_text="Series: İSVM.")),
                ("supply_wh", models.BinaryField(help_text="Series: UEVM.")),
                ("withdrawal_wh", models.BinaryField(help_text="Series: UEÇM.")),
                (
                    "substituted",
                    models.BinaryField(help_text="Series: 1 where a value from an earlier month took part (DUY 81)."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ZonePrices",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("mcp_kurus", models.BinaryField(help_text="Series; MISSING where none was published.")),
                ("smp_kurus", models.BinaryField(help_text="Series; MISSING where none was published.")),
                ("direction", models.BinaryField(help_text="Series: 1 in deficit, -1 in surplus, 0 in balance.")),
                ("long_kurus", models.BinaryField(help_text="Series; 0 where a price is missing.")),
                ("short_kurus", models.BinaryField(help_text="Series; 0 where a price is missing.")),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fee",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a70feee5290dd313fd7adea70292c65cf8e82408",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_21d6f",
                    table="statements_fee",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="line",
            name="zone",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="membershare",
            name="member",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="membershare",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="passthrough",
            name="debtor",
            field=models.ForeignKey(
                help_text="It takes no share.",
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="passthrough",
            name="recovers",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="recoveries",
                to="statements.passthrough",
            ),
        ),
        migrations.AddField(
            model_name="position",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.CreateModel(
            name="RunInputs",
            fields=[
                (
                    "run",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="inputs",
                        serialize=False,
                        to="statements.settlementrun",
                    ),
                ),
                (
                    "meter_month_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="The versions of readings that were used.",
                        size=None,
                    ),
                ),
                (
                    "placements",
                    models.JSONField(help_text="The configurations, as `metering.rules.volumes.Placement`s."),
                ),
                (
                    "profiled",
                    models.JSONField(
                        default=list, help_text="The sums of profiled meters, as metering's `ProfiledSum`s."
                    ),
                ),
                (
                    "profile_ids",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        default=list,
                        help_text="The profiles that spread them.",
                        size=None,
                    ),
                ),
                (
                    "last_total_id",
                    models.BigIntegerField(default=0, help_text="Profiled meters' totals counted up to this id."),
                ),
            ],
        ),
        migrations.AddField(
            model_name="settlementrun",
            name="corrects",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="statements.settlementrun"
            ),
        ),
        migrations.AddField(
            model_name="settlementrun",
            name="fee",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="statements.fee"),
        ),
        migrations.AddField(
            model_name="statement",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="statements", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="statement",
            name="run",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="statements",
                to="statements.settlementrun",
            ),
        ),
        migrations.AddField(
            model_name="position",
            name="statement",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="positions",
                to="statements.statement",
            ),
        ),
        migrations.AddField(
            model_name="membershare",
            name="statement",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="member_shares",
                to="statements.statement",
            ),
        ),
        migrations.AddField(
            model_name="line",
            name="statement",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="lines",
                to="statements.statement",
            ),
        ),
        migrations.AddField(
            model_name="unitvolume",
            name="statement",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="unit_volumes",
                to="statements.statement",
            ),
        ),
        migrations.AddField(
            model_name="unitvolume",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="zoneprices",
            name="run",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="prices",
                to="statements.settlementrun",
            ),
        ),
        migrations.AddField(
            model_name="zoneprices",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddConstraint(
            model_name="passthrough",
            constraint=models.UniqueConstraint(fields=("item", "reference"), name="pass_through_once"),
        ),
        migrations.AddConstraint(
            model_name="passthrough",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "item__in",
                        [
                            "day_ahead_sales",
                            "day_ahead_purchases",
                            "day_ahead_difference",
                            "planning_sales",
                            "planning_purchases",
                            "foreseen_surplus",
                            "foreseen_deficit",
                            "intraday_sales",
                            "intraday_purchases",
                            "up_regulation",
                            "down_regulation",
                            "imbalance_surplus",
                            "imbalance_deficit",
                            "residual",
                            "fee_day_ahead",
                            "fee_balancing",
                            "fee_imbalance",
                            "retrospective_correction",
                            "unpaid_receivables",
                            "default_interest",
                        ],
                    )
                ),
                name="pass_through_item_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="passthrough",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="229d010cf267dbc344011cfa7d53e4fc3fb939c5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_04c5d",
                    table="statements_passthrough",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="runinputs",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ebda11cd1d9cbba0cd27ca83cf690c5d30ddf94c",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0db17",
                    table="statements_runinputs",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="settlementrun",
            constraint=models.UniqueConstraint(fields=("month", "number"), name="settlement_run_number"),
        ),
        migrations.AddConstraint(
            model_name="settlementrun",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["preliminary", "final", "correction"])),
                name="settlement_run_kind_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="settlementrun",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("carried_to__isnull", False), ("corrects__isnull", False), ("kind", "correction")),
                    models.Q(models.Q(("kind", "correction"), _negated=True), ("carried_to", None), ("corrects", None)),
                    _connector="OR",
                ),
                name="settlement_run_correction",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="settlementrun",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="fe52d939af70e9b24ce4f71e95eb1d542f6ccb39",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_959bc",
                    table="statements_settlementrun",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="statement",
            constraint=models.UniqueConstraint(fields=("run", "participant"), name="statement_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="statement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="43966abd65e221f553e8f5005cd29046f44c8b8f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_08cfd",
                    table="statements_statement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="position",
            constraint=models.UniqueConstraint(fields=("statement", "zone"), name="position_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="position",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="dcffa949415caff0f18cdfc12609fb72ed6199b6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_85518",
                    table="statements_position",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="membershare",
            constraint=models.UniqueConstraint(fields=("statement", "member", "zone"), name="member_share_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="membershare",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5716bb62945b277179b462462956534b8f9f46c5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_34b1e",
                    table="statements_membershare",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="line",
            constraint=models.UniqueConstraint(
                fields=("statement", "item", "zone"), name="line_once", nulls_distinct=False
            ),
        ),
        migrations.AddConstraint(
            model_name="line",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "item__in",
                        [
                            "day_ahead_sales",
                            "day_ahead_purchases",
                            "day_ahead_difference",
                            "planning_sales",
                            "planning_purchases",
                            "foreseen_surplus",
                            "foreseen_deficit",
                            "intraday_sales",
                            "intraday_purchases",
                            "up_regulation",
                            "down_regulation",
                            "imbalance_surplus",
                            "imbalance_deficit",
                            "residual",
                            "fee_day_ahead",
                            "fee_balancing",
                            "fee_imbalance",
                            "retrospective_correction",
                            "unpaid_receivables",
                            "default_interest",
                        ],
                    )
                ),
                name="line_item_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="line",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="95bdb2431c37d17de7fd2bdd0ec7db4829253ce5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_61720",
                    table="statements_line",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="unitvolume",
            constraint=models.UniqueConstraint(fields=("statement", "unit"), name="unit_volume_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="unitvolume",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a870a83740086ebfd1f799bc09bae8c70da5ef77",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_821b7",
                    table="statements_unitvolume",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="zoneprices",
            constraint=models.UniqueConstraint(fields=("run", "zone"), name="zone_prices_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="zoneprices",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="843b1fa129455f72ea95566043123c22af34f74e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_196a2",
                    table="statements_zoneprices",
                    when="BEFORE",
                ),
            ),
        ),
    ]
