"""What the pages of schedules and offers share."""

from datetime import date
from typing import TypeVar

from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import changes
from markets.balancing.queries import submissions as reads
from markets.balancing.queries.doubts import doubts
from markets.balancing.queries.gate import gate
from mms.core import calendar, clock, web
from mms.core.text import msg
from registration.models import UnitRegistration

_Submission = TypeVar("_Submission", Schedule, Offer)
SUPERSEDED = msg("This is an earlier version. A later one stands in its place.")


def gate_tile(day: date) -> web.Tile:
    times, now = gate(day), clock.now()
    if now < times.opens_at:
        return web.Tile(msg("Gate opens in"), times.opens_at, countdown=True)
    if now < times.closes_at:
        return web.Tile(msg("Gate closes in"), times.closes_at, countdown=True, tone="good")
    if now < times.instructions_from:
        return web.Tile(msg("Corrections end in"), times.instructions_from, countdown=True, note=msg("Gate closed"))
    confirmed = changes.confirmation(day)
    note = msg("Confirmed at {time}", time=confirmed.confirmed_at) if confirmed else times.closes_at
    return web.Tile(msg("Gate"), msg("Closed"), note=note, tone="muted")


def version_tile(row: Schedule | Offer | None) -> web.Tile:
    if row is None:
        return web.Tile(msg("Version"), msg("None yet"), tone="warn")
    return web.Tile(
        msg("Version"), row.version, note=msg("{name}, {time}", name=row.submitted_by, time=row.submitted_at)
    )


class GatePage(web.Page):
    """Opens on tomorrow once its gate has opened. Until then tomorrow is empty, so it opens on today."""

    roles = reads.READERS
    picker = "day"

    def default_date(self) -> date:
        tomorrow = clock.today() + calendar.DAY
        return tomorrow if clock.now() >= gate(tomorrow).opens_at else clock.today()


class UnitPage(GatePage):
    """One unit's day. Operators read it; the owner's traders write it while the gate is open."""

    def choose_unit(self, *, balancing_only: bool) -> UnitRegistration | None:
        rows = reads.scheduled_units(actor=self.actor, day=self.day)
        codes = (rows.filter(is_balancing=True) if balancing_only else rows).values_list("unit__code", "unit__code")
        return rows.filter(unit__code=self.choose("unit", msg("Unit"), codes)).first()

    def standing(self, model: type[_Submission], unit: str, day: date) -> _Submission | None:
        return reads.versions(model, actor=self.actor, unit=unit, day=day).first()

    def shown(self, model: type[_Submission], unit: str) -> tuple[_Submission | None, bool]:
        """The version to show, which is the one that stands unless another is asked for, and whether it is."""
        rows = reads.versions(model, actor=self.actor, unit=unit, day=self.day)
        numbers = {str(number): number for number in rows.values_list("version", flat=True)}
        asked = numbers.get(self.request.GET.get("version", ""))
        if asked is None or asked == max(numbers.values()):
            return rows.first(), True
        return rows.get(version=asked), False

    def is_open(self, unit: str) -> bool:
        times, now = gate(self.day), clock.now()
        is_checking = times.closes_at <= now < times.instructions_from
        return times.is_open(now) or (is_checking and unit in changes.reopened_units(self.day))

    def notes(self, unit: str) -> list[web.Block]:
        found = (doubt for doubt in doubts(actor=self.actor, day=self.day, unit=unit) if not doubt.is_missing)
        notes: list[web.Block] = [web.Note(doubt.why, "warn") for doubt in found]
        is_in_force = self.day >= clock.today() and clock.now() >= gate(self.day).instructions_from
        if is_in_force and reads.is_trader(self.actor):
            text = msg("The gate has closed. To change the capacity or offer volumes, ask the system operator.")
            notes.append(web.Note(web.Link(text, web.url("balancing:changes", day=self.day)), "muted"))
        return notes

    def history(self, model: type[_Submission], page: str, unit: str, **query: object) -> web.Block:
        def link(row: _Submission) -> str:
            return web.url(page, day=self.day, unit=unit, version=row.version, **query)

        return web.Table(
            msg("Versions"),
            reads.versions(model, actor=self.actor, unit=unit, day=self.day),
            [
                web.Column("version", msg("Version"), link=link),
                web.Column("submitted_at", msg("Submitted")),
                web.Column("submitted_by", msg("By")),
            ],
            empty=msg("Nothing has been submitted for this day."),
            page_size=5,
        )
