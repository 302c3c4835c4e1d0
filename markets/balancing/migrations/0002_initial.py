import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("balancing", "0001_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="change",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="change",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="correctionrequest",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="correctionrequest",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="demandforecast",
            name="zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fallback",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="0510611320bef9a3b075d8d056f5acbfcc7e2182",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_86517",
                    table="balancing_fallback",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="fallback",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."similar_day" IS DISTINCT FROM (NEW."similar_day") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."units" IS DISTINCT FROM (NEW."units"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="4fa0ab93bbacd8c1b08ba32e0c8e856fc85e5ae7",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_ef202",
                    table="balancing_fallback",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="frozenday",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="86f031b409e306157a8f8e8a0832ba484e13d1c8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_a0557",
                    table="balancing_frozenday",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="instruction",
            name="continues",
            field=models.ForeignKey(
                help_text="The one that it carries on, after a cut.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="balancing.instruction",
            ),
        ),
        migrations.AddField(
            model_name="instruction",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="instruction",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="acceptance",
            name="instruction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="acceptances", to="balancing.instruction"
            ),
        ),
        migrations.AddField(
            model_name="instructiondispute",
            name="instruction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="disputes", to="balancing.instruction"
            ),
        ),
        migrations.AddField(
            model_name="offer",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="offer",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="schedule",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="schedule",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="skippedoffer",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="submissionconfirmation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="3d6f8ce96acc207f119540b4871ebda4a2e5211d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_53953",
                    table="balancing_submissionconfirmation",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="systemprice",
            name="zone",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.zone"
            ),
        ),
        migrations.AddField(
            model_name="acceptance",
            name="system_price",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="acceptances", to="balancing.systemprice"
            ),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["volume", "availability"])), name="change_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="change",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["pending", "approved", "rejected", "withdrawn", "lapsed"])),
                name="change_status_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="994abbbe55d4c0aa59f02c52812510fc1b2e8b0d",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_09e8d",
                    table="balancing_change",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="change",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."first_hour" IS DISTINCT FROM (NEW."first_hour") OR OLD."last_hour" IS DISTINCT FROM (NEW."last_hour") OR OLD."direction" IS DISTINCT FROM (NEW."direction") OR OLD."levels_mw" IS DISTINCT FROM (NEW."levels_mw") OR OLD."available_kw" IS DISTINCT FROM (NEW."available_kw"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="1a6ab71b11da9e2887b33119447b7e192df4de8c",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_22833",
                    table="balancing_change",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="correctionrequest",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="bf1d5d4d4fcdf29580dfb7d856b71c3d9de85f01",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_13954",
                    table="balancing_correctionrequest",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="demandforecast",
            constraint=models.UniqueConstraint(fields=("day", "zone", "version"), name="demand_forecast_version"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="demandforecast",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="30888e5b91421c1653f25658fff2d5ee3fba69bc",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_197af",
                    table="balancing_demandforecast",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="instruction",
            index=models.Index(fields=["day", "unit"], name="instruction_by_day"),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("direction__in", ["up", "down"])), name="instruction_direction_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "reason__in",
                        [
                            "supply_demand_balance",
                            "schedule_synchronisation",
                            "national_supply_security",
                            "transmission_failure",
                            "transmission_overload",
                            "transmission_maintenance",
                            "angular_stability",
                            "voltage_stability",
                            "reactive_power_support",
                            "interconnection_security",
                            "special_protection",
                            "regional_supply_security",
                            "ancillary_services",
                        ],
                    )
                ),
                name="instruction_reason_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("channel__in", ["mms", "telephone", "fax"])), name="instruction_channel_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("answer__in", ["awaited", "acknowledged", "cannot_comply"])),
                name="instruction_answer_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("agreement__in", ["open", "disputed", "agreed", "uncontested", "record_stands"])),
                name="instruction_agreement_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(condition=models.Q(("tag__lte", 2)), name="instruction_tag_known"),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(condition=models.Q(("mw__gt", 0)), name="instruction_has_power"),
        ),
        migrations.AddConstraint(
            model_name="instruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_at__gte", models.F("starts_at")), ("ends_at__lte", models.F("planned_end"))),
                name="instruction_period",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instruction",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="19794f9a95e6247bb1cbb1f521e93d60e1e14af0",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_0629f",
                    table="balancing_instruction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instruction",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."direction" IS DISTINCT FROM (NEW."direction") OR OLD."mw" IS DISTINCT FROM (NEW."mw") OR OLD."starts_at" IS DISTINCT FROM (NEW."starts_at") OR OLD."planned_end" IS DISTINCT FROM (NEW."planned_end") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."tag" IS DISTINCT FROM (NEW."tag") OR OLD."is_emergency" IS DISTINCT FROM (NEW."is_emergency") OR OLD."is_settled" IS DISTINCT FROM (NEW."is_settled") OR OLD."issued_at" IS DISTINCT FROM (NEW."issued_at") OR OLD."issued_by" IS DISTINCT FROM (NEW."issued_by") OR OLD."continues_id" IS DISTINCT FROM (NEW."continues_id") OR OLD."is_formed" IS DISTINCT FROM (NEW."is_formed") OR OLD."channel" IS DISTINCT FROM (NEW."channel") OR OLD."channel_record" IS DISTINCT FROM (NEW."channel_record"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="9bf53a6ff1537a78bed008ad129d9e08fee31f84",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_6be0d",
                    table="balancing_instruction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instruction",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF (TG_OP = 'INSERT' OR (OLD.ends_at, OLD.agreement, OLD.agreed_mw, OLD.agreed_starts_at, OLD.agreed_ends_at) IS DISTINCT FROM (NEW.ends_at, NEW.agreement, NEW.agreed_mw, NEW.agreed_starts_at, NEW.agreed_ends_at))\n                AND EXISTS (SELECT FROM balancing_frozenday WHERE day = NEW.day) THEN\n                RAISE EXCEPTION 'The instructions of this day are frozen (DUY 78(3))';\n            END IF;\n            RETURN NEW;\n        ",
                    hash="ef6bf0fed993eb4462f34e6c3103dc368e196c57",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_frozen_d0533",
                    table="balancing_instruction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="instructiondispute",
            constraint=models.CheckConstraint(
                condition=models.Q(("verdict__in", ["pending", "amended", "rejected", "lapsed"])),
                name="instruction_dispute_verdict_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="instructiondispute",
            constraint=models.UniqueConstraint(
                condition=models.Q(("verdict", "pending")), fields=("instruction",), name="one_pending_dispute"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instructiondispute",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="ead9b4a9787b8c5df26ad2b2a67da76925965609",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_c1dbb",
                    table="balancing_instructiondispute",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instructiondispute",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."instruction_id" IS DISTINCT FROM (NEW."instruction_id") OR OLD."mw" IS DISTINCT FROM (NEW."mw") OR OLD."starts_at" IS DISTINCT FROM (NEW."starts_at") OR OLD."ends_at" IS DISTINCT FROM (NEW."ends_at") OR OLD."grounds" IS DISTINCT FROM (NEW."grounds") OR OLD."raised_at" IS DISTINCT FROM (NEW."raised_at") OR OLD."raised_by" IS DISTINCT FROM (NEW."raised_by"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="afdf95096f96f2d195b2e7fe6ce855f84507f36b",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_dd60b",
                    table="balancing_instructiondispute",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="instructiondispute",
            trigger=pgtrigger.compiler.Trigger(
                name="frozen",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="\n            IF (TG_OP = 'INSERT' OR (OLD.verdict, OLD.finding) IS DISTINCT FROM (NEW.verdict, NEW.finding))\n                AND EXISTS (SELECT FROM balancing_frozenday WHERE day = (SELECT day FROM balancing_instruction WHERE id = NEW.instruction_id)) THEN\n                RAISE EXCEPTION 'The instructions of this day are frozen (DUY 78(3))';\n            END IF;\n            RETURN NEW;\n        ",
                    hash="558f92e1bd6b46ad3b98a61de9347797cfd403b0",
                    operation="INSERT OR UPDATE",
                    pgid="pgtrigger_frozen_64703",
                    table="balancing_instructiondispute",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="offer",
            constraint=models.UniqueConstraint(fields=("day", "unit", "version"), name="offer_version"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="offer",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="4ccb8341e485ff8abd3a1e61ecb264bb78d8b6a8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_bc5ee",
                    table="balancing_offer",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="schedule",
            constraint=models.UniqueConstraint(fields=("day", "unit", "version"), name="schedule_version"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="schedule",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b139c4cd9cf29afea00baaf06f0b1aa03c7a5f65",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_5bc40",
                    table="balancing_schedule",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="skippedoffer",
            constraint=models.CheckConstraint(
                condition=models.Q(("direction__in", ["up", "down"])), name="skipped_offer_direction_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="skippedoffer",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "ground__in",
                        [
                            "congestion",
                            "technical_constraint",
                            "supply_reliability",
                            "past_non_compliance",
                            "foreseen_imbalance",
                            "intraday_update",
                            "under_test",
                        ],
                    )
                ),
                name="skipped_offer_ground_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="skippedoffer",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="1837a0fab6a9dd1e50d990b998f2388c85609bd6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_81264",
                    table="balancing_skippedoffer",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="systemprice",
            constraint=models.UniqueConstraint(fields=("day", "hour", "zone", "version"), name="system_price_version"),
        ),
        migrations.AddConstraint(
            model_name="systemprice",
            constraint=models.CheckConstraint(
                condition=models.Q(("direction__in", ["deficit", "surplus", "balanced"])),
                name="system_price_direction_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="systemprice",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2d7ec9e7393853f7dd4a1d34869b37898c70dd07",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d4750",
                    table="balancing_systemprice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="acceptance",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ed2e579046e5f5e6a627b4f04375f6b5b87c9a80",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_881a8",
                    table="balancing_acceptance",
                    when="BEFORE",
                ),
            ),
        ),
    ]
