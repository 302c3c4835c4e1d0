"""From a missed payment to the end of the default: cover, collateral, the call and suspension."""

from datetime import datetime

from django.db import transaction
from django.db.models import F
from django.urls import reverse

from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.quantities import lira
from mms.core.text import Message, msg
from registration.operations import sanctions
from registration.rules.standing import ORGANISED_MARKETS
from settlement.billing.models import OpenItem
from settlement.billing.operations import open_items
from settlement.billing.queries import outstanding
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind, Means
from settlement.collateral import operations as collateral
from settlement.collateral.queries import cover
from settlement.defaults.models import Arrear, Default
from settlement.defaults.operations import _enforcing, _losses
from settlement.defaults.operations.failures import extend_deadlines
from settlement.defaults.rules import stages
from settlement.payments.operations import LOCK
from settlement.payments.operations.receipts import use_overpayments


@transaction.atomic
def review(*, actor: Actor) -> int:
    """Take every step that has fallen due, and return how many participants are then in default."""
    actor.require(Role.TIMETABLE, Role.MARKET_OPERATOR)
    locks.hold(LOCK)
    extend_deadlines(actor)
    now = clock.now()
    overdue = outstanding(side=Side.PAYABLE).filter(due_at__lt=now)
    if overdue.exists():
        use_overpayments(actor=actor)
        for item in overdue.select_for_update():
            _collect(actor, item, now)
    cases = list(Default.objects.filter(ended_at=None).select_related("participant").order_by("id"))
    for case in cases:
        _follow(actor, case, now)
    _losses.pay_back_recoveries(actor)
    return sum(case.ended_at is None for case in cases)


def _collect(actor: Actor, item: OpenItem, now: datetime) -> None:
    """DUY 132/D(2), (6), 132/E(3)(a): excess cash averts a default on an advance; other collateral only pays it."""
    assert item.due_at is not None
    arrear = item.arrears.filter(default__ended_at=None).first()
    if arrear is None and item.kind == ItemKind.ADVANCE and (covered := _take(actor, item, item.due_at, excess=True)):
        subject = msg("{amount} of {item} was paid from your excess cash", amount=lira(covered), item=item.reference)
        notices.to_participants([item.participant_id], subject, link=reverse("collateral:holdings"))
    if not item.outstanding_kurus:
        return
    if arrear is None:
        case = Default.objects.filter(participant_id=item.participant_id, ended_at=None).first()
        case = case or _open(actor, item.participant_id, item.due_at, now)
        arrear = case.arrears.create(item=item, missed_at=item.due_at, overdue_kurus=item.outstanding_kurus)
    if taken := _take(actor, item, now, excess=False):
        arrear.collateral_kurus += taken
        arrear.save(update_fields=["collateral_kurus"])
        _tell(
            arrear.default, msg("{amount} of collateral was used for {item}", amount=lira(taken), item=item.reference)
        )


def _take(actor: Actor, item: OpenItem, at: datetime, *, excess: bool) -> int:
    taken = collateral.take(
        actor=actor,
        participant_id=item.participant_id,
        amount_kurus=item.outstanding_kurus,
        reference=f"{item.reference}/{item.settlements.count() + 1}",
        excess_cash_only=excess,
    )
    if taken:
        paid = open_items.Settling(
            item_id=item.pk, amount_kurus=taken, means=Means.COLLATERAL, source="", against=Account.BANK, at=at
        )
        open_items.settle([paid])
        item.outstanding_kurus -= taken
    return taken


def _open(actor: Actor, participant_id: int, missed_at: datetime, now: datetime) -> Default:
    today = calendar.day_of(now)
    rules = rulebook.on(today)
    suspend_at = stages.suspension_time(found_on=today, rules=rules)
    remedy_by = max(stages.remedy_deadline(due_on=calendar.day_of(missed_at), rules=rules), suspend_at)
    case = Default.objects.create(
        participant_id=participant_id, opened_at=now, suspend_at=suspend_at, remedy_by=remedy_by
    )
    collateral.make_call(actor=actor, participant_id=participant_id)
    audit.record(actor, "defaults.open", case.pk, participant_id)
    body = msg(
        "Pay what is overdue and complete the collateral. Otherwise trading is suspended at {suspension}, "
        "and after {deadline} the measures of DUY 132/E(4) follow.",
        suspension=suspend_at,
        deadline=remedy_by,
    )
    _tell(case, msg("{code} is in default", code=case.participant.code), body)
    return case


def _follow(actor: Actor, case: Default, now: datetime) -> None:
    code, debts = case.participant.code, outstanding(participant_id=case.participant_id, side=Side.PAYABLE)
    if not debts.filter(due_at__lt=now).exists() and (_is_excused(case) or not cover(case.participant_id).is_short):
        case.ended_at, reason = now, msg("The default of {code} has ended", code=code)
        sanctions.lift_suspensions(actor=actor, participant=code, cause=_enforcing.CAUSE, reason=reason)
        audit.record(actor, "defaults.end", case.pk, case.participant_id)
        _tell(case, reason)
        _enforcing.withdraw_disconnections(case)
    elif now >= case.suspend_at:
        if case.suspended_at is None:
            case.suspended_at, reason = now, msg("A payment was missed, and the collateral was not completed in time.")
            sanctions.suspend(
                actor=actor,
                participant=code,
                activities=ORGANISED_MARKETS,
                reason=reason,
                rule="DUY 132/E(3)",
                cause=_enforcing.CAUSE,
            )
        if now > case.remedy_by:
            _losses.share_out(actor, case)
            if case.enforced_at is None:
                _enforcing.enforce(case)
                _tell(case, msg("The default of {code} is enforced, and reported to the Authority", code=code))
        if case.return_on and not case.returned_at and case.return_on <= calendar.day_of(now) and not debts.exists():
            collateral.return_surplus(actor=actor, participant_id=case.participant_id, everything=True)
            case.returned_at = now
    case.save()


def _is_excused(case: Default) -> bool:
    """A system failure has moved the deadline of every debt in it."""
    return not Arrear.objects.filter(default=case, missed_at=F("item__due_at")).exists()


def _tell(case: Default, subject: Message, body: Message | str = "") -> None:
    link = reverse("defaults:default", args=[case.pk])
    notices.to_participants([case.participant_id], subject, body=body, link=link)
    notices.to_role(Role.MARKET_OPERATOR, subject, body=body, link=link)
