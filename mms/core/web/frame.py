"""What surrounds every page: the menu, the market clock, the gates and the unread notices."""

from datetime import date, datetime, timedelta
from functools import cached_property
from html import escape

from django.http import HttpRequest
from django.utils.safestring import SafeString

from mms.core import calendar, clock, notices, rulebook, text, timetable
from mms.core.text import Message
from mms.core.timetable import Cadence, Occurrence, Slot
from mms.core.web import access, navigation
from mms.core.web.block import Block
from mms.core.web.display import Link, month_name

GATES_AHEAD = timedelta(hours=30)
_MOST_UNREAD = 100  # Shown as 99+.


def slot_label(cadence: Cadence, slot: Slot) -> str:
    """The delivery hour, day or month that an occurrence is about."""
    if cadence is Cadence.MONTHLY:
        return month_name(slot.day)
    return text.show(slot.day) + (f" {calendar.hour_label(*slot)}" if cadence is Cadence.HOURLY else "")


def _menu_link(link: Link, *, is_current: bool) -> str:
    marked = ' aria-current="page"' if is_current else ""
    return f'<a href="{escape(link.url)}"{marked}>{escape(str(link.text))}</a>'


class Frame:
    """Each part is read only if the template shows it."""

    def __init__(self, request: HttpRequest) -> None:
        self.request, self.actor = request, access.actor_of(request)

    @cached_property
    def now(self) -> datetime:
        return clock.now()

    def today(self) -> date:
        return calendar.day_of(self.now)

    @cached_property
    def menu(self) -> dict[navigation.Section, list[Link]]:
        return navigation.menu(self.actor.role if self.actor else None, rulebook.on(self.today()))

    def sections(self) -> list[tuple[Message, bool, SafeString]]:
        """Each heading of the menu, whether it is open, and its links, which a template writes five times slower."""
        current = self.current
        return [
            (
                section.value,
                current in links if current else position == 0,
                SafeString("".join(_menu_link(link, is_current=link is current) for link in links)),
            )
            for position, (section, links) in enumerate(self.menu.items())
        ]

    @property
    def current(self) -> Link | None:
        """The menu entry with the longest address that this page lies under."""
        path = self.request.path
        links = [link for links in self.menu.values() for link in links]
        above = [link for link in links if path == link.url or (link.url != "/" and path.startswith(link.url))]
        return max(above, key=lambda link: len(link.url), default=None)

    def gates(self) -> list[tuple[Occurrence, str]]:
        """Each market's next step, so that one market's many steps never hide another's gate."""
        first: dict[str, Occurrence] = {}
        for step in timetable.next_steps(self.actor.role, until=self.now + GATES_AHEAD) if self.actor else []:
            first.setdefault(step.event.name.partition(".")[0], step)
        return [(gate, slot_label(gate.event.cadence, gate.slot)) for gate in first.values()]

    @cached_property
    def unread(self) -> int:
        return notices.unread(actor=self.actor).values("pk")[:_MOST_UNREAD].count() if self.actor else 0

    def strips(self) -> list[Block]:
        return navigation.strips("FRAME_STRIPS", self.request)
