"""Lists of millions, which go on after a code and may only estimate their total."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

_COUNTED_UP_TO = 10_000


@dataclass(frozen=True)
class Window:
    """At most `size` rows out of `everything`. `after` names the field that the list goes on by, if it can go on."""

    rows: Sequence[object]
    everything: QuerySet[Any, Any]
    size: int
    after: str | None

    def page(self, request: Request, results: Any) -> dict[str, object]:
        is_full = len(self.rows) >= self.size
        is_whole = not is_full and not request.query_params.get("after")
        count, is_estimate = (len(self.rows), False) if is_whole else self._total()
        following = None
        if is_full and self.after:
            following = replace_query_param(request.build_absolute_uri(), "after", results[-1][self.after])
        return {"count": count, "count_is_estimate": is_estimate, "next": following, "results": results}

    def _total(self) -> tuple[int, bool]:
        rows = self.everything.order_by().values("pk")
        plan = rows.explain(format="json")  # Empty where the query can have no rows.
        planned = json.loads(plan)[0]["Plan"]["Plan Rows"] if plan else 0
        if planned > _COUNTED_UP_TO:
            return planned, True
        counted = rows[: _COUNTED_UP_TO + 1].count()
        return counted, counted > _COUNTED_UP_TO
