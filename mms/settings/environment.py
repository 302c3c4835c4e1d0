"""Reads the environment's variables. An empty one counts as unset, and a mistyped one is refused, never guessed at."""

import os

from django.core.exceptions import ImproperlyConfigured

_FLAGS = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


def text(name: str, default: str = "") -> str:
    return os.environ.get(name) or default


def items(name: str, default: str = "") -> list[str]:
    return [item.strip() for item in text(name, default).split(",") if item.strip()]


def choice(name: str, *choices: str, default: str) -> str:
    value = text(name, default).strip().lower()
    if value not in choices:
        raise ImproperlyConfigured(f"{name} must be one of: {', '.join(choices)}.")
    return value


def flag(name: str, default: bool) -> bool:
    return _FLAGS[choice(name, *_FLAGS, default=str(default))]


def whole(name: str, default: int, *, most: int = 10**9) -> int:
    value = text(name, str(default)).strip()
    if not (value.isdecimal() and len(value) <= len(str(most)) and int(value) <= most):
        raise ImproperlyConfigured(f"{name} must be a whole number from 0 to {most}.")
    return int(value)
