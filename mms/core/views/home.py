"""The home page, and what keeps the frame up to date."""

from datetime import timedelta

from mms.core import clock, notices, rulebook, timetable, web
from mms.core.actors import ACCOUNT_ROLES, USER_ROLES
from mms.core.text import msg
from mms.core.web import frame, navigation

_DUE_AHEAD = timedelta(days=35)
_DUE_SHOWN = 7
_NOTICES_SHOWN = 4


class Home(web.Page):
    roles = ACCOUNT_ROLES
    title = msg("Home")

    def blocks(self) -> web.Blocks:
        role, today = self.actor.role, rulebook.on(clock.today())
        due = timetable.next_steps(role, until=clock.now() + _DUE_AHEAD)[:_DUE_SHOWN]
        due_next = [(step, frame.slot_label(step.event.cadence, step.slot), web.Countdown(step.due_at)) for step in due]
        waiting = {
            "tasks": navigation.tasks(self.actor, today),
            "notices": notices.inbox(actor=self.actor)[:_NOTICES_SHOWN],
        }
        yield web.Row(
            web.Partial("core/home/waiting.html", waiting),
            web.Partial("core/home/due.html", {"due": due_next, "has_timetable": role in USER_ROLES}),
        )
        narrow: list[web.Block] = []
        for panel in navigation.panels(role, today):
            if (block := panel.build(self.actor)) is None:
                continue
            if panel.wide or isinstance(block, web.Tiles):
                yield block
            else:
                narrow.append(block)
        yield from (web.Row(*narrow[index : index + 2]) for index in range(0, len(narrow), 2))


class Status(web.Page):
    """The frame's clock, gates and unread count, which an open page asks for again and again."""

    roles = ACCOUNT_ROLES
    before_second_factor = True
    template = "core/frame/status.html"
