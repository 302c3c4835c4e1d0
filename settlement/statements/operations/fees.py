"""The month's market operation fee (DUY 116)."""

from datetime import date

from django.db import transaction

from mms.core import audit, clock
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.quantities import KURUS_PER_LIRA, lira
from mms.core.text import msg
from settlement.metering.operations import require_month
from settlement.statements.models import Fee

MAX_FEE_KURUS = 10**12 * KURUS_PER_LIRA


@transaction.atomic
def set_fee(*, actor: Actor, month: date, amount_kurus: int) -> Fee:
    """The month's next run takes this fee. Runs that are already published keep theirs."""
    actor.require(Role.MARKET_OPERATOR)
    require_month(month)
    if not 0 <= amount_kurus <= MAX_FEE_KURUS:
        message = msg("The fee must be between {low} and {high}.", low=lira(0), high=lira(MAX_FEE_KURUS))
        raise refusal(message, "DUY 116", field="amount_kurus")
    fee = Fee.objects.create(month=month, amount_kurus=amount_kurus, entered_at=clock.now())
    audit.record(actor, "statements.set_fee", f"{month:%Y-%m}", amount_kurus=amount_kurus)
    return fee
