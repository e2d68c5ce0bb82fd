"""Check, allocate, explain, and split a history into periods."""

from typing import Any

from fastapi import APIRouter, Response
from pydantic import Field, SerializerFunctionWrapHandler, StrictBool, model_serializer

from allocator.api.explain import explain as explain_mpan
from allocator.api.models.requests import StrictRequest
from allocator.api.models.results import CheckResults, Explained, Results, TimelineModel, verdicts_of, with_parts
from allocator.api.options import Mode, checking_mode
from allocator.api.pinned import PinnedWorkspace, once_for
from allocator.api.rows import decide_rows
from allocator.api.timeline import timeline as periods_of
from allocator.core.days import read_day
from allocator.core.facts.allocation import Input
from allocator.web.bodies import BodyRoute
from allocator.web.limits import MAX_ROWS
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.requests import EXAMPLE_DAY, EXAMPLE_ROW, Day, Row, Span, example
from allocator.web.service import REPLAYED, Key, RunningService, Service, recorded_once
from allocator.web.tables import History, tables_of

router = APIRouter(tags=["Decisions"], route_class=BodyRoute, responses=documented(400, 409, 413, 415))

_LATER = EXAMPLE_ROW | {"effective_from": "2025-09-01", "llfc": "P83"}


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


class ExplainRequest(StrictRequest):
    model_config = example(
        mpan=EXAMPLE_ROW["mpan"], on=EXAMPLE_DAY, facts={k: v for k, v in EXAMPLE_ROW.items() if k != "mpan"}
    )

    mpan: str = Field(min_length=1, max_length=100, description="In any form that a bill prints, or an MSID.")
    facts: Row = Field(default={}, description="The row's other columns. They overrule a full MPAN's top line.")
    supposed: Row = Field(default={}, description="Facts that are only tried. The decision is recorded as a what-if.")
    on: Day | None = Field(default=None, description="Default: today in the UK.")
    registration: StrictBool = Field(default=False, description="It is a new registration.")

    @model_serializer(mode="wrap")
    def _as_first_released(self, serialize: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """An idempotency key is held against this, and those of the first release must still match."""
        return {name: value for name, value in serialize(self).items() if name != "supposed" or value}


@router.post("/explain", response_model=Explained)
def explain(request: ExplainRequest, service: RunningService, response: Response, key: Key = None) -> Any:
    """Check one MPAN, and give the rules that decided, the figures, and what would change the answer."""
    if twice := {*request.facts, *request.supposed} & {Input.MPAN, Input.MSID}:
        raise Refusal(422, "Give it in the mpan field.", f"facts.{min(twice)}")

    def job(workspace: PinnedWorkspace) -> Any:
        mpan, on, registration = request.mpan, workspace.day(request.on), request.registration
        with blaming("facts"):
            found = explain_mpan(
                mpan,
                facts=request.facts,
                supposed=request.supposed,
                on=on,
                registration=registration,
                workspace=workspace,
                afresh=True,
            )
        return with_parts(found, mpan, workspace)

    return recorded_once(service, key, request, response, job)


class TimelineRequest(Span):
    model_config = example(**{"from": "2025-04-01"}, to="2026-03-31", rows=[EXAMPLE_ROW, _LATER])

    rows: History


@router.post("/timeline", response_model=TimelineModel)
def timeline(request: TimelineRequest, service: RunningService, response: Response, key: Key = None) -> Any:
    """Split each MPAN's history into periods, with the cause of every change."""

    def job(workspace: PinnedWorkspace) -> Any:
        with tables_of(service) as tables:
            found = periods_of(tables.rows(request.rows), request.first, request.to, workspace=workspace)
        return {"periods": found.periods.to_dicts(), "warnings": tables.warnings + found.warnings}

    return recorded_once(service, key, request, response, job)
