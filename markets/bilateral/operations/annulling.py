"""Cancelling the contracts of a seller in default (DUY 132/E(4)(c))."""

from django.db import transaction

from markets.bilateral import gate
from markets.bilateral.models import ContractVersion
from markets.bilateral.rules.kinds import Status
from mms.core import audit, clock, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.text import msg


@transaction.atomic
def annul_sales(*, actor: Actor, seller_id: int) -> int:
    """Cancel its sales for every day whose gate is still open, and return the number of contract days."""
    actor.require(Role.TIMETABLE)
    today = clock.today()
    sales = ContractVersion.objects.filter(
        seller_id=seller_id, day__gt=today, status__in=[Status.PENDING, Status.CONFIRMED]
    )
    seen = list(sales.values_list("day", "buyer_id", "zone_id"))
    if not seen:
        return 0
    days = {row[0] for row in seen}
    now = gate.hold(days, {gate.Pair(seller_id, *row[1:]) for row in seen})
    closing_times = gate.closing_times(days, rulebook.on(today))
    sales = sales.filter(day__in=[day for day in days if now < closing_times[day]])
    firsts = list(sales.select_related("seller").order_by("buyer_id", "day").distinct("buyer_id"))
    count = sales.update(status=Status.ANNULLED, decided_at=now)
    for first in firsts:
        subject = msg(
            "The sales of {code} from {day} are cancelled (DUY 132/E(4))", code=first.seller.code, day=first.day
        )
        notices.to_participants([first.buyer_id, seller_id], subject, link=f"/bilateral/contracts/?day={first.day}")
    audit.record(actor, "bilateral.annul_sales", today, seller_id, days=count)
    return count
