"""One decision, rule by rule."""

from typing import Any

from fastapi import APIRouter, Response
from pydantic import Field, StrictBool

from allocator.api.explain import explain as explain_mpan
from allocator.api.models.explanations import Explained, with_parts
from allocator.api.models.requests import StrictRequest
from allocator.api.pinned import PinnedWorkspace
from allocator.core.facts.allocation import Input
from allocator.web.bodies import JsonRoute
from allocator.web.problems import Refusal, blaming, documented
from allocator.web.requests import EXAMPLE_DAY, EXAMPLE_ROW, Day, Row, example
from allocator.web.retries import Key, recorded_once
from allocator.web.service import RunningService

router = APIRouter(tags=["Decisions"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))


class ExplainRequest(StrictRequest):
    model_config = example(
        mpan=EXAMPLE_ROW["mpan"], on=EXAMPLE_DAY, facts={k: v for k, v in EXAMPLE_ROW.items() if k != "mpan"}
    )

    mpan: str = Field(min_length=1, max_length=100, description="In any form that a bill prints, or an MSID.")
    facts: Row = Field(default={}, description="The row's other columns. They overrule a full MPAN's top line.")
    on: Day | None = Field(default=None, description="Default: today in the UK.")
    registration: StrictBool = Field(default=False, description="It is a new registration.")


@router.post("/explain", response_model=Explained)
def explain(request: ExplainRequest, service: RunningService, response: Response, key: Key = None) -> Any:
    """Check one MPAN, and give the rules that decided, the figures, and what would change the answer."""
    if twice := request.facts.keys() & {Input.MPAN, Input.MSID}:
        raise Refusal(422, "Give it in the mpan field.", f"facts.{min(twice)}")

    def job(workspace: PinnedWorkspace) -> Any:
        on = workspace.day(request.on)
        with blaming("facts"):
            found = explain_mpan(
                request.mpan,
                facts=request.facts,
                on=on,
                registration=request.registration,
                workspace=workspace,
                afresh=True,
            )
        return with_parts(found, request.mpan, workspace)

    return recorded_once(service, key, request, response, job)
