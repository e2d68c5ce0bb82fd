"""Check and allocate."""

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from allocator.api.models.requests import StrictRequest
from allocator.api.models.results import CheckResults, Results, verdicts_of
from allocator.api.options import Mode, checking_mode
from allocator.api.pinned import once_for
from allocator.api.rows import decide_rows
from allocator.core.days import read_day
from allocator.web.bodies import JsonRoute
from allocator.web.limits import MAX_ROWS
from allocator.web.problems import blaming, documented
from allocator.web.requests import EXAMPLE_DAY, EXAMPLE_ROW, Day, Row, example
from allocator.web.retries import REPLAYED, Key
from allocator.web.service import RunningService, Service

router = APIRouter(tags=["Decisions"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))


class AllocateRequest(StrictRequest):
    model_config = example(on=EXAMPLE_DAY, rows=[EXAMPLE_ROW])

    on: Day | None = Field(default=None, description="Default: today in the UK.")
    rows: list[Row] = Field(max_length=MAX_ROWS)


class CheckRequest(AllocateRequest):
    model_config = example(on=EXAMPLE_DAY, registration=False, rows=[EXAMPLE_ROW])

    registration: StrictBool = Field(default=False, description="The rows are new registrations.")


@router.post("/check")
def check(request: CheckRequest, service: RunningService, response: Response, key: Key = None) -> CheckResults:
    """Allocate each row, and hold the result against its registered LLFC. A bad row is a result with status `error`."""
    answer = _decide(request, checking_mode(request.registration), service, response, key)
    return CheckResults(**dict(answer), summary=verdicts_of(answer.results, service.workspace))


@router.post("/allocate")
def allocate(request: AllocateRequest, service: RunningService, response: Response, key: Key = None) -> Results:
    """Decide each row's tariff, band, eligibility and LLFC."""
    return _decide(request, "allocate", service, response, key)


def _decide(request: AllocateRequest, mode: Mode, service: Service, response: Response, key: str | None) -> Results:
    with blaming("rows"):
        answered = decide_rows(service.workspace, request.rows, read_day(request.on), mode, once_for(key, request))
    if answered.repeated:
        response.headers[REPLAYED] = "true"
    return Results.model_validate(vars(answered))
