"""The malfunction fallback's page."""

from functools import partial

from markets.balancing.operations import fallback
from markets.balancing.queries.fallback import fallbacks
from markets.balancing.queries.gate import gate
from markets.prices import final_prices
from mms.core import calendar, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.core.web import fields


class FallbackPage(web.Page):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("Malfunction fallback")
    picker = "day"
    default_offset = 1

    def blocks(self) -> web.Blocks:
        day, times, declared = self.day, gate(self.day), fallbacks(self.day)
        has_prices = bool(final_prices(first=day, end=day + calendar.DAY))
        yield web.Tiles(
            web.Tile(msg("Gate closes"), times.closes_at),
            web.Tile(msg("Instructions from"), times.instructions_from),
            web.Tile(
                msg("Day-ahead prices"),
                msg("Final") if has_prices else msg("Not final"),
                tone="good" if has_prices else "warn",
            ),
        )
        yield web.Row(
            web.Form(
                msg("Move the gate"),
                {"closes_at": fields.Instant(msg("New closing time")), "reason": fields.Text(msg("Reason"), lines=2)},
                partial(fallback.move_gate, actor=self.actor, day=day),
                help=msg("A closed gate opens again. Everybody is told."),
                button=msg("Move"),
                done=msg("The gate is moved."),
            ),
            web.Form(
                msg("Take a similar day"),
                {"similar_day": fields.Day(msg("Similar day")), "reason": fields.Text(msg("Reason"), lines=2)},
                partial(fallback.take_similar_day, actor=self.actor, day=day),
                initial={"similar_day": day - calendar.DAY},
                help=msg("Units that lack a schedule or offers get that day's. Everybody is told."),
                button=msg("Take"),
                done=msg("The similar day is taken."),
            ),
        )
        yield web.Table(
            msg("Similar days taken"),
            declared,
            [
                web.Column("similar_day", msg("Similar day")),
                web.Column(lambda row: ", ".join(row.units), msg("Units")),
                web.Column("reason", msg("Reason")),
                web.Column("declared_at", msg("Declared")),
                web.Column("ended_at", msg("End")),
            ],
            empty=msg("No similar day was taken for this day."),
        )
        if any(row.ended_at is None for row in declared):
            yield web.Buttons(
                web.Action(msg("Announce the end"), partial(fallback.end_fallback, actor=self.actor, day=day))
            )
