"""Participants' cover, as the timetable, payments and defaults read it. Nothing here is scoped."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import asdict
from datetime import date

from django.db.models import OuterRef, Subquery, Sum

from mms.core import calendar, clock, rulebook
from registration.models import Participant
from settlement.collateral.models import Calculation, Call, Lodging, RateEntry
from settlement.collateral.queries import exposure
from settlement.collateral.rules.assets import Asset, Rate
from settlement.collateral.rules.cover import Cover
from settlement.collateral.rules.parameters import IN_FORCE
from settlement.collateral.rules.requirements import ImbalanceMonth, Minimum, Purchase, Requirement


def cover(participant_id: int) -> Cover:
    return covers([participant_id])[participant_id]


def covers(ids: Collection[int] | None = None) -> dict[int, Cover]:
    """Today's holdings against the latest requirement. A newcomer's is worked out on the spot."""
    today, rules = clock.today(), rulebook.on(clock.today() + calendar.DAY)
    companies = Participant.objects.all() if ids is None else Participant.objects.filter(pk__in=ids)
    latest = Calculation.objects.filter(participant=OuterRef("pk")).order_by("-id").values("id")[:1]
    numbers = dict(companies.annotate(latest=Subquery(latest)).values_list("id", "latest"))
    required: dict[int, Requirement] = {}
    if rules[IN_FORCE]:
        stored = Calculation.objects.filter(pk__in=numbers.values())
        required = {row.participant_id: requirement_of(row) for row in stored}
        if newcomers := numbers.keys() - required.keys():
            required |= exposure.calculate(rules, newcomers)
    held: dict[int, dict[Asset, int]] = defaultdict(dict)
    sums = Lodging.objects.filter(participant__in=companies).values_list("participant_id", "asset")
    for participant_id, asset, cents in sums.annotate(total=Sum("amount_cents")).exclude(total=0).order_by("asset"):
        held[participant_id][Asset(asset)] = int(cents)
    entries = RateEntry.objects.order_by("rate", "-id").distinct("rate").values_list("rate", "value_e8")
    rates = {Rate(rate): value for rate, value in entries}
    return {key: Cover(required.get(key) or Requirement(today), held[key], rates) for key in numbers}


def open_calls() -> dict[int, Call]:
    return {call.participant_id: call for call in Call.objects.filter(met_at=None)}


def terms_of(required: Requirement) -> dict[str, object]:
    """As `Calculation.terms` keeps them."""
    return {
        **{name: value for name, value in vars(required).items() if name.endswith("_e8")},
        "minimum": asdict(required.minimum),
        "purchases": [[str(each.day), each.amount_kurus] for each in required.purchases],
        "months": [[str(each.month), each.deficit_wh, each.smp_kurus] for each in required.months],
    }


def requirement_of(row: Calculation) -> Requirement:
    terms = dict(row.terms)
    return Requirement(
        row.day,
        Minimum(**terms.pop("minimum")),
        tuple(Purchase(date.fromisoformat(day), kurus) for day, kurus in terms.pop("purchases")),
        tuple(ImbalanceMonth(date.fromisoformat(month), wh, smp) for month, wh, smp in terms.pop("months")),
        **terms,
    )
