"""Finds what the installed apps declare, so that the core need import none of them."""

from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from django.conf import settings


def rooms(room: str, app: str | None = None) -> list[ModuleType]:
    """The module of this name, such as `jobs`, in each app that has one. A package comes with its modules."""
    modules = []
    for path in [f"{each}.{room}" for each in ([app] if app else settings.MARKET_APPS)]:
        try:
            module = import_module(path)
        except ModuleNotFoundError as error:
            if f"{path}.".startswith(f"{error.name}."):
                continue
            raise
        parts = iter_modules(getattr(module, "__path__", ()), f"{path}.")
        modules += [module, *(import_module(part.name) for part in parts)]
    return modules


def declared(room: str, name: str, app: str | None = None) -> list[Any]:
    """All apps' lists of this name, or one app's, joined: `declared("jobs", "EVENTS")`."""
    return [item for module in rooms(room, app) for item in getattr(module, name, ())]
