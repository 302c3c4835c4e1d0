"""The translations. Each app has its own, in `locale/<language>.po`, since one English word may be two in the trade.

They are read as they are, when an app's text is first shown, so nothing has to be compiled and gettext is not needed.
"""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[2]
_CORE = ROOT / "mms" / "core" / "locale"


@cache
def folder_of(module: str) -> Path:
    """The `locale` folder of the nearest package around a module that has one, or else the core's."""
    path = Path(*module.split("."))
    folders = (ROOT / package / "locale" for package in (path, *path.parents[:-1]))
    return next((folder for folder in folders if folder.is_dir()), _CORE)


def translate(template: str, *, module: str, language: str) -> str:
    """The wording of a module's text. One that has no translation stays English."""
    return _wordings(folder_of(module), language).get(template, template)


@cache
def _wordings(folder: Path, language: str) -> Mapping[str, str]:
    file = folder / f"{language}.po"
    entries = polib.pofile(str(file), encoding="utf-8").translated_entries() if file.is_file() else []
    return {entry.msgid: entry.msgstr for entry in entries}
