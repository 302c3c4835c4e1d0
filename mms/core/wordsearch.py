"""Searching text whatever the case, the Turkish letters or the database's locale."""

import re
from typing import Any

from django.contrib.postgres.search import SearchQuery, SearchVectorField
from django.db.models import Func, TextField

_LETTERS, _PLAIN = "ÇĞİÖŞÜÂÎÛçğıöşüâîû", "cgiosuaiucgiosuaiu"
_MARKS = "-_.,:/@+<>&~"
_MOST_WORDS = 8


class Words(Func):
    """The words in the first 1,000 characters of these columns, for an index and for the filter that uses it."""

    template = (
        r"to_tsvector('simple'::regconfig, translate(replace(left(%(expressions)s::text, 1000), '\n', ' '), "
        f"'I{_LETTERS}{_MARKS}', 'i{_PLAIN}{' ' * len(_MARKS)}'))"
    )
    arg_joiner = "::text || ' ' || "
    output_field = SearchVectorField()


class Plain(Func):
    """A column as `plain` writes it, in which to look for any part of a word. No index serves that."""

    # `translate` is slow, and ASCII text does without it.
    template = (
        "CASE WHEN octet_length(%(expressions)s::text) = length(%(expressions)s::text) "
        'THEN lower(%(expressions)s::text COLLATE "C") COLLATE "default" '
        f"ELSE lower(translate(%(expressions)s::text, 'I{_LETTERS}', 'i{_PLAIN}')) END"
    )
    output_field = TextField()

    def as_sql(self, *args: Any, **kwargs: Any) -> tuple[str, list[Any]]:
        sql, parameters = super().as_sql(*args, **kwargs)
        return sql, list(parameters) * self.template.count("%(expressions)s")


def plain(typed: str) -> str:
    return typed.translate(str.maketrans(_LETTERS, _PLAIN)).lower()


def beginning_with(typed: str) -> SearchQuery:
    """Matches the `Words` in which each typed word begins some word."""
    words = re.findall(r"[^\W_]+", plain(typed))[:_MOST_WORDS]
    return SearchQuery(" & ".join(f"{word[:100]}:*" for word in words), config="simple", search_type="raw")
