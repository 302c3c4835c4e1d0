"""What a supplier applies for, and takes back (DUY 30/A(1) to (3), (8))."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.db import transaction

from mms.core import audit, calendar, locks, notices
from mms.core.actors import Actor, Duty
from mms.core.errors import Problem, Refusal, refuse_any
from mms.core.text import msg
from registration.models import Switch, UnitRegistration
from registration.operations.switching import _batches
from registration.queries import standing
from registration.queries import switching as queries
from registration.rules import entries
from registration.rules import switching as rules
from registration.rules.kinds import Activity
from registration.rules.switching import Claim, Supply, SwitchKind, SwitchState, Verdict, problem


class _Origin(NamedTuple):
    """Where a consumer comes from. The names are those of the table's columns."""

    kind: SwitchKind
    old_supplier_id: int
    old_unit_id: int | None
    region_id: int | None
    region_unit_id: int | None
    consumer_name: str
    consumer_number: str


class _Register:
    """The units as they will stand on the day of effect, read once for a whole batch."""

    def __init__(self, day: date) -> None:
        self.suppliers = dict(queries.portfolio_units(day).values_list("unit_id", "participant_id"))
        areas = {area.unit_id: area for area in queries.region_units(day)}
        owners = UnitRegistration.objects.on(day).filter(unit_id__in=areas).values_list("unit_id", "participant_id")
        self.areas = {areas[unit].unit.code: (unit, areas[unit].region_id, owner) for unit, owner in owners}

    def supplied(self, kind: SwitchKind, supply: Supply) -> _Origin | None:
        """For a consumer that stands in one supplier's unit, and is subtracted from at most one other."""
        if not (supply.is_plain and supply.consumer_number) or len(supply.subtracted_from) > 1:
            return None
        if len(supply.added_to) != 1 or (unit := supply.added_to[0]) not in self.suppliers:
            return None
        area, consumer = next(iter(supply.subtracted_from), None), (supply.consumer_name, supply.consumer_number)
        return _Origin(kind, self.suppliers[unit], unit, supply.region_id, area, *consumer)

    def origin(self, claim: Claim, supply: Supply | None) -> _Origin | Problem:
        if supply and (not supply.consumer_number or supply.consumer_number != claim.consumer_number):
            message = msg("{meter} is not registered to a consumer with this number.", meter=claim.meter)
            return problem(claim.meter, "consumer_number", message)
        if supply and (supply.added_to or supply.subtracted_from or not supply.is_plain):
            message = msg("Only the market operator can move {meter}, as it is configured.", meter=claim.meter)
            return self.supplied(SwitchKind.CHANGE, supply) or problem(claim.meter, "meter", message)
        area = self.areas.get(claim.region_unit)
        if area is None or (supply and supply.region_id != area[1]):
            message = msg("{meter} has no supplier yet, so name the unit of its region.", meter=claim.meter)
            return problem(claim.meter, "region_unit", message)
        name = supply.consumer_name if supply else claim.consumer_name
        return _Origin(SwitchKind.NEW, area[2], None, area[1], area[0], name, claim.consumer_number)


def _refuse_second(supplier: int, month: date, meters: Sequence[str]) -> list[Problem]:
    alive = set(
        Switch.objects.filter(month=month, applicant_id=supplier, state__in=rules.ALIVE).values_list("meter", flat=True)
    )
    return [
        problem(meter, "meter", msg("You have already applied for {meter} this month.", meter=meter))
        for meter in meters
        if meter in alive
    ]


@transaction.atomic
def claim_consumers(*, actor: Actor, claims: Sequence[Claim]) -> int:
    """Apply to supply these consumers from next month. The register says which are new and which change supplier."""
    supplier, meters = actor.require_participant(Duty.TRADE), [claim.meter for claim in claims]
    _batches.check_size(meters)
    month, now = _batches.pass_gate(rules.APPLY)
    locks.hold(f"switching:{supplier}")
    day, today = calendar.add_months(month, 1), calendar.day_of(now)
    standing.require_standing(participant_id=supplier, activity=Activity.BILATERAL, day=day, at=now)
    own = dict(queries.portfolio_units(day).filter(participant_id=supplier).values_list("unit__code", "unit_id"))
    register, supplies = _Register(day), queries.supplies(meters, day)
    problems, rows, old_suppliers, has_new = _refuse_second(supplier, month, meters), [], set(), False
    for claim in claims:
        problems += rules.check_claim(claim, is_registered=claim.meter in supplies, today=today)
        origin = register.origin(claim, supplies.get(claim.meter))
        if isinstance(origin, Problem):
            problems.append(origin)
        elif claim.unit not in own:
            message = msg("{unit} is not a unit of yours for eligible consumers on {day}.", unit=claim.unit, day=day)
            problems.append(problem(claim.meter, "unit", message))
        elif origin.kind is SwitchKind.CHANGE and origin.old_supplier_id == supplier:
            problems.append(problem(claim.meter, "meter", msg("You already supply {meter}.", meter=claim.meter)))
        else:
            is_new = origin.kind is SwitchKind.NEW
            verdicts = (Verdict.AWAITED, Verdict.AWAITED if is_new else Verdict.NOT_NEEDED)
            terms = (claim.profile_group, claim.transformer_loss_e8, claim.line_loss_e8) if is_new else ("", 0, 0)
            rows.append(
                (month, claim.meter, supplier, now, own[claim.unit], claim.signed_on, *verdicts, *terms, *origin)
            )
            old_suppliers.add(origin.old_supplier_id)
            has_new |= is_new
    refuse_any(problems)
    columns = "month, meter, applicant_id, entered_at, unit_id, signed_on, supplier_verdict, reader_verdict"
    columns += ", profile_group, transformer_loss_e8, line_loss_e8"
    _batches.copy(Switch, ", ".join([columns, *_Origin._fields]), rows)
    audit.record(actor, "registration.claim_consumers", f"{month:%Y-%m}", count=len(rows))
    subject = msg("A supplier has applied for consumers of yours. Approve or reject; silence is approval.")
    notices.to_participants(sorted(old_suppliers), subject, link=_batches.link(month))
    if has_new:
        _batches.tell_readers(month, msg("New eligible consumers' meters await their reader's approval."))
    return len(rows)


@transaction.atomic
def remove_consumers(*, actor: Actor, meters: Sequence[str]) -> int:
    """Apply to stop supplying these consumers, who fall back to their regions next month."""
    supplier = actor.require_participant(Duty.TRADE)
    _batches.check_size(meters)
    month, now = _batches.pass_gate(rules.APPLY)
    locks.hold(f"switching:{supplier}")
    day = calendar.add_months(month, 1)
    register, supplies = _Register(day), queries.supplies(meters, day)
    problems, rows = _refuse_second(supplier, month, meters), []
    for meter in meters:
        origin = register.supplied(SwitchKind.REMOVAL, supplies[meter]) if meter in supplies else None
        if origin is None or origin.old_supplier_id != supplier:
            problems.append(problem(meter, "meter", msg("{meter} is not an eligible consumer of yours.", meter=meter)))
        elif origin.region_unit_id is None:
            message = msg("{meter} has no region to fall back to. Ask the market operator.", meter=meter)
            problems.append(problem(meter, "meter", message))
        else:
            rows.append((month, meter, supplier, now, *origin))
    if problems:
        raise Refusal(*problems)
    _batches.copy(Switch, ", ".join(["month, meter, applicant_id, entered_at", *_Origin._fields]), rows)
    audit.record(actor, "registration.remove_consumers", f"{month:%Y-%m}", count=len(rows))
    return len(rows)


@transaction.atomic
def withdraw(*, actor: Actor, meters: Sequence[str], form: str) -> int:
    """`form` is the reference of the cancellation form, which shows that the consumer agrees (DUY 30/A(8))."""
    supplier = actor.require_participant(Duty.TRADE)
    refuse_any(entries.check_text(form, field="form", limit=100))
    month, now = _batches.pass_gate(rules.ANSWER)
    own = Switch.objects.filter(month=month, applicant_id=supplier, state__in=rules.OPEN)
    rows = _batches.require_among(own, meters)
    subject = msg("Applications for consumers of yours have been withdrawn.")
    _batches.tell(rows.exclude(old_supplier_id=supplier), month, subject, "old_supplier")
    count = rows.update(state=SwitchState.WITHDRAWN, reason=form, decided_at=now)
    audit.record(actor, "registration.withdraw_switches", f"{month:%Y-%m}", count=count, form=form)
    return count
