"""What the old supplier, the meter reader and the market operator say and enter (DUY 30/A(1)(b), (2), (5))."""

from collections.abc import Sequence
from datetime import date

from django.db import connection, transaction

from mms.core import audit, calendar, clock
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.models import RegionUnit, Switch, SwitchIndex, UnitRegistration
from registration.operations import _periods
from registration.operations.switching import _batches
from registration.queries import register
from registration.queries import switching as queries
from registration.rules import entries
from registration.rules import switching as rules
from registration.rules.kinds import UnitKind
from registration.rules.switching import Answer, SwitchState, Verdict

_REJECTED = msg("Switching applications of yours have been rejected. The reasons are in the list.")


@transaction.atomic
def answer(*, actor: Actor, answers: Sequence[Answer]) -> int:
    """An answer is about the consumer, so it holds for every claim on it: nobody can favour one of two rivals."""
    if actor.role is not Role.METER_READER:
        actor.require_participant(Duty.TRADE)
    month, now = _batches.pass_gate(rules.ANSWER)
    rows = _batches.require_among(queries.answerable(actor=actor, month=month), [each.meter for each in answers])
    reasons = {each.meter: each.reason for each in answers if not each.approve}
    refuse_any(
        problem.at(meter=meter)
        for meter, reason in reasons.items()
        for problem in entries.check_text(reason, field="reason", limit=500)
    )
    field, rejected = queries.verdict_field(actor), rows.filter(meter__in=reasons)
    rows.exclude(meter__in=reasons).update(**{field: Verdict.APPROVED})
    if reasons:
        _batches.tell(rejected, month, _REJECTED, "applicant")
        meters = dict(rejected.values_list("id", "meter"))
        with connection.cursor() as cursor:
            cursor.execute(
                f"""UPDATE registration_switch s
                    SET state = 'rejected', {field} = 'rejected', reason = given.reason, decided_at = %s
                    FROM unnest(%s::bigint[], %s::text[]) AS given (id, reason) WHERE s.id = given.id""",
                [now, list(meters), [reasons[meter] for meter in meters.values()]],
            )
    audit.record(actor, "registration.answer_switches", f"{month:%Y-%m}", count=len(answers), rejected=len(reasons))
    return len(answers)


@transaction.atomic
def strike_out(*, actor: Actor, applicant: str, meters: Sequence[str], reason: str) -> int:
    """While it processes them, the market operator rejects applications whose papers are missing or wrong."""
    actor.require(Role.MARKET_OPERATOR)
    refuse_any(entries.check_text(reason, field="reason", limit=500))
    month, now = _batches.pass_gate(rules.PROCESS)
    supplier = register.participant(applicant, field="applicant")
    rows = _batches.require_among(Switch.objects.filter(month=month, applicant=supplier, state__in=rules.OPEN), meters)
    _batches.tell(rows, month, _REJECTED, "applicant")
    count = rows.update(state=SwitchState.REJECTED, reason=reason, decided_at=now)
    audit.record(actor, "registration.strike_out_switches", f"{month:%Y-%m}", supplier.pk, count=count, reason=reason)
    return count


@transaction.atomic
def enter_indexes(*, actor: Actor, month: date, indexes: Sequence[tuple[str, int]]) -> int:
    """Each meter's index in Wh, as read on the month's last day. A later entry corrects an earlier one."""
    actor.require(Role.METER_READER, Role.MARKET_OPERATOR)
    if clock.today() < (last_day := calendar.days_of_month(month)[-1]):
        raise refusal(msg("The first index is read on {day}.", day=last_day), "DUY 30/A(5)")
    granted = queries.visible(actor=actor, month=month).filter(state__in=rules.GRANTED)
    rows = _batches.require_among(granted, [meter for meter, _ in indexes])
    refuse_any(
        rules.problem(meter, "index_wh", msg("An index is from 0 to 1,000,000,000,000 kWh."), "")
        for meter, index_wh in indexes
        if not 0 <= index_wh <= rules.MAX_INDEX_WH
    )
    stamp = (month, clock.now(), actor.name)
    _batches.copy(SwitchIndex, "month, entered_at, entered_by, meter, index_wh", [(*stamp, *row) for row in indexes])
    _batches.tell(rows, month, msg("Indexes of switched meters have been entered."), "applicant", "old_supplier")
    audit.record(actor, "registration.enter_switch_indexes", f"{month:%Y-%m}", count=len(indexes))
    return len(indexes)


@transaction.atomic
def set_region_unit(*, actor: Actor, unit: str, region: str, valid_from: date) -> None:
    """From this day, new consumers of the region can be subtracted from this unit; without a region, no longer."""
    _periods.open_register(actor)
    its_unit = register.unit(unit)
    if not UnitRegistration.objects.on(valid_from).filter(unit=its_unit, unit__kind=UnitKind.CONSUMPTION).exists():
        raise refusal(msg("{unit} is not a consumption unit on {day}.", unit=unit, day=valid_from), field="unit")
    _periods.cut(RegionUnit.objects.filter(unit=its_unit), valid_from)
    if region:
        RegionUnit.objects.create(unit=its_unit, region=register.region(region), valid_from=valid_from)
    audit.record(actor, "registration.set_region_unit", unit, region=region, valid_from=valid_from)
