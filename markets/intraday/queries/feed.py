"""A delivery day's feeds, and the snapshot that a reader starts from."""

from datetime import date
from typing import NamedTuple

from django.db import transaction
from django.db.models import Case, F, IntegerField, Max, Sum, When

from markets.intraday import gate
from markets.intraday.models import FeedEntry, Order
from markets.intraday.queries import controls
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Status
from mms.core.actors import Actor, Role

PAGE = 1000
_LEVEL = ("hour", "block_hours", "block_lots", "zone__code", "side", "price_kurus")


class Level(NamedTuple):
    contract: Contract
    block_hours: int
    block_lots: int
    zone: str
    side: str
    price_kurus: int
    volume_lots: int


class Snapshot(NamedTuple):
    book_sequence: int
    trades_sequence: int
    levels: list[Level]
    halted: list[Contract]


def book(*, actor: Actor, day: date, after: int) -> list[dict[str, object]]:
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    return _entries(day, FeedEntry.BOOK, after)


def trades(*, actor: Actor, day: date, after: int) -> list[dict[str, object]]:
    return _entries(day, actor.require_participant(), after)


@transaction.atomic
def snapshot(*, actor: Actor, day: date) -> Snapshot:
    """The book exactly as the entries up to `book_sequence` leave it."""
    halts = controls.halts(actor=actor, day=day)
    gate.hold([day], shared=True)
    shown = (
        Order.objects.filter(status=Status.OPEN, day=day)
        .annotate(block_lots=Case(When(block_hours=0, then=0), default=F("volume_lots"), output_field=IntegerField()))
        .values_list(*_LEVEL)
        .annotate(lots=Sum("shown_lots"))
        .order_by(*_LEVEL)
    )
    return Snapshot(
        _last(day, FeedEntry.BOOK),
        _last(day, actor.participant_id) if actor.participant_id else 0,
        [Level(Contract(day, hour), *rest) for hour, *rest in shown],
        [halt.contract for halt in halts],
    )


def _entries(day: date, stream: int, after: int) -> list[dict[str, object]]:
    found = FeedEntry.objects.filter(day=day, stream=stream, sequence__gt=after).order_by("sequence")[:PAGE]
    return [{"sequence": entry.sequence, "at": entry.at, **entry.content} for entry in found]


def _last(day: date, stream: int) -> int:
    return FeedEntry.objects.filter(day=day, stream=stream).aggregate(last=Max("sequence"))["last"] or 0
