"""Receiving profiled meters' totals, and the profiles that spread them (DUY 83)."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime

import numpy as np
from django.db import transaction

from mms.core import audit, calendar, clock, locks, rulebook, tables, text
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.quantities import WH_PER_KWH
from mms.core.text import msg
from settlement.metering import bulk
from settlement.metering.models import Profile, ProfiledTotal
from settlement.metering.operations._arrival import Arrival, Receipt, require_month
from settlement.metering.queries import profiled as queries
from settlement.metering.queries.volumes import latest_profiles
from settlement.metering.rules import parameters
from settlement.metering.rules.profiles import MAX_WEIGHT_E6
from settlement.metering.rules.readings import Timing, kwh
from settlement.metering.rules.series import pack

_GROUP_LENGTH = 32


@transaction.atomic
def submit_totals(
    *,
    actor: Actor,
    month: date,
    meters: Sequence[str],
    supply_wh: Sequence[int],
    withdrawal_wh: Sequence[int],
    received_at: datetime | None = None,
) -> Receipt:
    """Store the month's totals of these meters. `received_at` is for a file that waited for a worker."""
    actor.require(Role.METER_READER)
    require_month(month)
    if not 0 < len(meters) == len(supply_wh) == len(withdrawal_wh):
        raise refusal(msg("Give at least one meter, and one supply and one withdrawal for each."), "DUY 81(4)")
    if (received_at or clock.now()) < calendar.day_start(calendar.add_months(month, 1)):
        message = msg("{month} is not over yet, so it has no totals.", month=text.month(month))
        raise refusal(message, "DUY 81(4)", field="month")
    locks.hold(f"readings:{month}")
    old = queries.stored_totals(actor=actor, month=month, codes=meters)
    limit_wh, values = rulebook.on(month)[parameters.MAX_TOTAL_KWH] * WH_PER_KWH, (*supply_wh, *withdrawal_wh)
    are_profiled = old.is_registered.all() and not old.is_hourly.any()
    if not (are_profiled and len(set(meters)) == len(meters) and min(values) >= 0 and max(values) <= limit_wh):
        given = zip(meters, supply_wh, withdrawal_wh, strict=True)
        refuse_any(tables.capped(list(_problems(given, old, month, limit_wh))))
    supply, withdrawal = np.array(values, dtype=np.int64).reshape(2, -1)
    changed = np.flatnonzero((old.version == 0) | (supply != old.supply_wh) | (withdrawal != old.withdrawal_wh))
    changed = changed[np.argsort(old.meter_id[changed])]
    new = {"meter": old.meter_id, "version": old.version + 1, "supply_wh": supply, "withdrawal_wh": withdrawal}
    arrival = Arrival.of(actor, month, received_at)
    if count := len(changed):
        bulk.copy_integers(ProfiledTotal, {name: column[changed] for name, column in new.items()}, arrival.fields)
        arrival.announce("metering.submit_totals", meters=count)
    return Receipt(len(meters), count, count if arrival.timing is Timing.LATE else 0)


@transaction.atomic
def set_profile(*, actor: Actor, group: str, month: date, weights_e6: Sequence[int]) -> Profile:
    """Enter a group's weight for each of the month's hours. It counts from the month's next run."""
    actor.require(Role.MARKET_OPERATOR)
    require_month(month)
    if not 0 < len(group) <= _GROUP_LENGTH or not group.isprintable():
        message = msg("Name the profile group in at most {limit} characters.", limit=_GROUP_LENGTH)
        raise refusal(message, field="profile_group")
    if len(weights_e6) != (hours := calendar.hours_in_month(month)):
        message = msg(
            "The profile of {group} needs a weight for each of the month's {hours} hours, and has {count}.",
            group=group,
            hours=hours,
            count=len(weights_e6),
        )
        raise refusal(message, "DUY 83", field="weight")
    if not any(weights_e6) or not all(0 <= weight <= MAX_WEIGHT_E6 for weight in weights_e6):
        message = msg("Weights lie between 0 and {limit}, and are not all 0.", limit=MAX_WEIGHT_E6 // 10**6)
        raise refusal(message, "DUY 83", field="weight")
    locks.hold(f"readings:{month}")
    old, weights = latest_profiles(month).filter(group=group).first(), pack(weights_e6)
    if old and bytes(old.weights_e6) == weights:
        return old
    version = old.version + 1 if old else 1
    audit.record(actor, "metering.set_profile", group, month=f"{month:%Y-%m}", version=version)
    return Profile.objects.create(
        group=group, month=month, version=version, weights_e6=weights, entered_at=clock.now(), entered_by=actor.name
    )


def _problems(
    given: Iterable[tuple[str, int, int]], stored: queries.StoredTotals, month: date, limit_wh: int
) -> Iterator[Problem]:
    seen = set[str]()
    for place, (code, supply_wh, withdrawal_wh) in enumerate(given):
        fault = None
        if not stored.meter_id[place]:
            fault = msg("You have no meter {code}.", code=code[:50])
        elif code in seen:
            fault = msg("Meter {code} is given twice.", code=code)
        elif stored.is_hourly[place]:
            fault = msg("Meter {code} is hourly. Give its hours instead of a total.", code=code)
        elif not stored.is_registered[place]:
            fault = msg("Meter {code} is not registered in {month}.", code=code, month=text.month(month))
        if fault:
            yield Problem(fault, "DUY 81(3)", {"meter": code[:50], "field": "meter"})
        else:
            yield from _value_problems(code, supply_wh, withdrawal_wh, limit_wh)
        seen.add(code)


def _value_problems(code: str, supply_wh: int, withdrawal_wh: int, limit_wh: int) -> Iterator[Problem]:
    for name, wh in (("supply_kwh", supply_wh), ("withdrawal_kwh", withdrawal_wh)):
        if not 0 <= wh <= limit_wh:
            message = msg("A total cannot be negative, or above {limit}.", limit=kwh(limit_wh))
            yield Problem(message, "DUY 81(4)", {"meter": code, "field": name})
