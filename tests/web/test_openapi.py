import pytest
import schemathesis
from fastapi.testclient import TestClient
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from allocator.allocation.workspace import Workspace
from allocator.web.app import create_app

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
# Each upload that is taken starts a process.
FEW = ("/api/portfolios", "/api/imports")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with TestClient(create_app(Workspace(tmp_path_factory.mktemp("home"))), "http://localhost") as client:
        yield client


@pytest.fixture(scope="module")
def document(client):
    return client.get("/openapi.json").json()


def operations(document):
    return [(path, method, each) for path, methods in document["paths"].items() for method, each in methods.items()]


def test_the_document_is_valid_and_describes_every_route(document):
    schemathesis.openapi.from_dict(document).validate()
    for path, _, operation in operations(document):
        assert operation["description"], path
        for status, response in operation["responses"].items():
            assert status == "204" or all(each["schema"] for each in response["content"].values()), path
    assert "kVA" in document["components"]["schemas"]["PortfolioRow"]["properties"]["mic_kva"]["description"]
    assert "HTTPValidationError" not in document["components"]["schemas"]


def test_every_json_request_has_an_example_that_works(client, document):
    bodies = {path: each["requestBody"]["content"] for path, method, each in operations(document) if method == "post"}
    for path in set(bodies) - set(FEW):
        name = bodies[path]["application/json"]["schema"]["$ref"].rpartition("/")[2]
        (example,) = document["components"]["schemas"][name]["examples"]
        assert client.post(path, json=example).status_code == 200, path


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode))
def test_no_request_that_the_schema_suggests_is_a_server_error(client, document, mode):
    schema = schemathesis.openapi.from_dict(document)
    for path, method, operation in operations(document):
        if mode.is_negative and not ("requestBody" in operation or "parameters" in operation):
            continue

        @settings(
            max_examples=3 if path in FEW else 12, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
        )
        @given(schema[path][method].as_strategy(mode))
        def ask(case):
            case.call_and_validate(base_url="http://localhost", session=client, checks=CHECKS)

        ask()
