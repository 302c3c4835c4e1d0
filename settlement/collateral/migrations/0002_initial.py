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
                condition=models.Q(
                    models.Q(("amount_cents__gt", 0), ("reverses", None)),
                    models.Q(("amount_cents__lt", 0), ("reverses__isnull", False)),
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
