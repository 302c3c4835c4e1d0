"""Trade limits between zones, and the limits on a participant's orders."""

from dataclasses import asdict
from datetime import date
from itertools import permutations

from markets.dayahead import imports, operations
from markets.dayahead.queries import limits, orders, progress, zones
from markets.dayahead.rules.auction import TradeLimit
from markets.dayahead.rules.kinds import LimitSetter
from markets.dayahead.rules.own_limits import Limits
from mms.core import clock, rulebook, web
from mms.core.actors import OPERATORS, USER_ROLES, Duty, Role
from mms.core.text import msg
from mms.core.web import fields
from mms.core.web.grid import GridValues
from registration.models import Participant
from registration.queries import register

_ENTERED = [web.Column("entered_at", msg("Entered")), web.Column("entered_by", msg("By"))]


def participant_choices() -> list[tuple[str, str]]:
    return [
        (code, f"{code} · {name}") for code, name in Participant.objects.order_by("code").values_list("code", "name")
    ]


class TradeLimits(web.Page):
    roles = USER_ROLES
    title = msg("Trade limits between zones")
    picker = "day"
    default_offset = 1

    def blocks(self) -> web.Blocks:
        pairs = permutations([zone.code for zone in register.zones()], 2)
        self._directions = {f"line{index}": pair for index, pair in enumerate(pairs)}
        if not self._directions:
            yield web.Note(msg("The market has one trade zone, so there are no trade limits (DUY 50(1)(a))."))
            return
        rules, now, role = rulebook.on(self.day), clock.now(), self.actor.role
        due, closes_at = zones.limits_due(rules), progress.gate(rules).closes_at
        can_enter = role in OPERATORS and (
            self.request.method == "POST" or now < (due if role is Role.SYSTEM_OPERATOR else closes_at)
        )
        yield web.Tiles(
            web.Tile(msg("The system operator's deadline"), due, countdown=now < due),
            web.Tile(
                msg("Directions with limits"),
                len(zones.limits_in_force(self.day)),
                note=msg("of {count}", count=len(self._directions)),
            ),
        )
        yield web.Grid(
            msg("Limits in lots"),
            web.hour_rows(self.day),
            [
                web.GridColumn(key, f"{start} → {end}", place={"from": start, "to": end})
                for key, (start, end) in self._directions.items()
            ],
            values=self._values(self.day),
            copy=self._values,
            submit=self._save,
            readonly=not can_enter,
            done=msg("The trade limits are in force, and have been announced."),
            help=msg("The most that may flow in each direction and hour (DUY 52). Where a cell is empty, nothing may."),
        )
        if can_enter:
            yield web.Upload(imports.TRADE_LIMITS, given={"day": self.day})
        columns = [
            web.Column("from_zone.code", msg("From zone")),
            web.Column("to_zone.code", msg("To zone")),
            web.Column("version", msg("Version")),
            web.Column(lambda row: min(row.lots), msg("Lowest, lots"), "number"),
            web.Column(lambda row: max(row.lots), msg("Highest, lots"), "number"),
            *_ENTERED,
        ]
        yield web.Table(msg("Versions"), zones.limit_history(self.day), columns, empty=msg("Nothing entered yet."))

    def _values(self, day: date) -> list[dict[str, int]]:
        held = {(row.from_zone.code, row.to_zone.code): row.lots for row in zones.limits_in_force(day)}
        series = {key: held[pair] for key, pair in self._directions.items() if pair in held}
        return [dict(zip(series, lots, strict=True)) for lots in zip(*series.values(), strict=True)]

    def _save(self, values: GridValues) -> None:
        held = {key for row in self._values(self.day) for key in row}
        given = [
            TradeLimit(start, end, hour, row[key] or 0)
            for key, (start, end) in self._directions.items()
            if key in held or any(row[key] is not None for row in values)
            for hour, row in enumerate(values)
        ]
        operations.set_trade_limits(actor=self.actor, day=self.day, limits=given)


class OrderLimits(web.Page):
    roles = orders.READERS
    title = msg("Limits on day-ahead orders")

    def blocks(self) -> web.Blocks:
        held, is_operator = limits.in_force(actor=self.actor), self.actor.role is Role.MARKET_OPERATOR
        code = self.choose("participant", msg("Participant"), participant_choices()) if is_operator else None
        columns = [
            *([web.Column("participant.code", msg("Participant"), search=True)] if is_operator else []),
            web.Column("set_by", msg("Set by"), choices=LimitSetter),
            web.Column("max_buy_lots", msg("Most lots bought"), "number"),
            web.Column("max_sell_lots", msg("Most lots sold"), "number"),
            web.Column("max_buy_price_kurus", msg("Highest buying price"), "price"),
            web.Column("min_sell_price_kurus", msg("Lowest selling price"), "price"),
            *_ENTERED,
        ]
        yield web.Note(
            msg(
                "A submission that breaks the participant's own limits, or the market operator's, is refused "
                "(DUY 57(4)(b)). Orders that are already in force stay so."
            )
        )
        yield web.Table(msg("Limits in force"), held, columns, empty=msg("No limits are set."))
        if code or Duty.ADMINISTER in self.actor.duties:
            own = held.filter(set_by=self.actor.role.value)
            current = (own.filter(participant__code=code) if code else own).first()
            yield self._form(code, current.limits if current else Limits())
        yield web.Table(msg("History"), limits.history(actor=self.actor), columns, empty=msg("Nothing entered yet."))

    def _form(self, code: str | None, current: Limits) -> web.Form:
        total = msg("In one hour, if all orders in all zones were accepted.")
        return web.Form(
            msg("The market operator's limits for {code}", code=code) if code else msg("Your own limits"),
            {
                "max_buy_lots": fields.Whole(msg("Most lots bought"), required=False, help=total),
                "max_sell_lots": fields.Whole(msg("Most lots sold"), required=False, help=total),
                "max_buy_price_kurus": fields.Price(msg("Highest buying price"), required=False),
                "min_sell_price_kurus": fields.Price(msg("Lowest selling price"), required=False),
            },
            lambda **values: operations.set_order_limits(actor=self.actor, participant=code, limits=Limits(**values)),
            initial=asdict(current),
            help=msg("An empty field means no limit."),
            done=msg("The limits hold from now on."),
            name="limits",
        )
