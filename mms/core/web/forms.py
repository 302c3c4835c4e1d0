"""Blocks that call an operation: a form, and a single button."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias
from zlib import crc32

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse, HttpResponseRedirect

from mms.core.errors import Problem, Refusal
from mms.core.text import Message, msg
from mms.core.web.block import Block, Scene, name_from
from mms.core.web.display import Label, Tone

Fields: TypeAlias = Mapping[str, forms.Field]
Then: TypeAlias = str | Callable[[Any], str]
Done: TypeAlias = Label | Callable[[Any], Label]

MAX_PROBLEMS_SHOWN = 50


def button_name(label: Label) -> str:
    """“Accept A” and “Accept B” are different buttons, even if one has taken the other's place."""
    gaps = f"-{crc32(str(label).encode())}" if isinstance(label, Message) and label.values else ""
    return name_from(label, "action") + gaps


def succeed(scene: Scene, result: object, done: Done, then: Then) -> HttpResponse:
    """Say that it is done, and move on. An operation's own message, or its own response, takes precedence."""
    if isinstance(result, HttpResponse):
        return result
    said = done(result) if callable(done) else done or (result if isinstance(result, Message) else msg("Done."))
    messages.success(scene.request, str(said))
    return HttpResponseRedirect((then(result) if callable(then) else then) or scene.url())


def press(scene: Scene, run: Callable[[], object], done: Done, then: Then) -> HttpResponse:
    """What a button does. It has nothing typed to keep, so a refusal is said above the page."""
    try:
        with transaction.atomic():
            result = run()
    except Refusal as refusal:
        for problem in refusal.problems[:10]:
            messages.error(scene.request, str(problem))
        return HttpResponseRedirect(scene.url())
    return succeed(scene, result, done, then)


def too_late(scene: Scene) -> HttpResponse:
    """The answer to a button that the page no longer has."""
    messages.error(scene.request, str(msg("Nothing was done: since this page was opened, that is no longer possible.")))
    return HttpResponseRedirect(scene.url())


class WithFields(Block):
    """A block with form fields, which keeps what was typed and shows each problem at its field."""

    def __init__(self, fields: Fields | None, initial: Mapping[str, object] | None) -> None:
        self._fields, self._initial = dict(fields or {}), dict(initial or {})
        self._bound: forms.Form | None = None
        self.problems: list[Problem] = []

    @property
    def takes_posts(self) -> bool:
        return True

    def form(self, scene: Scene | None = None) -> forms.Form:
        data, files = (scene.request.POST, scene.request.FILES) if scene else (None, None)
        form = forms.Form(data, files, f"{self.name}-%s", initial=self._initial, use_required_attribute=False)
        form.fields = dict(self._fields)
        return form

    def read_fields(self, scene: Scene) -> dict[str, Any] | None:
        """The fields' values, or None if any is wrong."""
        self._bound = self.form(scene)
        return self._bound.cleaned_data if self._bound.is_valid() else None

    def report(self, problems: Iterable[Problem]) -> None:
        for problem in problems:
            name = str(problem.place.get("field"))
            if self._bound and name in self._fields and "row" not in problem.place:
                self._bound.add_error(name, str(problem))
            else:
                self.problems.append(problem)

    def context(self, scene: Scene) -> Mapping[str, object]:
        return {
            "form": self._bound or self.form(),
            "problems": self.problems[:MAX_PROBLEMS_SHOWN],
            "more_problems": max(len(self.problems) - MAX_PROBLEMS_SHOWN, 0),
            "refused": bool(self.problems or (self._bound and self._bound.errors)),
        }


class Form(WithFields):
    """`submit` gets each field's value as a keyword. A `folded` form shows only its title until it is opened."""

    template = "core/blocks/form.html"

    def __init__(
        self,
        title: Label,
        fields: Fields,
        submit: Callable[..., object],
        *,
        button: Label = "",
        done: Done = "",
        then: Then = "",
        initial: Mapping[str, object] | None = None,
        help: Label = "",
        confirm: Label = "",
        folded: bool = False,
        name: str = "",
    ) -> None:
        super().__init__(fields, initial)
        self.title, self.name = title, name or name_from(title, "form")
        self.button, self.help, self.confirm, self.folded = button or msg("Save"), help, confirm, folded
        self._submit, self._done, self._then = submit, done, then

    def post(self, scene: Scene) -> HttpResponse | None:
        if (values := self.read_fields(scene)) is None:
            return None
        try:
            with transaction.atomic():
                result = self._submit(**values)
        except Refusal as refusal:
            self.report(refusal.problems)
            return None
        return succeed(scene, result, self._done, self._then)


class Action(Block):
    template = "core/blocks/action.html"

    def __init__(
        self,
        label: Label,
        submit: Callable[[], object],
        *,
        confirm: Label = "",
        done: Done = "",
        then: Then = "",
        tone: Tone = "",
        name: str = "",
    ) -> None:
        self.title, self.confirm, self.tone = label, confirm, tone
        self.name = name or button_name(label)
        self._submit, self._done, self._then = submit, done, then

    @property
    def takes_posts(self) -> bool:
        return True

    def post(self, scene: Scene) -> HttpResponse:
        return press(scene, self._submit, self._done, self._then)
