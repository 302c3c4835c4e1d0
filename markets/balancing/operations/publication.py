"""Publishing an hour's direction, net instruction volume and SMP (DUY 68(1)(e), 79, 101, 109; TAG 5)."""

from collections import Counter
from collections.abc import Collection
from datetime import date

from django.db import transaction

from markets.balancing.models.instructions import Acceptance, SystemPrice
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.instructions import hour_calls, hour_result
from markets.balancing.queries.submissions import hour_offers
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.parameters.dispatch import CONGESTION_DELAY
from mms.core import calendar, clock, locks, rulebook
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
    locks.hold(_lock(day, hour))
    return _publish(day, hour)


def republish(*, day: date, zone_id: int, hours: Collection[int]) -> None:
    """Give a new version to those of these hours that are published, after a change to their instructions.

    An hour that is being published just now waits for the lock, and so sees the change.
    """
    locks.hold(*(_lock(day, hour) for hour in hours))
    published = SystemPrice.objects.filter(day=day, zone_id=zone_id, hour__in=hours)
    for hour in sorted(set(published.values_list("hour", flat=True))):
        _publish(day, hour, only_zone_id=zone_id)


def _lock(day: date, hour: int) -> str:
    return f"balancing:price:{day}:{hour}"


def _publish(day: date, hour: int, only_zone_id: int | None = None) -> list[SystemPrice]:
    now = clock.now()
    prices = reference_prices(day)
    if not prices:
        raise NotReady(msg("The day-ahead prices for {day} are not final yet.", day=day))
    last = dict(SystemPrice.objects.filter(day=day, hour=hour).order_by("version").values_list("zone_id", "version"))
    calls = hour_calls(day, hour)
    offers = hour_offers(day, hour) if calls else []
    tagged = {
        call.instruction_id: direction
        for in_zone in calls.values()
        for (_, direction), own in in_zone.items()
        for call in own
        if call.tag == 1
    }
    rules = rulebook.on(day)
    public_at = calendar.hour_start(day, hour + 1) + rules[CONGESTION_DELAY] * calendar.HOUR
    published, accepted = [], []
    for (zone_id, _), mcp_kurus in sorted(prices.items()):
        if only_zone_id not in (None, zone_id):
            continue
        in_zone = (offer for offer in offers if offer.zone_id == zone_id)
        outcome, taken = hour_result(calls.get(zone_id, {}), in_zone, mcp_kurus=mcp_kurus[hour], rules=rules)
        congestion = Counter[str | None]()
        for part in taken:
            congestion[tagged.get(part.instruction_id)] += part.mw * part.minutes
        row = SystemPrice.objects.create(
            zone_id=zone_id,
            day=day,
            hour=hour,
            version=last.get(zone_id, 0) + 1,
            mcp_kurus=mcp_kurus[hour],
            published_at=now,
            congestion_up_mw_minutes=congestion[Direction.UP],
            congestion_down_mw_minutes=congestion[Direction.DOWN],
            congestion_public_at=max(now, public_at),
            **outcome._asdict(),
        )
        published.append(row)
        accepted += [Acceptance(system_price=row, **part._asdict()) for part in taken]
    Acceptance.objects.bulk_create(accepted)
    return published
