"""Check and allocate."""

from datetime import date

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field, StrictBool

from allocator.allocation.findings.tally import Tally
from allocator.allocation.result import Mode
from allocator.api.rows import decide_rows
from allocator.core.days import read_day
from allocator.web.bodies import JsonRoute
from allocator.web.limits import MAX_ROWS
from allocator.web.models import EXAMPLE_DAY, EXAMPLE_ROW, Day, Result, Row, StrictRequest, Verdicts, example
from allocator.web.problems import blaming, documented
from allocator.web.retries import REPLAYED, Key, once
from allocator.web.service import Served, Service

router = APIRouter(tags=["Decisions"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))


class AllocateRequest(StrictRequest):
    model_config = example(on=EXAMPLE_DAY, rows=[EXAMPLE_ROW])

    on: Day | None = Field(default=None, description="Default: today in the UK.")
    rows: list[Row] = Field(max_length=MAX_ROWS)


class CheckRequest(AllocateRequest):
    model_config = example(on=EXAMPLE_DAY, registration=False, rows=[EXAMPLE_ROW])

    registration: StrictBool = Field(default=False, description="The rows are new registrations.")


class Results(BaseModel):
    on: date
    results: list[Result] = Field(description="One for each MPAN and each unreadable row, in the order given.")
    warnings: list[str] = Field(description="Such as a key that is not a portfolio column.")


class CheckResults(Results):
    summary: Verdicts


@router.post("/check")
def check(asked: CheckRequest, service: Served, response: Response, key: Key = None) -> CheckResults:
    """Allocate each row, and hold the result against its registered LLFC. A bad row is a result with status `error`."""
    answer = _decide(asked, "registration" if asked.registration else "check", service, response, key)
    verdicts = ((result.verdict, result.would_check, 1) for result in answer.results)
    tally = Tally(service.workspace.allocator().vocabulary, verdicts)
    return CheckResults(**dict(answer), summary=Verdicts(**tally.counts, to_supply=list(tally.to_supply)))


@router.post("/allocate")
def allocate(asked: AllocateRequest, service: Served, response: Response, key: Key = None) -> Results:
    """Decide each row's tariff, band, eligibility and LLFC."""
    return _decide(asked, "allocate", service, response, key)


def _decide(asked: AllocateRequest, mode: Mode, service: Service, response: Response, key: str | None) -> Results:
    with blaming("rows"):
        answered = decide_rows(service.workspace, asked.rows, read_day(asked.on), mode, once(key, asked))
    if answered.repeated:
        response.headers[REPLAYED] = "true"
    return Results.model_validate(vars(answered))
