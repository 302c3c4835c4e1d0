"""Documents in requests and in answers."""

from typing import Any

from rest_framework import parsers, serializers

from mms.core import documents
from mms.core.api.shapes import Instant, Shape, Text, Whole

WITH_FILES = (parsers.MultiPartParser,)
"""The `parser_classes` of an endpoint whose body has a `File`."""


class File(serializers.FileField):
    """Gives the uploaded file, for `documents.store`, which checks it."""

    def __init__(self, **common: Any) -> None:
        super().__init__(**{"allow_empty_file": True, "help_text": str(documents.LIMITS), **common})


class DocumentShape(Shape):
    name = Text()
    content_type = Text()
    size_bytes = Whole()
    sha256 = Text()
    uploaded_at = Instant()
