"""What the REST API takes and gives."""

from rest_framework import serializers

from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.other_markets import offer_warnings
from markets.balancing.queries.submissions import levels_of
from markets.balancing.rules.agreement import Agreement, Answer, Channel
from markets.balancing.rules.kinds import Direction, PriceRule, Reason, State, SystemDirection
from markets.balancing.rules.pricing import shown_wh
from mms.core import api
from registration.rules.kinds import DEFAULT_ZONE

# Far above any day's hours or rulebook's levels, so that the rule's own error is the one that a caller sees.
_LONGEST_LIST = 100


class MwMinutes(api.Energy):
    def to_representation(self, value: int) -> str:
        return super().to_representation(shown_wh(value))


class VersionQuery(api.Shape):
    version = api.Whole(required=False, help_text="By default the one that stands.")


class ZoneDayQuery(api.DayQuery):
    zone = api.Text(default=DEFAULT_ZONE, max_length=10)


class DeskQuery(ZoneDayQuery):
    hour = api.Whole()


class GateShape(api.Shape):
    opens_at = api.Instant()
    closes_at = api.Instant()
    instructions_from = api.Instant()


class UnitStatusShape(api.Shape):
    unit = api.Text(source="registration.unit.code")
    participant = api.Text(source="registration.participant.code")
    is_balancing = api.Flag(source="registration.is_balancing")
    schedule_version = api.Whole(allow_null=True)
    offer_version = api.Whole(allow_null=True)
    is_complete = api.Flag()


class _SubmissionShape(api.Shape):
    unit = api.Text(source="unit.code")
    participant = api.Text(source="participant.code")
    day = api.Day()
    version = api.Whole()
    submitted_at = api.Instant()


class QuarterHoursShape(api.Shape):
    hour = api.Whole()
    mwh = serializers.ListField(source="wh", child=api.Energy(), max_length=4, help_text="Adds up to the hour's FDGS.")


class _DetailedHours(serializers.ListField):
    def get_attribute(self, instance: Schedule) -> list[object]:
        return [{"hour": hour, "wh": wh} for hour, wh in sorted(instance.quarters.items())]


class NewScheduleShape(api.Shape):
    fdgs_mwh = serializers.ListField(
        source="fdgs_wh", child=api.Energy(), max_length=_LONGEST_LIST, help_text="For each hour of the day."
    )
    available_mw = serializers.ListField(source="available_kw", child=api.Units(3), max_length=_LONGEST_LIST)
    quarters = _DetailedHours(
        child=QuarterHoursShape(), max_length=_LONGEST_LIST, default=list, help_text="An hour that is left out is flat."
    )


class ScheduleShape(_SubmissionShape, NewScheduleShape):
    pass


class LevelShape(api.Shape):
    mw = api.Whole()
    price = api.Lira(source="price_kurus")


class HourOfferShape(api.Shape):
    hour = api.Whole()
    up = serializers.ListField(child=LevelShape(), max_length=_LONGEST_LIST, default=list, help_text="From level 1.")
    down = serializers.ListField(child=LevelShape(), max_length=_LONGEST_LIST, default=list)


class NewOfferShape(api.Shape):
    hours = serializers.ListField(
        child=HourOfferShape(), max_length=_LONGEST_LIST, help_text="An hour that is left out offers nothing."
    )


class _OfferedHours(serializers.ListField):
    def get_attribute(self, instance: Offer) -> list[object]:
        levels = levels_of(instance)
        return [
            {"hour": hour, **{way.value: levels.get((hour, way), []) for way in Direction}}
            for hour in sorted({hour for hour, _ in levels})
        ]


class _Warnings(serializers.ListField):
    def get_attribute(self, instance: Offer) -> list[str]:
        return [str(warning) for warning in offer_warnings(instance.day, [instance.unit_id])]


class OfferShape(_SubmissionShape):
    hours = _OfferedHours(child=HourOfferShape())
    warnings = _Warnings(child=api.Text(), help_text="About the offers that stand, such as reserved capacity in them.")


class NewInstructionShape(api.Shape):
    unit = api.Text(max_length=64)
    direction = api.Choice(Direction)
    mw = api.Whole()
    reason = api.Choice(Reason, help_text="Sets the tag. `ancillary_services` is taken only for days that have tag 2.")
    start = api.Instant(source="starts_at", required=False, help_text="A whole minute; by default now.")
    end = api.Instant(source="ends_at", required=False, help_text="By default the end of the day.")
    is_emergency = api.Flag(default=False)
    is_formed = api.Flag(default=False, help_text="Order formation: an emergency instruction for want of offers.")
    seen_taken_mw = api.Whole(
        required=False, help_text="The merit order's `unit_taken_mw`. If that has changed, the instruction is refused."
    )


class EndShape(api.Shape):
    end = api.Instant(source="ends_at", required=False, help_text="A whole minute; by default now.")


class InstructionShape(api.Shape):
    id = api.Whole()
    unit = api.Text(source="unit.code")
    participant = api.Text(source="participant.code")
    zone = api.Text(source="unit.zone.code")
    day = api.Day()
    direction = api.Choice(Direction)
    mw = api.Whole()
    start = api.Instant(source="starts_at")
    end = api.Instant(source="ends_at")
    planned_end = api.Instant()
    tag = api.Whole()
    reason = api.Choice(Reason)
    is_emergency = api.Flag()
    is_settled = api.Flag(help_text="False for a unit that is no balancing unit (DUY 75(2)).")
    state = api.Choice(State)
    issued_at = api.Instant()
    continues = api.Whole(source="continues_id", allow_null=True, help_text="The one that it carries on, after a cut.")
    is_formed = api.Flag()
    channel = api.Choice(Channel)
    channel_record = api.Text(allow_blank=True)
    answer = api.Choice(Answer)
    answer_reason = api.Text(allow_blank=True)
    agreement = api.Choice(Agreement)
    counted_mw = api.Whole(source="counted.mw", help_text="What prices and settlement count (DUY 78).")
    counted_start = api.Instant(source="counted.starts_at")
    counted_end = api.Instant(source="counted.ends_at")


class AcceptanceShape(api.Shape):
    instruction = api.Whole(source="instruction_id")
    unit = api.Text(source="instruction.unit.code")
    hour = api.Whole(source="system_price.hour")
    direction = api.Choice(Direction, source="instruction.direction")
    tag = api.Whole(source="instruction.tag")
    level = api.Whole(allow_null=True, help_text="Null beyond the offer, in an emergency.")
    price = api.Lira(source="price_kurus", help_text="As offered.")
    mw = api.Whole()
    minutes = api.Whole()


class OutcomeShape(api.Shape):
    direction = api.Choice(SystemDirection)
    net_mwh = MwMinutes(
        source="net_mw_minutes", help_text="Up less down, to the nearest kWh. Before 11 May 2020, of tag 0 alone."
    )
    net_mw_minutes = api.Whole(help_text="The same, exactly: 60 make one MWh.")
    smp = api.Lira(source="smp_kurus")


class PriceShape(OutcomeShape):
    zone = api.Text(source="zone.code")
    day = api.Day()
    hour = api.Whole()
    mcp = api.Lira(source="mcp_kurus")
    version = api.Whole()
    published_at = api.Instant()


class MeritEntryShape(LevelShape):
    unit = api.Text()
    level = api.Whole()
    taken_mw = api.Whole()
    free_mw = api.Whole()
    cumulative_mw = api.Whole()
    unit_taken_mw = api.Whole()


class DeskShape(api.Shape):
    zone = api.Text()
    day = api.Day()
    hour = api.Whole()
    mcp = api.Lira(source="mcp_kurus")
    price_rule = api.Choice(PriceRule, help_text="What sets the direction and the SMP on this day.")
    indicative = OutcomeShape(source="outcome")
    up = MeritEntryShape(many=True)
    down = MeritEntryShape(many=True)
