"""Finds the texts that `msg` marks, in the source and in the templates, and holds the catalogues to them."""

import ast
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from string import Formatter
from typing import cast

import polib
from django.template import Engine

from mms.core import catalogues, text
from mms.core.templatetags.mms import Msg

_PACKAGES = ("mms", "registration", "markets", "settlement")


class NotLiteral(Exception):
    """`msg` was given something that only the running program knows, which nobody can translate."""


@dataclass(frozen=True)
class Catalogue:
    """A file of translations, and the English templates that belong in it, in the source's order."""

    file: Path
    templates: list[str]

    def faults(self) -> Iterator[str]:
        entries = self._entries()
        for template in self.templates:
            entry = entries.pop(template, None)
            if entry is None or not entry.translated():
                yield f"no translation of “{template}”"
            elif _gaps(entry.msgstr) != _gaps(template):
                yield f"the gaps of “{entry.msgstr}” are not those of “{template}”"
        yield from (f"nothing says “{template}” any more" for template in entries)

    def update(self) -> None:
        """Give each new text an empty entry, and drop the entries of those that are gone."""
        entries, updated = self._entries(), polib.POFile(wrapwidth=0)
        updated.metadata = {"Language": self.file.stem, "Content-Type": "text/plain; charset=UTF-8"}
        updated.extend(entries.get(template) or polib.POEntry(msgid=template) for template in self.templates)
        self.file.parent.mkdir(exist_ok=True)
        updated.save(str(self.file))

    def _entries(self) -> dict[str, polib.POEntry]:
        return {entry.msgid: entry for entry in polib.pofile(str(self.file))} if self.file.is_file() else {}


def all_catalogues() -> list[Catalogue]:
    found = defaultdict[Path, dict[str, None]](dict)
    for message in (*_in_source(), *_in_templates()):
        found[catalogues.folder_of(message.module)][message.template] = None
    return [
        Catalogue(folder / f"{language}.po", list(templates))
        for folder, templates in sorted(found.items())
        for language in text.LANGUAGES[1:]
    ]


def in_module(source: str, module: str) -> list[text.Message]:
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call) and _is_msg(node.func)]
    messages = []
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        match call.args:
            case [ast.Constant(str(template))]:
                messages.append(text.Message(template, module=module))
            case _:
                raise NotLiteral(f"{module}, line {call.lineno}: `msg` takes a literal text.")
    return messages


def _is_msg(function: ast.expr) -> bool:
    return getattr(function, "id", None) == "msg" or getattr(function, "attr", None) == "msg"


def _in_source() -> Iterator[text.Message]:
    for package in _PACKAGES:
        for file in sorted((catalogues.ROOT / package).rglob("*.py")):
            if "msg(" in (source := file.read_text(encoding="utf-8")):
                yield from in_module(source, ".".join(file.relative_to(catalogues.ROOT).with_suffix("").parts))


def _in_templates() -> Iterator[text.Message]:
    folder = Path(Engine.get_default().dirs[0])
    for file in sorted(folder.rglob("*.html")):
        nodes = Engine.get_default().get_template(file.relative_to(folder).as_posix()).nodelist
        yield from (cast(Msg, node).message for node in nodes.get_nodes_by_type(Msg))


def _gaps(template: str) -> set[tuple[str, str | None]] | None:
    """None where its braces do not match."""
    try:
        return {(name, form) for _, name, form, _ in Formatter().parse(template) if name is not None}
    except ValueError:
        return None
