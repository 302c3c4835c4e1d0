"""Pages that follow the book. `screen.js` asks twice a second, and names the state that it has seen."""

from collections.abc import Iterable
from functools import cached_property
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase

from markets.intraday import watching
from markets.intraday.queries import board, freshness
from markets.intraday.rules.contracts import Contract
from mms.core import web
from mms.core.web.block import Block, Scene, present, walk

SEEN = "Screen-Stamp"


class Part(Block):
    """Blocks that are replaced when the market changes. What stands outside them, such as a ticket, is left alone."""

    template = "intraday/part.html"

    def __init__(self, key: str, *blocks: Block | None) -> None:
        self.key, self.blocks = key, present(blocks)

    def children(self) -> Iterable[Block]:
        return self.blocks


class LivePage(web.Page):
    """Answers the script with 204 if nothing has changed, and otherwise with all of its parts at once."""

    roles = board.VIEWERS
    template = "intraday/live.html"
    styles = ("intraday/screen.css",)
    scripts = ("intraday/screen.js",)

    stamp = ""

    @cached_property
    def contract(self) -> Contract:
        return Contract(self.day, 0)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        watching.note(self.contract)
        # Read before the blocks, so that a change in between is fetched again and never missed.
        self.stamp = freshness.stamp(actor=self.actor, day=self.contract.day)
        if request.headers.get(SEEN) == self.stamp:
            return HttpResponse(status=HTTPStatus.NO_CONTENT)
        return super().get(request, *args, **kwargs)

    def show(self, blocks: list[Block], status: HTTPStatus = HTTPStatus.OK) -> HttpResponse:
        if SEEN not in self.request.headers:
            return super().show(blocks, status)
        scene = Scene(self.request, {"day": str(self.day)} if self.picker else {})
        parts = (block.render(scene) for block in walk(blocks) if isinstance(block, Part))
        return HttpResponse("".join(parts), status=status, headers={SEEN: self.stamp})
