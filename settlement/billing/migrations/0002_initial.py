import django.db.models.deletion
import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("billing", "0001_initial"),
        ("registration", "0001_initial"),
        ("statements", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="advanceline",
            name="participant",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="registration.participant",
            ),
        ),
        migrations.AddField(
            model_name="advancenotice",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="advanceline",
            name="notice",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="billing.advancenotice"
            ),
        ),
        migrations.AddConstraint(
            model_name="carriedbalance",
            constraint=models.CheckConstraint(
                condition=models.Q(("books__in", ["market_operator", "system_operator"])),
                name="carried_balance_books_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="carriedbalance",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "account__in",
                        [
                            "due_from_participants",
                            "due_to_participants",
                            "clearing",
                            "fee_income",
                            "vat_charged",
                            "vat_deductible",
                            "bank",
                            "advances",
                            "collateral_bank",
                            "cash_collateral",
                            "unidentified_receipts",
                            "overpayments",
                            "interest_charged",
                            "interest_owed",
                            "losses_to_share",
                            "system_operator",
                            "ancillary_cost",
                            "non_fulfilment_fees",
                            "interest_paid",
                        ],
                    )
                ),
                name="carried_balance_account_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="carriedbalance",
            constraint=models.UniqueConstraint(
                fields=("last_transaction_id", "books", "account"), name="carried_balance_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="carriedbalance",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="66265fe58d0b383e51f4bea48b7dff723e667ceb",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_8e23a",
                    table="billing_carriedbalance",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="hold",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="cancels",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="cancellation",
                to="billing.invoice",
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="invoices", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="run",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="statements.settlementrun"
            ),
        ),
        migrations.AddField(
            model_name="creditorinvoice",
            name="invoice",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="creditor_invoices", to="billing.invoice"
            ),
        ),
        migrations.AddField(
            model_name="invoiceline",
            name="invoice",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="billing.invoice"
            ),
        ),
        migrations.AddField(
            model_name="invoice",
            name="issuer",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="billing.issuer"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="issuer",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="5f9e5b02b60698f10d87d044bb61c08c0fa53591",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_38019",
                    table="billing_issuer",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="ledgertransaction",
            index=models.Index(fields=["books", "at"], include=("id",), name="ledger_transaction_by_time"),
        ),
        migrations.AddConstraint(
            model_name="ledgertransaction",
            constraint=models.UniqueConstraint(fields=("kind", "reference"), name="ledger_transaction_once"),
        ),
        migrations.AddConstraint(
            model_name="ledgertransaction",
            constraint=models.CheckConstraint(
                condition=models.Q(("books__in", ["market_operator", "system_operator"])),
                name="ledger_transaction_books_known",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="ledgertransaction",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="da7a4a9d176f372fdc9a3345dfd5df1368265873",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_52e8d",
                    table="billing_ledgertransaction",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddField(
            model_name="openitem",
            name="participant",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="itemsettlement",
            name="item",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="settlements", to="billing.openitem"
            ),
        ),
        migrations.AddField(
            model_name="advancenotice",
            name="item",
            field=models.OneToOneField(
                help_text="None if the net is 0.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="billing.openitem",
            ),
        ),
        migrations.AddField(
            model_name="posting",
            name="participant",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="registration.participant"
            ),
        ),
        migrations.AddField(
            model_name="posting",
            name="transaction",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="postings", to="billing.ledgertransaction"
            ),
        ),
        migrations.AddConstraint(
            model_name="advanceline",
            constraint=models.CheckConstraint(
                condition=models.Q(("market__in", ["day_ahead", "intraday"])), name="advance_line_market_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="advanceline",
            constraint=models.UniqueConstraint(fields=("day", "market", "participant"), name="advance_line_once"),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="advanceline",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="2cd3df4aca7d717ce2c4a1bbe6c774ee2f069472",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_22480",
                    table="billing_advanceline",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="hold",
            constraint=models.UniqueConstraint(
                condition=models.Q(("released_at", None)), fields=("month", "participant"), name="hold_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="hold",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="a1e99b7c47202e90b6105f7770441f0903ff9646",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_3608d",
                    table="billing_hold",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="hold",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."month" IS DISTINCT FROM (NEW."month") OR OLD."reason" IS DISTINCT FROM (NEW."reason") OR OLD."held_at" IS DISTINCT FROM (NEW."held_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="bc610befaac30494b7f6a7d2bf2574c247abaa36",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_514a7",
                    table="billing_hold",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="creditorinvoice",
            constraint=models.UniqueConstraint(
                condition=models.Q(("returned_at", None)), fields=("invoice",), name="creditor_invoice_once"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditorinvoice",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="33e98c6780c8975d7f1b9f50512196ea477d6c7c",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_b5d7f",
                    table="billing_creditorinvoice",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="creditorinvoice",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."invoice_id" IS DISTINCT FROM (NEW."invoice_id") OR OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."before_tax_kurus" IS DISTINCT FROM (NEW."before_tax_kurus") OR OLD."vat_kurus" IS DISTINCT FROM (NEW."vat_kurus") OR OLD."received_at" IS DISTINCT FROM (NEW."received_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="0cd08cf0838784cb7240f0c92b4b675f58078b7d",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_4b522",
                    table="billing_creditorinvoice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="invoiceline",
            constraint=models.CheckConstraint(
                condition=models.Q(("side__in", ["payable", "receivable"])), name="invoice_line_side_known"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoiceline",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="f9675e99fdc7050c2771082e67c1c38110b72f83",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_148d2",
                    table="billing_invoiceline",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.CheckConstraint(
                condition=models.Q(("kind__in", ["invoice", "cancellation"])), name="invoice_kind_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.UniqueConstraint(fields=("year", "sequence"), name="invoice_sequence"),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.UniqueConstraint(
                fields=("participant", "month", "revision", "kind"), name="invoice_once"
            ),
        ),
        migrations.AddConstraint(
            model_name="invoice",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("cancels", None), ("kind", "invoice")),
                    models.Q(("cancels__isnull", False), ("kind", "cancellation")),
                    _connector="OR",
                ),
                name="invoice_cancels",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="invoice",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c7e1c40505e2fefc22ac1613d5e5b2684ea3b4e5",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_87831",
                    table="billing_invoice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="openitem",
            index=models.Index(
                condition=models.Q(("outstanding_kurus__gt", 0)), fields=["due_at"], name="open_item_unsettled"
            ),
        ),
        migrations.AddIndex(
            model_name="openitem",
            index=models.Index(
                condition=models.Q(("last_settled_at__gt", models.F("due_at"))),
                fields=["id"],
                name="open_item_settled_late",
            ),
        ),
        migrations.AddConstraint(
            model_name="openitem",
            constraint=models.CheckConstraint(
                condition=models.Q(("counterparty__in", ["market_operator", "system_operator"])),
                name="open_item_counterparty_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="openitem",
            constraint=models.CheckConstraint(
                condition=models.Q(("side__in", ["payable", "receivable"])), name="open_item_side_known"
            ),
        ),
        migrations.AddConstraint(
            model_name="openitem",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("kind__in", ["advance", "invoice", "refund", "interest", "loss_share", "recovery"])
                ),
                name="open_item_kind_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="openitem",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("amount_kurus__gt", 0),
                    ("outstanding_kurus__gte", 0),
                    ("outstanding_kurus__lte", models.F("amount_kurus")),
                ),
                name="open_item_amounts",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="openitem",
            trigger=pgtrigger.compiler.Trigger(
                name="never_deleted",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                    hash="2304af782390e93dbae99cce604eeed13084c3e6",
                    operation="DELETE",
                    pgid="pgtrigger_never_deleted_75860",
                    table="billing_openitem",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="openitem",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."participant_id" IS DISTINCT FROM (NEW."participant_id") OR OLD."counterparty" IS DISTINCT FROM (NEW."counterparty") OR OLD."side" IS DISTINCT FROM (NEW."side") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."reference" IS DISTINCT FROM (NEW."reference") OR OLD."document" IS DISTINCT FROM (NEW."document") OR OLD."amount_kurus" IS DISTINCT FROM (NEW."amount_kurus") OR OLD."notified_at" IS DISTINCT FROM (NEW."notified_at"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="575a4cb7f400259798a5d96dff5d8b1038933e2c",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_743b0",
                    table="billing_openitem",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddConstraint(
            model_name="itemsettlement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("means__in", ["payment", "overpayment", "collateral", "set_off", "cancellation", "waiver"])
                ),
                name="item_settlement_means_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="itemsettlement",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount_kurus__gt", 0)), name="item_settlement_positive"
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="itemsettlement",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="26cb45b1ef9653dce5c825b3a6090cd73d13d7a8",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_b1615",
                    table="billing_itemsettlement",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="advancenotice",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="9ee90d0d322d14b7b1cdbf7b5f7da13cc10149d2",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_d229e",
                    table="billing_advancenotice",
                    when="BEFORE",
                ),
            ),
        ),
        migrations.AddIndex(
            model_name="posting",
            index=models.Index(
                condition=models.Q(("account", "overpayments")), fields=["participant"], name="posting_overpayments"
            ),
        ),
        migrations.AddConstraint(
            model_name="posting",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    (
                        "account__in",
                        [
                            "due_from_participants",
                            "due_to_participants",
                            "clearing",
                            "fee_income",
                            "vat_charged",
                            "vat_deductible",
                            "bank",
                            "advances",
                            "collateral_bank",
                            "cash_collateral",
                            "unidentified_receipts",
                            "overpayments",
                            "interest_charged",
                            "interest_owed",
                            "losses_to_share",
                            "system_operator",
                            "ancillary_cost",
                            "non_fulfilment_fees",
                            "interest_paid",
                        ],
                    )
                ),
                name="posting_account_known",
            ),
        ),
        migrations.AddConstraint(
            model_name="posting",
            constraint=models.CheckConstraint(
                condition=models.Q(("amount_kurus", 0), _negated=True), name="posting_not_zero"
            ),
        ),
        migrations.AddConstraint(
            model_name="posting",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        (
                            "account__in",
                            [
                                "due_from_participants",
                                "due_to_participants",
                                "advances",
                                "cash_collateral",
                                "overpayments",
                            ],
                        ),
                        ("participant__isnull", False),
                    ),
                    models.Q(
                        models.Q(
                            (
                                "account__in",
                                [
                                    "due_from_participants",
                                    "due_to_participants",
                                    "advances",
                                    "cash_collateral",
                                    "overpayments",
                                ],
                            ),
                            _negated=True,
                        ),
                        ("participant", None),
                    ),
                    _connector="OR",
                ),
                name="posting_participant_by_account",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="posting",
            trigger=pgtrigger.compiler.Trigger(
                name="append_only",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update or delete rows from % table', TG_TABLE_NAME;",
                    hash="c15945dfa97041261a4c8e2c7962bc7108cc4c58",
                    operation="UPDATE OR DELETE",
                    pgid="pgtrigger_append_only_cd6a1",
                    table="billing_posting",
                    when="BEFORE",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="posting",
            trigger=pgtrigger.compiler.Trigger(
                name="balanced",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    constraint="CONSTRAINT",
                    func="\n                    IF (SELECT sum(amount_kurus) FROM billing_posting WHERE transaction_id = NEW.transaction_id) <> 0\n                    THEN RAISE check_violation USING MESSAGE = 'A ledger transaction does not balance.';\n                    END IF;\n                    RETURN NULL;\n                ",
                    hash="f5f5f40ddae3848ae2b084b056fd5182948ebaa5",
                    operation="INSERT",
                    pgid="pgtrigger_balanced_678ff",
                    table="billing_posting",
                    timing="DEFERRABLE INITIALLY DEFERRED",
                    when="AFTER",
                ),
            ),
        ),
    ]
