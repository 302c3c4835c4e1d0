"""How the tax on invoices has changed."""

from mms.core.parameters import Rules
from mms.core.quantities import Figure
from mms.core.rules.eras import Dating, Subject
from mms.core.text import Message, msg
from settlement.billing.rules.parameters import VAT_PERCENT


def _vat(rules: Rules) -> Message:
    return msg("Invoices carry {percent}% VAT.", percent=Figure(rules[VAT_PERCENT]))


SUBJECTS = [Subject(90, msg("Value added tax (KDV)"), [VAT_PERCENT], _vat, Dating.OUTSIDE)]
