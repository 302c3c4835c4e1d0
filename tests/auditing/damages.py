"""Damage to the scene, and all that one check must then find. GAS is participant 1 and TOWN 2."""

import pytest

AUCTION, RUN = "Auction of 2024-02-29, run 1", "Settlement run 2024-02/1"
BOOKS = "The market operator's books"
FIRST, TOWNS, CANCELLATION, REPLACEMENT = (f"Invoice MMS202400000000{number}" for number in (1, 2, 3, 4))


def case(name, check, statement, *findings):
    return pytest.param(check, statement, list(findings), id=name)


DAMAGE = [
    case(
        "a confirmation's hour",
        "auctions",
        "UPDATE dayahead_confirmation SET sales_kurus[1] = sales_kurus[1] + 1 WHERE participant_id = 1",
        f"{AUCTION}, GAS, TR1, hour 0: Sales: 96,040.01 TL is stored, but the result gives 96,040.00 TL.",
        f"{AUCTION}: The confirmations add up to 0.01 TL, but must add up to 0.00 TL (DUY 99).",
    ),
    case(
        "a difference amount moved between participants",
        "auctions",
        "UPDATE dayahead_confirmation SET rounding_kurus = 3 - 2 * participant_id",
        f"{AUCTION}, GAS, TR1: Difference amount: rounding: 0.01 TL is stored, but the result gives 0.00 TL.",
        f"{AUCTION}, TOWN, TR1: Difference amount: rounding: -0.01 TL is stored, but the result gives 0.00 TL.",
    ),
    case(
        "a lost confirmation",
        "auctions",
        "DELETE FROM dayahead_confirmation WHERE participant_id = 2",
        f"{AUCTION}, TOWN, TR1: It traded, but has no confirmation.",
        f"{AUCTION}: The confirmations add up to 2,290,260.00 TL, but must add up to 0.00 TL (DUY 99).",
    ),
    case(
        "a zone's volume",
        "auctions",
        "UPDATE dayahead_zoneresult SET sold_lots[3] = 981 WHERE auction_id = 1",
        f"{AUCTION}, TR1, hour 2: Volume sold: 98.1 MWh is stored, but the result gives 98.0 MWh.",
    ),
    case(
        "the congestion income",
        "auctions",
        "UPDATE dayahead_auction SET congestion_income_kurus = 5 WHERE id = 1",
        f"{AUCTION}: The congestion income is 0.05 TL, but the result gives 0.00 TL.",
    ),
    case(
        "an order that the auction never saw",
        "auctions",
        """INSERT INTO dayahead_order SELECT (json_populate_record(own, '{"id": 99, "name": "B2"}')).*
        FROM dayahead_order AS own WHERE id = 1""",
        f"{AUCTION}: Order 99 is in force, but took no part.",
    ),
    case(
        "a withdrawn order in the auction",
        "auctions",
        "UPDATE dayahead_order SET is_withdrawal = true WHERE id = 1",
        f"{AUCTION}: Order 1 took part, but is not in force.",
    ),
    case(
        "an unreadable result",
        "auctions",
        "UPDATE dayahead_zoneresult SET levels[1] = '1/0' WHERE auction_id = 1",
        f"{AUCTION}: What is stored could not be read: ZeroDivisionError: Fraction(1, 0)",
    ),
    case(
        "a trade's amount",
        "intraday",
        "UPDATE intraday_trade SET amount_kurus = 550001",
        "Intraday trade 1: Its amount is 5,500.01 TL, but its price times its volume is 5,500.00 TL.",
    ),
    case(
        "a trade's buyer",
        "intraday",
        "UPDATE intraday_trade SET buyer_id = 3",
        "Intraday trade 1: Its party, side, zone or contract is not that of order 2.",
    ),
    case(
        "a trade above the bid",
        "intraday",
        "UPDATE intraday_trade SET price_kurus = 120000, amount_kurus = 600000",
        "Intraday trade 1: Its price of 1,200.00 TL/MWh is beyond the limit of order 2, 1,100.00 TL/MWh.",
    ),
    case(
        "a lost trade",
        "intraday",
        "DELETE FROM intraday_trade",
        "Intraday order 1: 5.0 MWh of it is filled, but its trades add up to 0.0 MWh.",
        "Intraday order 2: 5.0 MWh of it is filled, but its trades add up to 0.0 MWh.",
    ),
    case(
        "an advance's hour",
        "advances",
        "UPDATE billing_advanceline SET hourly_sales_kurus[11] = 1 WHERE market = 'intraday' AND participant_id = 1",
        "Advance notice ADV20240302000001: The amount is 5,500.00 TL, but its hours add up to 0.01 TL.",
    ),
    case(
        "an advance's total",
        "advances",
        "UPDATE billing_advancenotice SET receivable_kurus = 1 WHERE number = 'ADV20240302000001'",
        "Advance notice ADV20240302000001: The total is 0.01 TL, but its lines add up to 5,500.00 TL.",
        "Advance notice ADV20240302000001: Its open item is for 5,500.00 TL, but it leaves 0.01 TL.",
    ),
    case(
        "a lost advance notice",
        "advances",
        "DELETE FROM billing_advancenotice WHERE number = 'ADV20240229000001'",
        "Advance notices for 2024-02-29, GAS: Day-ahead sales: 0.00 TL is billed, but the trades come to "
        "2,290,260.00 TL.",
    ),
    case(
        "a line's hours",
        "statements",
        """UPDATE statements_line SET amounts_kurus = '\\x01'::bytea || decode(repeat('00', 696), 'hex')
        WHERE statement_id = 1 AND item = 'up_regulation'""",
        f"{RUN}, GAS, Up-regulation (YAL): The amount is 11,760.00 TL, but its hours add up to 0.00 TL.",
    ),
    case(
        "a line's length",
        "statements",
        """UPDATE statements_line SET amounts_kurus = '\\x0100'
        WHERE statement_id = 1 AND item = 'day_ahead_difference'""",
        f"{RUN}, GAS, Day-ahead difference amount: It does not have one value for each hour or day of the month.",
    ),
    case(
        "an unreadable line",
        "statements",
        "UPDATE statements_line SET amounts_kurus = '' WHERE statement_id = 1",
        f"{RUN}: What is stored could not be read: IndexError: index out of range",
    ),
    case(
        "a line's volume",
        "statements",
        "UPDATE statements_line SET volume_wh = 9000000 WHERE statement_id = 1 AND item = 'up_regulation'",
        f"{RUN}, GAS, Up-regulation (YAL): The volume is 9.000 MWh, but its hours add up to 9.800 MWh.",
    ),
    case(
        "a statement's total",
        "statements",
        "UPDATE statements_statement SET total_kurus = total_kurus + 1 WHERE id = 1",
        f"{RUN}, GAS: The total is 2,309,677.41 TL, but its lines add up to 2,309,677.40 TL.",
    ),
    case(
        "the system operator's part",
        "statements",
        "UPDATE statements_settlementrun SET congestion_kurus = 100 WHERE id = 1",
        f"{RUN}: The month's own items add up to -3,600.00 TL, but the fee and the system operator's part leave "
        "-3,601.00 TL (DUY 113(1)).",
    ),
    case(
        "a fee that is not the one charged",
        "statements",
        """UPDATE statements_fee SET amount_kurus = 360100;
        UPDATE statements_settlementrun SET ancillary_kurus = 100""",
        *(
            f"Settlement run 2024-02/{number}: The fees charged add up to 3,600.00 TL, but the month's fee is "
            "3,601.00 TL (DUY 116)."
            for number in (1, 2)
        ),
    ),
    case(
        "a trade that was never billed",
        "statements",
        "UPDATE dayahead_confirmation SET rounding_kurus = 7 WHERE participant_id = 2",
        *(
            f"Settlement run 2024-02/{number}, TOWN: Day-ahead difference amount: 0.00 TL is billed, but the trades "
            "come to 0.07 TL."
            for number in (1, 2)
        ),
    ),
    case(
        "a statement changed under its invoice",
        "invoices",
        "UPDATE statements_line SET amount_kurus = 195553 WHERE statement_id = 2 AND item = 'residual'",
        f"{TOWNS}: Residual balance adjustment: 1,955.52 TL is invoiced, but the statement says 1,955.53 TL.",
    ),
    case(
        "an invoice's rate of VAT",
        "invoices",
        "UPDATE billing_invoice SET vat_percent = 10 WHERE sequence = 4",
        f"{REPLACEMENT}, Payable: The VAT is 434.54 TL, but its rate gives 217.27 TL.",
        f"{REPLACEMENT}, Receivable: The VAT is 462,370.02 TL, but its rate gives 231,185.01 TL.",
    ),
    case(
        "an invoice's total",
        "invoices",
        "UPDATE billing_invoice SET receivable_kurus = 195551 WHERE sequence = 2",
        f"{TOWNS}, Receivable: The total is 1,955.51 TL, but its lines add up to 1,955.52 TL.",
        f"{TOWNS}: Due to participants: -2,346.62 TL is posted, but the document gives -2,346.61 TL.",
        f"{TOWNS}: Its open item is for 2,346.62 TL, but it leaves 2,346.61 TL.",
    ),
    case(
        "an advance that was not deducted",
        "invoices",
        "UPDATE billing_advanceline SET purchases_kurus = -550100 WHERE market = 'intraday' AND participant_id = 2",
        f"{TOWNS}, Payable: 2,295,760.00 TL of advances is deducted, but 2,295,761.00 TL was notified.",
    ),
    case(
        "an invoice from another run",
        "invoices",
        "UPDATE billing_invoice SET run_id = 2 WHERE sequence = 2",
        f"{TOWNS}: It was not drawn from the month's last final statements.",
    ),
    case(
        "a cancellation that does not mirror",
        "invoices",
        "UPDATE billing_invoiceline SET volume_wh = 1 WHERE invoice_id = 3 AND item = 'up_regulation'",
        f"{CANCELLATION}: It is not the mirror image of the invoice that it cancels.",
    ),
    case(
        "a lost cancellation",
        "invoices",
        "DELETE FROM billing_invoice WHERE sequence = 3",
        "Invoices for February 2024, GAS: More than one invoice is in force.",
    ),
    case(
        "a lost invoice",
        "invoices",
        "DELETE FROM billing_invoice WHERE sequence = 4",
        "Invoices for February 2024, GAS: Its statement is neither invoiced nor on hold.",
    ),
    case(
        "a payment notice's line",
        "other_invoices",
        "UPDATE services_noticeline SET amount_kurus = 40001 WHERE amount_kurus = 40000",
        "Payment notice 2024-02/1, GAS: The total is 337.50 TL, but its lines add up to 337.51 TL.",
    ),
    case(
        "a provider's invoice",
        "other_invoices",
        "UPDATE services_serviceinvoice SET before_tax_kurus = 40100, vat_kurus = 8001 WHERE kind = 'services'",
        "Invoice YHA2024000000001: 401.00 TL is invoiced before tax, but the payment notice says 400.00 TL.",
        "Invoice YHA2024000000001: The VAT is 80.01 TL, but its rate gives 80.00 TL.",
        "Invoice YHA2024000000001: Its open item is for 480.00 TL, but it leaves 481.01 TL.",
    ),
    case(
        "an interest invoice's lines",
        "other_invoices",
        "DELETE FROM defaults_interestline WHERE invoice_id = 2",
        "Invoice TMR2024000000002: The total is 15.64 TL, but its lines add up to 0.00 TL.",
    ),
    case(
        "a gap",
        "invoice_numbers",
        "DELETE FROM billing_invoice WHERE sequence IN (2, 3)",
        f"{REPLACEMENT}: Numbers missing before it: 2, from MMS2024000000002 on.",
    ),
    case(
        "a series that does not begin at 1",
        "invoice_numbers",
        "UPDATE services_serviceinvoice SET number = 'YHC2024000000002' WHERE kind = 'fees'",
        "Invoice YHC2024000000002: Numbers missing before it: 1, from YHC2024000000001 on.",
    ),
    case(
        "a double",
        "invoice_numbers",
        "UPDATE services_serviceinvoice SET number = 'MMS2024000000001' WHERE kind = 'fees'",
        f"{FIRST}: Its number is used twice.",
    ),
    case(
        "a malformed number",
        "invoice_numbers",
        "UPDATE services_serviceinvoice SET number = '17' WHERE kind = 'fees'",
        "Invoice 17: Its number is not a series, a year and nine digits.",
    ),
    case(
        "a count that would leave a gap",
        "invoice_numbers",
        "UPDATE billing_invoice SET sequence = 9 WHERE sequence = 4",
        f"{REPLACEMENT}: Its number differs from the year and count by which the next one is given.",
    ),
    case(
        "a debt wiped out",
        "open_items",
        "UPDATE billing_openitem SET outstanding_kurus = 0 WHERE reference = 'YHA2024000000001'",
        "Item YHA2024000000001: 0.00 TL is outstanding, but its amount less its settlements is 380.00 TL.",
    ),
    case(
        "a receipt's amount",
        "payments",
        "UPDATE payments_receipt SET amount_kurus = 560000 WHERE amount_kurus = 550000",
        "Receipt SANDBOX-20240304-4, TOWN: The bank reported 5,600.00 TL, but 5,500.00 TL is booked.",
    ),
    case(
        "a payout that was not confirmed",
        "payments",
        "UPDATE payments_payout SET status = 'listed' WHERE amount_kurus = 550000",
        "Payout of ADV20240302000001: The bank reported 0.00 TL, but 5,500.00 TL is booked.",
    ),
    case(
        "a posting",
        "ledger_balance",
        "UPDATE billing_posting SET amount_kurus = amount_kurus + 1 WHERE transaction_id = 1 AND account = 'advances'",
        "Ledger transaction 1 (advance ADV20240229000001): The postings add up to 0.01 TL, not to zero.",
        f"{BOOKS}: The postings add up to 0.01 TL, not to zero.",
    ),
    case(
        "a lost transaction",
        "ledger_balance",
        "DELETE FROM billing_ledgertransaction WHERE id = 1",
        "Ledger transaction 1: It is missing, but its postings are there.",
    ),
    case(
        "a posting to the wrong account",
        "ledger_accounts",
        "UPDATE billing_posting SET account = 'fee_income' WHERE amount_kurus = -7000",
        f"{BOOKS}, Market operation fee: The balance is -3,670.00 TL, but the documents give -3,600.00 TL.",
        f"{BOOKS}, Unidentified receipts: The balance is 0.00 TL, but the documents give -70.00 TL.",
    ),
    case(
        "a posting to the wrong participant",
        "ledger_accounts",
        "UPDATE billing_posting SET participant_id = 3 WHERE amount_kurus = 7500",
        "The system operator's books, Due from participants, GAS: The balance is 0.00 TL, but the documents give "
        "75.00 TL.",
        "The system operator's books, Due from participants, SHOP: The balance is 75.00 TL, but the documents give "
        "0.00 TL.",
    ),
    case(
        "a dropped constraint",
        "protection",
        "ALTER TABLE payments_receipt DROP CONSTRAINT receipt_once",
        "Table payments_receipt: The constraint receipt_once is missing.",
    ),
    case(
        "disabled triggers",
        "protection",
        "ALTER TABLE billing_posting DISABLE TRIGGER USER",
        "Table billing_posting: The trigger append_only is disabled.",
        "Table billing_posting: The trigger balanced is disabled.",
    ),
]
