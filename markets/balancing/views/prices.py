"""The published direction, net volume and SMP."""

from datetime import date

from markets.balancing.models.instructions import SystemPrice
from markets.balancing.queries.published import congestion_volumes, day_prices
from markets.balancing.rules.kinds import Direction, PriceRule, SystemDirection
from markets.balancing.rules.parameters.pricing import PRICE_RULE, TAG_0_MINUTES
from markets.balancing.rules.pricing import shown_wh
from markets.prices import prices_on
from mms.core import calendar, rulebook, web
from mms.core.actors import USER_ROLES
from mms.core.quantities import WH_PER_KWH
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM, Mechanism
from mms.core.text import msg
from mms.core.web.display import Label, Tone
from registration.queries import register
from registration.rules.kinds import DEFAULT_ZONE

TONES: dict[str, Tone] = {
    SystemDirection.DEFICIT: "warn",
    SystemDirection.SURPLUS: "info",
    SystemDirection.BALANCED: "muted",
}


def choose_zone(page: web.Page) -> str:
    codes = [zone.code for zone in register.zones()] or [DEFAULT_ZONE]
    return page.choose("zone", msg("Zone"), [(code, code) for code in codes]) if len(codes) > 1 else codes[0]


def day_ahead_label(day: date) -> Label:
    return "SGÖF" if rulebook.on(day)[DAY_AHEAD_MECHANISM] is Mechanism.PLANNING else msg("MCP (PTF)")


def price_rule_note(day: date) -> web.Block | None:
    rules = rulebook.on(day)
    if rules[PRICE_RULE] is not PriceRule.TAG_0:
        return None
    text = msg(
        "On this day the direction, net volume and SMP follow only from offers accepted with tag 0 for more than "
        "{minutes} minutes of the hour without a break (DUY 74, 101, 109).",
        minutes=rules[TAG_0_MINUTES],
    )
    return web.Note(text, "muted")


def _hourly(day: date, values: dict[int, int]) -> list[int | None]:
    return [values.get(hour) for hour in range(calendar.hours_in_day(day))]


def price_chart(title: Label, rows: list[SystemPrice], *, day: date, zone: str) -> web.Block:
    series = [
        web.Series(day_ahead_label(day), prices_on(zone_id=register.zone(zone).pk, day=day) or [], "step", places=2),
        web.Series(msg("SMP (SMF)"), _hourly(day, {row.hour: row.smp_kurus for row in rows}), "step", places=2),
    ]
    return web.Chart(title, series, labels=web.hour_labels(day), unit="TL/MWh")


def _volume_chart(rows: list[SystemPrice], day: date) -> web.Block:
    net_kwh = _hourly(day, {row.hour: shown_wh(row.net_mw_minutes) // WH_PER_KWH for row in rows})
    series = [web.Series(msg("Up less down"), net_kwh, "bar", places=3)]
    return web.Chart(msg("Net instruction volume"), series, labels=web.hour_labels(day), unit="MWh")


class Prices(web.Page):
    roles = USER_ROLES
    title = msg("System marginal price (SMF)")
    picker = "day"

    def blocks(self) -> web.Blocks:
        zone = choose_zone(self)
        rows = day_prices(day=self.day, zone=zone)
        table = web.Table(
            msg("Published hours"),
            rows,
            [
                web.Column(lambda row: calendar.hour_label(row.day, row.hour), msg("Hour")),
                web.Column("direction", msg("System direction"), choices=SystemDirection, tones=TONES),
                web.Column(lambda row: shown_wh(row.net_mw_minutes), msg("Net instruction volume"), "energy"),
                web.Column("mcp_kurus", day_ahead_label(self.day), "price"),
                web.Column("smp_kurus", msg("SMP (SMF)"), "price"),
                web.Column("published_at", msg("Published")),
                web.Column("version", msg("Version")),
            ],
            empty=msg("No hour of this day is published yet. Each is within two hours of its end (DUY 68)."),
        )
        congestion = web.Table(
            msg("Tag-1 volumes, for removing congestions"),
            congestion_volumes(day=self.day, zone=zone),
            [
                web.Column(lambda row: calendar.hour_label(row.day, row.hour), msg("Hour")),
                web.Column(lambda row: shown_wh(row.congestion_up_mw_minutes), Direction.UP.label, "energy"),
                web.Column(lambda row: shown_wh(row.congestion_down_mw_minutes), Direction.DOWN.label, "energy"),
                web.Column("congestion_public_at", msg("Published")),
            ],
            empty=msg("Each hour is published at the end of the fourth hour after it (TAG 3.2.2)."),
        )
        charts = web.Row(price_chart(msg("Prices"), rows, day=self.day, zone=zone), _volume_chart(rows, self.day))
        yield price_rule_note(self.day)
        yield web.Live(charts, table, congestion, seconds=30)
