"""The charging data that is held."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from fastapi import APIRouter, Path, Query
from pydantic import BaseModel, Field

from allocator.api import schedules as jobs
from allocator.reference.listings import SECTIONS
from allocator.web.models import EXAMPLE_DAY, Day
from allocator.web.problems import blaming
from allocator.web.retries import Keyed
from allocator.web.service import Served

router = APIRouter(prefix="/schedules", tags=["Published data"])

Distributor = Annotated[str, Path(max_length=100, examples=["17"])]
Group = Annotated[str | None, Query(max_length=100, description="Needed where the distributor has several.")]
Section = Annotated[str, Query(pattern=f"^({'|'.join(SECTIONS)})$")]


class Held(BaseModel):
    distributor: str
    name: str | None
    gsp_group: str
    effective_from: date
    effective_to: date
    status: str
    origin: Literal["imported", "rule pack"]
    source: str


class MddTable(BaseModel):
    table: str
    version: int | None
    rows: int
    extract: bool
    source: str
    imported_at: str


class Holdings(BaseModel):
    schedules: list[Held]
    mdd: list[MddTable]


class Listing(BaseModel):
    columns: list[str]
    rows: list[dict[str, str | None]] = Field(description="Figures are text, with the publisher's digits.")
    summary: str
    warnings: list[str] = Field(description="Doubts about the figures.")


@router.get("")
def list_schedules(service: Served) -> Holdings:
    """The schedules and Market Domain Data tables in use."""
    workspace = Keyed(service.workspace)
    held = {"schedules": jobs.list_schedules(workspace=workspace).rows, "mdd": jobs.list_mdd(workspace=workspace).rows}
    return Holdings.model_validate(held)


@router.get("/{distributor}")
def show_schedule(
    distributor: Distributor,
    service: Served,
    gsp_group: Group = None,
    on: Annotated[Day | None, Query(examples=[EXAMPLE_DAY], description="Default: today in the UK.")] = None,
    section: Section = "tariffs",
    sources: Annotated[bool, Query(description="Add where each row was printed.")] = False,
) -> Listing:
    """One section of the schedule in force."""
    with blaming("distributor"):
        found = jobs.show_schedule(
            distributor, gsp_group, on, section=section, sources=sources, workspace=service.workspace
        )
    rows = [{name: _text(cell) for name, cell in row.items()} for row in found.rows]
    return Listing(columns=list(found.columns), rows=rows, summary=found.summary, warnings=list(found.warnings))


def _text(cell: object) -> str | None:
    return None if cell is None else f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
