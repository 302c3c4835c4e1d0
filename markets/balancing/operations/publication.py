"""Publishing an hour's direction, net instruction volume and SMP (DUY 68(1)(e), 79; TAG 5)."""

from datetime import date

from django.db import transaction

from markets.balancing.models.instructions import Acceptance, SystemPrice
from markets.balancing.queries.instructions import hour_calls, hour_result
from markets.balancing.queries.submissions import hour_offers
from markets.dayahead.queries import final_prices
from mms.core import calendar, clock, locks
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import msg
from mms.core.timetable import NotReady


@transaction.atomic(savepoint=False)
def publish_price(*, actor: Actor, day: date, hour: int) -> list[SystemPrice]:
    """Publish every zone's hour, with the slices that settlement will pay. Doing it again makes a new version."""
    actor.require(Role.TIMETABLE)
    now = clock.now()
    if now < calendar.hour_start(day, hour + 1):
        raise refusal(msg("Hour {hour} of {day} has not ended yet.", hour=hour, day=day), "DUY 68(1)(e)")
    prices = final_prices(first=day, end=day + calendar.DAY)
    if not prices:
        raise NotReady(msg("The day-ahead prices for {day} are not final yet.", day=day))
    locks.hold(f"balancing:price:{day}:{hour}")
    last = dict(SystemPrice.objects.filter(day=day, hour=hour).order_by("version").values_list("zone_id", "version"))
    calls = hour_calls(day, hour)
    offers = hour_offers(day, hour) if calls else []
    published, accepted = [], []
    for (zone_id, _), mcp_kurus in sorted(prices.items()):
        in_zone = (offer for offer in offers if offer.zone_id == zone_id)
        outcome, taken = hour_result(calls.get(zone_id, {}), in_zone, mcp_kurus=mcp_kurus[hour])
        row = SystemPrice.objects.create(
            zone_id=zone_id,
            day=day,
            hour=hour,
            version=last.get(zone_id, 0) + 1,
            mcp_kurus=mcp_kurus[hour],
            published_at=now,
            **outcome._asdict(),
        )
        published.append(row)
        accepted += [Acceptance(system_price=row, **part._asdict()) for part in taken]
    Acceptance.objects.bulk_create(accepted)
    return published
