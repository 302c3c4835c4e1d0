"""The view behind every page."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property
from http import HTTPStatus
from typing import Any
from zlib import crc32

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.views import View
from django_htmx.http import HttpResponseClientRefresh

from mms.core import calendar, clock, reading, second_factor
from mms.core.actors import Actor, Role
from mms.core.errors import Refusal, not_found
from mms.core.text import msg
from mms.core.web import access, failures, notation
from mms.core.web.block import BLOCK, Block, Blocks, Scene, present, walk
from mms.core.web.display import Code, Label
from mms.core.web.forms import too_late


class Page(View):
    """Checks the role, shows `blocks()`, and hands a post or a fragment's request to the block that it names."""

    roles: Sequence[Role] = ()
    before_second_factor = False
    title: Label = ""
    subtitle: Label | Code = ""
    picker = ""
    default_offset = 0
    template = "core/page.html"
    styles: Sequence[str] = ()
    scripts: Sequence[str] = ()

    def blocks(self) -> Blocks:
        return ()

    def default_date(self) -> date:
        """The picker's day or month when the address names none."""
        if self.picker == "month":
            return calendar.add_months(clock.today(), self.default_offset)
        return clock.today() + self.default_offset * calendar.DAY

    @cached_property
    def actor(self) -> Actor:
        return access.signed_in(self.request)

    @cached_property
    def day(self) -> date:
        typed = self.request.GET.get("day")
        return notation.read_day(typed) if typed else self.default_date()

    @cached_property
    def month(self) -> date:
        typed = self.request.GET.get("month")
        return notation.read_month(typed) if typed else calendar.month_of(self.default_date())

    def choose(self, name: str, label: Label, choices: Iterable[tuple[object, object]]) -> str:
        """Put a drop-down beside the picker, and return what is chosen in it: at first, its first choice."""
        options = {str(value): text for value, text in choices}
        chosen = self.request.GET.get(name) or next(iter(options), "")
        if options and chosen not in options:
            raise not_found(msg("{label}: there is no “{value}” to choose.", label=label, value=chosen[:50]))
        if options:
            self._choices[name] = (label, list(options.items()), chosen)
        return chosen if options else ""

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self._choices: dict[str, tuple[Label, list[tuple[str, object]], str]] = {}
        is_public = self.roles is access.PUBLIC
        if not is_public and access.actor_of(request) is None:
            in_background = "HX-Request" in request.headers
            return HttpResponseClientRefresh() if in_background else redirect_to_login(request.get_full_path())
        if not (is_public or self.before_second_factor) and second_factor.is_missing(self.actor):
            return redirect("core:second-factor")
        try:
            if not is_public:
                self.actor.require(*self.roles)
            with reading.request(request.method):
                response = super().dispatch(request, *args, **kwargs)
        except Refusal as refusal:
            response = failures.answer(request, access.status_of(refusal), refusal.problems)
        add_never_cache_headers(response)
        return response

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        blocks, named = self._build()
        if BLOCK not in request.GET:
            return self.show(blocks)
        if block := named.get(request.GET[BLOCK]):
            return block.get(self._scene())
        if "HX-Request" in request.headers:  # What it showed is over, such as a job that has finished.
            return HttpResponseClientRefresh()
        raise not_found(msg("This page has no such part."))

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        blocks, named = self._build()
        if block := named.get(request.POST.get(BLOCK, "")):
            return block.post(self._scene()) or self.show(blocks, HTTPStatus.BAD_REQUEST)
        if "HX-Request" in request.headers:
            return HttpResponse(status=HTTPStatus.NO_CONTENT)
        return too_late(self._scene())

    def _build(self) -> tuple[list[Block], dict[str, Block]]:
        """The page's blocks, and those with a name by that name, which is made unique."""
        blocks = present(self.blocks())
        with_names = [block for block in walk(blocks) if block.name]
        uses = Counter(block.name for block in with_names)
        named: dict[str, Block] = {}
        for position, block in enumerate(with_names):
            if uses[block.name] > 1:
                # A post must never reach another block than was meant, so its name cannot hang on its position.
                block.name += f"-{crc32(str(block.title).encode()) if block.takes_posts else position}"
            if named.setdefault(block.name, block) is not block:
                raise ImproperlyConfigured(f"Two blocks are called “{block.title}”. Give each its own name=.")
        return blocks, named

    def _scene(self) -> Scene:
        pinned = {name: chosen for name, (_, _, chosen) in self._choices.items()}
        if self.picker:
            pinned[self.picker] = self._picked(0)
        return Scene(self.request, pinned)

    def _picked(self, step: int) -> str:
        if self.picker == "month":
            return f"{calendar.add_months(self.month, step):%Y-%m}"
        return str(self.day + step * calendar.DAY)

    def show(self, blocks: list[Block], status: HTTPStatus = HTTPStatus.OK) -> HttpResponse:
        scene = self._scene()
        context = {
            "page": self,
            "title": self.title,
            "blocks": blocks,
            "scene": scene,
            "choices": self._choices,
            "kept": {key: value for key, value in scene.query.items() if key not in scene.pinned and "." not in key},
        }
        if self.picker:
            earlier, later = (scene.url({self.picker: self._picked(step)}) for step in (-1, 1))
            context["picker"] = {"kind": self.picker, "value": self._picked(0), "earlier": earlier, "later": later}
        return render(self.request, self.template, context, status=status)
