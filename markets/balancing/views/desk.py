"""The system operator's desk: one zone and hour, kept up to date."""

from markets.balancing.queries import instructions as reads
from markets.balancing.queries.desk import Desk, MeritEntry, MeritOrder, desk
from markets.balancing.queries.gate import gate
from markets.balancing.rules.agreement import Answer
from markets.balancing.rules.dispatch import MINUTES_PER_HOUR
from markets.balancing.rules.kinds import Direction, PriceRule
from markets.balancing.rules.pricing import shown_wh
from markets.balancing.views.instructions import open_instructions
from markets.balancing.views.issuing import issue_buttons
from markets.balancing.views.prices import TONES, choose_zone, day_ahead_label, price_rule_note
from markets.balancing.views.tabs import desk_tabs
from markets.balancing.views.timeline import Timeline
from mms.core import calendar, clock, web
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import NotFound
from mms.core.quantities import divide, energy, price
from mms.core.text import msg

_MOST_STEPS_DRAWN = 60


def _tiles(view: Desk) -> web.Block:
    direction, net_mw_minutes, smp_kurus = view.outcome
    counted = msg("Up less down, tag 0") if view.price_rule is PriceRule.TAG_0 else msg("Up less down, all tags")
    return web.Tiles(
        web.Tile(
            msg("System direction"),
            direction.label,
            tone=TONES[direction],
            note=calendar.hour_start(view.day, view.hour),
        ),
        web.Tile(msg("Net instruction volume"), energy(shown_wh(net_mw_minutes)), note=counted),
        web.Tile(msg("Indicative SMP (SMF)"), price(smp_kurus), note=msg("If the instructions run as they stand")),
        web.Tile(day_ahead_label(view.day), price(view.mcp_kurus)),
    )


def _curve(entries: MeritOrder, direction: Direction) -> web.Curve:
    """From zero outwards. A long merit order is drawn through evenly spaced steps."""
    stride = len(entries) // _MOST_STEPS_DRAWN + 1
    drawn = entries[(len(entries) - 1) % stride :: stride]
    points, edge = [], 0
    for entry in drawn:
        points.append((edge, entry.price_kurus))
        edge = direction.sign * entry.cumulative_mw
        points.append((edge, entry.price_kurus))
    return web.Curve(direction.label, points)


def _chart(view: Desk) -> web.Block:
    """Where tag 0 alone sets the SMP, the net volume does not lead to it, so there is no point to mark."""
    mark = (divide(view.outcome.net_mw_minutes, MINUTES_PER_HOUR), view.outcome.smp_kurus)
    is_marked = view.price_rule is PriceRule.NET_VOLUME
    return web.CurveChart(
        msg("Merit order, with the net volume and the indicative SMP") if is_marked else msg("Merit order"),
        [_curve(view.merit_order(direction), direction) for direction in Direction if view.merit_order(direction)],
        x_unit="MW",
        y_unit="TL/MWh",
        y_places=2,
        mark=mark if is_marked else None,
    )


def _refusals(actor: Actor) -> list[web.Block]:
    notes: list[web.Block] = []
    for row in reads.open_instructions(actor=actor).filter(answer=Answer.CANNOT_COMPLY)[:10]:
        text = msg(
            "{unit} cannot comply with instruction {number}: {why}",
            unit=row.unit.code,
            number=row.pk,
            why=row.answer_reason,
        )
        notes.append(web.Note(web.Link(text, web.url("balancing:instruction", row.pk)), "bad"))
    return notes


class DeskPage(web.Page):
    roles = OPERATORS
    title = msg("Dispatch desk")
    picker = "day"
    styles = Timeline.styles

    def _hour(self) -> int:
        """The chosen hour. By default the desk follows the clock, as far as the chosen day goes."""
        labels = web.hour_labels(self.day)
        chosen = self.choose("hour", msg("Hour"), [("now", msg("Current hour")), *enumerate(labels)])
        running = (clock.now() - calendar.day_start(self.day)) // calendar.HOUR
        return min(max(running, 0), len(labels) - 1) if chosen == "now" else int(chosen)

    def blocks(self) -> web.Blocks:
        hour, zone = self._hour(), choose_zone(self)
        is_dispatcher = self.actor.role is Role.SYSTEM_OPERATOR
        yield desk_tabs(self.actor, self.day)
        if is_dispatcher:
            yield issue_buttons()
        try:
            view = desk(actor=self.actor, day=self.day, hour=hour, zone=zone)
        except NotFound as missing:
            yield web.Live(web.Note(missing), open_instructions(self.actor))
            return
        now, earliest = clock.now(), gate(self.day).instructions_from
        if now >= calendar.hour_start(self.day, hour + 1):
            note = web.Note(
                web.Link(msg("This hour has passed. Go to the current hour."), web.url("balancing:desk")), "muted"
            )
        elif now < earliest:
            note = web.Note(msg("Instructions for {day} can be issued from {time}.", day=self.day, time=earliest))
        else:
            note = None
        tables = (self._merit_order(view, way, may_take=is_dispatcher and note is None) for way in Direction)
        yield web.Live(
            note,
            *_refusals(self.actor),
            _tiles(view),
            price_rule_note(self.day),
            open_instructions(self.actor),
            _advice(view),
            web.Row(*tables),
            _chart(view),
            Timeline(self.actor, self.day, unit__zone__code=zone),
        )

    def _merit_order(self, view: Desk, direction: Direction, *, may_take: bool) -> web.Block:
        def take(entry: MeritEntry) -> web.Link | None:
            address = web.url(
                "balancing:take",
                day=view.day,
                hour=view.hour,
                zone=view.zone,
                unit=entry.unit,
                direction=direction,
                level=entry.level,
                seen=entry.unit_taken_mw,
            )
            return web.Link(msg("Instruct"), address) if entry.free_mw else None

        return web.Table(
            msg("Up (YAL), cheapest first") if direction is Direction.UP else msg("Down (YAT), dearest first"),
            view.merit_order(direction),
            [
                web.Column("unit", msg("Unit"), search=True),
                web.Column("level", msg("Level")),
                web.Column("price_kurus", msg("Price"), "price"),
                web.Column("mw", "MW", "number"),
                web.Column("free_mw", msg("Free MW"), "number"),
                web.Column("cumulative_mw", msg("Sum MW"), "number"),
                *([web.Column(take, "")] if may_take else []),
            ],
            empty=msg("Nothing is offered."),
            page_size=10,
            name=f"merit-{direction}",
        )


def _advice(view: Desk) -> web.Block | None:
    if view.up.is_instructed and view.down.is_instructed:
        return web.Note(
            msg(
                "Instructions run in both directions. End an opposite one before issuing more, if it is safe (TAG 3.1)."
            ),
            "warn",
        )
    return None
