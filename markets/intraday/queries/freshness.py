"""Tells a trading screen whether it has anything new to show, without reading the books."""

from datetime import date

from django.db.models import Count, Max, Q, Sum
from django.utils.crypto import salted_hmac

from markets.intraday.models import FeedEntry, Halt, Order, Trade, TradeCancellation
from markets.intraday.queries.board import VIEWERS
from markets.intraday.rules.kinds import LIVE, Status
from mms.core import calendar, clock
from mms.core.actors import Actor
from registration.queries import standing
from registration.rules.kinds import Activity


def stamp(*, actor: Actor, day: date) -> str:
    """An opaque word that changes with what this user sees of `day`, today and tomorrow, and with every minute."""
    actor.require(*VIEWERS)
    now = clock.now()
    days = sorted({day, calendar.day_of(now), calendar.day_of(now) + calendar.DAY})
    book = FeedEntry.objects.filter(stream=FeedEntry.BOOK).order_by("-sequence").values_list("sequence")
    orders = Order.objects.filter(day__in=days)
    state = [
        now.replace(second=0, microsecond=0),  # Contracts open and close on whole minutes.
        [book.filter(day=one).first() for one in days],
        orders.filter(status__in=LIVE, expires_at__lte=now).count(),
        sorted(standing.barred(activity=Activity.INTRADAY, at=now)),
        sorted(Halt.objects.filter(day__in=days, resumed_at=None).values_list("id")),
        Trade.objects.filter(day__in=days).count(),  # An iceberg that refills leaves the book as it was.
        TradeCancellation.objects.count(),
        # A colleague or a robot can change what the book does not show, such as an inactive order.
        actor.participant_id
        and orders.filter(participant_id=actor.participant_id, status__in=LIVE).aggregate(
            Max("id"),
            Sum("price_kurus"),
            Sum("volume_lots"),
            Sum("filled_lots"),
            inactive=Count("id", filter=Q(status=Status.INACTIVE)),
        ),
    ]
    return salted_hmac("intraday.stamp", repr(state), algorithm="sha256").hexdigest()[:20]
