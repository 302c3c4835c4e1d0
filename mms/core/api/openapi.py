"""How the OpenAPI description names things, and what it says of every operation."""

from typing import Any, Final

from drf_spectacular import openapi
from drf_spectacular.utils import OpenApiParameter

from mms.core.api import idempotency
from mms.core.web import access


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        if (operation := super().get_operation(*args, **kwargs)) is None:
            return None
        roles = access.roles_of(type(self.view))
        who = "anybody" if roles is access.PUBLIC else ", ".join(f"`{role.value}`" for role in roles)
        return {**operation, "description": f"{operation.get('description', '')}\n\nOpen to: {who}."}

    def get_auth(self) -> list[Any]:
        """The library takes every endpoint for public, since roles are not its permission classes."""
        schemes = [scheme for scheme in super().get_auth() if scheme]
        return [*schemes, {}] if self._is_public() else schemes

    def get_override_parameters(self) -> list[Any]:
        header: Final = "header"
        added = [OpenApiParameter("Retry-After", int, header, description="Seconds to wait.", response=[429])]
        if self.method != "GET" and not self._is_public():
            key = {"type": "string", "pattern": f"^{idempotency.KEY_PATTERN}$", "example": "order-2024-02-29-0001"}
            about = "For 24 hours, the same request with this key gets the first answer and has no further effect."
            again, done = "Present if this is the answer to an earlier request.", [200, 201, 202, 204]
            added += [
                OpenApiParameter(idempotency.HEADER, key, header, description=about),
                OpenApiParameter(idempotency.REPLAYED, bool, header, description=again, response=done),
            ]
        return [*super().get_override_parameters(), *added]

    def _is_public(self) -> bool:
        return access.roles_of(type(self.view)) is access.PUBLIC

    def _map_serializer_field(self, field: Any, direction: Any, bypass_extensions: bool = False) -> Any:
        """A field's limits bind only what is sent: a total may well pass them."""
        schema = super()._map_serializer_field(field, direction, bypass_extensions)  # type: ignore[no-untyped-call]
        if schema and direction == "response":
            return {key: value for key, value in schema.items() if key not in ("minimum", "maximum", "maxLength")}
        return schema

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        return {**schema, "additionalProperties": False} if direction == "request" else schema

    def get_operation_id(self) -> str:
        """From the method and the whole address, so that a list and one of its items never share an id."""
        address = self.path.removeprefix("/api/v1/").replace("{", "by_").replace("}", "").replace("-", "_")
        return "_".join([self.method.lower(), *filter(None, address.split("/"))])

    def get_serializer_name(self, serializer: Any, direction: str) -> str:
        """With its app in front, since two markets may each have an `OrderShape`."""
        packages = type(serializer).__module__.split(".")
        app = packages[0] if packages[0] == "registration" else packages[1]
        name = type(serializer).__name__.removesuffix("Shape")
        return name if app == "core" else f"{app.capitalize()}{name}"
