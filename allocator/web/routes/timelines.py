"""The dated periods over which each allocation holds."""

from datetime import date

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from allocator.api.timeline import timeline as periods_of
from allocator.web.bodies import JsonRoute
from allocator.web.models import EXAMPLE_ROW, Result, Span, example
from allocator.web.problems import documented
from allocator.web.retries import Key, Keyed, once, recorded_once
from allocator.web.service import Served
from allocator.web.tables import History, tables_of

router = APIRouter(tags=["Decisions"], route_class=JsonRoute, responses=documented(400, 409, 413, 415))

_LATER = EXAMPLE_ROW | {"effective_from": "2025-09-01", "llfc": "P83"}


class TimelineRequest(Span):
    model_config = example(**{"from": "2025-04-01"}, to="2026-03-31", rows=[EXAMPLE_ROW, _LATER])

    rows: History


class Period(Result):
    """The days over which one result holds."""

    first: date = Field(alias="from")
    to: date
    cause: str | None = Field(description="Why it differs from the period before.")
    cause_codes: str | None
    change_decision_ids: str | None


class Timeline(BaseModel):
    periods: list[Period]
    warnings: list[str]


@router.post("/timeline")
def timeline(asked: TimelineRequest, service: Served, response: Response, key: Key = None) -> Timeline:
    """Split each MPAN's history into periods, with the cause of every change."""

    def job(workspace: Keyed) -> Timeline:
        with tables_of(service) as tables:
            found = periods_of(tables.rows(asked.rows), asked.first, asked.to, workspace=workspace)
        return Timeline.model_validate(
            {"periods": found.periods.to_dicts(), "warnings": tables.warnings + found.warnings}
        )

    return recorded_once(service.workspace, once(key, asked), response, job)
