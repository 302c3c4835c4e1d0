"""Schemathesis holds the API to its description, in this process. `MMS_API_EXAMPLES=25` searches harder."""

import os
from urllib.parse import parse_qsl

import pytest
import schemathesis
from django.core import signals
from django.core.cache import cache
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from django.urls import resolve
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.core.control import SkipTest
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi import checks

from mms.core import api, clock, tokens
from mms.core.actors import Role
from tests import world
from tests.isolation.scene import ORDERING, Scene, declared

EXAMPLES = int(os.environ.get("MMS_API_EXAMPLES", "2"))
MODES = list(GenerationMode) if "MMS_API_EXAMPLES" in os.environ else [GenerationMode.POSITIVE]
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture
def application(db):
    """It keeps the test's connection open between requests."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


class Trial:
    def __init__(self, scene):
        self.faults, self.served, self.tokens, self.real = {}, set(), {}, {}
        for party in (scene.gas, Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR, Role.METER_READER, Role.BANK):
            actor = world.actor(party)
            self.tokens[actor.role] = tokens.create(actor=actor, name="t", scopes=tokens.writing_scopes(actor), days=1)
        for expected in declared("EXPECTED"):
            path, _, query = expected.address.format_map(scene).partition("?")
            match = resolve(path)
            self.real.setdefault((match.route, expected.method), []).append((path, dict(parse_qsl(query))))

    def send(self, operation, case):
        """As each of the first two roles that the operation is open to, leaving nothing behind."""
        open_to = operation.definition.raw["description"].split("Open to:")[1]
        for role in ([role for role in self.tokens if f"`{role.value}`" in open_to] or [Role.PARTICIPANT])[:2]:
            with transaction.atomic():
                response = case.call(headers={"Authorization": f"Token {self.tokens[role]}"})
                transaction.set_rollback(True)
            if response.status_code < 300:
                self.served.add(operation.label)
            try:
                case.validate_response(response, checks=CHECKS)
            except FailureGroup as group:
                for failure in group.exceptions:
                    fault = f"{operation.label}: {failure.title}: {' '.join(failure.message.split())[:300]}"
                    self.faults.setdefault(
                        fault, f"{role.value} {case.path_parameters} {case.query} {case.body!r:.200}"
                    )

    def run(self, operation):
        """The description's own example and generated requests, at the addresses of things that exist."""
        described, method = operation.definition.raw, operation.method.upper()
        parameters = [item for item in described.get("parameters", ()) if item.get("required")]
        names, query = ({p["name"]: p["example"] for p in parameters if p["in"] == at} for at in ("path", "query"))
        content = described.get("requestBody", {}).get("content", {}).get("application/json")
        body = {"body": content["example"], "media_type": "application/json"} if content else {}
        for path, asked in self.addresses(operation.path, method) or [(operation.path.format_map(names), {})]:
            parts = zip(operation.path.split("/"), path.split("/"), strict=True)
            names = {gap[1:-1]: value for gap, value in parts if gap.startswith("{")}
            self.send(operation, operation.Case(path_parameters=names, query=query | asked, **body))
        if not (described.get("requestBody") or any(p["in"] == "query" for p in described.get("parameters", ()))):
            if len(MODES) == 1:
                return
            names = None
        for mode in MODES:

            @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
            @given(operation.as_strategy(generation_mode=mode, path_parameters=names or None, headers={}))
            def generated(case):
                self.send(operation, case)

            try:
                generated()
            except (Unsatisfiable, SkipTest):
                assert mode is GenerationMode.NEGATIVE, operation.label  # It takes nothing that could be wrong.

    def addresses(self, template, method):
        def fits(path):
            ours, theirs = template.split("/"), path.split("/")
            return len(ours) == len(theirs) and all(a == b or a[:1] == "{" for a, b in zip(ours, theirs, strict=True))

        gaps = template.count("{")
        found = [pairs for (route, how), pairs in self.real.items() if how == method and route.count("<") == gaps]
        return [(path, query) for pairs in found for path, query in pairs if fits(path)][:2]


def test_every_answer_is_as_described_and_none_is_a_server_error(application):
    cache.clear()
    with clock.frozen(ORDERING):
        trial = Trial(Scene())
        schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application)
        operations = [found.ok() for found in schema.get_all_operations()]
        for operation in operations:
            trial.run(operation)
    assert not trial.faults, "\n".join(f"{fault}\n    {sent}" for fault, sent in trial.faults.items())
    assert len(trial.served) > len(operations) / 2


def test_an_answer_that_strays_from_the_description_is_noticed(application, trader, monkeypatch):
    monkeypatch.setattr(api.Instant, "to_representation", lambda self, value: 7)
    token = tokens.create(actor=trader.actor, name="t", scopes=[], days=1)
    case = schemathesis.openapi.from_wsgi("/api/v1/schema/", application)["/api/v1/me/"]["GET"].Case()
    with pytest.raises(FailureGroup) as raised:
        case.call_and_validate(headers={"Authorization": f"Token {token}"}, checks=CHECKS)
    assert [failure.title for failure in raised.value.exceptions] == ["Response violates schema"]
