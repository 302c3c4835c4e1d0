"""What the forms of a tender share."""

from collections.abc import Sequence
from typing import Any

from markets.ancillary.operations.tender_kinds import Term
from markets.ancillary.rules.services import KW_PER_MW
from mms.core import web
from mms.core.web import fields


def term_fields(terms: Sequence[Term]) -> dict[str, fields.Field]:
    return {t.key: fields.Units(t.label, places=t.places, unit=t.unit, required=t.required) for t in terms}


def take_terms(terms: Sequence[Term], typed: dict[str, Any]) -> dict[str, int]:
    return {term.key: value for term in terms if (value := typed.pop(term.key)) is not None}


def kilowatts(rows: web.GridValues, key: str) -> list[int]:
    return [(row[key] or 0) * KW_PER_MW for row in rows]
