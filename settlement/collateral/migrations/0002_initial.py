import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("collateral", "0001_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="calculation",
            name="participant",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="call",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="collateral_calls",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="increaserate",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="lodging",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="lodgings", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="lodging",
            name="reverses",
            field=models.OneToOneField(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="reversal", to="collateral.lodging"
            ),
        ),
        migrations.AddConstraint(
            model_name="rateentry",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "rate__in",
                        [
                            "usd",
                            "eur",
                            "bond",
                            "cash_usd_coefficient",
                            "cash_eur_coefficient",
                            "letter_usd_coefficient",
                            "letter_eur_coefficient",
                            "bond_coefficient",
                        ],
                    )
                ),
                name="collateral_rate_rate_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="rateentry",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ecf79a47dc0034a1d19c65f044cc5947bf5da7f6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_fbb78",
                    table="collateral_rateentry",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="calculation",
            index=models.Index(fields=["participant", "-id"], name="collateral_calculation_latest"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="calculation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c142c59ce2ddd3c38100addfae430a3b1163e32d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_61807",
                    table="collateral_calculation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="call",
            constraint=models.UniqueConstraint(
                condition=models.Q(("met_at", None)), fields=("participant",), name="collateral_one_open_call"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="call",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="180e6db943dbd5cf797e7d7044d9104aee631ee7",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_015cb",
                    table="collateral_call",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="call",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."shortfall_kurus" IS DISTINCT FROM (NEW."shortfall_kurus") OR OLD."cash_shortfall_kurus" IS DISTINCT FROM (NEW."cash_shortfall_kurus") OR OLD."made_at" IS DISTINCT FROM (NEW."made_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="79e62b169cd0e6d5853eda026f026afd07d1fb80",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_57c79",
                    table="collateral_call",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="increaserate",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="03a5a2920583e410f6a4948142c1a59905b8f229",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_2cf26",
                    table="collateral_increaserate",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="lodging",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "asset__in",
                        ["cash_try", "cash_usd", "cash_eur", "letter_try", "letter_usd", "letter_eur", "bond_try"],
                    )
                ),
                name="lodging_asset_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="lodging",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["lodged", "reversed", "withdrawn", "taken"])),
                name="lodging_kind_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="lodging",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("amount_cents__gt", 0), ("kind", "lodged"), ("reverses", None)),
                    models.Q(models.Q(("kind", "lodged"), _negated=True), ("amount_cents__lt", 0)),
                    _connector="OR",
                ),
                name="lodging_sign",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="lodging",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="e8e37448975e70ee49a4a32d83c63a7b95ba1cc4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_91cd8",
                    table="collateral_lodging",
                    when="BEFORE",
                ),
            ),
        ),
    ]
