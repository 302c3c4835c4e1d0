"""One side's half of a joint notification: a new contract, a change or a cancellation (DUY 88, 89)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime

from django.db import transaction

from markets.bilateral import gate
from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.operations._consent import put_in_force, tell
from markets.bilateral.operations._standing import Standing
from markets.bilateral.queries.contracts import describe
from markets.bilateral.rules import notifications
from markets.bilateral.rules.kinds import Status
from mms.core import audit, calendar, rulebook
from mms.core.actors import Actor, Duty
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import Message, msg
from registration.models import Participant, Zone
from registration.rules.kinds import DEFAULT_ZONE


@dataclass(frozen=True)
class Proposal:
    """Hourly lots by day, with the sides and the zone by their codes. A day of zeros cancels that day."""

    seller: str
    buyer: str
    volumes_lots: Mapping[date, Sequence[int]]
    zone: str = DEFAULT_ZONE


@dataclass
class Outcome:
    """How many contract days now await the other side, matched what it had notified, or were already so."""

    notification_ids: list[int] = field(default_factory=list)
    pending_days: int = 0
    confirmed_days: int = 0
    unchanged_days: int = 0

    @property
    def summary(self) -> Message:
        return msg(
            "Contract days awaiting the other side: {pending}. Confirmed, as the other side had notified the same:"
            " {confirmed}. Unchanged: {unchanged}.",
            pending=self.pending_days,
            confirmed=self.confirmed_days,
            unchanged=self.unchanged_days,
        )


@dataclass(frozen=True)
class _Resolved:
    proposal: Proposal
    seller: Participant
    buyer: Participant
    zone: Zone

    @property
    def pair(self) -> gate.Pair:
        return gate.Pair(self.seller.pk, self.buyer.pk, self.zone.pk)


@dataclass
class _Contract:
    """One pair's day as it stands."""

    last_version: int = 0
    pending: ContractVersion | None = None
    confirmed: ContractVersion | None = None


@transaction.atomic
def notify(
    *,
    actor: Actor,
    seller: str,
    buyer: str,
    first_day: date,
    volumes_lots: Sequence[int],
    last_day: date | None = None,
    zone: str = DEFAULT_ZONE,
) -> Outcome:
    """Notify the same hourly lots for each day from `first_day` to `last_day`, both included."""
    actor.require_participant(Duty.TRADE)
    days = notifications.days_between(first_day, last_day or first_day)
    if not any(volumes_lots):
        raise refusal(msg("Give a volume for at least one hour. To end a contract, cancel it."), "DUY 88(2)")
    by_day = {day: notifications.profile_on(day, volumes_lots) for day in days}
    return notify_many(actor=actor, proposals=[Proposal(seller, buyer, by_day, zone)])


@transaction.atomic
def cancel(
    *, actor: Actor, seller: str, buyer: str, first_day: date, last_day: date | None = None, zone: str = DEFAULT_ZONE
) -> Outcome:
    """Ask the other side to cancel the confirmed days in this range. They stand until it agrees."""
    [sides] = _resolve(actor.require_participant(Duty.TRADE), [Proposal(seller, buyer, {}, zone)])
    days = notifications.days_between(first_day, last_day or first_day)
    in_force = ContractVersion.objects.filter(status=Status.CONFIRMED, day__in=days, **sides.pair._asdict())
    zeros = {day: [0] * calendar.hours_in_day(day) for day in in_force.values_list("day", flat=True)}
    if not zeros:
        message = msg("{seller} has no confirmed sale to {buyer} on these days.", seller=seller, buyer=buyer)
        raise refusal(message, "DUY 89")
    return notify_many(actor=actor, proposals=[Proposal(seller, buyer, zeros, zone)])


@transaction.atomic
def notify_many(*, actor: Actor, proposals: Sequence[Proposal]) -> Outcome:
    """Notify all of these or none. A problem's place names its `proposal` by index, and its `day`.

    Volumes equal to those that the other side has pending confirm them (DUY 88(3)); others replace them.
    """
    own_id = actor.require_participant(Duty.TRADE)
    resolved = _resolve(own_id, proposals)
    days = {day for proposal in proposals for day in proposal.volumes_lots}
    if not days:
        raise refusal(msg("There is no day to notify."), "DUY 88(2)")
    if len(days) > notifications.MAX_DAYS_AT_ONCE:
        raise refusal(msg("At most {count} days can be notified at once.", count=notifications.MAX_DAYS_AT_ONCE))
    now = gate.hold(days, [sides.pair for sides in resolved])
    contracts = _contracts(resolved, days)
    # A range repeats one mistake on each of its days; it is told once for each contract.
    found: dict[tuple[object, str], Problem] = {}
    for problem in _problems(own_id, resolved, contracts, days, now):
        found.setdefault((problem.place["proposal"], str(problem)), problem)
    refuse_any(found.values())

    outcome, matched = Outcome(), []
    for sides in resolved:
        fresh = {}
        for day, lots in sorted(sides.proposal.volumes_lots.items()):
            contract = contracts[sides.pair, day]
            latest = contract.pending or contract.confirmed
            if list(lots) != (latest.volumes_lots if latest else [0] * len(lots)):
                fresh[day] = contract
            elif contract.pending and contract.pending.notification.confirmer_id == own_id:
                matched.append(contract.pending)
            else:
                outcome.unchanged_days += 1
        if fresh:
            outcome.notification_ids.append(_store(actor, sides, fresh, now).pk)
            outcome.pending_days += len(fresh)
    if matched:
        put_in_force(actor, matched, now)
    outcome.confirmed_days = len(matched)
    return outcome


def _resolve(own_id: int, proposals: Sequence[Proposal]) -> list[_Resolved]:
    codes = {code for proposal in proposals for code in (proposal.seller, proposal.buyer)}
    known = Participant.objects.in_bulk(codes, field_name="code")
    zones = Zone.objects.in_bulk(field_name="code")
    resolved: dict[gate.Pair, _Resolved] = {}
    problems = []
    for index, proposal in enumerate(proposals):
        unknown = [
            Problem(msg("No participant has the code {code}.", code=code), "DUY 87(1)", {"field": name})
            for name, code in (("seller", proposal.seller), ("buyer", proposal.buyer))
            if code not in known
        ]
        if proposal.zone not in zones:
            message = msg("There is no trade zone {code}.", code=proposal.zone)
            unknown.append(Problem(message, "DUY 88(2)", {"field": "zone"}))
        if unknown:
            problems += [problem.at(proposal=index) for problem in unknown]
            continue
        sides = _Resolved(proposal, known[proposal.seller], known[proposal.buyer], zones[proposal.zone])
        if sides.seller == sides.buyer:
            message = msg("The seller and the buyer must be two different participants.")
        elif own_id not in (sides.seller.pk, sides.buyer.pk):
            message = msg("You can notify only contracts in which you are the seller or the buyer.")
        elif resolved.setdefault(sides.pair, sides) is not sides:
            message = msg("The same seller, buyer and zone are given twice.")
        else:
            continue
        problems.append(Problem(message, "DUY 87(1)", {"proposal": index}))
    refuse_any(problems)
    return list(resolved.values())


def _contracts(resolved: Sequence[_Resolved], days: set[date]) -> dict[tuple[gate.Pair, date], _Contract]:
    contracts: dict[tuple[gate.Pair, date], _Contract] = defaultdict(_Contract)
    versions = ContractVersion.objects.filter(
        day__in=days, seller__in=[sides.seller for sides in resolved], buyer__in=[sides.buyer for sides in resolved]
    )
    for version in versions.select_related("notification").order_by("version"):
        contract = contracts[gate.Pair(version.seller_id, version.buyer_id, version.zone_id), version.day]
        contract.last_version = version.version
        if version.status == Status.PENDING:
            contract.pending = version
        elif version.status == Status.CONFIRMED:
            contract.confirmed = version
    return contracts


def _problems(
    own_id: int,
    resolved: Sequence[_Resolved],
    contracts: Mapping[tuple[gate.Pair, date], _Contract],
    days: set[date],
    now: datetime,
) -> Iterator[Problem]:
    rulebook_now, standing = rulebook.on(min(days)), Standing(own_id=own_id, at=now)
    closes_at = gate.closing_times(days, rulebook_now)
    for index, sides in enumerate(resolved):
        for day, lots in sorted(sides.proposal.volumes_lots.items()):
            rules, contract = rulebook_now.on(day), contracts[sides.pair, day]
            own_gate = notifications.closes_for(closes_at[day], is_seller=sides.seller.pk == own_id, rules=rules)
            problems = [
                *notifications.timing_problems(now=now, closes_at=own_gate, rules=rules),
                *notifications.volume_problems(lots, rules),
            ]
            if any(lots):
                problems += standing.problems(sides.seller, sides.buyer, day=day)
            elif contract.pending and not contract.confirmed:
                message = msg("{day} has no confirmed contract to cancel. Withdraw or decline it instead.", day=day)
                problems.append(Problem(message, "DUY 89"))
            yield from (problem.at(proposal=index, day=day.isoformat()) for problem in problems)


def _store(actor: Actor, sides: _Resolved, fresh: Mapping[date, _Contract], now: datetime) -> Notification:
    replaced = [contract.pending.pk for contract in fresh.values() if contract.pending]
    ContractVersion.objects.filter(pk__in=replaced).update(status=Status.REPLACED, decided_at=now)
    notification = Notification.objects.create(
        seller=sides.seller,
        buyer=sides.buyer,
        zone=sides.zone,
        notifier_id=actor.require_participant(),
        first_day=min(fresh),
        last_day=max(fresh),
        notified_at=now,
    )
    versions = ContractVersion.objects.bulk_create(
        ContractVersion(
            notification=notification,
            day=day,
            version=contract.last_version + 1,
            volumes_lots=list(sides.proposal.volumes_lots[day]),
            total_lots=sum(sides.proposal.volumes_lots[day]),
            **sides.pair._asdict(),
        )
        for day, contract in fresh.items()
    )
    audit.record(actor, "bilateral.notify", notification.pk, seller=sides.seller.code, buyer=sides.buyer.code)
    name = describe(notification, list(fresh))
    if all(version.is_cancellation for version in versions):
        subject = msg("A cancellation awaits your confirmation: {contract}", contract=name)
    elif any(contract.confirmed for contract in fresh.values()):
        subject = msg("A change awaits your confirmation: {contract}", contract=name)
    else:
        subject = msg("A contract awaits your confirmation: {contract}", contract=name)
    tell(notification.confirmer_id, notification, subject)
    return notification
