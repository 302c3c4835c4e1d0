"""What providers and the system operator read of a day's frequency control."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.db.models import Q, QuerySet

from markets.ancillary.models.frequency import SpareBid, Transfer, TransferOffer
from markets.ancillary.queries import obligations
from markets.ancillary.queries.readers import own_id
from markets.ancillary.rules.frequency import Obligation
from markets.ancillary.rules.services import Service
from markets.balancing.rules.wording import hours_in_words
from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import Problem
from mms.core.text import msg
from registration.models import Participant, Unit


@dataclass(frozen=True)
class Line:
    """An obligation with its parties' codes."""

    obligation: Obligation
    participant: str
    awardee: str
    unit: str | None

    @property
    def state(self) -> str:
        if self.unit is None:
            return "no_unit"
        return "offered" if self.obligation.offered_in_balancing else "notified"


def lines(*, actor: Actor, service: Service, day: date) -> list[Line]:
    found = [each for each in obligations.final(day, day + calendar.DAY, own_id(actor)) if each.service is service]
    parties = {pk for each in found for pk in (each.participant_id, each.awardee_id)}
    companies = dict(Participant.objects.filter(pk__in=parties).values_list("pk", "code"))
    units = dict(Unit.objects.filter(pk__in={each.unit_id for each in found}).values_list("pk", "code"))
    return [
        Line(each, companies[each.participant_id], companies[each.awardee_id], units.get(each.unit_id or 0))
        for each in found
    ]


def notified(*, actor: Actor, service: Service, day: date) -> dict[str, list[int]]:
    """The reserve of each of one's units, by its code."""
    rows = obligations.notifications(
        day, day + calendar.DAY, service=service, participant_id=actor.require_participant()
    )
    return {row.unit.code: row.reserve_kw for row in rows}


def standing_spares(service: Service, day: date, participant_id: int | None = None) -> list[SpareBid]:
    rows = SpareBid.objects.filter(tender__service=service, tender__valid_from=day)
    rows = rows.filter(participant_id=participant_id) if participant_id else rows
    latest = rows.order_by("tender_id", "rank", "-version").distinct("tender_id", "rank")
    return list(latest.select_related("participant", "unit"))


def spare_bids(*, actor: Actor, service: Service, day: date) -> list[SpareBid]:
    return standing_spares(service, day, own_id(actor))


@dataclass(frozen=True)
class Listing:
    """An offer as one reader sees it: an open offer does not tell other participants whose it is."""

    offer: TransferOffer
    giver: str | None

    @property
    def pk(self) -> int:
        return self.offer.pk

    @property
    def is_sought(self) -> bool:
        return self.offer.giver_id is None


def open_to(actor: Actor) -> QuerySet[TransferOffer]:
    rows, own = TransferOffer.objects.all(), own_id(actor)
    return rows.filter(Q(recipient=None) | Q(recipient_id=own) | Q(giver_id=own)) if own else rows


def listing(actor: Actor, offer: TransferOffer) -> Listing:
    is_named = actor.role is not Role.PARTICIPANT or actor.participant_id in (offer.giver_id, offer.recipient_id)
    return Listing(offer, offer.giver.code if offer.giver and is_named else None)


def listings(*, actor: Actor, service: Service, day: date) -> list[Listing]:
    rows = open_to(actor).filter(service=service, day=day).select_related("giver", "recipient")
    return [listing(actor, offer) for offer in rows.order_by("hour", "id")]


def transfers(*, actor: Actor, service: Service, day: date) -> QuerySet[Transfer]:
    rows, own = Transfer.objects.filter(offer__service=service, offer__day=day), own_id(actor)
    rows = rows.filter(Q(taker_id=own) | Q(offer__giver_id=own)) if own else rows
    return rows.select_related("offer__giver", "taker", "unit").order_by("offer__hour", "id")


def offer_warnings(day: date, unit_ids: Collection[int]) -> list[Problem]:
    """For each unit whose balancing offers reach into its reserve, the hours in which they do."""
    rows = obligations.notifications(day, day + calendar.DAY, unit_id__in=unit_ids)
    offered = sorted(obligations.offered_hours(rows))
    return [
        Problem(
            msg(
                "Unit {unit} offers capacity that is reserved for frequency control, in these hours: {hours}. "
                "Unless the offers leave room for the reserve, it counts as not provided.",
                unit=code,
                hours=hours_in_words(day, hours),
            ),
            "ASR 12(2), 20(3)",
            {"unit": code},
        )
        for unit_id, code in {row.unit_id: row.unit.code for row in rows}.items()
        if (hours := [hour for whose, _, hour in offered if whose == unit_id])
    ]


def reserved_kw(day: date) -> Counter[tuple[int, int]]:
    """By unit and hour, the two services' joint reserve, which ASR 12(2) and 20(3) keep out of balancing."""
    reserved: Counter[tuple[int, int]] = Counter()
    for row in obligations.notifications(day, day + calendar.DAY):
        reserved.update({(row.unit_id, hour): kw for hour, kw in enumerate(row.reserve_kw)})
    return reserved


OFFER_WARNINGS = [offer_warnings]
RESERVED_CAPACITY = [reserved_kw]
