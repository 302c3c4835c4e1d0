"""The month's timed steps, and the removal of a defaulting supplier's consumers."""

from datetime import date

from django.contrib.postgres.aggregates import ArrayAgg
from django.db import connection, transaction
from django.db.models import Count, QuerySet

from mms.core import audit, calendar, clock, locks, notices
from mms.core.actors import Actor, Role
from mms.core.text import Message, msg
from registration.models import Switch, UnitRegistration
from registration.operations import _periods
from registration.operations.switching import _batches
from registration.queries import switching as queries
from registration.rules.switching import ALIVE, OPEN, SwitchState, Verdict

_HOLDS = "p.valid_from <= %(day)s AND (p.valid_to IS NULL OR p.valid_to > %(day)s)"
_MOVING = "s.month = %(month)s AND s.state = 'approved' AND m.code = s.meter"

# The register may have changed since the application. A switch goes ahead only if it still fits.
_LAPSE = f"""
    UPDATE registration_switch s SET state = 'lapsed', decided_at = %(now)s
    WHERE s.month = %(month)s AND s.state = 'approved' AND (
        s.unit_id IS NOT NULL AND NOT EXISTS (
            SELECT FROM registration_unitregistration p
            WHERE p.unit_id = s.unit_id AND p.participant_id = s.applicant_id AND {_HOLDS})
        OR s.region_unit_id IS NOT NULL AND NOT EXISTS (
            SELECT FROM registration_unitregistration p WHERE p.unit_id = s.region_unit_id AND {_HOLDS})
        OR EXISTS (
            SELECT FROM registration_meter m WHERE m.code = s.meter AND (
                m.valid_from > %(day)s OR m.valid_to <= %(day)s OR m.consumer_number <> s.consumer_number
                OR EXISTS (
                    SELECT FROM registration_unitmeter p
                    WHERE p.meter_id = m.id AND (p.valid_to IS NULL OR p.valid_to > %(day)s) AND (
                        p.valid_from > %(day)s
                        OR p.unit_id IS DISTINCT FROM CASE p.sign WHEN 1 THEN s.old_unit_id ELSE s.region_unit_id END
                    )))))"""
_REGISTER_METERS = """
    INSERT INTO registration_meter (code, region_id, consumer_name, consumer_number, profile_group, valid_from)
    SELECT meter, region_id, consumer_name, consumer_number, profile_group, %(day)s FROM registration_switch s
    WHERE month = %(month)s AND state = 'approved' AND kind = 'new'
        AND NOT EXISTS (SELECT FROM registration_meter m WHERE m.code = s.meter)"""
# A consumer that changes supplier keeps its losses, so that its region goes on subtracting what its supplier adds.
_CARRY_LOSSES = f"""
    UPDATE registration_switch s SET transformer_loss_e8 = p.transformer_loss_e8, line_loss_e8 = p.line_loss_e8
    FROM registration_meter m, registration_unitmeter p
    WHERE {_MOVING} AND p.meter_id = m.id AND p.unit_id = s.old_unit_id AND p.valid_from <= %(day)s
        AND s.kind = 'change' AND NOT EXISTS (
            SELECT FROM registration_unitmeter q WHERE q.meter_id = m.id AND q.unit_id = p.unit_id
                AND q.valid_from > p.valid_from AND q.valid_from <= %(day)s)
        AND (s.transformer_loss_e8, s.line_loss_e8) <> (p.transformer_loss_e8, p.line_loss_e8)"""
_LEFT = f"{_MOVING} AND p.meter_id = m.id AND (p.sign = 1 OR s.kind = 'removal')"
_DROP_PLACES = f"""
    DELETE FROM registration_unitmeter p USING registration_switch s, registration_meter m
    WHERE {_LEFT} AND p.valid_from = %(day)s"""
_END_PLACES = f"""
    UPDATE registration_unitmeter p SET valid_to = %(day)s FROM registration_switch s, registration_meter m
    WHERE {_LEFT} AND {_HOLDS}"""
_ADD_PLACES = f"""
    INSERT INTO registration_unitmeter
        (meter_id, unit_id, sign, transformer_loss_e8, line_loss_e8, valid_from, valid_to)
    SELECT m.id, place.unit_id, place.sign, s.transformer_loss_e8, s.line_loss_e8, %(day)s, m.valid_to
    FROM registration_switch s, registration_meter m,
        LATERAL (VALUES (s.unit_id, 1), (s.region_unit_id, -1)) AS place (unit_id, sign)
    WHERE {_MOVING} AND s.kind <> 'removal' AND place.unit_id IS NOT NULL AND NOT EXISTS (
        SELECT FROM registration_unitmeter p WHERE p.meter_id = m.id AND p.unit_id = place.unit_id AND {_HOLDS})"""

_RECORD_DEFAULT = f"""
    INSERT INTO registration_switch (month, meter, kind, applicant_id, old_supplier_id, old_unit_id, region_id,
        region_unit_id, consumer_name, consumer_number, entered_at, decided_at, state, reason)
    SELECT DISTINCT ON (m.id) %(month)s, m.code, 'removal', %(supplier)s, %(supplier)s, p.unit_id, m.region_id,
        r.unit_id, m.consumer_name, m.consumer_number, %(now)s, %(now)s, 'effective', 'DUY 132/E(4)'
    FROM registration_unitmeter p JOIN registration_meter m ON m.id = p.meter_id
        JOIN registration_unitmeter r ON r.meter_id = m.id AND r.sign = -1
            AND r.valid_from <= %(day)s AND (r.valid_to IS NULL OR r.valid_to > %(day)s)
    WHERE p.unit_id = ANY(%(units)s) AND p.sign = 1 AND {_HOLDS} AND m.consumer_number <> ''
        AND m.consumer_number <> (SELECT tax_number FROM registration_participant WHERE id = %(supplier)s)
    RETURNING id"""
_DEFAULTED = """s.id = ANY(%(ids)s) AND m.code = s.meter AND p.meter_id = m.id
    AND p.unit_id IN (s.old_unit_id, s.region_unit_id)"""
_FALL_BACK = (
    f"""DELETE FROM registration_unitmeter p USING registration_switch s, registration_meter m
        WHERE {_DEFAULTED} AND p.valid_from >= %(day)s""",
    f"""UPDATE registration_unitmeter p SET valid_to = %(day)s FROM registration_switch s, registration_meter m
        WHERE {_DEFAULTED} AND {_HOLDS}""",
)


def _open(actor: Actor, month: date) -> QuerySet[Switch]:
    actor.require(Role.TIMETABLE)
    return Switch.objects.filter(month=month, state__in=OPEN)


def _rivals(rows: QuerySet[Switch]) -> list[list[int]]:
    """For each meter that several claim, the claims' ids, the prevailing one first."""
    by_meter = rows.filter(unit__isnull=False).values("meter").annotate(count=Count("id")).filter(count__gt=1)
    return list(by_meter.annotate(ids=ArrayAgg("id", order_by=("signed_on", "id"))).values_list("ids", flat=True))


@transaction.atomic
def close_applications(*, actor: Actor, month: date) -> Message | None:
    rows = _open(actor, month)
    if not (count := rows.count()):
        return None
    Switch.objects.filter(pk__in=[pk for ids in _rivals(rows) for pk in ids]).update(is_contested=True)
    subject = msg("Another supplier has also applied for consumers that you claim. The earlier form prevails.")
    _batches.tell(rows.filter(is_contested=True), month, subject, "applicant")
    summary = msg("Switching applications to process: {count}.", count=count)
    notices.to_role(Role.MARKET_OPERATOR, summary, link=_batches.link(month))
    return summary


@transaction.atomic
def process(*, actor: Actor, month: date) -> Message:
    """What the market operator has not struck out is processed (DUY 30/A(2)(b))."""
    return msg("Switching applications processed: {count}.", count=_open(actor, month).update(state="processed"))


@transaction.atomic
def announce(*, actor: Actor, month: date) -> Message | None:
    rows = _open(actor, month)
    if not rows.exists():
        return None
    subject = msg("The list of meters that are added, changed and removed next month is announced.")
    _batches.tell(rows, month, subject, "applicant", "old_supplier")
    _batches.tell_readers(month, subject)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=_batches.link(month))
    return subject


@transaction.atomic
def decide(*, actor: Actor, month: date) -> Message | None:
    """Silence approves (DUY 30/A(7)). Of rival claims, the earliest form prevails, and then the first entered."""
    rows, now = _open(actor, month), clock.now()
    if not rows.exists():
        return None
    _batches.tell(rows, month, msg("This month's supplier switches are decided."), "applicant", "old_supplier")
    beaten = [pk for ids in _rivals(rows) for pk in ids[1:]]
    Switch.objects.filter(pk__in=beaten).update(state=SwitchState.LOST, decided_at=now)
    for field in ("supplier_verdict", "reader_verdict"):
        rows.filter(**{field: Verdict.AWAITED}).update(**{field: Verdict.SILENT})
    summary = msg("Supplier switches approved: {count}.", count=rows.update(state=SwitchState.APPROVED, decided_at=now))
    _batches.tell_readers(month, msg("Read the switched meters' indexes on the last day of the month."))
    audit.record(actor, "registration.decide_switches", f"{month:%Y-%m}")
    return summary


@transaction.atomic
def take_effect(*, actor: Actor, month: date) -> Message | None:
    """Move the meters from the first of the next month (DUY 30/A(6))."""
    actor.require(Role.TIMETABLE)
    rows = Switch.objects.filter(month=month, state=SwitchState.APPROVED)
    if not rows.exists():
        return None
    _periods.open_register(actor, (Role.TIMETABLE,))
    subject = msg("Last month's supplier switches are concluded. The list shows which are in effect.")
    _batches.tell(rows, month, subject, "applicant", "old_supplier")
    values = {"month": month, "day": calendar.add_months(month, 1), "now": clock.now()}
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE registration_switch")  # A month's rows can outnumber all that the planner knows.
        for statement in (_LAPSE, _REGISTER_METERS, _CARRY_LOSSES, _DROP_PLACES, _END_PLACES, _ADD_PLACES):
            cursor.execute(statement, values)
    count = rows.update(state=SwitchState.EFFECTIVE)
    audit.record(actor, "registration.effect_switches", f"{month:%Y-%m}", count=count)
    return msg("Supplier switches in effect: {count}.", count=count)


@transaction.atomic
def remove_portfolio(*, actor: Actor, participant_id: int, valid_from: date) -> int:
    """From this day a defaulting supplier's eligible consumers fall back to their regions (DUY 132/E(4)).

    Its own sites stay, as do consumers without a region. Its applications lapse; others' claims go on.
    """
    _periods.open_register(actor, (Role.TIMETABLE,))
    locks.hold(f"switching:{participant_id}")
    month, now = calendar.month_of(clock.today()), clock.now()
    Switch.objects.filter(applicant_id=participant_id, state__in=ALIVE).update(
        state=SwitchState.LAPSED, reason="DUY 132/E(4)", decided_at=now
    )
    units = queries.portfolio_units(valid_from).filter(participant_id=participant_id).values_list("unit_id", flat=True)
    with connection.cursor() as cursor:
        cursor.execute(
            _RECORD_DEFAULT,
            {"month": month, "day": valid_from, "now": now, "supplier": participant_id, "units": list(units)},
        )
        ids = [row[0] for row in cursor.fetchall()]
        for statement in _FALL_BACK:
            cursor.execute(statement, {"ids": ids, "day": valid_from})
    if ids:
        areas = Switch.objects.filter(pk__in=ids).values("region_unit")
        retailers = UnitRegistration.objects.on(valid_from).filter(unit__in=areas).values_list("participant", flat=True)
        subject = msg("From {day}, a defaulting supplier's consumers fall back to their regions.", day=valid_from)
        notices.to_participants({participant_id, *retailers}, subject, link=_batches.link(month))
        _batches.tell_readers(month, subject)
    audit.record(actor, "registration.remove_portfolio", valid_from, participant_id, count=len(ids))
    return len(ids)
