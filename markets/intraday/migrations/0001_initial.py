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
                    "participant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.participant",
                    ),
                ),
                (
                    "zone",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.zone",
                    ),
                ),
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
                    "buy_order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="purchases", to="intraday.order"
                    ),
                ),
                (
                    "buyer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
                    ),
                ),
                (
                    "buyer_zone",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.zone",
                    ),
                ),
                (
                    "sell_order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sales", to="intraday.order"
                    ),
                ),
                (
                    "seller",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
                    ),
                ),
                (
                    "seller_zone",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="registration.zone",
                    ),
                ),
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
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="events", to="intraday.order"
                    ),
                ),
                (
                    "trade",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="intraday.trade",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(
                condition=models.Q(("status", "open")),
                fields=["day", "hour", "zone", "side", "price_kurus", "queue_number"],
                name="intraday_book",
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
                condition=models.Q(("status__in", ["open", "filled", "cancelled", "expired"])),
                name="intraday_order_status_known",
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
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."zone_id" IS DISTINCT FROM (NEW."zone_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."hour" IS DISTINCT FROM (NEW."hour") OR OLD."side" IS DISTINCT FROM (NEW."side") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."placed_at" IS DISTINCT FROM (NEW."placed_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="56ebd97860475c8a37fcbe3f4a08b6ce16170fd6",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_cc65d",
                    table="intraday_order",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="trade",
            index=models.Index(fields=["day", "hour"], name="intraday_trades_by_hour"),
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
                condition=models.Q(("step__in", ["placed", "changed", "traded", "cancelled", "suspended", "expired"])),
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
    ]
