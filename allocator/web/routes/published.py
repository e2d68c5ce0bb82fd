"""Published workbooks and Market Domain Data: importing them, and what is held."""

from decimal import Decimal
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, File, Form, Path, Query, UploadFile

from allocator.api import schedules
from allocator.api.coverage import schedule_coverage
from allocator.api.models.published import Holdings, ImportedModel, ListingModel
from allocator.api.models.requests import SECTION_PATTERN
from allocator.api.pinned import PinnedWorkspace
from allocator.web.bodies import BodyRoute, form_of
from allocator.web.problems import blaming, documented
from allocator.web.requests import EXAMPLE_DAY, Day
from allocator.web.service import RunningService
from allocator.web.uploads import worker
from allocator.web.uploads.folders import keep_all
from allocator.web.uploads.jobs import JobId, Progress

router = APIRouter(tags=["Published data"], route_class=BodyRoute)

_KIND = "import"
_FORM = form_of(("distributor", "gsp_group"), ("files",))


class ImportProgress(Progress):
    outcome: ImportedModel | None


@router.post("/imports", status_code=202, dependencies=[_FORM], responses=documented(400, 413, 415, 429))
def upload_published_data(
    service: RunningService,
    files: Annotated[list[UploadFile], File(description="Workbooks, MDD tables, and zips of them.")],
    distributor: Annotated[str | None, Form(max_length=100, description="Where a workbook does not say.")] = None,
    gsp_group: Annotated[str | None, Form(max_length=100, description="Where a workbook does not say.")] = None,
) -> ImportProgress:
    """Start an import. It takes effect all at once, when it ends."""
    with service.jobs.new(_KIND) as job:
        kept = keep_all(files, job.folder)
        job.name = kept[0].name if len(kept) == 1 else f"{len(kept):,} files"
        service.jobs.start(job, partial(worker.import_files, kept, distributor, gsp_group))
    return ImportProgress.model_validate(job)


@router.get("/imports/{id}", responses=documented(404))
def import_progress(id: JobId, service: RunningService) -> ImportProgress:
    """How far the import has got and, at the end, what became of each file."""
    return ImportProgress.model_validate(service.jobs.find(id, _KIND))


@router.get("/schedules")
def list_schedules(service: RunningService) -> Holdings:
    """The schedules and Market Domain Data tables in use."""
    workspace = PinnedWorkspace(service.workspace)
    held, mdd = schedules.list_schedules(workspace=workspace), schedules.list_mdd(workspace=workspace)
    return Holdings.model_validate({"schedules": held.rows, "mdd": mdd.rows})


@router.get("/coverage", response_model=ListingModel)
def coverage(service: RunningService) -> Any:
    """Each distributor by charging year: what is held, and what `duos update` should find."""
    return vars(schedule_coverage(workspace=service.workspace))


@router.get("/schedules/{distributor}", response_model=ListingModel)
def show_schedule(
    distributor: Annotated[str, Path(max_length=100, examples=["17"])],
    service: RunningService,
    gsp_group: Annotated[
        str | None, Query(max_length=100, description="Needed where the distributor has several.")
    ] = None,
    on: Annotated[Day | None, Query(examples=[EXAMPLE_DAY], description="Default: today in the UK.")] = None,
    section: Annotated[str, Query(pattern=SECTION_PATTERN)] = "tariffs",
    sources: Annotated[bool, Query(description="Add where each row was printed.")] = False,
) -> Any:
    """One section of the schedule in force."""
    with blaming("distributor"):
        found = schedules.show_schedule(
            distributor, gsp_group, on, section=section, sources=sources, workspace=service.workspace
        )
    return vars(found) | {"rows": [{name: _text(cell) for name, cell in row.items()} for row in found.rows]}


def _text(cell: object) -> str | None:
    return None if cell is None else f"{cell:f}" if isinstance(cell, Decimal) else str(cell)
