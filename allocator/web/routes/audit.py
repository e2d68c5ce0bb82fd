"""Looking into the audit trail."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query
from pydantic import Field

from allocator.api import audit
from allocator.api.models.audit import ListedDecision, Replay, Run, ShownDecisionModel, Verification
from allocator.api.models.requests import StrictRequest
from allocator.api.models.results import Status
from allocator.api.rejected import find_rejected, with_typed
from allocator.web.limits import MAX_PAGE
from allocator.web.problems import blaming, documented
from allocator.web.requests import EXAMPLE_ROW, Day, ValidMpan
from allocator.web.service import RunningService, Service

router = APIRouter(prefix="/audit", tags=["Audit trail"], responses=documented(404))

DecisionId = Annotated[str, Path(max_length=64, examples=["k7mq2xw9bd4t-1"])]
Text = Annotated[str | None, Field(max_length=100)]


class SearchQuery(StrictRequest):
    mpan: ValidMpan | None = Field(default=None, examples=[EXAMPLE_ROW["mpan"]])
    run: Text = None
    kind: Text = Field(default=None, description="Of run: check, allocate, explain, charges, dispute and so on.")
    finding: Text = Field(default=None, description="A finding's code.")
    status: Status | None = None
    first: Day | None = Field(default=None, description="The earliest day decided for.")
    last: Day | None = None
    since: Day | None = Field(default=None, description="The earliest day of recording.")
    until: Day | None = None
    limit: int = Field(default=50, ge=1, le=MAX_PAGE)

    def found_by(self, lister: Callable[..., Any], service: Service) -> Any:
        with blaming("query"):
            wanted = audit.Search(**self.model_dump(exclude={"limit", "typed"}))
            return lister(wanted, limit=self.limit, workspace=service.workspace)


class DecisionQuery(SearchQuery):
    typed: Text = Field(default=None, description="An MPAN that was rejected, or a part of it, as it was typed.")


@router.get("/decisions", response_model=list[ListedDecision])
def list_decisions(search: Annotated[DecisionQuery, Query()], service: RunningService) -> Any:
    """Newest first."""
    if search.typed:
        return search.found_by(partial(find_rejected, search.typed), service)
    return list(with_typed(search.found_by(audit.list_decisions, service), service.workspace))


@router.get("/runs", response_model=list[Run])
def list_runs(search: Annotated[SearchQuery, Query()], service: RunningService) -> Any:
    """Newest first."""
    return search.found_by(audit.list_runs, service)


@router.get("/decisions/{decision_id}", response_model=ShownDecisionModel)
def show_decision(decision_id: DecisionId, service: RunningService) -> Any:
    """One decision, as it was then."""
    return audit.show_decision(decision_id, workspace=service.workspace)


@router.get("/decisions/{decision_id}/replay")
def replay_decision(decision_id: DecisionId, service: RunningService) -> Replay:
    """Decide again under the recorded rules and data, and under today's. Nothing is recorded."""
    # A run's id would replay the whole run, which is the command line's job.
    service.workspace.trail.decision(decision_id.strip().lower())
    with blaming("decision_id"):
        found = audit.replay(decision_id, today=True, workspace=service.workspace)
    return Replay.model_validate(found.to_dict())


@router.get("/verify")
def verify_trail(
    service: RunningService,
    head: Annotated[str | None, Query(pattern="^[0-9a-fA-F]{64}$", description="A head hash kept elsewhere.")] = None,
) -> Verification:
    """Check every record and stored file. Damage is an answer with `ok` false."""
    return Verification.model_validate(audit.verify_trail(head, workspace=service.workspace))
