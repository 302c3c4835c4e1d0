"""Blocks that show figures, or arrange other blocks."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from urllib.parse import urlsplit

from mms.core.quantities import Figure, number
from mms.core.web.block import Block, Scene, present
from mms.core.web.display import Countdown, Label, Link, Tone


class _Group(Block):
    def __init__(self, *blocks: Block | None) -> None:
        self.blocks = present(blocks)

    def children(self) -> Iterable[Block]:
        return self.blocks


class Row(_Group):
    """Blocks side by side, or one above the other on a narrow screen."""

    template = "core/blocks/row.html"


class Card(_Group):
    template = "core/blocks/card.html"

    def __init__(self, title: Label, *blocks: Block | None) -> None:
        super().__init__(*blocks)
        self.title = title


class Live(_Group):
    """Blocks that reload by themselves, except while somebody types in them."""

    template = "core/blocks/live.html"

    def __init__(self, *blocks: Block | None, seconds: int = 5, name: str = "live") -> None:
        super().__init__(*blocks)
        self.seconds, self.name = seconds, name


class Buttons(Block):
    template = "core/blocks/buttons.html"

    def __init__(self, *buttons: Link | Block | None) -> None:
        self.buttons = [button for button in buttons if button is not None]

    def children(self) -> Iterable[Block]:
        return [button for button in self.buttons if isinstance(button, Block)]


class Partial(Block):
    """An app's own template. Blocks in its context, alone or in lists, work as they do anywhere."""

    def __init__(self, template: str, context: Mapping[str, object] | None = None) -> None:
        self.template, self._context = template, context or {}

    def children(self) -> Iterable[Block]:
        lists = (value if isinstance(value, list | tuple) else [value] for value in self._context.values())
        return [item for items in lists for item in items if isinstance(item, Block)]

    def context(self, scene: Scene) -> Mapping[str, object]:
        return self._context


@dataclass(frozen=True)
class Tile:
    label: Label
    value: object
    _: KW_ONLY
    note: object = ""
    tone: Tone = ""
    link: str = ""
    countdown: bool = False

    @property
    def shown(self) -> object:
        if isinstance(self.value, Figure):
            return number(self.value.value)
        return Countdown(self.value) if self.countdown and isinstance(self.value, datetime) else self.value

    @property
    def unit(self) -> str:
        return self.value.unit if isinstance(self.value, Figure) else ""

    @property
    def footnote(self) -> object:
        return self.note or (self.value if self.countdown else "")


class Tiles(Block):
    template = "core/blocks/tiles.html"

    def __init__(self, *tiles: Tile | None) -> None:
        self.tiles = [tile for tile in tiles if tile is not None]


class Facts(Block):
    template = "core/blocks/facts.html"

    def __init__(self, title: Label, facts: Iterable[tuple[Label, object]]) -> None:
        self.title, self.facts = title, list(facts)


class Note(Block):
    template = "core/blocks/note.html"

    def __init__(self, text: object, tone: Tone = "info") -> None:
        self.text, self.tone = text, tone


class Tabs(Block):
    template = "core/blocks/tabs.html"

    def __init__(self, *links: Link | None) -> None:
        self.links = [link for link in links if link is not None]

    def context(self, scene: Scene) -> Mapping[str, object]:
        """The current tab is the one on this path whose query fits best, and the first of equals."""
        asked = set(urlsplit(scene.url()).query.split("&"))
        here = [link for link in self.links if urlsplit(link.url).path == scene.request.path]
        return {
            "current": max(here, key=lambda link: len(asked & {*urlsplit(link.url).query.split("&")}), default=None)
        }


class Progress(Block):
    """Without a `total`, it shows that work goes on but not how far it is."""

    template = "core/blocks/progress.html"

    def __init__(self, label: Label, done: int = 0, total: int | None = None, note: object = "") -> None:
        self.title, self.done, self.total, self.note = label, done, total, note
