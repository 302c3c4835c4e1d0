"""The base of the REST API. `docs/extending.md` shows how to add an endpoint, and `docs/api.md` how to call one."""

from mms.core.api.documents import WITH_FILES, DocumentShape, File
from mms.core.api.endpoint import Endpoint, handles
from mms.core.api.imports import ImportEndpoint
from mms.core.api.shapes import (
    Choice,
    Day,
    DayQuery,
    Energy,
    Flag,
    Instant,
    Lira,
    Month,
    MonthQuery,
    Shape,
    Text,
    Units,
    Volume,
    Whole,
    Wording,
)
from mms.core.api.windows import Window
from mms.core.web.access import PUBLIC

__all__ = [
    "PUBLIC", "WITH_FILES", "Choice", "Day", "DayQuery", "DocumentShape", "Endpoint", "Energy", "File", "Flag",
    "ImportEndpoint", "Instant", "Lira", "Month", "MonthQuery", "Shape", "Text", "Units", "Volume", "Whole", "Window",
    "Wording", "handles",
]  # fmt: skip
