"""The position's page."""

from markets.position import queries
from mms.core import calendar, web
from mms.core.actors import Role
from mms.core.quantities import WH_PER_KWH, divide, energy
from mms.core.text import msg
from mms.core.web import Column
from registration.views.choosing import choose_zone

_PARTS = {
    "contracts_wh": msg("Contracts"),
    "day_ahead_wh": msg("Day-ahead"),
    "intraday_wh": msg("Intraday"),
    "balancing_wh": msg("Balancing"),
    "schedule_wh": msg("Schedule (KGÜP)"),
    "instructed_wh": msg("Instructed"),
}


class Position(web.Page):
    roles, title, picker = (Role.PARTICIPANT,), msg("My position"), "day"
    subtitle = msg("Purchases and generation are positive; sales and consumption are negative.")

    def blocks(self) -> web.Blocks:
        hours = queries.position(actor=self.actor, day=self.day, zone=choose_zone(self).code)
        nets = {"net_wh": msg("Net")}
        if hours[0].group_net_wh is not None:
            nets["group_net_wh"] = msg("Group's net")
        yield web.Tiles(
            web.Tile(msg("Surplus, over the day"), energy(sum(max(row.net_wh, 0) for row in hours))),
            web.Tile(msg("Deficit, over the day"), energy(sum(max(-row.net_wh, 0) for row in hours))),
            web.Tile(msg("Hours not in balance"), sum(1 for row in hours if row.net_wh)),
        )
        series = [
            web.Series(label, kwh, "step" if name in nets else "bar", places=3)
            for name, label in (_PARTS | nets).items()
            if any(kwh := [divide(getattr(row, name), WH_PER_KWH) for row in hours]) or name in nets
        ]
        yield web.Chart(msg("Position by hour"), series, labels=web.hour_labels(self.day), unit="MWh")
        yield web.Note(
            msg(
                "The net is your imbalance, before losses, if your units follow their schedules and instructions. "
                "Consumption without a schedule is not in it, so a supplier's net is what it has bought for its "
                "customers."
            )
        )
        columns = [Column(name, label, "energy", total=True) for name, label in (nets | _PARTS).items()]
        hour = Column(lambda row: calendar.hour_label(self.day, row.hour), msg("Hour"))
        yield web.Table(msg("Hours"), hours, [hour, *columns])
