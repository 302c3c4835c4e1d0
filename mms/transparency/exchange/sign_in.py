"""The two steps of the exchange's sign-in. Both take a form and answer with a bare ticket."""

from http import HTTPStatus

from django.http import HttpResponse
from knox.models import AuthToken
from rest_framework.parsers import FormParser, MultiPartParser
from rest_framework.request import Request

from mms.core import api
from mms.transparency.exchange import tickets
from mms.transparency.exchange.door import Door, Lenient, read


class _Service(Lenient):
    service = api.Text()


class _TicketDoor(Door):
    parser_classes = (FormParser, MultiPartParser)

    def token(self, request: Request) -> AuthToken | None:
        return None

    def give(self, ticket: str, status: HTTPStatus) -> HttpResponse:
        return HttpResponse(ticket, content_type="text/plain", status=status, headers={"Cache-Control": "no-store"})


class GrantingTickets(_TicketDoor):
    def post(self, request: Request) -> HttpResponse:
        ticket = tickets.sign_in(username=request.POST.get("username", ""), password=request.POST.get("password", ""))
        answer = self.give(ticket, HTTPStatus.CREATED)
        answer["Location"] = request.build_absolute_uri(f"{request.path}/{ticket}")
        return answer


class ServiceTickets(_TicketDoor):
    def token(self, request: Request) -> AuthToken:
        return tickets.token_of(self.kwargs["ticket"])

    def post(self, request: Request, ticket: str) -> HttpResponse:
        read(_Service, request.POST)
        return self.give(tickets.for_one_call(ticket), HTTPStatus.OK)
