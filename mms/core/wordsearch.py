"""Searching by the beginnings of words through an index, whatever the case, the Turkish letters or the locale."""

import re

from django.contrib.postgres.search import SearchQuery, SearchVectorField
from django.db.models import Func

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


def beginning_with(typed: str) -> SearchQuery:
    """Matches the `Words` in which each typed word begins some word."""
    words = re.findall(r"[^\W_]+", typed.translate(str.maketrans(_LETTERS, _PLAIN)).lower())[:_MOST_WORDS]
    return SearchQuery(" & ".join(f"{word[:100]}:*" for word in words), config="simple", search_type="raw")
