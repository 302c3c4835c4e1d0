"""One insert behind the API's token and shapes, and one behind nothing but the middleware."""

import json

from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.urls import path
from django.views.decorators.csrf import csrf_exempt

from benchmarks import bare
from mms import urls
from mms.core import api
from mms.core.actors import Role


def _insert(lots: int) -> dict[str, int]:
    with connection.cursor() as cursor:
        cursor.execute("INSERT INTO bare_row (lots) VALUES (%s) RETURNING id", [lots])
        return {"id": cursor.fetchone()[0], "lots": lots}


class RowShape(api.Shape):
    id = api.Whole(read_only=True)
    lots = api.Whole()


class Rows(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=RowShape, returns=RowShape, status=201)
    def post(self, lots: int) -> dict[str, int]:
        """Insert a row."""
        return _insert(lots)


@csrf_exempt
def _view(request: HttpRequest) -> JsonResponse:
    return JsonResponse(_insert(json.loads(request.body)["lots"]), status=201)


urlpatterns = [
    path(bare.ENDPOINT.removeprefix("/"), Rows.as_view()),
    path(bare.VIEW.removeprefix("/"), _view),
    *urls.urlpatterns,
]
