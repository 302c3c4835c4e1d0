import django.contrib.postgres.fields
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="AdvanceLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("market", models.CharField(max_length=20)),
                ("day", models.DateField()),
                (
                    "sold_lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "bought_lots",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "hourly_sales_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                (
                    "hourly_purchases_kurus",
                    django.contrib.postgres.fields.ArrayField(base_field=models.BigIntegerField(), size=None),
                ),
                ("sales_kurus", models.BigIntegerField()),
                ("purchases_kurus", models.BigIntegerField()),
                ("difference_kurus", models.BigIntegerField()),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="AdvanceNotice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=40, unique=True)),
                ("day", models.DateField(db_index=True, help_text="The delivery day of the auction that it follows.")),
                ("notified_at", models.DateTimeField()),
                ("receivable_kurus", models.BigIntegerField()),
                ("payable_kurus", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="CarriedBalance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "last_transaction_id",
                    models.BigIntegerField(help_text="In whichever books. No lower number can still be added."),
                ),
                ("books", models.CharField(max_length=20)),
                ("account", models.CharField(max_length=30)),
                ("debit_kurus", models.BigIntegerField()),
                ("credit_kurus", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="CreditorInvoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=32)),
                ("before_tax_kurus", models.BigIntegerField()),
                ("vat_kurus", models.BigIntegerField()),
                ("received_at", models.DateTimeField()),
                ("payout_due_on", models.DateField(null=True)),
                ("returned_at", models.DateTimeField(null=True)),
                ("return_reason", models.TextField(blank=True)),
            ],
        ),
        migrations.CreateModel(
            name="Hold",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField()),
                ("reason", models.TextField()),
                ("held_at", models.DateTimeField()),
                ("released_at", models.DateTimeField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Invoice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=20)),
                ("number", models.CharField(max_length=16, unique=True)),
                ("year", models.PositiveSmallIntegerField()),
                ("sequence", models.PositiveIntegerField()),
                ("month", models.DateField(db_index=True)),
                (
                    "revision",
                    models.PositiveSmallIntegerField(help_text="1, and one more for each cancelled invoice before it."),
                ),
                ("reason", models.TextField(blank=True, help_text="Of a cancellation.")),
                ("issued_at", models.DateTimeField()),
                ("payment_due_on", models.DateField(null=True)),
                ("payout_due_on", models.DateField(null=True)),
                ("recipient_name", models.CharField(max_length=200)),
                ("recipient_address", models.CharField(blank=True, max_length=300)),
                ("recipient_tax_number", models.CharField(blank=True, max_length=10)),
                ("vat_percent", models.DecimalField(decimal_places=6, max_digits=9)),
                ("payable_kurus", models.BigIntegerField(help_text="Before tax.")),
                ("payable_vat_kurus", models.BigIntegerField()),
                ("receivable_kurus", models.BigIntegerField(help_text="Before tax.")),
                ("receivable_vat_kurus", models.BigIntegerField()),
                ("payable_advances_kurus", models.BigIntegerField()),
                ("receivable_advances_kurus", models.BigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="InvoiceLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("item", models.CharField(max_length=30)),
                ("side", models.CharField(max_length=20)),
                ("amount_kurus", models.BigIntegerField()),
                ("volume_wh", models.BigIntegerField(null=True)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Issuer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200)),
                ("address", models.CharField(blank=True, max_length=300)),
                ("tax_office", models.CharField(blank=True, max_length=100)),
                ("tax_number", models.CharField(blank=True, max_length=10)),
                ("iban", models.CharField(blank=True, max_length=34)),
            ],
        ),
        migrations.CreateModel(
            name="ItemSettlement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("means", models.CharField(max_length=20)),
                (
                    "source",
                    models.CharField(
                        help_text="The bank's reference, or the document that settled it.", max_length=100
                    ),
                ),
                ("amount_kurus", models.BigIntegerField()),
                ("at", models.DateTimeField(help_text="When the money moved, which may be before it was recorded.")),
            ],
        ),
        migrations.CreateModel(
            name="LedgerTransaction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(max_length=30)),
                ("reference", models.CharField(max_length=200)),
                ("at", models.DateTimeField()),
                ("books", models.CharField(default="market_operator", help_text="Whose they are.", max_length=20)),
            ],
        ),
        migrations.CreateModel(
            name="OpenItem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("counterparty", models.CharField(default="market_operator", max_length=20)),
                ("side", models.CharField(help_text="As the participant sees it.", max_length=20)),
                ("kind", models.CharField(max_length=20)),
                ("reference", models.CharField(help_text="What a payment must quote.", max_length=40, unique=True)),
                (
                    "document",
                    models.CharField(db_index=True, help_text="The number of its notice or invoice.", max_length=40),
                ),
                ("amount_kurus", models.BigIntegerField()),
                ("outstanding_kurus", models.BigIntegerField(help_text="The amount less its settlements.")),
                (
                    "is_shared_out",
                    models.BooleanField(default=False, help_text="Its loss was charged to the other participants."),
                ),
                ("notified_at", models.DateTimeField()),
                (
                    "due_at",
                    models.DateTimeField(help_text="Empty while a payout waits for the creditor's invoice.", null=True),
                ),
                (
                    "last_settled_at",
                    models.DateTimeField(help_text="The latest `at` among its settlements.", null=True),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Posting",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("account", models.CharField(max_length=30)),
                ("amount_kurus", models.BigIntegerField(help_text="A debit is positive, a credit negative.")),
            ],
        ),
    ]
