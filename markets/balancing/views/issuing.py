"""The forms that issue an instruction."""

from datetime import date, datetime
from functools import partial

from markets.balancing import operations
from markets.balancing.models.instructions import Instruction
from markets.balancing.operations.instructions import record_instruction
from markets.balancing.queries.desk import desk
from markets.balancing.queries.submissions import unit_choices
from markets.balancing.rules.agreement import Channel
from markets.balancing.rules.dispatch import reasons
from markets.balancing.rules.kinds import Direction, Reason
from mms.core import calendar, clock, rulebook, web
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.quantities import price
from mms.core.text import msg
from mms.core.web import fields, notation
from mms.core.web.display import Label
from registration.rules.kinds import DEFAULT_ZONE


def reason_field(day: date) -> fields.Field:
    choices = [
        (reason, msg("Tag {tag}: {reason}", tag=reason.tag, reason=reason.label))
        for reason in reasons(rulebook.on(day))
    ]
    return fields.Choice(msg("Reason"), choices, initial=Reason.SUPPLY_DEMAND_BALANCE)


def issue_buttons() -> web.Block:
    return web.Buttons(
        web.Link(msg("New or emergency instruction"), web.url("balancing:issue")),
        web.Link(msg("Enter one given by telephone"), web.url("balancing:record")),
    )


def _terms(day: date, **initial: object) -> dict[str, fields.Field]:
    return {
        "mw": fields.Whole(msg("Power"), unit="MW", initial=initial.get("mw")),
        "reason": reason_field(day),
        "starts_at": fields.Instant(
            msg("Start"), required=False, initial=initial.get("starts_at"), help=msg("Empty means now.")
        ),
        "ends_at": fields.Instant(
            msg("End"), required=False, initial=initial.get("ends_at"), help=msg("Empty means the end of the day.")
        ),
    }


def _issued(row: Instruction) -> Label:
    return msg("Instruction {number} is issued to {unit}.", number=row.pk, unit=row.unit.code)


def _units(actor: Actor, *days_ahead: int) -> list[tuple[str, str]]:
    """Those that are registered on any of these days."""
    days = [clock.today() + ahead * calendar.DAY for ahead in days_ahead]
    return sorted({choice for day in days for choice in unit_choices(actor=actor, day=day)})


class Record(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("An instruction given by telephone or fax")

    def blocks(self) -> web.Blocks:
        channels = [(channel, channel.label) for channel in (Channel.TELEPHONE, Channel.FAX)]
        yield web.Form(
            msg("Instruction"),
            {
                "unit": fields.Choice(msg("Unit"), _units(self.actor, -3, -2, -1, 0, 1)),
                "direction": fields.Choice(msg("Direction"), Direction),
                **_terms(clock.today() - 3 * calendar.DAY),
                "starts_at": fields.Instant(msg("Start")),
                "channel": fields.Choice(msg("Given by"), channels, initial=Channel.TELEPHONE),
                "channel_record": fields.Text(msg("Record"), help=msg("Where to find the recording or the fax.")),
                "is_emergency": fields.Flag(msg("Emergency")),
            },
            partial(record_instruction, actor=self.actor),
            button=msg("Enter"),
            help=msg("It may lie in the past, until its day's agreement closes. Published hours get a new version."),
            done=_issued,
            then=lambda row: web.url("balancing:instruction", row.pk),
        )


class Issue(web.Page):
    """Any instruction, emergencies and units without offers included."""

    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("New instruction")

    def blocks(self) -> web.Blocks:
        yield web.Form(
            msg("Instruction"),
            {
                "unit": fields.Choice(msg("Unit"), _units(self.actor, 0, 1)),
                "direction": fields.Choice(msg("Direction"), Direction),
                **_terms(clock.today()),
                "is_emergency": fields.Flag(
                    msg("Emergency"), help=msg("May go beyond the offers, and to a unit that has none (DUY 75).")
                ),
                "is_formed": fields.Flag(
                    msg("Order formation"), help=msg("An emergency instruction for want of offers (TAG 3.2.4).")
                ),
            },
            partial(operations.issue_instruction, actor=self.actor),
            button=msg("Issue"),
            done=_issued,
            then=lambda row: web.url("balancing:desk", day=row.day, zone=row.unit.zone.code),
        )


class Take(web.Page):
    """An instruction for a level chosen in the merit order. The address holds what the dispatcher saw there."""

    roles = (Role.SYSTEM_OPERATOR,)

    def blocks(self) -> web.Blocks:
        asked = self.request.GET
        hour, level, seen = (notation.read_units(asked.get(key, "0"), 0) for key in ("hour", "level", "seen"))
        direction = Direction.DOWN if asked.get("direction") == Direction.DOWN else Direction.UP
        view = desk(actor=self.actor, day=self.day, hour=hour, zone=asked.get("zone", DEFAULT_ZONE))
        own = view.merit_order(direction).of_units([asked.get("unit", "")])
        if not 1 <= level <= len(own):
            raise not_found(msg("The merit order has no such offer."))
        entry, start = own[level - 1], calendar.hour_start(self.day, hour)
        proposed_start = start if start > clock.now() else None

        def issue(*, mw: int, reason: Reason, starts_at: datetime | None, ends_at: datetime | None) -> Instruction:
            as_seen = (starts_at or clock.now()) <= max(start, clock.now())
            return operations.issue_instruction(
                actor=self.actor,
                unit=entry.unit,
                direction=direction,
                mw=mw,
                reason=reason,
                starts_at=starts_at,
                ends_at=ends_at,
                seen_taken_mw=seen if as_seen else None,
            )

        back = web.url("balancing:desk", day=self.day, zone=view.zone, hour=hour if proposed_start else None)
        self.title = msg("Instruct {unit}: {direction}", unit=entry.unit, direction=direction.label)
        yield web.Row(
            web.Form(
                msg("Instruction"),
                _terms(self.day, mw=entry.reach_mw, starts_at=proposed_start, ends_at=start + calendar.HOUR),
                issue,
                button=msg("Issue"),
                help=msg("An instruction fills the unit's levels in order, after those already taken."),
                done=_issued,
                then=back,
            ),
            web.Facts(
                msg("Its offer at {time}", time=start),
                [
                    (
                        msg("Level {number}", number=step.level),
                        msg(
                            "{mw} MW at {price}, {free} MW free",
                            mw=step.mw,
                            price=price(step.price_kurus),
                            free=step.free_mw,
                        ),
                    )
                    for step in own
                ],
            ),
        )
        yield web.Buttons(web.Link(msg("Back to the desk"), back))
