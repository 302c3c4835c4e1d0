"""Frequency control's recordings, verdicts and faults."""

from collections.abc import Sequence
from datetime import date, datetime

from django.db.models import QuerySet
from rest_framework.serializers import ListField

from markets.ancillary.imports.monitoring import RECORDING
from markets.ancillary.models.monitoring import ControlFault, Recording
from markets.ancillary.operations import monitoring as operations
from markets.ancillary.queries import monitoring as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.monitoring import Outcome
from markets.ancillary.rules.recordings import (
    HIGHEST_HZ,
    LONGEST_INTERVAL_SECONDS,
    LOWEST_HZ,
    MOST_MW,
    SECONDS_PER_HOUR,
    Channel,
    Source,
)
from markets.ancillary.rules.services import Service
from mms.core import api
from mms.core.actors import Role


def _series(low: int = -MOST_MW, high: int = MOST_MW, *, required: bool = True, source: str | None = None) -> ListField:
    value = api.Units(3, min_value=low * 1000, max_value=high * 1000, allow_null=True)
    return ListField(child=value, max_length=25 * SECONDS_PER_HOUR, required=required, source=source)


class RecordingQuery(api.Shape):
    unit = api.Text(max_length=32)
    day = api.Day()
    interval_seconds = api.Whole(min_value=1, max_value=LONGEST_INTERVAL_SECONDS, default=1)


class ControlSeriesShape(RecordingQuery):
    first_hour = api.Whole(min_value=0, max_value=24, default=0)
    frequency = _series(LOWEST_HZ, HIGHEST_HZ, required=False)
    set_point = _series()
    output = _series()
    maxc = _series(required=False)
    minc = _series(required=False)


class RecordingShape(api.Shape):
    unit = api.Text(source="unit.code")
    day = api.Day()
    measured_by = api.Text(source="source", help_text=" or ".join(Source))
    version = api.Whole()
    hours = ListField(child=api.Whole())
    received_at = api.Instant()


class ControlVerdictShape(api.Shape):
    service = api.Choice(Service, source="obligation.service")
    hour = api.Whole(source="obligation.hour")
    participant = api.Text()
    unit = api.Text()
    reserve_mw = api.Units(3, source="obligation.reserve_kw")
    outcome = api.Choice(Outcome)
    measured_by = api.Text(source="source", allow_null=True)
    outside_seconds = api.Whole(source="reading.outside_seconds", allow_null=True)
    missing_seconds = api.Whole(source="reading.missing_seconds", allow_null=True)


class ControlHourQuery(api.Shape):
    unit = api.Text(max_length=32)
    day = api.Day()
    hour = api.Whole(min_value=0, max_value=24)


class ControlHourShape(api.Shape):
    verdicts = ControlVerdictShape(many=True)
    tolerance_mw = api.Units(3, source="tolerance_kw")
    allowed_seconds = api.Whole()
    frequency = _series(source="frequency_millihertz")
    expected = _series(source="expected_kw")
    output = _series(source="output_kw")


class NewControlFaultShape(api.Shape):
    unit = api.Text(max_length=32)
    occurred_at = api.Instant()
    phoned_at = api.Instant()
    cause = api.Text()


class ControlFaultShape(NewControlFaultShape):
    id = api.Whole()
    participant = api.Text(source="participant.code")
    notified_at = api.Instant()
    restored_at = api.Instant(allow_null=True)
    excused_until = api.Instant()


class Recordings(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=RecordingShape, paged=True)
    def get(self, day: date) -> QuerySet[Recording]:
        """List the recordings received for a day."""
        return queries.received(actor=self.actor, day=day)


class RecordingSeries(api.Endpoint):
    roles = operations.SENDERS

    @api.handles(body=ControlSeriesShape, returns=RecordingShape, status=201)
    def post(
        self, unit: str, day: date, first_hour: int, interval_seconds: int, **series: Sequence[int | None]
    ) -> Recording:
        """Send evenly spaced samples, in Hz and MW, from the start of an hour. Null is a sample that is missing."""
        values = {Channel[name.upper()]: given for name, given in series.items()}
        return operations.record_series(
            actor=self.actor,
            unit=unit,
            day=day,
            values=values,
            first_hour=first_hour,
            interval_seconds=interval_seconds,
        )


class RecordingFile(api.ImportEndpoint):
    roles, importer, query = operations.SENDERS, RECORDING, RecordingQuery


class Verdicts(api.Endpoint):
    roles = READERS

    @api.handles(query=api.DayQuery, returns=ControlVerdictShape, many=True)
    def get(self, day: date) -> list[queries.Verdict]:
        """Say for each obligation whose hour has ended whether it was met."""
        return queries.verdicts(actor=self.actor, day=day)


class Hour(api.Endpoint):
    roles = READERS

    @api.handles(query=ControlHourQuery, returns=ControlHourShape)
    def get(self, unit: str, day: date, hour: int) -> queries.Comparison:
        """Compare a unit's expected and actual output in each second of an hour."""
        return queries.comparison(actor=self.actor, unit=unit, day=day, hour=hour)


class Faults(api.Endpoint):
    roles = READERS

    @api.handles(returns=ControlFaultShape, paged=True)
    def get(self) -> QuerySet[ControlFault]:
        """List the notified faults in frequency control."""
        return queries.faults(actor=self.actor)

    @api.handles(body=NewControlFaultShape, returns=ControlFaultShape, status=201)
    def post(self, unit: str, occurred_at: datetime, phoned_at: datetime, cause: str) -> ControlFault:
        """Notify a fault, within an hour of it."""
        return operations.notify_fault(
            actor=self.actor, unit=unit, occurred_at=occurred_at, phoned_at=phoned_at, cause=cause
        )


class FaultEnd(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=ControlFaultShape)
    def post(self, fault_id: int) -> ControlFault:
        """Say that the unit is back in frequency control."""
        return operations.end_fault(actor=self.actor, fault_id=fault_id)
