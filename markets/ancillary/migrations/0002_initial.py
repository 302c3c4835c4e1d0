import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("ancillary", "0001_initial"),
        ("core", "0001_initial"),
        ("registration", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="agreement",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="agreement",
            name="unit",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="award",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="award",
            name="unit",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="agreement",
            name="award",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="agreements",
                to="ancillary.award",
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="unit",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="award",
            name="bid",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="award", to="ancillary.bid"
            ),
        ),
        migrations.AddField(
            model_name="blackstartfinding",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="blackstartfinding",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="blackstartuse",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="blackstartuse",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="certificate",
            name="document",
            field=models.ForeignKey(
                blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="core.document"
            ),
        ),
        migrations.AddField(
            model_name="certificate",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="certificate",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="compensation",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="compensation",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="controlfault",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="controlfault",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="holding",
            name="awardee",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="holding",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="lease",
            name="agreement",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.agreement"
            ),
        ),
        migrations.AddField(
            model_name="lease",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="leasemonth",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="leasemonth",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="loadcut",
            name="agreement",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.agreement"
            ),
        ),
        migrations.AddField(
            model_name="loadcut",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="loaddelivery",
            name="cut",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="deliveries", to="ancillary.loadcut"
            ),
        ),
        migrations.AddField(
            model_name="lease",
            name="minimum",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.minimumhours"
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="prequalification",
            name="minimum",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.minimumhours"
            ),
        ),
        migrations.AddField(
            model_name="prequalification",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="prequalification",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="reactivebreach",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="reactivebreach",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="reactivebreach",
            name="warning",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.writtenwarning"
            ),
        ),
        migrations.AddField(
            model_name="reactiveinstruction",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="reactiveinstruction",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="reactiverecord",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="reactiverecord",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="loadcut",
            name="trip",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="ancillary.relaytrip",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="relaytrip",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c3652aee9b363721913e60326cba95fdf3f1864d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_732c5",
                    table="ancillary_relaytrip",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="sparebid",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="sparebid",
            name="unit",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.unit",
            ),
        ),
        migrations.AddField(
            model_name="suspension",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="suspension",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddConstraint(
            model_name="tender",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="tender_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="tender",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "service__in",
                        [
                            "primary",
                            "secondary",
                            "demand_reserve",
                            "instant_demand",
                            "reactive",
                            "black_start",
                            "leasing",
                        ],
                    )
                ),
                name="tender_service_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="tender",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["open", "awarded", "cancelled"])), name="tender_status_known"
            ),
        ),
        migrations.AddField(
            model_name="sparebid",
            name="tender",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.tender"
            ),
        ),
        migrations.AddField(
            model_name="prequalification",
            name="tender",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.tender"
            ),
        ),
        migrations.AddField(
            model_name="minimumhours",
            name="tender",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.tender"
            ),
        ),
        migrations.AddField(
            model_name="capacityneed",
            name="tender",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.tender"
            ),
        ),
        migrations.AddField(
            model_name="bid",
            name="tender",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.tender"
            ),
        ),
        migrations.AddField(
            model_name="award",
            name="tender",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="awards", to="ancillary.tender"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tender",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="b5a24372c0eb7329e35c287e44e83a9cd9b81b77",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_c0c45",
                    table="ancillary_tender",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="tender",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."service" IS DISTINCT FROM (NEW."service") OR OLD."valid_from" IS DISTINCT FROM (NEW."valid_from") OR OLD."valid_to" IS DISTINCT FROM (NEW."valid_to") OR OLD."need_kw" IS DISTINCT FROM (NEW."need_kw") OR OLD."least_kw" IS DISTINCT FROM (NEW."least_kw") OR OLD."ceiling_kurus" IS DISTINCT FROM (NEW."ceiling_kurus") OR OLD."terms" IS DISTINCT FROM (NEW."terms"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8b02957c071fdfe7475d68c674ae2289798e62e5",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_1784f",
                    table="ancillary_tender",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="taker",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="unit",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.unit"
            ),
        ),
        migrations.AddField(
            model_name="transferoffer",
            name="giver",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="transferoffer",
            name="recipient",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="transfer",
            name="offer",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="transfers", to="ancillary.transferoffer"
            ),
        ),
        migrations.AddField(
            model_name="volumechange",
            name="agreement",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="ancillary.agreement"
            ),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="ancillary_agreement_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "service__in",
                        [
                            "primary",
                            "secondary",
                            "demand_reserve",
                            "instant_demand",
                            "reactive",
                            "black_start",
                            "leasing",
                        ],
                    )
                ),
                name="ancillary_agreement_service_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agreement",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="875cdced089ae2282d83ce8a596d4858db289870",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_768c4",
                    table="ancillary_agreement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="agreement",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."service" IS DISTINCT FROM (NEW."service") OR OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."valid_from" IS DISTINCT FROM (NEW."valid_from") OR OLD."price_kurus" IS DISTINCT FROM (NEW."price_kurus"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="db0a122cd2391482c02c86a502efe79932ae689d",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_3aeb4",
                    table="ancillary_agreement",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="blackstartfinding",
            constraint=models.CheckConstraint(
                condition=models.Q(("finding__in", ["restored", "failed", "not_ready"])),
                name="black_start_finding_finding_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="blackstartfinding",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="63a0c581a26ff629fb4aa1f766e260eccb81e04e",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_0637c",
                    table="ancillary_blackstartfinding",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="blackstartuse",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ab36a3d491e49cfea706d323a1ed5a30ef0fcfb2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_7b791",
                    table="ancillary_blackstartuse",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to__gt", models.F("valid_from"))), name="ancillary_certificate_period"
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "service__in",
                        [
                            "primary",
                            "secondary",
                            "demand_reserve",
                            "instant_demand",
                            "reactive",
                            "black_start",
                            "leasing",
                        ],
                    )
                ),
                name="ancillary_certificate_service_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.CheckConstraint(
                condition=models.Q(("status__in", ["submitted", "accepted", "rejected"])),
                name="ancillary_certificate_status_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="8e2032287d0543635574f11298a62fc5d02b66cf",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_bf685",
                    table="ancillary_certificate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="certificate",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."service" IS DISTINCT FROM (NEW."service") OR OLD."capacity_kw" IS DISTINCT FROM (NEW."capacity_kw") OR OLD."valid_from" IS DISTINCT FROM (NEW."valid_from") OR OLD."valid_to" IS DISTINCT FROM (NEW."valid_to"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0b0bc0e3dbe9edd69acd82d726710601830abc22",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_9c1e4",
                    table="ancillary_certificate",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="compensation",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2bd3b7757c8641e2f4e3bed82fe3fa3ede44951a",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_eafdd",
                    table="ancillary_compensation",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="controlfault",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="ae109cbaf5abc79ba5ff7f974108b581e3686acb",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_df800",
                    table="ancillary_controlfault",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="controlfault",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."occurred_at" IS DISTINCT FROM (NEW."occurred_at") OR OLD."phoned_at" IS DISTINCT FROM (NEW."phoned_at") OR OLD."notified_at" IS DISTINCT FROM (NEW."notified_at") OR OLD."notified_by" IS DISTINCT FROM (NEW."notified_by") OR OLD."cause" IS DISTINCT FROM (NEW."cause") OR OLD."allowance_ends_at" IS DISTINCT FROM (NEW."allowance_ends_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8fbfff23bc9f0a74a91dec4624d333b25b42e82b",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_919fb",
                    table="ancillary_controlfault",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="holding",
            constraint=models.CheckConstraint(
                condition=models.Q(("source__in", ["tender", "additional", "platform", "unavailable"])),
                name="holding_source_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="holding",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="a32253b338980339f21e7954b9ac10f9b5c987ff",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_ae8e8",
                    table="ancillary_holding",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="leasemonth",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5089281cbc7711009a31e2302d5eaa4bfae2b5c6",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e5d3a",
                    table="ancillary_leasemonth",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="loaddelivery",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="db1e4f7328c8b75fffa56fed7298674dfbf3c500",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_07663",
                    table="ancillary_loaddelivery",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="lease",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="b96fab339aad7e5e05552d1acbb2f9b6aff772d2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_093fe",
                    table="ancillary_lease",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="notification",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="edb54b04706ae2a1d25955592e9ff857d699a439",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_671ca",
                    table="ancillary_notification",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reactivebreach",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["control", "compensation", "records"])),
                name="reactive_breach_kind_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="reactivebreach",
            constraint=models.UniqueConstraint(
                fields=("month", "unit", "participant", "kind"), name="reactive_breach_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reactivebreach",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="6ea1dc92d8a82d0742450bb703c32ff748bd7f8b",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_4dd7e",
                    table="ancillary_reactivebreach",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="reactiveinstruction",
            constraint=models.CheckConstraint(
                condition=models.Q(("mode__in", ["generator", "regulator", "compensator"])),
                name="reactive_instruction_mode_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reactiveinstruction",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="4cd2d1b83cd2039c6fd2fe49d39b0e9a68de4072",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_57b8f",
                    table="ancillary_reactiveinstruction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reactiveinstruction",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."mode" IS DISTINCT FROM (NEW."mode") OR OLD."target_e3" IS DISTINCT FROM (NEW."target_e3") OR OLD."tolerance_e3" IS DISTINCT FROM (NEW."tolerance_e3") OR OLD."starts_at" IS DISTINCT FROM (NEW."starts_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="da110721927601c115cbb2e33c89b95e82382c9e",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_f893c",
                    table="ancillary_reactiveinstruction",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="reactiverecord",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f79ac52ef8026a1a8cc36c1c0dfd92a9b30e423d",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_32215",
                    table="ancillary_reactiverecord",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.UniqueConstraint(fields=("day", "unit", "source", "version"), name="recording_version"),
        ),
        migrations.AddConstraint(
            model_name="recording",
            constraint=models.CheckConstraint(
                condition=models.Q(("source__in", ["system_operator", "unit"])), name="recording_source_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="recording",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ebd84edd0fdc3074a432a518117c6466ff0fa2e1",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_3cb38",
                    table="ancillary_recording",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="loadcut",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_at__gt", models.F("starts_at"))), name="load_cut_span"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="loadcut",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="c9e5cc21114ff34806c7c75bcf4ff7a9bda07696",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_a05ae",
                    table="ancillary_loadcut",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="loadcut",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."agreement_id" IS DISTINCT FROM (NEW."agreement_id") OR OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."trip_id" IS DISTINCT FROM (NEW."trip_id") OR OLD."issued_at" IS DISTINCT FROM (NEW."issued_at") OR OLD."starts_at" IS DISTINCT FROM (NEW."starts_at") OR OLD."ends_at" IS DISTINCT FROM (NEW."ends_at") OR OLD."called_kw" IS DISTINCT FROM (NEW."called_kw"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="5cb364db5a10347164b9f6b6d76d3ff3eb1f341e",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_23b79",
                    table="ancillary_loadcut",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="suspension",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "service__in",
                        [
                            "primary",
                            "secondary",
                            "demand_reserve",
                            "instant_demand",
                            "reactive",
                            "black_start",
                            "leasing",
                        ],
                    )
                ),
                name="ancillary_suspension_service_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="suspension",
            constraint=models.CheckConstraint(
                condition=models.Q(("ground__in", ["renewal", "misleading"])), name="ancillary_suspension_ground_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="suspension",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="a0a1c10aeb7ed943f655bd3707f503044e867915",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_ba5ff",
                    table="ancillary_suspension",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="suspension",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."service" IS DISTINCT FROM (NEW."service") OR OLD."ground" IS DISTINCT FROM (NEW."ground") OR OLD."valid_from" IS DISTINCT FROM (NEW."valid_from"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="10bb7bf34ebde65675e402881062b4b03bf27e9f",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_16166",
                    table="ancillary_suspension",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="sparebid",
            constraint=models.UniqueConstraint(fields=("tender", "rank", "version"), name="spare_bid_version"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="sparebid",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5eafad3704e830dd82914a069e555dcd65e99f0f",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_f384c",
                    table="ancillary_sparebid",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="prequalification",
            constraint=models.CheckConstraint(
                condition=models.Q(("plant__in", ["existing", "extended", "mobile", "moved", "new"])),
                name="prequalification_plant_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="prequalification",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="474a844e2fe1d19f8cecd632fb217fb836a0bd66",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_5dfd8",
                    table="ancillary_prequalification",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="prequalification",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."tender_id" IS DISTINCT FROM (NEW."tender_id") OR OLD."unit_id" IS DISTINCT FROM (NEW."unit_id") OR OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."minimum_id" IS DISTINCT FROM (NEW."minimum_id") OR OLD."plant" IS DISTINCT FROM (NEW."plant") OR OLD."capacity_kw" IS DISTINCT FROM (NEW."capacity_kw") OR OLD."features" IS DISTINCT FROM (NEW."features"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="8a9ffb8065dd0574eec8b7359bd06962f821b19e",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_16c20",
                    table="ancillary_prequalification",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="minimumhours",
            constraint=models.UniqueConstraint(fields=("tender", "fuel"), name="minimum_hours_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="minimumhours",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="ca1a9b1733884745e9c3cc20ac28af322c653bdd",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_298c1",
                    table="ancillary_minimumhours",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="capacityneed",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="4856bff4c963bc6869abe154587321a0839c4af4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_e8c9c",
                    table="ancillary_capacityneed",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="bid",
            constraint=models.UniqueConstraint(
                fields=("tender", "participant", "version"), name="ancillary_bid_version"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="bid",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="96d973b192962e940a2ad32527b5bc8dfbb88918",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_99f42",
                    table="ancillary_bid",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="award",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f00858b8890a732e709e3b87ecdd4048dd93abfe",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_5c828",
                    table="ancillary_award",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="transferoffer",
            constraint=models.CheckConstraint(
                condition=models.Q(("left_kw__range", (0, models.F("volume_kw")))), name="transfer_offer_left"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transferoffer",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="451d28be7aaf08fc2a3e1bca3c824e0a1a94c6ec",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_bc775",
                    table="ancillary_transferoffer",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transferoffer",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."service" IS DISTINCT FROM (NEW."service") OR OLD."day" IS DISTINCT FROM (NEW."day") OR OLD."hour" IS DISTINCT FROM (NEW."hour") OR OLD."giver_id" IS DISTINCT FROM (NEW."giver_id") OR OLD."recipient_id" IS DISTINCT FROM (NEW."recipient_id") OR OLD."volume_kw" IS DISTINCT FROM (NEW."volume_kw") OR OLD."price_kurus" IS DISTINCT FROM (NEW."price_kurus"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="defd924c7741adb8ddb4f83fb60df91b2ec891aa",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_d3ca2",
                    table="ancillary_transferoffer",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="transfer",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="12e2e11c169fa25e7e9a27fd42c4bf96836e7af4",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_69b2e",
                    table="ancillary_transfer",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="volumechange",
            constraint=models.CheckConstraint(
                condition=models.Q(("decision__in", ["pending", "accepted", "rejected"])),
                name="volume_change_decision_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="volumechange",
            constraint=models.CheckConstraint(
                condition=models.Q(("ends_at__gt", models.F("starts_at"))), name="volume_change_span"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="volumechange",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="02d14335e6b57e7f43b560201412d10766a93ba5",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_b31a0",
                    table="ancillary_volumechange",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="volumechange",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."agreement_id" IS DISTINCT FROM (NEW."agreement_id") OR OLD."starts_at" IS DISTINCT FROM (NEW."starts_at") OR OLD."ends_at" IS DISTINCT FROM (NEW."ends_at") OR OLD."reserve_kw" IS DISTINCT FROM (NEW."reserve_kw") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."requested_at" IS DISTINCT FROM (NEW."requested_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="73dcd4f2e86bedf5e14879a61befa7c981dc6fb9",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_3f5d9",
                    table="ancillary_volumechange",
                    when="BEFORE",
                ),
            ),
        ),
    ]
