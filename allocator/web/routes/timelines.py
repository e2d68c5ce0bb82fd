"""The dated periods over which each allocation holds."""

from typing import Any

from fastapi import APIRouter, Response

from allocator.api.models.results import TimelineModel
from allocator.api.pinned import PinnedWorkspace
from allocator.api.timeline import timeline as periods_of
from allocator.web.bodies import JsonRoute
from allocator.web.problems import documented
from allocator.web.requests import EXAMPLE_ROW, Span, example
from allocator.web.retries import Key, recorded_once
from allocator.web.service import RunningService
from allocator.web.tables import History, tables_of

router = APIRouter(tags=["Decisions"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))

_LATER = EXAMPLE_ROW | {"effective_from": "2025-09-01", "llfc": "P83"}


class TimelineRequest(Span):
    model_config = example(**{"from": "2025-04-01"}, to="2026-03-31", rows=[EXAMPLE_ROW, _LATER])

    rows: History


@router.post("/timeline", response_model=TimelineModel)
def timeline(request: TimelineRequest, service: RunningService, response: Response, key: Key = None) -> Any:
    """Split each MPAN's history into periods, with the cause of every change."""

    def job(workspace: PinnedWorkspace) -> Any:
        with tables_of(service) as tables:
            found = periods_of(tables.rows(request.rows), request.first, request.to, workspace=workspace)
        return TimelineModel.model_validate(
            {"periods": found.periods.to_dicts(), "warnings": tables.warnings + found.warnings}
        )

    return recorded_once(service, key, request, response, job)
