"""The REST API of demand-side reserve and instant demand control."""

from datetime import date, datetime

from django.db.models import QuerySet

from markets.ancillary.api.charges import ServiceChargeShape, shown
from markets.ancillary.models.demand import LoadCut, VolumeChange
from markets.ancillary.operations import demand as operations
from markets.ancillary.queries import demand as queries
from markets.ancillary.queries import demand_charges
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.demand import Decision, Outcome
from mms.core import api
from mms.core.actors import Role


class DemandInstructionShape(api.Shape):
    agreement = api.Whole(source="agreement_id")
    starts_at = api.Instant()
    ends_at = api.Instant()
    called_mw = api.Units(places=3, source="called_kw")


class RelayTripShape(api.Shape):
    at = api.Instant()
    frequency_hz = api.Units(places=3, source="frequency_mhz", help_text="The lowest that it reached.")


class LoadDeliveryShape(api.Shape):
    baseline_mw = api.Units(places=3, source="baseline_kw", help_text="The basic consumption value.")
    load_mw = api.Units(places=3, source="load_kw", help_text="The mean load while it was cut.")
    minutes = api.Whole()
    at_fault = api.Flag(default=False, help_text="ASR 38(1); only after a trip.")
    reason = api.Text(default="", allow_blank=True, help_text="Needed for a fault or a correction.")


class LoadCutShape(DemandInstructionShape):
    id = api.Whole()
    participant = api.Text(source="agreement.participant.code")
    unit = api.Text(source="unit.code")
    service = api.Text(source="agreement.service")
    trip = RelayTripShape(allow_null=True)
    delivery = LoadDeliveryShape(allow_null=True)
    delivered_mw = api.Units(places=3, source="delivered_kw", allow_null=True)
    outcome = api.Choice(Outcome)


class VolumeRequestShape(api.Shape):
    agreement = api.Whole(source="agreement_id")
    starts_at = api.Instant()
    ends_at = api.Instant()
    reserve_mw = api.Units(places=3, source="reserve_kw", help_text="0 if the facility cannot serve.")
    reason = api.Text()


class VolumeChangeShape(VolumeRequestShape):
    id = api.Whole()
    unit = api.Text(source="agreement.unit.code")
    requested_at = api.Instant()
    decision = api.Choice(Decision)


class VolumeDecisionShape(api.Shape):
    accept = api.Flag()


class Cuts(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=LoadCutShape, paged=True)
    def get(self, month: date) -> QuerySet[LoadCut]:
        """List a month's demand-side instructions and relay trips."""
        return queries.cuts(actor=self.actor, month=month)


class Instructions(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=DemandInstructionShape, returns=LoadCutShape, status=201)
    def post(self, agreement_id: int, starts_at: datetime, ends_at: datetime, called_kw: int) -> LoadCut:
        """Instruct demand-side reserve."""
        return operations.instruct(
            actor=self.actor, agreement_id=agreement_id, starts_at=starts_at, ends_at=ends_at, called_kw=called_kw
        )


class Cancellation(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(returns=LoadCutShape)
    def post(self, cut_id: int) -> LoadCut:
        """Cancel a demand-side instruction that has not begun."""
        return operations.cancel(actor=self.actor, cut_id=cut_id)


class Trips(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=RelayTripShape, returns=LoadCutShape, many=True, status=201)
    def post(self, at: datetime, frequency_mhz: int) -> list[LoadCut]:
        """Record a relay trip, and get what each facility had to cut."""
        return operations.record_trip(actor=self.actor, at=at, frequency_mhz=frequency_mhz)


class Delivery(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=LoadDeliveryShape, returns=LoadCutShape)
    def post(self, cut_id: int, baseline_kw: int, load_kw: int, minutes: int, at_fault: bool, reason: str) -> LoadCut:
        """Record or correct what a facility delivered."""
        return operations.record_delivery(
            actor=self.actor,
            cut_id=cut_id,
            baseline_kw=baseline_kw,
            load_kw=load_kw,
            minutes=minutes,
            at_fault=at_fault,
            reason=reason,
        )


class VolumeChanges(api.Endpoint):
    roles = READERS

    @api.handles(returns=VolumeChangeShape, paged=True)
    def get(self) -> QuerySet[VolumeChange]:
        """List consumption facilities' changes of volume."""
        return queries.volume_changes(actor=self.actor)


class VolumeRequests(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=VolumeRequestShape, returns=VolumeChangeShape, status=201)
    def post(
        self, agreement_id: int, starts_at: datetime, ends_at: datetime, reserve_kw: int, reason: str
    ) -> VolumeChange:
        """Ask for another volume in some hours, or for none."""
        return operations.request_change(
            actor=self.actor,
            agreement_id=agreement_id,
            starts_at=starts_at,
            ends_at=ends_at,
            reserve_kw=reserve_kw,
            reason=reason,
        )


class VolumeDecision(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=VolumeDecisionShape, returns=VolumeChangeShape)
    def post(self, change_id: int, accept: bool) -> VolumeChange:
        """Decide on a change of volume."""
        return operations.decide_change(actor=self.actor, change_id=change_id, accept=accept)


class Charges(api.Endpoint):
    roles = READERS

    @api.handles(query=api.MonthQuery, returns=ServiceChargeShape, paged=True)
    def get(self, month: date) -> list[dict[str, object]]:
        """List a month's demand-side payments and fees so far, with the working."""
        return shown(demand_charges.own_charges(actor=self.actor, month=month))
