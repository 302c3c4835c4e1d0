"""Gives every parameter, body and answer in the OpenAPI description an example, made from the types of its fields."""

from collections.abc import Iterator
from http import HTTPStatus
from typing import Any, TypeAlias

from mms.core.api.errors import MEANINGS
from mms.core.errors import Problem
from mms.core.text import Message
from mms.core.web import failures

_Node: TypeAlias = dict[str, Any]

_BY_FORMAT = {
    "binary": "(the file)",
    "date": "2024-02-29",
    "date-time": "2024-02-29T14:30:00+03:00",
    "email": "bilgi@ornek.example",
    "time": "14:30:00",
    "uuid": "3f2b8c1e-5d47-4a90-b6e3-7c1d2e9f0a54",
}
_TEXT_BY_NAME = {
    "buyer": "ORNEK2",
    "code": "ORNEK",
    "email": _BY_FORMAT["email"],
    "meter": "M1",
    "name": "Örnek Enerji",
    "participant": "ORNEK",
    "phone": "0312 000 00 00",
    "rule": "DUY 70(4)",
    "seller": "ORNEK",
    "unit": "ORNEK1",
    "zone": "TR1",
}
_NUMBER_BY_NAME = {"hour": 14, "lots": 120, "year": 2024}


def add(result: _Node, **_: object) -> _Node:
    """A postprocessing hook of drf-spectacular."""
    shapes = result["components"].get("schemas", {})
    for operation in (operation for path in result["paths"].values() for operation in path.values()):
        for parameter in operation.get("parameters", ()):
            parameter["example"] = _example(parameter["schema"], parameter["name"], shapes)
        for media in _media(operation):
            media["example"] = _example(media["schema"], "", shapes)
        for status, answer in operation["responses"].items():
            if meaning := MEANINGS.get(HTTPStatus(int(status))):
                answer["description"] = meaning
                example = failures.error_body(int(status), [Problem(Message("{cause}", {"cause": meaning}))])
                answer["content"]["application/json"]["example"] = example
            elif not answer.get("description"):
                answer["description"] = HTTPStatus(int(status)).phrase
    return result


def _media(operation: _Node) -> Iterator[_Node]:
    for part in (operation.get("requestBody", {}), *operation["responses"].values()):
        yield from part.get("content", {}).values()


def _example(schema: _Node, name: str, shapes: _Node) -> object:
    if "example" in schema:
        return schema["example"]
    if "$ref" in schema:
        return _example(shapes[schema["$ref"].rpartition("/")[2]], name, shapes)
    if parts := schema.get("allOf") or schema.get("oneOf"):
        return _example(parts[0], name, shapes)
    if "enum" in schema:
        return schema["enum"][0]
    match schema.get("type"):
        case "object":
            return {key: _example(field, key, shapes) for key, field in schema.get("properties", {}).items()}
        case "array":
            return [_example(schema.get("items", {}), name, shapes)] * max(1, schema.get("minItems", 1))
        case "boolean":
            return schema.get("default", False)
        case "integer" | "number":
            number: Any = schema.get("default") or _NUMBER_BY_NAME.get(name, 0 if name == "offset" else 1)
            return min(max(number, schema.get("minimum", number)), schema.get("maximum", number))
    if schema.get("format") == "uri":
        return None if schema.get("nullable") else "https://mms.example/"
    text = _BY_FORMAT.get(schema.get("format", "")) or _TEXT_BY_NAME.get(name, name.replace("_", " ") or "text")
    return text[: schema.get("maxLength")]
