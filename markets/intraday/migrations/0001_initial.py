import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("core", "0002_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="FeedEntry",
            fields=[
                (
                    "pk",
                    models.CompositePrimaryKey(
                        "day", "stream", "sequence", blank=True, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("day", models.DateField()),
                (
                    "stream",
                    models.BigIntegerField(
                        help_text="0 for the book, or the id of the participant whose trades these are."
                    ),
                ),
                ("sequence", models.PositiveBigIntegerField()),
                ("at", models.DateTimeField()),
                ("content", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Halt",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("hour", models.PositiveSmallIntegerField()),
                ("reason", models.CharField(max_length=500)),
                ("halted_at", models.DateTimeField()),
                ("resumed_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("hour", models.PositiveSmallIntegerField()),
                ("side", models.CharField(max_length=4)),
                ("price_kurus", models.BigIntegerField()),
                ("volume_lots", models.PositiveIntegerField()),
                ("filled_lots", models.PositiveIntegerField(default=0)),
                ("status", models.CharField(default="open", max_length=20)),
                ("queue_number", models.PositiveBigIntegerField()),
                (
                    "reference",
                    models.CharField(blank=True, help_text="The participant's own name for the order.", max_length=64),
                ),
                ("placed_at", models.DateTimeField()),
                (
                    "block_hours",
                    models.PositiveSmallIntegerField(default=0, help_text="A block's length from `hour`; 0 if hourly."),
                ),
                ("execution", models.CharField(default="rest", max_length=4)),
                (
                    "peak_lots",
                    models.PositiveIntegerField(help_text="The most that an iceberg order shows at a time.", null=True),
                ),
                ("shown_lots", models.PositiveIntegerField(default=0, help_text="What others see of it in the book.")),
                ("expires_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="OrderEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("step", models.CharField(max_length=20)),
                ("at", models.DateTimeField()),
                ("price_kurus", models.BigIntegerField()),
                ("volume_lots", models.PositiveIntegerField()),
                ("filled_lots", models.PositiveIntegerField()),
                ("queue_number", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="OwnLimit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("max_buy_lots", models.PositiveIntegerField(null=True)),
                ("max_sell_lots", models.PositiveIntegerField(null=True)),
                ("max_buy_price_kurus", models.BigIntegerField(null=True)),
                ("min_sell_price_kurus", models.BigIntegerField(null=True)),
                ("entered_at", models.DateTimeField()),
                ("entered_by", models.CharField(max_length=150)),
            ],
        ),
        migrations.CreateModel(
            name="Trade",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("day", models.DateField()),
                ("hour", models.PositiveSmallIntegerField()),
                ("price_kurus", models.BigIntegerField()),
                ("volume_lots", models.PositiveIntegerField()),
                ("amount_kurus", models.BigIntegerField()),
                ("traded_at", models.DateTimeField()),
                (
                    "block_hours",
                    models.PositiveSmallIntegerField(default=0, help_text="The length of its block; 0 if hourly."),
                ),
            ],
        ),
        migrations.CreateModel(
            name="TradeCancellation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("cancelled_at", models.DateTimeField()),
            ],
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="feedentry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f58ac105b257c1259bbb9eb6f988987d8296a594",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_09ee2",
                    table="intraday_feedentry",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="halt",
            constraint=models.UniqueConstraint(
                condition=models.Q(("resumed_at", None)), fields=("day", "hour"), name="intraday_halted_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="halt",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="63a362b84c0e2d042bc49e167697f54ec192d527",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_76162",
                    table="intraday_halt",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="halt",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."hour" IS DISTINCT FROM (NEW."hour") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."halted_at" IS DISTINCT FROM (NEW."halted_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="38069661fb9e9c3d6bf0771399c91f764acd40c6",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_6a3f7",
                    table="intraday_halt",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="participant",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="order",
            name="zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="orderevent",
            name="order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="events", to="intraday.order"
            ),
        ),
        migrations.AddField(
            model_name="ownlimit",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="buy_order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="purchases", to="intraday.order"
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="buyer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="buyer_zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="sell_order",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="sales", to="intraday.order"
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="seller",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="trade",
            name="seller_zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="orderevent",
            name="trade",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="intraday.trade",
            ),
        ),
        migrations.AddField(
            model_name="tradecancellation",
            name="objection",
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.objection"),
        ),
        migrations.AddField(
            model_name="tradecancellation",
            name="trade",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="cancellation", to="intraday.trade"
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                models.F("day"),
                models.F("hour"),
                models.F("zone"),
                models.F("block_hours"),
                models.OrderBy(models.F("price_kurus"), descending=True),
                models.F("queue_number"),
                condition=models.Q(("status", "open"), ("side", "buy")),
                name="intraday_bids",
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                models.F("day"),
                models.F("hour"),
                models.F("zone"),
                models.F("block_hours"),
                models.F("price_kurus"),
                models.F("queue_number"),
                condition=models.Q(("status", "open"), ("side", "sell")),
                name="intraday_offers",
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("expires_at__isnull", False), ("status__in", ["open", "inactive"])),
                fields=["day", "expires_at"],
                name="intraday_expiring",
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["day", "hour", "queue_number"], name="intraday_queue"),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["participant", "day"], name="intraday_own_orders"),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("side__in", ["buy", "sell"])), name="intraday_order_side_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["open", "inactive", "filled", "cancelled", "expired"])),
                name="intraday_order_status_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(("execution__in", ["rest", "ioc", "fok"])), name="intraday_order_execution_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("filled_lots", models.F("volume_lots")), ("status", "filled")),
                    models.Q(
                        models.Q(("status", "filled"), _negated=True), ("filled_lots__lt", models.F("volume_lots"))
                    ),
                    _connector="OR",
                ),
                name="intraday_order_never_overfilled",
            ),
        ),
        migrations.AddConstraint(
            model_name="order",
            constraint=models.UniqueConstraint(
                condition=models.Q(("reference", ""), _negated=True),
                fields=("participant", "day", "hour", "reference"),
                name="intraday_order_reference",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="order",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="ae22a348f5e87bbaee6d714291f137104cb7217c",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_01d32",
                    table="intraday_order",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="order",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."zone_id" IS DISTINCT FROM (NEW."zone_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."hour" IS DISTINCT FROM (NEW."hour") OR OLD."side" IS DISTINCT FROM (NEW."side") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."placed_at" IS DISTINCT FROM (NEW."placed_at") OR OLD."block_hours" IS DISTINCT FROM (NEW."block_hours"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="db4b26b4a8761897ee9a6c69578ef13d30cf2a0e",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_cc65d",
                    table="intraday_order",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ownlimit",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="053b0dc7a9252593cc5fe398d7033d3a63d887d6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b312a",
                    table="intraday_ownlimit",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["day", "hour"], name="intraday_trades_by_hour"),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(
                condition=models.Q(("buyer_zone", models.F("seller_zone")), _negated=True),
                fields=["day"],
                name="intraday_trades_across",
            ),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.CheckConstraint(
                condition=models.Q(("buyer", models.F("seller")), _negated=True), name="intraday_trade_two_sides"
            ),
        ),
        migrations.AddConstraint(
            model_name="trade",
            constraint=models.CheckConstraint(
                condition=models.Q(("volume_lots__gt", 0)), name="intraday_trade_has_volume"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="trade",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="af915d447e46a22f3f74e4d2beee6d54dc9c5ba7",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_168bd",
                    table="intraday_trade",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="orderevent",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "step__in",
                        [
                            "placed",
                            "changed",
                            "traded",
                            "cancelled",
                            "deactivated",
                            "reactivated",
                            "killed",
                            "suspended",
                            "expired",
                        ],
                    )
                ),
                name="intraday_order_event_step_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="orderevent",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="fa2f442e285afd92e7532bb9fa4efb11c150b9ff",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0c2f4",
                    table="intraday_orderevent",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tradecancellation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="27aa85de646b33cbaa7cebba0f0d0860eda5f016",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_088f6",
                    table="intraday_tradecancellation",
                    when="BEFORE",
                ),
            ),
        ),
    ]
