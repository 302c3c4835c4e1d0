"""Puts agreements, certificates and obligations straight into their tables."""

from datetime import date

from markets.ancillary.models.agreements import Agreement, Certificate
from markets.ancillary.models.frequency import Holding, Notification
from markets.ancillary.rules.services import FREQUENCY_CONTROL
from mms.core import calendar
from tests import world

SINCE = date(2018, 2, 1)


def qualify(company, unit, service, mw=50):
    """A certificate, and for frequency control the participation agreement."""
    if service in FREQUENCY_CONTROL:
        Agreement.objects.get_or_create(participant=company, service=service, unit=None, valid_from=SINCE)
    return Certificate.objects.create(
        participant=company,
        unit=unit,
        service=service,
        capacity_kw=mw * 1000,
        issuer="Örnek Muayene A.Ş.",
        valid_from=SINCE,
        submitted_on=SINCE,
        status="accepted",
    )


def oblige(company, unit, service, day, mw_by_hour, price_kurus, additional=False, awardee=None):
    """An obligation, notified on `unit` unless that is None."""
    volumes_kw = [mw_by_hour.get(hour, 0) * 1000 for hour in range(calendar.hours_in_day(day))]
    whose = {"service": service, "day": day, "participant": company}
    Holding.objects.create(
        awardee=awardee or company,
        source="additional" if additional else "tender",
        volumes_kw=volumes_kw,
        prices_kurus=[price_kurus] * len(volumes_kw),
        **whose,
    )
    if unit:
        if before := Notification.objects.filter(unit=unit, **whose).order_by("id").last():
            volumes_kw = [a + b for a, b in zip(volumes_kw, before.reserve_kw, strict=True)]
        Notification.objects.create(unit=unit, reserve_kw=volumes_kw, notified_at=world.MORNING, **whose)
