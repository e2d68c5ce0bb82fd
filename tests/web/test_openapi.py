import copy
from functools import partial

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.python.asgi import ASGIClient, shutdown_lifespans
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from allocator.api.workspace import Workspace
from allocator.web.server import create_app

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
# Each upload that is taken starts a process.
FEW = ("/api/portfolios", "/api/updates", "/api/imports", "/api/audit/bundles")
# These need a kept file, and are tried with one in their own tests.
OF_KEPT_FILES = ("/api/files", "/api/files/preview", "/api/portfolios/kept", "/api/portfolios/{id}/bands")
OF_KEPT_FILES += ("/api/claim-lists", "/api/bills")
PARTS = ("path_parameters", "query", "headers", "body", "media_type", "multipart_content_types")
HERE = "http://localhost"
quick = partial(
    settings, deadline=None, derandomize=True, phases=[Phase.generate], suppress_health_check=list(HealthCheck)
)


@pytest.fixture(scope="module")
def client(tmp_path_factory, with_shared_workers):
    """It calls the application in this process, whatever the address."""
    app = create_app(Workspace(tmp_path_factory.mktemp("home")), source=str(tmp_path_factory.mktemp("collection")))
    with ASGIClient(with_shared_workers(app), HERE) as client:
        client.trust_env = False
        yield client
    shutdown_lifespans()


@pytest.fixture(scope="module")
def document(client):
    return client.get("/openapi.json").json()


@pytest.fixture(scope="module")
def examples(document):
    """By route."""
    left_out = (*FEW, *OF_KEPT_FILES)
    posts = {path: each for path, method, each in operations(document) if method == "post" and path not in left_out}
    names = {path: each["requestBody"]["content"]["application/json"]["schema"]["$ref"] for path, each in posts.items()}
    schemas = document["components"]["schemas"]
    # The routes are in the order of a case's life, so the first case exists by the time that it is named.
    return {path.format(case_id="C-0001"): schemas[ref.split("/")[-1]]["examples"][0] for path, ref in names.items()}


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


def test_every_json_request_has_an_example_that_works(client, examples):
    assert {client.post(path, json=example).status_code for path, example in examples.items()} == {200}


def test_no_odd_cell_in_a_good_request_is_a_server_error(client, document, examples):
    """The schema alone seldom suggests a valid MPAN, and so seldom reaches the rules."""
    columns = st.sampled_from(list(document["components"]["schemas"]["PortfolioRow"]["properties"]))
    likely = [
        "yes",
        "no",
        "A",
        "D",
        "HV",
        "EHV",
        "export",
        "_A",
        "100",
        "1900-01-01",
        "2025-06-15",
        "2199-12-31",
        0,
        1e15,
    ]
    cells = (
        st.sampled_from(likely)
        | st.none()
        | st.integers()
        | st.floats(allow_nan=False, allow_infinity=False)
        | st.text()
    )

    @quick(max_examples=60)
    @given(st.sampled_from(sorted(examples)), st.dictionaries(columns, cells, min_size=1, max_size=3))
    def ask(path, odd):
        body = copy.deepcopy(examples[path])
        (body.get("facts") or body.get("rows", [{}])[0]).update(odd)
        assert client.post(path, json=body).status_code in (200, 422, *[404] * ("C-0001" in path))

    ask()


def drawn(strategy, most):
    cases = []
    quick(max_examples=most)(given(strategy)(lambda case: cases.append(case)))()
    return cases


@pytest.mark.parametrize("mode", list(schemathesis.GenerationMode))
def test_no_request_that_the_schema_suggests_is_a_server_error(client, document, mode):
    schema, suggested = schemathesis.openapi.from_dict(document), {}
    for path, method, operation in operations(document):
        inputs = [operation.get("parameters"), operation.get("requestBody")]
        if mode.is_negative and not any(inputs):
            continue
        # Drawing takes longer than asking, and many routes take just the same inputs.
        route, most = schema[path][method], 3 if path in FEW else 12
        if (alike := repr((inputs, most))) not in suggested:
            suggested[alike] = drawn(route.as_strategy(mode), most)
        assert suggested[alike]
        for case in suggested[alike]:
            request = route.Case(**{part: getattr(case, part) for part in PARTS})
            request.call_and_validate(base_url=HERE, session=client, checks=CHECKS, timeout=120)
