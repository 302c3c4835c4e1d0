"""Agreements, certificates and their suspension."""

from django.db import models

from markets.ancillary.models.tenders import Award
from markets.ancillary.rules.qualification import Ground, Status
from markets.ancillary.rules.services import Service
from mms.core.models import Document
from mms.core.schema import Dated, never_deleted, one_of, period_not_empty
from registration.models import Participant, Unit


class Agreement(Dated):
    """A provider's agreement with the system operator. Without a unit, it covers all that are certified (ASR 16)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    service = models.CharField(max_length=20)
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, related_name="+")
    reference = models.CharField(max_length=200, blank=True)
    reserve_kw = models.BigIntegerField(default=0)
    price_kurus = models.BigIntegerField(default=0)
    award = models.ForeignKey(Award, models.PROTECT, null=True, blank=True, related_name="agreements")

    class Meta:
        constraints = [period_not_empty("ancillary_agreement"), one_of("ancillary_agreement", "service", Service)]
        triggers = never_deleted("participant", "service", "unit", "valid_from", "price_kurus")


class Certificate(Dated):
    """A unit's certificate, or for secondary control its test report (ASR 8). Of several, the latest holds."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    service = models.CharField(max_length=20)
    capacity_kw = models.BigIntegerField()
    issuer = models.CharField(max_length=200)
    document = models.ForeignKey(Document, models.PROTECT, null=True, blank=True, related_name="+")
    submitted_on = models.DateField()
    status = models.CharField(max_length=10, default=Status.SUBMITTED.value)
    reason = models.CharField(max_length=500, blank=True)

    class Meta:
        constraints = [
            period_not_empty("ancillary_certificate"),
            one_of("ancillary_certificate", "service", Service),
            one_of("ancillary_certificate", "status", Status),
        ]
        triggers = never_deleted("participant", "unit", "service", "capacity_kw", "valid_from", "valid_to")


class Suspension(Dated):
    """While it holds, the service is not bought from the unit (ASR 8(3), 63/A)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    service = models.CharField(max_length=20)
    ground = models.CharField(max_length=20)
    reason = models.CharField(max_length=500)
    follow_up_by = models.DateField(help_text="The last day to renew, or to report to the Authority.")
    last_certificate_id = models.BigIntegerField(help_text="Only a certificate submitted after this one is a renewal.")

    class Meta:
        constraints = [
            one_of("ancillary_suspension", "service", Service),
            one_of("ancillary_suspension", "ground", Ground),
        ]
        triggers = never_deleted("unit", "service", "ground", "valid_from")
