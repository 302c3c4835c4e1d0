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
            name="Exclusion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.JSONField(help_text="Wordings.")),
            ],
        ),
        migrations.CreateModel(
            name="LineLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("version", models.PositiveIntegerField()),
                (
                    "lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.PositiveIntegerField(), size=None),
                ),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("name", models.CharField(blank=True, max_length=40)),
                ("version", models.PositiveIntegerField()),
                ("kind", models.CharField(max_length=10)),
                ("is_withdrawal", models.BooleanField(default=False)),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
                (
                    "received_at",
                    models.DateTimeField(
                        help_text="When it came by telephone or fax, if it did (DUY 66(2)).", null=True
                    ),
                ),
                ("received_note", models.CharField(blank=True, help_text="From whom it came.", max_length=200)),
                (
                    "curves",
                    models.JSONField(
                        default=list, help_text="Hourly: a list of [hour, [[price in kuruş, lots], ...]]."
                    ),
                ),
                ("price_kurus", models.BigIntegerField(null=True)),
                (
                    "first_hour",
                    models.PositiveSmallIntegerField(
                        help_text="Of a block, or of a flexible order's window.", null=True
                    ),
                ),
                (
                    "profile_lots",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), default=list, help_text="For consecutive hours.", size=None
                    ),
                ),
                (
                    "parent",
                    models.CharField(
                        blank=True, help_text="The name of the block that a block is linked to.", max_length=40
                    ),
                ),
                (
                    "window_end",
                    models.PositiveSmallIntegerField(
                        help_text="The last hour of a flexible order's window.", null=True
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="OrderLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("set_by", models.CharField(max_length=20)),
                ("max_buy_lots", models.PositiveBigIntegerField(null=True)),
                ("max_sell_lots", models.PositiveBigIntegerField(null=True)),
                ("max_buy_price_kurus", models.PositiveBigIntegerField(null=True)),
                ("min_sell_price_kurus", models.PositiveBigIntegerField(null=True)),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="Outcome",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "curve_lots",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        default=list,
                        help_text="Hourly: what each curve got.",
                        size=None,
                    ),
                ),
                (
                    "first_hour",
                    models.PositiveSmallIntegerField(
                        help_text="Where it was accepted; nothing if rejected.", null=True
                    ),
                ),
                ("condition_price_kurus", models.BigIntegerField(help_text="DAP 10(6), 11(5), rounded.", null=True)),
                ("shortfall_kurus", models.BigIntegerField(default=0)),
                (
                    "is_waived",
                    models.BooleanField(default=False, help_text="Rejected though in the money, DAP 10(3), 11(4)."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Publication",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("published_at", models.DateTimeField()),
                (
                    "extended_to",
                    models.DateTimeField(help_text="The end of objections, if it was late (DUY 63(3)).", null=True),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Validation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("checked_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="ZoneResult",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "prices_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "levels",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.TextField(),
                        help_text="The prices before rounding: exact fractions, in hexadecimal.",
                        size=None,
                    ),
                ),
                (
                    "bought_lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "sold_lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "curtailed_lots",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="Cut from purchases (+) or sales (-), DUY 60(4).",
                        size=None,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Auction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("number", models.PositiveIntegerField()),
                (
                    "order_ids",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("floor_kurus", models.BigIntegerField()),
                ("cap_kurus", models.BigIntegerField()),
                (
                    "in_turn",
                    models.BooleanField(default=False, help_text="Evaluated and priced by DUY 61, 62, 94 and 96."),
                ),
                ("time_limit_seconds", models.PositiveIntegerField()),
                ("cleared_at", models.DateTimeField()),
                ("duration_ms", models.PositiveIntegerField()),
                ("is_optimal", models.BooleanField()),
                ("surplus_kurus", models.DecimalField(decimal_places=0, max_digits=30)),
                ("bound_kurus", models.DecimalField(decimal_places=0, max_digits=30)),
                (
                    "unconstrained_kurus",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(), help_text="The UMCP, DUY 59.", size=None
                    ),
                ),
                (
                    "waived_hours",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.SmallIntegerField(),
                        help_text="Those that cuts could not balance, DAP 10(3).",
                        size=None,
                    ),
                ),
                (
                    "congestion_income_kurus",
                    models.BigIntegerField(help_text="GÖPG, DUY 99: owed to the system operator."),
                ),
                (
                    "similar_to",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dayahead.auction"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Confirmation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "bought_lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "sold_lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "sales_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "purchases_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "sales_shortfall_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "purchases_shortfall_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "sales_funding_kurus",
                    models.BigIntegerField(help_text="Its share, as a buyer, in the shortfalls on sales."),
                ),
                (
                    "purchases_funding_kurus",
                    models.BigIntegerField(help_text="Its share, as a seller, in those on purchases."),
                ),
                ("rounding_kurus", models.BigIntegerField(help_text="Its share in the rounding difference.")),
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="confirmations", to="dayahead.auction"
                    ),
                ),
                (
                    "participant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
                    ),
                ),
                (
                    "zone",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="FinalResult",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(unique=True)),
                ("finalised_at", models.DateTimeField()),
                (
                    "auction",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="final", to="dayahead.auction"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Flow",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("lots", django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None)),
                (
                    "auction",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="flows", to="dayahead.auction"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Intervention",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField(db_index=True)),
                ("kind", models.CharField(max_length=20)),
                ("announcement", models.JSONField(help_text="Wordings.")),
                ("reason", models.CharField(max_length=200)),
                (
                    "voids_runs",
                    models.PositiveIntegerField(help_text="The day's runs up to this number no longer count."),
                ),
                ("made_at", models.DateTimeField()),
                ("made_by", models.CharField(max_length=150)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("kind__in", ["move_deadlines", "reopen_gate", "fall_back"])),
                        name="dayahead_intervention_kind_known",
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="intervention",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="49c9a4bfee189713fea953312844425397850d37",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_26a1d",
                    table="dayahead_intervention",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="linelimit",
            name="from_zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="linelimit",
            name="to_zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="flow",
            name="limit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dayahead.linelimit"
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="exclusion",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="exclusions", to="dayahead.order"
            ),
        ),
        migrations.AddField(
            model_name="orderlimit",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="outcome",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="outcomes", to="dayahead.auction"
            ),
        ),
        migrations.AddField(
            model_name="outcome",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="outcomes", to="dayahead.order"
            ),
        ),
        migrations.AddField(
            model_name="publication",
            name="auction",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="publication", to="dayahead.auction"
            ),
        ),
        migrations.AddField(
            model_name="exclusion",
            name="validation",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="exclusions", to="dayahead.validation"
            ),
        ),
        migrations.AddField(
            model_name="auction",
            name="validation",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="auctions",
                to="dayahead.validation",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="validation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7771775aa8477999d989e6d0fea9985e5763089f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_560cb",
                    table="dayahead_validation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="zoneresult",
            name="auction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="zone_results", to="dayahead.auction"
            ),
        ),
        migrations.AddField(
            model_name="zoneresult",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddConstraint(
            model_name="confirmation",
            constraint=models.UniqueConstraint(
                fields=("auction", "participant", "zone"), name="dayahead_confirmation_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="confirmation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2db82448ea996cfffdeae117089934a2462134f1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_afce7",
                    table="dayahead_confirmation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="finalresult",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7145bddb3d9d15819bf585629b19e1ecd78f0702",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_864a6",
                    table="dayahead_finalresult",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="linelimit",
            constraint=models.UniqueConstraint(
                fields=("day", "from_zone", "to_zone", "version"), name="dayahead_line_limit_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="linelimit",
            constraint=models.CheckConstraint(
                condition=models.Q(("from_zone", models.F("to_zone")), _negated=True), name="dayahead_line_two_zones"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="linelimit",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="eea75147207c2737356f9832ecaf78c6af453d07",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_14eb3",
                    table="dayahead_linelimit",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="flow",
            constraint=models.UniqueConstraint(fields=("auction", "limit"), name="dayahead_flow_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="flow",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="32fc6362f823537870eb097d9294ee8ec2c35e28",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_160cb",
                    table="dayahead_flow",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(
                fields=("day", "participant", "zone", "name", "version"), name="dayahead_order_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["hourly", "block", "flexible"])), name="dayahead_order_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("kind", "hourly"), ("name", "")),
                    models.Q(models.Q(("kind", "hourly"), _negated=True), models.Q(("name", ""), _negated=True)),
                    _connector="OR",
                ),
                name="dayahead_order_named",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="order",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="0c1d9275102891727eee295eaa926a86f1c10f35",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_15eda",
                    table="dayahead_order",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="orderlimit",
            constraint=models.CheckConstraint(
                condition=models.Q(("set_by__in", ["participant", "market_operator"])),
                name="dayahead_order_limit_set_by_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderlimit",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="7717705c1ea3bc2a2cbe989bd1b00849f456ed0b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3fed6",
                    table="dayahead_orderlimit",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="outcome",
            constraint=models.UniqueConstraint(fields=("auction", "order"), name="dayahead_outcome_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="outcome",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="89649ce3e9376c88e2ae277d570a2b3638e95fed",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b0f2f",
                    table="dayahead_outcome",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="publication",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="74a54217e689143f3143eb1076d62f94c9344224",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_9e1f0",
                    table="dayahead_publication",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="exclusion",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f6c285026fccdbca9e1c19906929fdd9dba8093f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_dd113",
                    table="dayahead_exclusion",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="auction",
            constraint=models.UniqueConstraint(fields=("day", "number"), name="dayahead_auction_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="auction",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="01e6654a1dd2a8bd61642b9b178840eea02b1c67",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f4d00",
                    table="dayahead_auction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="zoneresult",
            constraint=models.UniqueConstraint(fields=("auction", "zone"), name="dayahead_zone_result_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="zoneresult",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="780e904cf1b36811d27a218a86a365d03b9b0a92",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2a309",
                    table="dayahead_zoneresult",
                    when="BEFORE",
                ),
            ),
        ),
    ]
