"""The market operator's own details, which head its invoices."""

from django.db import transaction
from stdnum import iban as ibans
from stdnum.tr import vkn

from mms.core import audit
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refuse_any
from mms.core.text import msg
from settlement.billing.models import Issuer


@transaction.atomic
def set_issuer(
    *, actor: Actor, name: str, address: str = "", tax_office: str = "", tax_number: str = "", iban: str = ""
) -> Issuer:
    """Later invoices carry these details. Those already issued keep theirs."""
    actor.require(Role.MARKET_OPERATOR)
    name, address, tax_office = (" ".join(text.split()) for text in (name, address, tax_office))
    problems = [
        Problem(msg("Give plain text of at most {limit} characters.", limit=limit), place={"field": field})
        for field, text, limit in (("name", name, 200), ("address", address, 300), ("tax_office", tax_office, 100))
        if len(text) > limit or not text.isprintable()
    ]
    if not name:
        problems.append(Problem(msg("Give the market operator's legal name."), place={"field": "name"}))
    if tax_number and not vkn.is_valid(tax_number):
        problems.append(Problem(msg("This is not a valid tax number (VKN)."), place={"field": "tax_number"}))
    if iban and not ibans.is_valid(iban):
        problems.append(Problem(msg("This is not a valid IBAN."), place={"field": "iban"}))
    refuse_any(problems)
    issuer = Issuer.objects.create(
        name=name, address=address, tax_office=tax_office, tax_number=vkn.compact(tax_number), iban=ibans.compact(iban)
    )
    audit.record(actor, "billing.set_issuer", name, tax_number=issuer.tax_number, iban=issuer.iban)
    return issuer
