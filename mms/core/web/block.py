"""What all blocks have in common."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.text import slugify

from mms.core.errors import not_found
from mms.core.text import Message, msg
from mms.core.web.display import Label

BLOCK = "_block"
"""The parameter by which a request names the block that it is for."""

_PASSING = (BLOCK, "_format", "copy", "into")


@dataclass(frozen=True)
class Scene:
    """The request that blocks are shown for.

    `pinned` holds what the page chose by default, such as its day. It goes into every address, so that a form
    opened before midnight is still about the same day when it is sent after.
    """

    request: HttpRequest
    pinned: Mapping[str, str] = field(default_factory=dict)

    @property
    def query(self) -> dict[str, str]:
        return {key: str(value) for key, value in self.request.GET.items() if key not in _PASSING} | dict(self.pinned)

    def url(self, changes: Mapping[str, object] | None = None) -> str:
        """This page's address, with some parameters changed. An empty value removes one."""
        query = {key: value for key, value in {**self.query, **(changes or {})}.items() if value not in ("", None)}
        return self.request.path + (f"?{urlencode(query)}" if query else "")


class Block:
    """A part of a page. Its template sees it as `it`. One with a `name` can be asked for, or posted to."""

    template: str
    name = ""
    title: Label = ""

    @property
    def takes_posts(self) -> bool:
        return False

    def children(self) -> Iterable["Block"]:
        return ()

    def context(self, scene: Scene) -> Mapping[str, object]:
        return {}

    def render(self, scene: Scene) -> SafeString:
        return render_to_string(self.template, {"it": self, "scene": scene, **self.context(scene)}, scene.request)

    def get(self, scene: Scene) -> HttpResponse:
        """The answer to a request for this block alone."""
        return HttpResponse(self.render(scene))

    def post(self, scene: Scene) -> HttpResponse | None:
        """The answer to a post, or None to show the page again with this block's problems."""
        raise not_found(msg("This part of the page takes no input."))


Blocks: TypeAlias = Iterable[Block | None]


def present(blocks: Blocks) -> list[Block]:
    return [block for block in blocks if block is not None]


def walk(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block
        yield from walk(block.children())


def name_from(title: Label, kind: str) -> str:
    """A name that stays the same in every language, and from one request to the next."""
    words = slugify(title.template if isinstance(title, Message) else str(title))[:40]
    return f"{words}-{kind}" if words else kind
