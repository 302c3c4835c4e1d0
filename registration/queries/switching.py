"""Switches as each role may read them, and the facts that applications are checked against."""

from collections.abc import Sequence
from datetime import date

from django.db import connection
from django.db.models import Case, Count, F, OuterRef, Q, QuerySet, Subquery, When

from mms.core.actors import Actor, Role
from registration.models import RegionUnit, Switch, SwitchIndex, UnitRegistration
from registration.rules.kinds import UnitKind
from registration.rules.switching import GRANTED, OPEN, Supply, SwitchState, Verdict


def visible(*, actor: Actor, month: date) -> QuerySet[Switch]:
    rows = Switch.objects.filter(month=month)
    if actor.role is Role.PARTICIPANT:
        return rows.filter(Q(applicant_id=actor.participant_id) | Q(old_supplier_id=actor.participant_id))
    return rows.filter(region=actor.region_id) if actor.role is Role.METER_READER else rows


def switches(*, actor: Actor, month: date) -> QuerySet[Switch]:
    """Doors show the annotated fields: a supplier is never told who the other supplier is, nor its terms."""

    def only_for(side: str, field: str) -> Case | F:
        is_supplier = actor.role is Role.PARTICIPANT
        return Case(When(Q(**{side: actor.participant_id}), then=F(field))) if is_supplier else F(field)

    indexes = SwitchIndex.objects.filter(month=month, meter=OuterRef("meter")).order_by("-id").values("index_wh")
    return (
        visible(actor=actor, month=month)
        .annotate(
            applicant_code=only_for("applicant", "applicant__code"),
            unit_code=only_for("applicant", "unit__code"),
            form_date=only_for("applicant", "signed_on"),
            old_supplier_code=only_for("old_supplier", "old_supplier__code"),
            remark=Case(
                When(supplier_verdict=Verdict.REJECTED, then="reason"), default=only_for("applicant", "reason")
            ),
            index_wh=Case(When(state__in=GRANTED, then=Subquery(indexes[:1]))),
        )
        .order_by("meter", "id")
    )


def counts(*, actor: Actor, month: date) -> dict[SwitchState, int]:
    rows = visible(actor=actor, month=month).values_list("state").annotate(count=Count("id"))
    return dict.fromkeys(SwitchState, 0) | {SwitchState(state): count for state, count in rows}


def answerable(*, actor: Actor, month: date) -> QuerySet[Switch]:
    """The open claims on which the actor has a say: as the consumer's present supplier, or as its meter's reader."""
    rows = visible(actor=actor, month=month).filter(state__in=OPEN)
    if actor.role is Role.METER_READER:
        return rows.exclude(reader_verdict=Verdict.NOT_NEEDED)
    return rows.filter(old_supplier_id=actor.require_participant()).exclude(supplier_verdict=Verdict.NOT_NEEDED)


def verdict_field(actor: Actor) -> str:
    return "reader_verdict" if actor.role is Role.METER_READER else "supplier_verdict"


def awaited(*, actor: Actor, month: date) -> QuerySet[Switch]:
    return answerable(actor=actor, month=month).filter(**{verdict_field(actor): Verdict.AWAITED})


def region_units(day: date | None = None) -> QuerySet[RegionUnit]:
    rows = RegionUnit.objects.on(day) if day else RegionUnit.objects.all()
    return rows.select_related("region", "unit").order_by("unit__code", "valid_from")


def portfolio_units(day: date) -> QuerySet[UnitRegistration]:
    """The units that can hold eligible consumers: consumption units other than the regions' own."""
    rows = UnitRegistration.objects.on(day).filter(unit__kind=UnitKind.CONSUMPTION)
    return rows.exclude(unit__in=RegionUnit.objects.on(day).values("unit")).order_by("unit__code")


def own_unit_codes(*, actor: Actor, day: date) -> list[str]:
    rows = portfolio_units(day).filter(participant_id=actor.require_participant())
    return list(rows.values_list("unit__code", flat=True))


def supplies(codes: Sequence[str], day: date) -> dict[str, Supply]:
    """By code, for those of the meters that are registered."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT m.code, m.region_id, m.consumer_name, m.consumer_number, coalesce(added, '{}'),
                      coalesce(subtracted, '{}'), m.valid_from <= %(day)s AND m.valid_to IS NULL AND later = 0
               FROM unnest(%(codes)s::text[]) AS asked JOIN registration_meter m ON m.code = asked, LATERAL (
                   SELECT array_agg(unit_id) FILTER (WHERE sign = 1) AS added,
                          array_agg(unit_id) FILTER (WHERE sign = -1) AS subtracted,
                          count(*) FILTER (WHERE valid_from > %(day)s) AS later
                   FROM registration_unitmeter
                   WHERE meter_id = m.id AND (valid_to IS NULL OR valid_to > %(day)s)) AS places""",
            {"codes": list(codes), "day": day},
        )
        return {code: Supply(*facts) for code, *facts in cursor.fetchall()}
