"""How the OpenAPI description names things."""

from typing import Any

from drf_spectacular import openapi


class AutoSchema(openapi.AutoSchema):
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
