"""Finding meters among millions. Each query walks an index and stops early: nothing is counted or sorted in full."""

from datetime import date
from functools import reduce
from operator import or_

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import F, OuterRef, Q, QuerySet, Value
from django.db.models.functions import Coalesce

from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import msg
from registration.models import Meter, MeterInspection, Unit, UnitMeter
from registration.models.meters import search_key
from registration.queries import directory

WINDOW = 500
_FEW_MATCHES = 2000
_LAST_CHARACTER = "\U0010ffff"


def find(*, actor: Actor, day: date | None = None, search: str = "", after: str = "") -> list[Meter]:
    """Up to `WINDOW` meters: those after the meter `after`, or those whose code, consumer or number begins so.

    They come by code; a participant's come in the order of their registration, in which its units hold them.
    """
    search = search.strip()[:200]
    if search and after:
        raise refusal(msg("Search, or go on after a meter, but not both."), field="after")
    everybody = Meter.objects.on(day) if day else Meter.objects.all()
    if actor.role is Role.PARTICIPANT:
        start = directory.meter(actor=actor, code=after).pk if after else 0
        ids = _own_matches(actor, day, search) if search else _own(actor, day, Q(meter_id__gt=start))
        return list(everybody.filter(pk__in=sorted(ids)[:WINDOW]).select_related("region").order_by("pk"))
    visible = directory.meters(actor=actor, day=day)
    if not search:
        return list(visible.filter(code__gt=after)[:WINDOW])
    found = {meter.code: meter for matches in _matches(visible, search) for meter in matches[:WINDOW]}
    return [found[code] for code in sorted(found)[:WINDOW]]


def matching(*, actor: Actor, day: date | None = None, search: str = "") -> QuerySet[Meter]:
    """All that `find` gives a window of."""
    visible, search = directory.meters(actor=actor, day=day), search.strip()[:200]
    return reduce(or_, _matches(visible, search)) if search else visible


def _matches(meters: QuerySet[Meter], start: str) -> list[QuerySet[Meter]]:
    """A query for each index, in that index's order."""
    meters, end = meters.alias(name_key=search_key(F("consumer_name"))), start + _LAST_CHARACTER
    return [
        *(meters.filter(code__startswith=code).order_by("code") for code in {start, start.upper().replace("İ", "I")}),
        meters.filter(consumer_number__startswith=start).order_by("consumer_number"),
        meters.filter(name_key__gte=search_key(Value(start)), name_key__lt=search_key(Value(end))).order_by("name_key"),
    ]


def _own_matches(actor: Actor, day: date | None, start: str) -> set[int]:
    found: set[int] = set()
    for matches in _matches(Meter.objects.all(), start):
        ids = list(matches.values_list("pk", flat=True)[: _FEW_MATCHES + 1])
        if len(ids) > _FEW_MATCHES:
            found |= _own(actor, day, Q(meter__in=matches.values("pk")))
        elif ids:
            found.update(
                directory.unit_meters(actor=actor, day=day).filter(meter__in=ids).values_list("meter", flat=True)
            )
    return found


def _own(actor: Actor, day: date | None, wanted: Q) -> set[int]:
    """The first meters of each unit, from while it was the participant's."""
    places = (UnitMeter.objects.on(day) if day else UnitMeter.objects.all()).filter(
        wanted,
        Q(valid_to=None) | Q(valid_to__gt=OuterRef("valid_from")),
        valid_from__lt=Coalesce(OuterRef("valid_to"), Value(calendar.LATEST_DAY)),
        unit=OuterRef("unit"),
    )
    first = ArraySubquery(places.order_by("meter_id").values("meter_id").distinct()[:WINDOW])
    per_unit = directory.unit_registrations(actor=actor, day=day).annotate(ids=first).values_list("ids", flat=True)
    return {pk for ids in per_unit for pk in ids}


def configuration(*, actor: Actor, unit: Unit, day: date | None) -> list[UnitMeter]:
    """The first `WINDOW` places of a unit, which may hold a whole region's consumers."""
    return list(directory.unit_meters(actor=actor, day=day).filter(unit=unit)[:WINDOW])


def inspections(*, actor: Actor, code: str, day: date | None = None) -> QuerySet[MeterInspection]:
    rows = directory.meter(actor=actor, code=code).inspections.order_by("tested_on", "pk")
    return rows.filter(tested_on__lte=day) if day else rows
