"""What the desk proposes for a need, and the offers that were passed over (TAG 3.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from hashlib import blake2b

from django.db.models import QuerySet

from markets.balancing.models.desk import SkippedOffer
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.desk import Desk, desk
from markets.balancing.rules import proposals
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.proposals import Free, Move, Opposite, Skip
from markets.balancing.rules.wording import MAX_WORDING
from mms.core import calendar, clock
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import refusal
from mms.core.text import msg
from registration.rules.kinds import DEFAULT_ZONE

MOST_MW = 100_000


@dataclass(frozen=True)
class Need:
    """Power within one hour, since each has its own merit order: by default from now to the hour's end."""

    direction: Direction
    mw: int
    zone: str = DEFAULT_ZONE
    starts_at: datetime | None = None
    ends_at: datetime | None = None
    skips: Sequence[Skip] = ()


@dataclass(frozen=True)
class Proposal:
    starts_at: datetime
    ends_at: datetime
    moves: list[Move]
    short_mw: int

    @property
    def token(self) -> str:
        """Differs as soon as any unit, megawatt or price in the proposal does."""
        return blake2b(repr((self.ends_at.timestamp(), self.moves)).encode(), digest_size=8).hexdigest()


def _period(need: Need) -> tuple[datetime, datetime]:
    this_minute = clock.now().replace(second=0, microsecond=0)
    start = need.starts_at or this_minute
    if start < this_minute or start.second or start.microsecond:
        raise refusal(msg("Start on a whole minute that has not passed."), "DUY 73(2)", field="starts_at")
    hour_end = calendar.hour_start(*calendar.hour_of(start)) + calendar.HOUR
    end = need.ends_at or hour_end
    if not start < end <= hour_end or end.second or end.microsecond:
        message = msg("End on a whole minute by {time}: each hour has its own merit order.", time=hour_end)
        raise refusal(message, "DUY 72(1)", field="ends_at")
    return start, end


def _opposite(actor: Actor, view: Desk, direction: Direction, start: datetime) -> list[Opposite]:
    rows = reads.instructions(actor=actor, day=view.day).filter(
        unit__zone__code=view.zone, direction=direction, starts_at__lte=start, ends_at__gt=start
    )
    tops: dict[str, list[tuple[int, int]]] = {row.unit.code: [] for row in rows}
    for entry in view.merit_order(direction).of_units(tops):
        levels = tops[entry.unit]
        levels.append((entry.mw + (levels[-1][0] if levels else 0), entry.price_kurus))
    found, taken = [], dict.fromkeys(tops, 0)
    for row in sorted(rows, key=lambda row: row.pk):
        unit = row.unit.code
        taken[unit] += row.mw
        kurus = next((kurus for top, kurus in tops[unit] if top >= taken[unit]), view.mcp_kurus)
        found.append(Opposite(row.pk, unit, row.mw, row.tag, kurus, row.is_emergency))
    return found


def propose(*, actor: Actor, need: Need) -> Proposal:
    actor.require(Role.SYSTEM_OPERATOR)
    if not 1 <= need.mw <= MOST_MW:
        raise refusal(msg("The power must be between 1 and {most} MW.", most=MOST_MW), field="mw")
    start, end = _period(need)
    day, hour = calendar.hour_of(start)
    call = reads.call_in_hour(0, need.mw, start, end, calendar.hour_start(day, hour))
    view = desk(actor=actor, day=day, hour=hour, zone=need.zone, span=(call.first_minute, call.end_minute))
    opposite = _opposite(actor, view, Direction.DOWN if need.direction is Direction.UP else Direction.UP, start)
    offers = view.merit_order(need.direction)
    skipped = {skip.unit for skip in need.skips}
    known = {entry.unit for entry in offers.of_units(skipped)} | {row.unit for row in opposite}
    for skip in need.skips:
        if skip.unit not in known:
            raise refusal(msg("{unit} has nothing to skip in this hour.", unit=skip.unit), "TAG 3.1", field="skips")
        if len(skip.note) > MAX_WORDING:
            raise refusal(msg("Give at most {count} characters.", count=MAX_WORDING), field="skips")
    moves = proposals.moves(
        direction=need.direction,
        mw=need.mw,
        opposite=opposite,
        offers=(Free(entry.unit, entry.free_mw, entry.price_kurus) for entry in offers),
        skipped=skipped,
    )
    return Proposal(start, end, moves, need.mw - sum(move.mw for move in moves))


def skipped_offers(*, actor: Actor, day: date) -> QuerySet[SkippedOffer]:
    actor.require(*OPERATORS)
    return SkippedOffer.objects.filter(day=day).select_related("unit").order_by("-id")
