"""Frequency control's obligations, additional reserve and transfers."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.ancillary.api.power import Power, powers
from markets.ancillary.api.tenders import SteppedShape
from markets.ancillary.models.frequency import SpareBid, Transfer
from markets.ancillary.operations import additional_reserve, reserve, transfers
from markets.ancillary.queries import reserve as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.services import FREQUENCY_CONTROL, Service
from mms.core import api
from mms.core.actors import Role


class ReserveDayShape(api.Shape):
    service = api.Choice(Service, among=FREQUENCY_CONTROL)
    day = api.Day()


class ReserveObligationShape(api.Shape):
    hour = api.Whole(source="obligation.hour")
    participant = api.Text()
    awardee = api.Text(help_text="Who won it, and is paid for it.")
    unit = api.Text(allow_null=True, help_text="On no unit, it counts as not provided.")
    mw = Power(source="obligation.reserve_kw")
    price = api.Lira(source="obligation.price_kurus")
    is_additional = api.Flag(source="obligation.is_additional")
    offered_in_balancing = api.Flag(source="obligation.offered_in_balancing")


class UnitReservesShape(ReserveDayShape):
    units = serializers.DictField(child=powers(), source="reserves_kw", help_text="Each hour's MW, by unit code.")


class SpareUpdateShape(api.Shape):
    tender = api.Whole(source="tender_id")
    unit = api.Text(max_length=32, required=False)
    mw = powers(source="volumes_kw")


class _HourNeedShape(ReserveDayShape):
    hour = api.Whole()
    mw = Power(source="volume_kw")


class ReserveCallShape(_HourNeedShape):
    passed_over = serializers.ListField(child=api.Text(max_length=32), max_length=1000, required=False)


class ReserveCalledShape(api.Shape):
    bought_mw = Power(source="bought_kw")
    unavailable_mw = Power(source="unavailable_kw")
    short_mw = Power(source="short_kw")


class ReserveSoughtShape(_HourNeedShape):
    price = api.Lira(source="price_kurus")
    reason = api.Text(max_length=200, required=False)


class NewTransferOfferShape(ReserveDayShape):
    first_hour = api.Whole()
    last_hour = api.Whole()
    mw = Power(source="volume_kw")
    price = api.Lira(source="price_kurus", required=False, help_text="What the taker gets for a MW.")
    recipient = api.Text(max_length=32, required=False, help_text="Makes the offer private.")


class TransferOfferShape(api.Shape):
    id = api.Whole(source="pk")
    hour = api.Whole(source="offer.hour")
    giver = api.Text(allow_null=True, help_text="Not shown for another participant's open offer.")
    recipient = api.Text(source="offer.recipient.code", allow_null=True)
    is_sought = api.Flag(help_text="The system operator asks for this reserve, and pays its price.")
    mw = Power(source="offer.volume_kw")
    left_mw = Power(source="offer.left_kw")
    price = api.Lira(source="offer.price_kurus")
    closes_at = api.Instant(source="offer.closes_at")
    is_withdrawn = api.Flag(source="offer.is_withdrawn")


class TakingShape(api.Shape):
    unit = api.Text(max_length=32)
    mw = Power(source="volume_kw", required=False, help_text="By default, all that is left.")


class ObligationTransferShape(api.Shape):
    offer = api.Whole(source="offer_id")
    hour = api.Whole(source="offer.hour")
    giver = api.Text(source="offer.giver.code", allow_null=True)
    taker = api.Text(source="taker.code")
    unit = api.Text(source="unit.code")
    mw = Power(source="volume_kw")
    price = api.Lira(source="offer.price_kurus")
    at = api.Instant()


class Obligations(api.Endpoint):
    roles = READERS

    @api.handles(query=ReserveDayShape, returns=ReserveObligationShape, many=True)
    def get(self, service: Service, day: date) -> list[queries.Line]:
        """List a day's frequency control obligations, by hour and unit."""
        return queries.lines(actor=self.actor, service=service, day=day)


class Notifications(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=UnitReservesShape, returns=ReserveObligationShape, many=True)
    def post(self, service: Service, day: date, reserves_kw: dict[str, list[int]]) -> list[queries.Line]:
        """Notify the units that hold my reserve."""
        reserve.notify_units(actor=self.actor, service=service, day=day, reserves_kw=reserves_kw)
        return queries.lines(actor=self.actor, service=service, day=day)


class SpareBids(api.Endpoint):
    roles = READERS

    @api.handles(query=ReserveDayShape, returns=SteppedShape, many=True)
    def get(self, service: Service, day: date) -> list[SpareBid]:
        """List the unselected bids that stand for additional reserve."""
        return queries.spare_bids(actor=self.actor, service=service, day=day)

    @api.handles(body=SpareUpdateShape, returns=SteppedShape)
    def post(self, **given: Any) -> SpareBid:
        """Raise, lower or cancel my unselected bid."""
        return additional_reserve.update_bid(actor=self.actor, **given)


class Calls(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=ReserveCallShape, returns=ReserveCalledShape)
    def post(self, **given: Any) -> additional_reserve.Called:
        """Call additional reserve from the unselected bids."""
        return additional_reserve.call(actor=self.actor, **given)


class Requests(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=ReserveSoughtShape, returns=TransferOfferShape, status=201)
    def post(self, **given: Any) -> queries.Listing:
        """Seek reserve on the transfer platform."""
        return queries.listing(self.actor, transfers.seek(actor=self.actor, **given))


class Offers(api.Endpoint):
    roles = READERS

    @api.handles(query=ReserveDayShape, returns=TransferOfferShape, many=True)
    def get(self, service: Service, day: date) -> list[queries.Listing]:
        """List the offers on the transfer platform."""
        return queries.listings(actor=self.actor, service=service, day=day)

    @api.handles(body=NewTransferOfferShape, returns=TransferOfferShape, many=True, status=201)
    def post(self, **given: Any) -> list[queries.Listing]:
        """Offer my obligation on the transfer platform."""
        return [queries.listing(self.actor, offer) for offer in transfers.offer(actor=self.actor, **given)]


class Take(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=TakingShape, returns=ObligationTransferShape, status=201)
    def post(self, **given: Any) -> Transfer:
        """Take an offered obligation over."""
        return transfers.take(actor=self.actor, **given)


class Withdraw(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.SYSTEM_OPERATOR)

    @api.handles()
    def post(self, offer_id: int) -> None:
        """Withdraw my offer from the transfer platform."""
        transfers.withdraw(actor=self.actor, offer_id=offer_id)


class Transfers(api.Endpoint):
    roles = READERS

    @api.handles(query=ReserveDayShape, returns=ObligationTransferShape, many=True)
    def get(self, service: Service, day: date) -> QuerySet[Transfer]:
        """List a day's transfers of obligations."""
        return queries.transfers(actor=self.actor, service=service, day=day)
