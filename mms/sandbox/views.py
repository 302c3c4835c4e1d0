"""The sandbox's shortcuts: signing in with one click, moving the clock, and telling the bank who pays."""

from datetime import datetime
from functools import partial
from typing import Any

from django.contrib import auth
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRefresh

from mms.core import audit, calendar, clock, timetable, web
from mms.core.actors import ACCOUNT_ROLES
from mms.core.errors import not_found
from mms.core.text import msg
from mms.core.web import Column, fields
from mms.sandbox import bank, operations, queries
from mms.sandbox.models import Habit


class SignInAs(web.Page):
    roles = web.PUBLIC
    http_method_names = ["post"]

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        name = request.POST.get("username", "")
        user = next((user for user in queries.users() if user.username == name), None)
        if user is None:
            raise not_found(msg("There is no user {username}.", username=name[:150]))
        auth.login(request, user, backend="django.contrib.auth.backends.ModelBackend")
        audit.record(user.actor, "account.sign_in", name)
        return HttpResponseRedirect(web.url("core:home"))


class Clock(web.Page):
    roles, title = ACCOUNT_ROLES, msg("Sandbox clock")
    subtitle = msg("Every step on the way runs at its own time, and the invented companies go on trading.")

    def blocks(self) -> web.Blocks:
        now, move = clock.now(), partial(operations.move_clock, actor=self.actor)
        yield web.Form(
            msg("Move the clock on"),
            {"to": fields.Instant(msg("To"), initial=now + calendar.DAY)},
            submit=move,
            button=msg("Move"),
        )
        steps = [step for step in timetable.upcoming(until=now + 35 * calendar.DAY) if step.event.concerns]
        firsts = {step.event.name: step for step in reversed(steps)}
        yield web.Table(
            msg("Or go to the next…"),
            [
                {"name": name, "step": step.event.title, "due_at": step.due_at}
                for name, step in sorted(firsts.items(), key=lambda pair: pair[1].due_at)
            ],
            [Column("step", msg("Step")), Column("due_at", msg("Due"))],
            actions=[web.RowAction(msg("Go there"), lambda row: move(to=row["due_at"]))],
            key="name",
        )


class Bank(web.Page):
    roles, title = queries.BANK_USERS, msg("Sandbox bank")
    subtitle = msg("At 14:00 on working days it pays what is due that day. Make a company late to rehearse a default.")

    def blocks(self) -> web.Blocks:
        companies = queries.companies(actor=self.actor)
        yield web.Form(
            msg("Change how a company pays"),
            {
                "participant": fields.Choice(msg("Participant"), [(x.code, f"{x.code} · {x.name}") for x in companies]),
                "habit": fields.Choice(msg("Habit"), Habit),
                "days_late": fields.Whole(msg("If late, by how many working days"), initial=1),
            },
            submit=partial(bank.set_habit, actor=self.actor),
            button=msg("Save"),
            done=msg("Saved."),
        )
        yield web.Table(
            msg("Companies"),
            companies,
            [
                Column("code", msg("Participant")),
                Column("name", msg("Name")),
                Column("habit", msg("Habit"), choices=Habit, tones={"on_time": "good", "late": "warn", "never": "bad"}),
                Column(lambda row: row.days_late or None, msg("Working days late"), "number"),
            ],
        )


class ClockStrip(web.Page):
    """The strip's buttons post here, and it asks here until the clock has arrived."""

    roles = ACCOUNT_ROLES

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "HX-Request" not in request.headers:
            return HttpResponseRedirect(web.url("sandbox:clock"))
        return self._progress() if queries.clock_target() else HttpResponseClientRefresh()

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        operations.move_clock(actor=self.actor, to=_target(request.POST.get("by", "")))
        return self._progress()

    def _progress(self) -> HttpResponse:
        return render(self.request, "sandbox/moving.html", {"now": clock.now(), "target": queries.clock_target()})


def _target(by: str) -> datetime:
    if by == "step" and (step := queries.next_step()):
        return step.due_at
    return clock.now() + (calendar.DAY if by == "day" else calendar.HOUR)
