"""The measures of DUY 132/E(4)(a) to (d). The law takes them by itself, whoever starts the review."""

from datetime import date

from django.db.models import Sum
from django.urls import reverse

from markets.bilateral import operations as bilateral
from mms.core import audit, calendar, clock, notices, rulebook
from mms.core.actors import TIMETABLE, Role
from mms.core.quantities import lira
from mms.core.text import Message, in_all_languages, msg
from registration.models import RegionUnit, UnitMeter, UnitRegistration
from registration.operations import sanctions
from registration.operations.switching.steps import remove_portfolio
from registration.rules.kinds import Activity, Connection
from settlement.collateral.queries import cover
from settlement.defaults.models import Default, Disconnection
from settlement.defaults.rules import stages

CAUSE = "default"


def enforce(case: Default) -> None:
    company, today = case.participant, clock.today()
    sanctions.suspend(
        actor=TIMETABLE,
        participant=company.code,
        activities=[Activity.BILATERAL],
        reason=msg("The default was not remedied by {deadline}.", deadline=case.remedy_by),
        rule="DUY 132/E(4)",
        cause=CAUSE,
    )
    contracts = bilateral.annul_sales(actor=TIMETABLE, seller_id=company.pk)
    consumers = remove_portfolio(actor=TIMETABLE, participant_id=company.pk, valid_from=today + calendar.DAY)
    meters = _ask_for_disconnection(case, today + calendar.DAY)
    case.enforced_at, case.return_on = clock.now(), stages.return_day(enforced_on=today, rules=rulebook.on(today))
    sums = case.arrears.aggregate(missed=Sum("overdue_kurus"), used=Sum("collateral_kurus"), shared=Sum("shared_kurus"))
    amounts = {name: lira(int(kurus)) for name, kurus in sums.items()}
    ground = msg(
        "In default since {since}, and not remedied by {deadline} (DUY 132/E(4)). The collateral is {short} short.",
        since=case.opened_at,
        deadline=case.remedy_by,
        short=lira(cover(company.pk).shortfall_kurus),
    )
    measures = msg(
        "Trading is suspended. Contract days cancelled: {contracts}. Eligible consumers removed: {consumers}. "
        "Metering points to disconnect: {meters}.",
        contracts=contracts,
        consumers=consumers,
        meters=meters,
    )
    sections = [
        (msg("Participant"), f"{company.name} ({company.code})"),
        (msg("Ground"), ground),
        (msg("Amounts"), msg("Missed: {missed}. Paid from collateral: {used}. Shared out: {shared}.", **amounts)),
        (msg("Measures"), measures),
    ]
    case.report = [[in_all_languages(heading), in_all_languages(text)] for heading, text in sections]
    audit.record(TIMETABLE, "defaults.enforce", case.pk, company.pk, contracts=contracts, consumers=consumers)


def withdraw_disconnections(case: Default) -> None:
    _tell_networks(case, msg("A request for disconnection no longer stands"))


def _ask_for_disconnection(case: Default, day: date) -> int:
    """Other companies' eligible consumers are spared, and so is all that a region's own unit supplies."""
    units = UnitRegistration.objects.on(day).filter(participant=case.participant).values("unit")
    places = (
        UnitMeter.objects.on(day)
        .filter(unit__in=units, sign=1, meter__consumer_number__in=["", case.participant.tax_number])
        .exclude(unit__in=RegionUnit.objects.on(day).values("unit"))
    )
    rows = Disconnection.objects.bulk_create(
        Disconnection(default=case, unit_id=place.unit_id, meter_id=place.meter_id) for place in places
    )
    _tell_networks(case, msg("The market operator asks for units to be disconnected (DUY 132/E(4))"))
    return len(rows)


def _tell_networks(case: Default, subject: Message) -> None:
    connections = set(case.disconnections.values_list("unit__connection", flat=True))
    for role in {Role.SYSTEM_OPERATOR if x == Connection.TRANSMISSION else Role.METER_READER for x in connections}:
        notices.to_role(role, subject, link=reverse("defaults:disconnections"))
