"""The charging data that is held."""

from decimal import Decimal
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query

from allocator.api import schedules as jobs
from allocator.api.models.published import Holdings, ListingModel
from allocator.api.models.requests import SECTION_PATTERN
from allocator.api.pinned import PinnedWorkspace
from allocator.web.problems import blaming
from allocator.web.requests import EXAMPLE_DAY, Day
from allocator.web.service import RunningService

router = APIRouter(prefix="/schedules", tags=["Published data"])

Distributor = Annotated[str, Path(max_length=100, examples=["17"])]
Group = Annotated[str | None, Query(max_length=100, description="Needed where the distributor has several.")]
Section = Annotated[str, Query(pattern=SECTION_PATTERN)]


@router.get("")
def list_schedules(service: RunningService) -> Holdings:
    """The schedules and Market Domain Data tables in use."""
    workspace = PinnedWorkspace(service.workspace)
    held = {"schedules": jobs.list_schedules(workspace=workspace).rows, "mdd": jobs.list_mdd(workspace=workspace).rows}
    return Holdings.model_validate(held)


@router.get("/{distributor}", response_model=ListingModel)
def show_schedule(
    distributor: Distributor,
    service: RunningService,
    gsp_group: Group = None,
    on: Annotated[Day | None, Query(examples=[EXAMPLE_DAY], description="Default: today in the UK.")] = None,
    section: Section = "tariffs",
    sources: Annotated[bool, Query(description="Add where each row was printed.")] = False,
) -> Any:
    """One section of the schedule in force."""
    with blaming("distributor"):
        found = jobs.show_schedule(
            distributor, gsp_group, on, section=section, sources=sources, workspace=service.workspace
        )
    return vars(found) | {"rows": [{name: _text(cell) for name, cell in row.items()} for row in found.rows]}


def _text(cell: object) -> str | None:
    return None if cell is None else f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
