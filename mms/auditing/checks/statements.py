"""Each settlement run: lines against their hours, statements against lines, and the month against its sources."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

from django.db.models import QuerySet

from mms.auditing.checks import traded
from mms.auditing.examination import Examination, Period
from mms.core import calendar
from mms.core.quantities import energy
from mms.core.text import Message, msg
from settlement.metering.rules.series import unpack
from settlement.statements.models import Line, PassThrough, SettlementRun
from settlement.statements.queries.results import differences
from settlement.statements.rules import items
from settlement.statements.rules.accounts import total
from settlement.statements.rules.items import FEES, PASSED_THROUGH, Item, RunKind

_LINES_AT_A_TIME = 200

_Billed = Mapping[tuple[int, Item], int]
"""Kuruş by participant and item, all zones together."""


def runs_of(period: Period) -> QuerySet[SettlementRun]:
    return SettlementRun.objects.filter(period.documents("month", "published_at")).order_by("month", "number")


def examine(exam: Examination) -> None:
    for run in runs_of(exam.period).select_related("fee").iterator(chunk_size=1):
        place = msg("Settlement run {run}", run=str(run))
        with exam.reading(place):
            billed = _examine_lines(exam, place, run)
            _examine_statements(exam, place, run, billed)
            _examine_month(exam, place, run, billed)
            _examine_sources(exam, place, run, billed)


def _lengths(month: date) -> dict[items.Period, int]:
    hours, days = calendar.hours_in_month(month), len(calendar.days_of_month(month))
    return {items.Period.HOUR: hours, items.Period.DAY: days, items.Period.MONTH: 1}


def _examine_lines(exam: Examination, of_run: Message, run: SettlementRun) -> _Billed:
    billed, lengths = Counter[tuple[int, Item]](), _lengths(run.month)
    lines = Line.objects.filter(statement__run=run).values_list(
        "statement__participant_id", "item", "amount_kurus", "volume_wh", "amounts_kurus", "volumes_wh"
    )
    for whose, name, kurus, wh, packed_kurus, packed_wh in lines.order_by("id").iterator(chunk_size=_LINES_AT_A_TIME):
        item, amounts, volumes = Item(name), unpack(packed_kurus), unpack(packed_wh)
        billed[whose, item] += kurus
        place = msg("{place}, {code}, {item}", place=of_run, code=exam.code(whose), item=item.label)
        if not len(amounts) == len(volumes) == lengths[item.period]:
            exam.find(place, msg("It does not have one value for each hour or day of the month."))
        exam.compare(place, kurus, total(amounts), msg("The amount is {found}, but its hours add up to {expected}."))
        if wh != (hourly_wh := total(volumes)):
            cause = msg(
                "The volume is {found}, but its hours add up to {expected}.",
                found=energy(wh),
                expected=energy(hourly_wh),
            )
            exam.find(place, cause)
    return billed


def _examine_statements(exam: Examination, of_run: Message, run: SettlementRun, billed: _Billed) -> None:
    sums: Counter[int] = Counter()
    for (whose, _), kurus in billed.items():
        sums[whose] += kurus
    for whose, kurus in run.statements.order_by("id").values_list("participant_id", "total_kurus"):
        exam.examined += 1
        place = msg("{place}, {code}", place=of_run, code=exam.code(whose))
        exam.compare(place, kurus, sums[whose], msg("The total is {found}, but its lines add up to {expected}."))


def _examine_month(exam: Examination, place: Message, run: SettlementRun, billed: _Billed) -> None:
    """DUY 113(1): the market operator keeps the fee and nothing else."""
    sums: Counter[Item] = Counter()
    for (_, item), kurus in billed.items():
        sums[item] += kurus
    cause = msg("The fees charged add up to {found}, but the month's fee is {expected} (DUY 116).")
    exam.compare(place, -sum(sums[item] for item in FEES), run.fee.amount_kurus, cause)
    own = sum(kurus for item, kurus in sums.items() if item not in (*PASSED_THROUGH, Item.RETROSPECTIVE_CORRECTION))
    cause = msg(
        "The month's own items add up to {found}, but the fee and the system operator's part leave {expected} "
        "(DUY 113(1))."
    )
    exam.compare(place, own, run.ancillary_kurus - run.congestion_kurus - run.fee.amount_kurus, cause)
    pots = PassThrough.objects.filter(month=run.month)
    if run.kind == RunKind.PRELIMINARY:  # More may be entered until the month is final.
        notes = Line.objects.filter(statement__run=run, item__in=PASSED_THROUGH).values_list("workings", flat=True)
        pots = pots.filter(pk__in={note["pass_through_id"] for each in notes.iterator() for note in each["0"]})
    for item in PASSED_THROUGH:
        cause = msg("{item}: {found} is shared out, but {expected} was to be.", item=item.label)
        exam.compare(place, sums[item], sum(pots.filter(item=item).values_list("amount_kurus", flat=True)), cause)


def _examine_sources(exam: Examination, place: Message, run: SettlementRun, billed: _Billed) -> None:
    days = run.first_day, Period.of_month(run.month).last_day
    of_trades = {key: kurus for key, kurus in billed.items() if key[1] in (*traded.DAY_AHEAD, *traded.INTRADAY)}
    traded.compare(exam, place, of_trades, traded.day_ahead(*days) | traded.intraday(*days))
    carried: Counter[int] = Counter()
    for correction in SettlementRun.objects.filter(carried_to=run.month, pk__lt=run.pk).select_related("corrects"):
        assert correction.corrects is not None
        carried.update(differences(correction.corrects, correction))
    corrected = {whose: kurus for (whose, item), kurus in billed.items() if item is Item.RETROSPECTIVE_CORRECTION}
    for whose in sorted(carried.keys() | corrected.keys()):
        cause = msg("{found} is carried from earlier months, but their corrections come to {expected} (DUY 134).")
        own = msg("{place}, {code}", place=place, code=exam.code(whose))
        exam.compare(own, corrected.get(whose, 0), carried[whose], cause)
