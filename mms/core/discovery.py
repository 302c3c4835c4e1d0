"""Finds what the installed apps declare, so that the core need import none of them."""

from importlib import import_module
from types import ModuleType
from typing import Any

from django.conf import settings


def rooms(room: str) -> list[ModuleType]:
    """The module of this name, such as `jobs`, in each app that has one."""
    modules = []
    for app in settings.MARKET_APPS:
        path = f"{app}.{room}"
        try:
            modules.append(import_module(path))
        except ModuleNotFoundError as error:
            if not f"{path}.".startswith(f"{error.name}."):
                raise
    return modules


def declared(room: str, name: str) -> list[Any]:
    """All apps' lists of this name, joined: `declared("jobs", "EVENTS")`."""
    return [item for module in rooms(room) for item in getattr(module, name, ())]
