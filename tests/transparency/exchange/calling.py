"""Calls as a participant's software makes them, without a session or a CSRF token."""

from urllib.parse import urlencode

from django.test import Client

from mms.core import tokens
from mms.core.tokens import Scope


def post_form(address, **fields):
    form = "application/x-www-form-urlencoded"
    return Client(enforce_csrf_checks=True).post(address, urlencode(fields), form, headers={"Accept": "text/plain"})


def post_json(address, body, **headers):
    return Client(enforce_csrf_checks=True).post(address, body, "application/json", headers=headers)


class Software:
    def __init__(self, actor, scopes=(Scope.TRADE,)):
        self.token = tokens.create(actor=actor, name="Trading desk", scopes=scopes, days=1)
        self.tgt = post_form("/cas/v1/tickets", username=actor.name, password=self.token).text

    def service_ticket(self):
        return post_form(f"/cas/v1/tickets/{self.tgt}", service="https://market.example").text

    def send(self, path, request, ticket=None):
        return post_json(f"/gop-servis/rest/{path}", request, **{"gop-service-ticket": ticket or self.service_ticket()})

    def call(self, path, **body):
        return self.send(path, {"header": [{"key": "application", "value": "desk"}], "body": body}).json()

    def body(self, path, **body):
        answer = self.call(path, **body)
        assert (answer["resultCode"], answer["resultType"]) == ("0", "SUCCESS"), answer
        return answer["body"]
